"""The reader against labelled phrases, and against changes to them that must not go unnoticed."""

import math
import re
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.wearwise.phrases.corpus import ALWAYS, HOURS, agree, ends_of, rows_of, sample, spoken
from wearwise.clock import Clock
from wearwise.errors import InputError
from wearwise.phrases import Unclear, read
from wearwise.phrases.reader import understood

THESIS = Clock()
READABLE = [case for case in (*sample(), *spoken()) if case.ends]


def only_reading(case, text):
    """As `read`, without the time that it takes to prepare a question."""
    found = understood(case.kind, text, ALWAYS, case.unit)
    return (found[0].low, found[0].high) if len(found) == 1 else None


@pytest.mark.parametrize("corpus", [sample, spoken])
def test_none_is_misread_and_most_are_read(corpus):
    results = [(case, only_reading(case, case.text)) for case in corpus()]
    misread = [(c, ends) for c, ends in results if ends and not (c.ends and agree(ends, c.ends))]
    assert not misread
    read_ones = [bool(ends) for case, ends in results if case.ends]
    assert sum(read_ones) >= 0.95 * len(read_ones)


def test_nothing_that_the_first_release_got_wrong_is_misread():
    kinds = {"t": "time", "d": "duration", "f": "rate", "m": "number", "n": "number"}
    sizes = {"time": HOURS["y"], "rate": 1 / HOURS["y"]}
    read_ones = 0
    for row in rows_of("hard.csv"):
        kind, meaning = kinds[row["kind"][0]], row["meaning"]
        unit = "".join(re.findall(r"\((.*)\)", row["kind"]))
        ends = ends_of(kind, row["text"], unit, THESIS if "default" in row["kind"] else ALWAYS)
        if ends is None:
            continue
        assert not meaning.startswith("ask"), row
        meant = [float(n) * sizes.get(kind, 1) for n in re.findall(r"-?\d[\d.e+]*", meaning)]
        if kind == "time":
            meant = {"less": [None, *meant], "more": [*meant, None]}.get(meaning[:4], meant)
        else:  # the file gives a range's middle
            given_ends = [end for end in ends if end is not None]
            ends = [sum(given_ends) / len(given_ends)]
        assert agree(ends, meant, tolerance=0.03), (row, ends)  # its figures are rounded
        read_ones += 1
    assert read_ones > 100


def with_inserted(case, place, words):
    parts = case.text.split()
    place %= len(parts) + 1
    return " ".join([*parts[:place], words, *parts[place:]])


PLACES = st.integers(0, 20)
SEEDED = settings(max_examples=200, derandomize=True, deadline=None)


@SEEDED
@given(st.sampled_from(READABLE), PLACES, st.text("bcdfgjqvxz", min_size=4, max_size=8))
def test_an_unknown_word_is_never_skipped(case, place, word):
    assert only_reading(case, with_inserted(case, place, word)) is None


@SEEDED
@given(
    st.sampled_from(READABLE), PLACES, st.sampled_from(["not", "never", "no", "won't", "hardly"])
)
def test_a_negation_never_leaves_the_reading_the_same(case, place, negation):
    ends = only_reading(case, with_inserted(case, place, negation))
    assert ends is None or not agree(ends, case.ends)


@SEEDED
@given(
    st.sampled_from(READABLE),
    PLACES,
    st.sampled_from(["", "or ", "and ", "at ", "in ", "on "]),
    st.sampled_from(["37", "37 years", "37 days", "37 cycles", "37 units", "37 %", "$37", "37 kA"]),
)
def test_a_second_quantity_never_leaves_the_reading_the_same(case, place, link, quantity):
    ends = only_reading(case, with_inserted(case, place, link + quantity))
    assert ends is None or not agree(ends, case.ends, tolerance=1e-9)


def question(kind, text, clock=ALWAYS, unit=""):
    with pytest.raises(Unclear) as raised:
        read(kind, text, clock=clock, unit=unit)
    return raised.value


@pytest.mark.parametrize(
    ("kind", "text", "clock", "ends"),
    [
        ("time", "3/4 years", ALWAYS, {(6480, 6480), (25920, 34560)}),
        ("duration", "1.500 h", ALWAYS, {(1.5, 1.5), (1500, 1500)}),
        ("duration", "biannual", ALWAYS, {(4320, 4320), (17280, 17280)}),
        ("duration", "12 months", THESIS, {(1600, 1600), (1920, 1920)}),
        ("duration", "365 days", THESIS, {(1600, 1600), (2920, 2920)}),
        ("time", "6 to 18 months", THESIS, {(800, 2400), (960, 2880)}),
        (
            "time",
            "2 years on slurry, 8 years in the dry season",
            ALWAYS,
            {(17280,) * 2, (69120,) * 2},
        ),
    ],
)
def test_both_readings_are_offered_in_words_that_have_only_that_reading(kind, text, clock, ends):
    asked = question(kind, text, clock)
    assert {(one.low, one.high) for one in asked.readings} == ends
    assert {ends_of(kind, offer.text, clock=clock) for offer in asked.offers} == ends


def test_every_offer_can_be_read_as_what_it_offers():
    for case in (case for case in sample() if not case.ends):
        for offer in question(case.kind, case.text, unit=case.unit).offers:
            ends = ends_of(case.kind, offer.text, case.unit)
            assert agree(ends, (offer.reading.low, offer.reading.high), tolerance=0.01)


def test_the_part_that_was_understood_is_offered_and_the_rest_is_marked():
    asked = question("time", "7 years or 100k taps")
    assert [offer.text for offer in asked.offers] == ["7 years"]
    assert asked.pieces == (("7 years ", True), ("or 100k taps", False))
    asked = question("rate", "3 failures a year on 40 widgets")
    assert asked.readings[0].low == pytest.approx(3 / 40 / HOURS["y"])
    assert ("widgets", False) in asked.pieces


def test_without_any_reading_the_small_form_is_named():
    asked = question("rate", "ask the night shift")
    assert (asked.offers, asked.form) == ((), "rate")
    assert read("rate", "2 failures among 40 units in 10 years", ALWAYS).fleet == 40


def test_a_price_for_a_period_converts_only_where_one_is_asked_for():
    assert read("number", "$800/h", ALWAYS, "USD/h").low == 800
    assert read("number", "$48k a day", ALWAYS, "USD/h").low == 2000
    assert read("number", "$48k a day", THESIS, "USD/h").low == 6000
    assert ends_of("number", "$800/h", "USD") is None


PIECES = (
    "a and to or in of half 0 1 2.5 1,500 1e-400 9e14 k two year h ops per % - / ± < , : once $"
)


@settings(max_examples=120, derandomize=True, deadline=None)
@given(
    st.sampled_from(["time", "duration", "rate", "number", "chance"]),
    st.lists(st.sampled_from(PIECES.split()) | st.text("1e.,-#'½٣é", max_size=3), max_size=6),
)
def test_any_text_gives_ordered_finite_ends_or_a_message(kind, pieces):
    try:
        reading = read(kind, " ".join(pieces), ALWAYS, "USD")
    except InputError:
        return
    ends = [end for end in (reading.low, reading.middle, reading.high) if end is not None]
    assert ends == sorted(ends)
    assert all(map(math.isfinite, ends))


def test_importing_the_reader_builds_no_parser():
    code = "import sys, wearwise.phrases; assert 'lark' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    ("kind", "text", "unit", "labels"),
    [
        ("time", "2 years to 6 months", "", ["2 years", "6 months"]),
        ("rate", "all but one of 12 lasted 5 years", "", []),
        ("rate", "won't last a year", "", []),
        ("rate", "likely to last a year", "", []),
        ("rate", "5% fail in the second year", "", []),
        ("chance", "not 9 in 10", "", []),
        ("number", "50 cents", "EUR", []),
    ],
)
def test_no_part_is_offered_that_the_other_words_change(kind, text, unit, labels):
    assert [offer.label for offer in question(kind, text, unit=unit).offers] == labels


def test_two_readings_of_a_record_say_how_they_differ():
    assert [offer.label for offer in question("rate", "3 of 12 failed in 5 years").offers] == [
        "each unit once in 20 years, if failed units were replaced",
        "each unit once in 17.4 years, if failed units were not replaced",
    ]
