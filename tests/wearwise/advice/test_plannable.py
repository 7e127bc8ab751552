import pytest

from wearwise.advice.plannable import plannable_intervals
from wearwise.clock import Clock
from wearwise.formatting import calendar_time

CALENDARS = [
    Clock(),
    Clock(hours_per_day=24, days_per_month=30, months_per_year=12),
    Clock(hours_per_day=24, days_per_month=30.44, months_per_year=12),
    Clock(hours_per_day=16, days_per_month=21.7, months_per_year=12),
]


@pytest.mark.parametrize("clock", CALENDARS)
def test_from_a_day_upwards_each_is_whole_in_a_planner_s_unit(clock):
    intervals = list(plannable_intervals(clock, 40 * clock.year))
    assert intervals == sorted(intervals)
    for interval in intervals:
        if interval >= clock.day:
            units = ((clock.day, 14), (clock.week, 8), (clock.calendar_month, 480))
            amounts = [interval / size for size, most in units if interval <= most * size * 1.001]
            assert any(amount == pytest.approx(round(amount)) for amount in amounts)
            assert not calendar_time(interval, clock).startswith("about")


def test_a_day_shift_inspects_on_working_days():
    day_shift = Clock(hours_per_day=8, days_per_month=21, months_per_year=12)
    assert [*plannable_intervals(day_shift, 80)][3:] == [8, 16, 24, 32, 40, 48, 64, 80]
    assert [calendar_time(hours, day_shift) for hours in (16, 40)] == ["2 working days", "1 week"]


def test_the_thesis_s_year_has_twelve_calendar_months():
    assert calendar_time(3520, Clock()) == "about 26 months"
    assert 3200 in plannable_intervals(Clock(), 5000)


def test_operations_are_whole_and_have_two_figures():
    intervals = list(plannable_intervals(Clock(kind="operations"), 1e7))
    assert intervals[:3] == [1, 2, 3]
    assert all(each == round(each) == float(f"{each:.2g}") for each in intervals)
