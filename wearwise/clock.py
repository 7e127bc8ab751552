"""The working calendar, which says what a day, a month and a year hold."""

from typing import Literal

from pydantic import PositiveFloat

from wearwise.records import Record

_WEEKS_A_MONTH = 52 / 12


class Clock(Record):
    kind: Literal["time", "operations"] = "time"
    hours_per_day: PositiveFloat = 8
    days_per_month: PositiveFloat = 20
    months_per_year: PositiveFloat = 10
    operations_per_hour: PositiveFloat = 1

    @property
    def unit(self) -> str:
        return "h" if self.kind == "time" else "operations"

    @property
    def hour(self) -> float:
        """A working hour in the clock's unit; likewise `day`, `month` and `year`."""
        return 1 if self.kind == "time" else self.operations_per_hour

    @property
    def day(self) -> float:
        return self.hour * self.hours_per_day

    @property
    def week(self) -> float:
        """The whole working days of a week in which the plant runs."""
        return self.day * min(max(round(self.days_per_month / _WEEKS_A_MONTH), 1), 7)

    @property
    def has_days_off(self) -> bool:
        return self.week < 7 * self.day

    @property
    def month(self) -> float:
        return self.day * self.days_per_month

    @property
    def year(self) -> float:
        return self.month * self.months_per_year

    @property
    def calendar_month(self) -> float:
        """The work done in a month of the wall calendar, on average, in the clock's unit."""
        return self.year / 12

    @property
    def calendar_week(self) -> float:
        """Likewise for a week. A plant that has days off spreads its work over 52 of them."""
        runs_every_day = self.days_per_month * self.months_per_year >= 360
        return 7 * self.day if runs_every_day else self.year / 52
