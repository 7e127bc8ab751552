import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearwise import formatting as f
from wearwise.study.schema import Clock


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (18087, "18,100"),
        (0.009, "0.009"),
        (999.6, "1,000"),
        (0.09996, "0.1"),
        (-1234.5, "-1,230"),
        (-0.0, "0"),
        (1.2e-7, "1.2e-07"),
        (1e20, "1e+20"),
        (math.nan, "–"),
        (math.inf, "∞"),
    ],
)
def test_a_number_has_three_significant_figures(value, text):
    assert f.number(value) == text


@given(st.floats(-1e30, 1e30, allow_subnormal=False))
def test_a_number_reads_back_within_its_rounding(value):
    assert float(f.number(value).replace(",", "")) == pytest.approx(value, rel=0.00501, abs=0)


@pytest.mark.parametrize(
    ("length", "clock", "text"),
    [
        (3500, Clock(), "3,500 h (22 working months)"),
        (24000, Clock(), "24,000 h (15 working years)"),
        (2000, Clock(), "2,000 h (12.5 working months)"),
        (160, Clock(), "160 h (1 working month)"),
        (40, Clock(), "40 h (5 working days)"),
        (4, Clock(), "4 h"),
        (
            3200,
            Clock(kind="operations", operations_per_hour=10),
            "3,200 operations (2 working months)",
        ),
        (1, Clock(kind="operations", operations_per_hour=2), "1 operation (0.5 working hours)"),
    ],
)
def test_a_duration_is_also_given_in_working_time(length, clock, text):
    assert f.duration(length, clock) == text


DAY_SHIFT = Clock(hours_per_day=8, days_per_month=21, months_per_year=12)
ALWAYS = Clock(hours_per_day=24, days_per_month=30, months_per_year=12)


@pytest.mark.parametrize(
    ("interval", "clock", "text"),
    [
        (3200, Clock(), "every 2 years (3,200 working hours)"),
        (3540, Clock(), "every 3,540 working hours (about 27 months)"),
        (1600 / 12, Clock(), "every month (133 working hours)"),
        (80, DAY_SHIFT, "every 2 weeks (80 working hours)"),
        (8, DAY_SHIFT, "every working day (8 working hours)"),
        (2160, ALWAYS, "every 3 months (2,160 working hours)"),
        (72, ALWAYS, "every 3 days (72 working hours)"),
        (8, ALWAYS, "every 8 working hours"),
    ],
)
def test_an_interval_is_given_as_a_planner_enters_it(interval, clock, text):
    assert f.every(interval, clock) == text


def test_an_axis_takes_the_unit_that_suits_its_lengths():
    names = [f.time_unit(hours, ALWAYS).name for hours in (8, 72, 500, 4000, 40_000)]
    assert names == ["h", "days", "weeks", "months", "years"]
    assert f.time_unit(1e6, Clock(kind="operations")) == ("operations", 1)


def test_rounding_stops_at_the_first_digit_of_the_error():
    assert f.with_error(18087, 65) == "18,090 ± 60"
    assert f.with_error(0.0090021, 0.000018) == "0.009 ± 0.00002"
    assert f.with_error(12.5, 0) == "12.5"


def test_counts_agree_with_their_noun():
    texts = [f.count(n, "failure") for n in (0, 1, 1.004, 6.24, 12345)]
    assert texts == ["0 failures", "1 failure", "1 failure", "6.2 failures", "12,345 failures"]


def test_a_column_keeps_its_decimals_in_step():
    values = [0.2, 0.26, 1.5]
    assert list(map(f.in_step(values, 2), values)) == ["0.20", "0.26", "1.50"]
