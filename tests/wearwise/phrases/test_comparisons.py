"""Answers given by comparison, the months of a season, and what a rate is read back as."""

import pytest

from tests.wearwise.phrases.corpus import ALWAYS
from wearwise.errors import InputError
from wearwise.phrases.months import read_months
from wearwise.phrases.neighbours import far_answers
from wearwise.phrases.relative import Relative, read_relative
from wearwise.readback.failure_counts import failures_among
from wearwise.study.structure import draft_of

NAMES = ["Mineral oil", "Ester oil", "As new"]


@pytest.mark.parametrize(
    ("text", "factor", "offset", "reference"),
    [
        ("same as mineral", 1, 0, "Mineral oil"),
        ("about the same as with ester oil", 1, 0, "Ester oil"),
        ("no difference", 1, 0, None),
        ("half that", 0.5, 0, None),
        ("half as long", 0.5, 0, None),
        ("it halves it", 0.5, 0, None),
        ("a third of that", 1 / 3, 0, None),
        ("a third longer", 4 / 3, 0, None),
        ("20 % longer", 1.2, 0, None),
        ("maybe 30% shorter", 0.7, 0, None),
        ("25 % faster", 0.8, 0, None),
        ("80% of mineral", 0.8, 0, "Mineral oil"),
        ("-20%", 0.8, 0, None),
        ("half as long as ester", 0.5, 0, "Ester oil"),
        ("double", 2, 0, None),
        ("twice as long as mineral", 2, 0, "Mineral oil"),
        ("wears twice as fast", 0.5, 0, None),
        ("one and a half times that", 1.5, 0, None),
        ("a year longer than mineral", 1, 8640, "Mineral oil"),
        ("6 months shorter", 1, -4320, None),
    ],
)
def test_a_comparison_gives_its_factor_and_what_it_refers_to(text, factor, offset, reference):
    found = read_relative(text, ALWAYS, NAMES)
    assert (found.factor, found.offset) == pytest.approx((factor, offset))
    assert found.reference == reference


@pytest.mark.parametrize(
    "text", ["half a year", "a quarter", "not the same", "same as silicone", "longer", "120% less"]
)
def test_other_words_are_no_comparison(text):
    assert read_relative(text, ALWAYS, NAMES) is None


def test_a_name_that_fits_two_answers_is_asked_about():
    with pytest.raises(InputError, match="“Ester oil” or “Mineral oil”"):
        read_relative("same as oil", ALWAYS, NAMES)


def test_a_comparison_moves_a_set_but_not_below_nothing():
    assert Relative(0.5).apply([2, 4, 6]) == [1, 2, 3]
    assert Relative(offset=-3).apply([2, 4, 6]) == [0, 1, 3]
    with pytest.raises(InputError, match="no time at all"):
        Relative(offset=-4).apply([2, 4, 6])


def test_months_are_read_in_runs_that_may_cross_the_new_year():
    assert read_months("Nov-Feb") == (11, 12, 1, 2)
    assert read_months("from March to May, and October") == (3, 4, 5, 10)
    with pytest.raises(InputError, match="could not be read as months"):
        read_months("not June")


@pytest.mark.parametrize(
    ("yearly", "fleet", "sentence"),
    [
        (0.005, None, "Of 40 units in this state, about 2 would fail in ten years."),
        (0.5, 10, "Of 10 units in this state, about 4 would fail in a year."),
        (0.0002, None, "Of 1,000 units in this state, about 2 would fail in ten years."),
        (0.001, 5, "Of 5 units in this state, one would fail about every 200 years."),
    ],
)
def test_a_rate_is_read_back_as_the_failures_that_would_be_seen(yearly, fleet, sentence):
    assert failures_among(yearly / ALWAYS.year, ALWAYS, fleet) == sentence


def test_an_answer_far_from_its_neighbours_is_questioned(breaker, pump):
    assert far_answers(draft_of(breaker)) == far_answers(draft_of(pump)) == []
    breaker["ageing"]["sets"]["Small"] = [0, 80, 160, 240]  # months where years were meant
    breaker["states"][2]["failure_rate"] = 0.5
    breaker["actions"]["corrective_replacement"]["cost"] = 12  # the thousands were left out
    assert [finding.location for finding in far_answers(draft_of(breaker))] == [
        ("ageing", "rules", 3),
        ("states", 2, "failure_rate"),
        ("actions", "corrective_replacement", "cost"),
    ]
