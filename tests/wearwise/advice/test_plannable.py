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
        if interval >= clock.calendar_day * 0.999:
            amount, unit = calendar_time(interval, clock).split()
            assert int(amount) <= {"days": 14, "weeks": 8}.get(unit, 60)


def test_the_thesis_s_year_has_twelve_calendar_months():
    assert calendar_time(3520, Clock()) == "about 26 months"
    assert 3200 in plannable_intervals(Clock(), 5000)


def test_operations_are_whole_and_have_two_figures():
    intervals = list(plannable_intervals(Clock(kind="operations"), 1e7))
    assert intervals[:3] == [1, 2, 3]
    assert all(each == round(each) == float(f"{each:.2g}") for each in intervals)
