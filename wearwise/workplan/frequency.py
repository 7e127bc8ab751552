"""An interval in the whole days, weeks, months or years that a calendar takes."""

import calendar
import math
from datetime import date, timedelta
from typing import Literal, NamedTuple

from wearwise.clock import Clock
from wearwise.formatting import count
from wearwise.tables.units import CALENDAR_DAYS
from wearwise.workplan.timeline import pace_of

Period = Literal["days", "weeks", "months", "years"]
_NEAR = 1e-4


class Frequency(NamedTuple):
    """A whole number of periods of the wall calendar."""

    amount: int
    period: Period
    exact: bool = True
    """False where it only stands in for the interval."""

    def __str__(self) -> str:
        return count(self.amount, self.period.removesuffix("s"))

    @property
    def days(self) -> float:
        """On average."""
        return self.amount * CALENDAR_DAYS[self.period]

    def after(self, start: date, times: int = 1) -> date:
        """A month after 31 January is the last day of February."""
        if self.period in ("days", "weeks"):
            return start + timedelta(days=self.days * times)
        months = self.amount * times * (12 if self.period == "years" else 1)
        year, month = divmod(12 * start.year + start.month - 1 + months, 12)
        return date(year, month + 1, min(start.day, calendar.monthrange(year, month + 1)[1]))


def frequency_of(interval: float, clock: Clock) -> Frequency:
    """The interval (in the clock's unit) as the advice names it, or else in days, rounded down.

    Rounding down never inspects less often than was decided, except that one day is the least.
    Operations come at the pace of the study's calendar, so their frequency is never exact.
    """
    periods: list[tuple[Period, float]] = [("years", clock.year), ("months", clock.calendar_month)]
    if clock.kind == "time":
        periods.append(("weeks", clock.week))
    for period, size in periods:
        amount = interval / size
        whole = round(amount) >= 1 and abs(amount - round(amount)) < _NEAR
        # Over many weeks, the months in which a plant stands still begin to count.
        if whole and not (period == "weeks" and amount > 8.5 and clock.week != clock.calendar_week):
            return Frequency(round(amount), period, clock.kind == "time")
    within_weeks = clock.kind == "time" and interval < 2 * clock.week
    days = 7 * interval / clock.week if within_weeks else interval / pace_of(clock)
    whole_days = max(math.floor(days + _NEAR), 1)
    return Frequency(whole_days, "days", clock.kind == "time" and abs(days - whole_days) < _NEAR)
