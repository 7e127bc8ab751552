"""A unit's meter, as far as its records know it: is a new reading needed, and can it be right?"""

from datetime import date

from django.utils import timezone

from plant.units.models import Record, Unit
from wearwise.clock import Clock
from wearwise.workplan.wording import day_text, meter_text


def in_clock_unit(meter: float, in_operations: bool, clock: Clock) -> float:
    """A study may have gone from hours to operations, or back, since the reading."""
    if in_operations == (clock.kind == "operations"):
        return meter
    return meter / clock.operations_per_hour if in_operations else meter * clock.hour


class Meter:
    """The readings of one unit, without those of a record that is being corrected."""

    def __init__(self, unit: Unit, clock: Clock, but: Record | None = None) -> None:
        self.clock = clock
        records = unit.records.filter(withdrawn=False, meter__isnull=False)
        self.readings = [
            (record.date, self.reading_of(record) or 0.0) for record in records if record != but
        ]

    def reading_of(self, record: Record) -> float | None:
        if record.meter is None:
            return None
        return in_clock_unit(record.meter, record.in_operations, self.clock)

    @property
    def is_used(self) -> bool:
        return bool(self.readings) or self.clock.kind == "operations"

    @property
    def is_needed(self) -> bool:
        """Whether a date alone could not be put in order among the unit's records."""
        dated = [reading for day, reading in self.readings if day]
        return bool(self.readings) and max(dated, default=-1) < self._highest

    @property
    def hint(self) -> str:
        if not self.readings:
            return "If it has one. Without it, the study’s calendar says how much it has run."
        return f"It was last read at {meter_text(self._highest, self.clock)}."

    def doubt(self, day: date | None, reading: float | None) -> str:
        """Why a record cannot have this date and reading. Empty if it can."""
        if reading is None:
            needed = "This unit’s records go by its meter, and have no date. Give the reading."
            return needed if self.is_needed else ""
        for other_day, other in self.readings if day else ():
            if other_day and day and (other_day - day).days * (other - reading) < 0:
                said = f"On {day_text(other_day)} it read {meter_text(other, self.clock)}"
            elif not other_day and day == timezone.localdate() and reading < other:
                said = f"It has read {meter_text(other, self.clock)} already"
            else:
                continue
            return f"{said}, and a meter cannot run backwards. It runs on through a replacement."
        return ""

    @property
    def _highest(self) -> float:
        return max(reading for _, reading in self.readings)
