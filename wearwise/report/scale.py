"""The unit in which a chart's axis and labels give lengths of time."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from wearwise.clock import Clock
from wearwise.documents import Axis, Column
from wearwise.formatting import TimeUnit, calendar_time, exact, number, time_unit
from wearwise.report.terms import interval_label, interval_text

MOST_TICKS = 5


@dataclass(frozen=True)
class Scale:
    """Methods take lengths in the clock's own unit."""

    clock: Clock
    unit: TimeUnit

    @classmethod
    def own(cls, clock: Clock) -> Self:
        """Working hours or operations."""
        return cls(clock, TimeUnit(clock.unit, 1))

    @classmethod
    def suiting(cls, typical: float, clock: Clock) -> Self:
        return cls(clock, time_unit(typical, clock))

    @property
    def is_own(self) -> bool:
        return self.unit.name == self.clock.unit

    def at(self, length: float) -> float:
        return length / self.unit.size

    def along(self, lengths: Iterable[float]) -> list[float]:
        return [self.at(length) for length in lengths]

    def text(self, length: float) -> str:
        """To stand in a sentence: "3,500 h" or "about 26 months"."""
        return (interval_text if self.is_own else calendar_time)(length, self.clock)

    def label(self, name: str, length: float) -> str:
        """For a marker on a chart."""
        if self.is_own:
            return interval_label(name, length, self.clock)
        return f"{name}: {self.text(length)}"

    def interval_axis(self, intervals: Sequence[float], log: bool) -> Axis:
        """An axis for these rising intervals. A logarithmic one names the unit at each tick."""
        ticks = self._ticks(intervals[0], intervals[-1]) if log and not self.is_own else []
        if len(ticks) < 3:
            return Axis(f"Inspection interval ({self.unit.name})", log=log, figures=3)
        words = {self.at(tick): self.text(tick).replace("working ", "") for tick in ticks}
        return Axis("Inspection interval", log=True, ticks=words, figures=3, unit=self.unit.name)

    def _ticks(self, shortest: float, longest: float) -> list[float]:
        """Round lengths, the roundest first, as many as have room for their labels."""
        clock = self.clock
        roundest = [
            clock.day,
            clock.week,
            clock.calendar_month,
            *(clock.year * n for n in (1, 10, 100)),
        ]
        rounder = [3 * clock.calendar_month, *(clock.year * n for n in (3, 30))]
        fine = [
            2 * clock.day,
            2 * clock.week,
            *(clock.calendar_month * n for n in (2, 6, 24, 60, 240)),
        ]
        ticks: list[float] = []
        for tick in (*roundest, *rounder, *fine):
            room = (longest / shortest) ** (1 / (MOST_TICKS + 1))
            apart = all(max(tick / other, other / tick) > room for other in ticks)
            if shortest <= tick <= longest and apart:
                ticks.append(tick)
        return sorted(ticks)

    def column(self, name: str) -> Column:
        """For values that `at` has converted."""
        return Column(f"{name} ({self.unit.name})", exact if self.is_own else number)
