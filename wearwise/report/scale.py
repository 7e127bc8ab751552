"""The unit in which a chart's axis and labels give lengths of time."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from wearwise.clock import Clock
from wearwise.documents import Column
from wearwise.formatting import TimeUnit, calendar_time, exact, number, time_unit
from wearwise.report.terms import interval_label, interval_text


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

    def column(self, name: str) -> Column:
        """For values that `at` has converted."""
        return Column(f"{name} ({self.unit.name})", exact if self.is_own else number)
