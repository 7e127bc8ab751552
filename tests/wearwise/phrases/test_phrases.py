import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wearwise.errors import InputError
from wearwise.phrases.proposals import parse_duration, propose_rate, propose_time
from wearwise.study.checks.reversals import find_reversals
from wearwise.study.partitions import even_partition, level_names
from wearwise.study.schema import Clock

THESIS = Clock()
ALWAYS = Clock(hours_per_day=24, days_per_month=30, months_per_year=12)
COUNTED = Clock(kind="operations", operations_per_hour=10)
DAY, WEEK, MONTH, YEAR = 8, 40, 160, 1600


def test_the_thesis_statements_give_the_case_study_sets(breaker):
    statements = {
        "Very small": "two or three months",
        "Small": "they should be good for less than one year",
        "Medium": "one to two years",
        "High": "three to four years",
    }
    proposed = {name: list(propose_time(text, THESIS, 6400)) for name, text in statements.items()}
    assert proposed == breaker["ageing"]["sets"]
    assert propose_time("three to four years", THESIS)[-1] == 5 * YEAR


@pytest.mark.parametrize(
    ("text", "top"),
    [
        ("2–3 months", (2 * MONTH, 3 * MONTH)),
        ("about 6 weeks", (6 * WEEK,)),
        ("1,5 years", (1.5 * YEAR,)),
        ("a year and a half", (1.5 * YEAR,)),
        ("one-and-a-half years", (1.5 * YEAR,)),
        ("1½ yrs", (1.5 * YEAR,)),
        ("half a year", (0.5 * YEAR,)),
        ("1 year and 6 months", (YEAR + 6 * MONTH,)),
        ("6 months to 2 years", (6 * MONTH, 2 * YEAR)),
        ("between 1 and 2 years", (YEAR, 2 * YEAR)),
        ("a year or two", (YEAR, 2 * YEAR)),
        ("twenty-five working days", (25 * DAY,)),
        ("two-three years", (2 * YEAR, 3 * YEAR)),
        ("two to three thousand hours", (2000, 3000)),
        ("one thousand two hundred and fifty hours", (1250,)),
        ("3,500 h", (3500,)),
        ("more than 2 years", (2 * YEAR, 3 * YEAR)),
        ("2+ years", (2 * YEAR, 3 * YEAR)),
        ("no more than 2 years", (YEAR, 2 * YEAR)),
        ("under 2 years", (YEAR, 2 * YEAR)),
        ("2 years under load", (2 * YEAR,)),
        ("0; 320; 480; 800", (320, 480)),
    ],
)
def test_what_was_said_is_the_top_of_the_set(text, top):
    left, *middle, right = propose_time(text, THESIS)
    assert tuple(middle) == top
    assert 0 <= left < top[0] <= top[-1] < right


def test_exact_answers_stated_margins_and_operations():
    assert propose_time("exactly 400 h", THESIS) == 400
    assert propose_time("2 years ± 5 months", THESIS) == (2400, 3200, 4000)
    assert propose_time("20,000 operations", COUNTED)[1] == 20_000
    assert propose_time("a month", COUNTED)[1] == 10 * MONTH


@pytest.mark.parametrize(
    "text",
    [
        "",
        "soon",
        "3 to 4",
        "not 3 years",
        "-3 years",
        "0 h",
        "1,500 years",
        "3 years at 50 kA",
        "2 years and 3 years",
        "500 operations",
    ],
)
def test_a_doubtful_time_is_refused_and_not_guessed(text):
    with pytest.raises(InputError):
        propose_time(text, THESIS)


def test_durations_follow_the_calendar_and_the_clock():
    assert parse_duration("15 years", THESIS) == 24_000
    assert parse_duration("1 h 30 min", THESIS) == 1.5
    assert parse_duration("a week", THESIS) == 5 * 8
    assert parse_duration("a week", ALWAYS) == 7 * 24
    assert parse_duration("a week", Clock(days_per_month=22)) == 5 * 8
    assert parse_duration("2 days", COUNTED) == 160
    assert parse_duration("2 days", COUNTED, in_hours=True) == 16
    assert parse_duration("3 500", COUNTED) == 3500
    for text in ("2-3 days", "less than a year", "40 EUR"):
        with pytest.raises(InputError):
            parse_duration(text, THESIS)


@pytest.mark.parametrize(
    ("text", "rate"),
    [
        ("nearly impossible", 1e-6),
        ("possible, even if none has been observed in 30 years", 1 / (30 * YEAR)),
        ("failure is likely within one week (5 working days)", 0.025),
        ("about once in 30 years", 1 / (30 * YEAR)),
        ("1/5 years", 1 / (5 * YEAR)),
        ("twice a year", 2 / YEAR),
        ("3 failures in 10 years", 0.3 / YEAR),
        ("monthly", 1 / MONTH),
        ("1e-6", 1e-6),
        ("2×10⁻⁵ h⁻¹", 2e-5),
        ("0,5 per year", 0.5 / YEAR),
        ("50 % in a year", math.log(2) / YEAR),
        ("unlikely within a year", -math.log(0.9) / YEAR),
        ("never", 0),
    ],
)
def test_statements_of_failure_give_rates(text, rate):
    assert propose_rate(text, THESIS).rate == pytest.approx(rate)


def test_a_spoken_range_gives_bounds_and_operations_give_probabilities():
    proposal = propose_rate("once every 2 to 4 years", THESIS)
    assert (proposal.low, proposal.rate, proposal.high) == pytest.approx(
        [1 / (n * YEAR) for n in (4, 3, 2)]
    )
    assert "once in 3 working years" in proposal.reading
    assert propose_rate("one in a million", COUNTED).rate == 1e-6
    assert propose_rate("75 % within 2 operations", COUNTED).rate == pytest.approx(0.5)
    for text, clock in (
        ("2", COUNTED),
        ("5 %", THESIS),
        ("sometimes", THESIS),
        ("100 % a year", THESIS),
    ):
        with pytest.raises(InputError):
            propose_rate(text, clock)


WORDS = "a and to half 0 1 2.5 1,500 1e-400 9e14 thousand two year h ops per in % - / ± < once"


@settings(max_examples=100)
@given(
    st.lists(st.sampled_from(WORDS.split()) | st.text("1e.,-#'½٣é", max_size=3), max_size=6).map(
        " ".join
    )
)
def test_any_text_gives_a_sound_answer_or_a_message(text):
    for read in (propose_time, parse_duration, lambda *given: propose_rate(*given).rate):
        try:
            answer = read(text, COUNTED)
        except InputError:
            continue
        numbers = list(answer) if isinstance(answer, tuple) else [answer]
        assert numbers == sorted(numbers)
        assert 0 <= numbers[0] <= numbers[-1] < math.inf


def test_an_even_partition_is_the_case_study_s(breaker):
    sets = even_partition(10, 50, ["Good", "Medium", "Heavy"])
    assert {name: list(shape) for name, shape in sets.items()} == breaker["factors"][0]["sets"]
    assert even_partition(0, 1, level_names(4))["Low"] == (0, 0.333, 0.667)


def test_a_reversal_is_a_step_against_the_trend_of_the_other_rules(pump, breaker):
    assert find_reversals(pump) == find_reversals(breaker) == []
    pump["ageing"]["rules"][9]["then"] = "Long"
    assert [(each.factor, each.rules) for each in find_reversals(pump)] == [
        ("Solids", (7, 9)),
        ("Temperature", (8, 9)),
    ]
    assert find_reversals(pump)[0].message.startswith(
        "The state “Pitted” lasts longer when Solids is Dense than when it is Light, and Temp"
    )


def test_a_factor_that_helps_throughout_is_no_reversal(breaker):
    rules = breaker["ageing"]["rules"]
    rules[1]["then"], rules[3]["then"] = "Small", "High"
    assert find_reversals(breaker) == []


def test_a_large_count_needs_no_unit_on_the_operations_clock():
    counted = Clock(kind="operations")
    assert propose_time("twenty or thirty thousand at most", counted)[1:3] == (20_000, 30_000)
    for text, clock in [("three or four", counted), ("twenty thousand", Clock())]:
        with pytest.raises(InputError, match="could not be read"):
            propose_time(text, clock)


@pytest.mark.parametrize(
    ("text", "hours"), [("once a year", 1600), ("twice a year", 800), ("once every 3 months", 480)]
)
def test_an_interval_can_be_said_as_how_often(text, hours):
    assert parse_duration(text, Clock()) == hours
