"""Stored records in words, for a unit's page and for the log."""

import math
from typing import NamedTuple

from plant.units.findings import Findings
from plant.units.histories import Histories
from plant.units.meters import in_clock_unit
from plant.units.models import Record, Unit
from plant.units.modes import Mode
from wearwise.clock import Clock
from wearwise.formatting import clock_time
from wearwise.workplan.wording import day_text


class Described(NamedTuple):
    record: Record
    when: str
    mode: str
    finding: str


class Describer:
    def __init__(self, modes: list[Mode]) -> None:
        self.clock = modes[0].clock if modes else Clock()
        self.findings = {mode.key: Findings(mode) for mode in modes}

    def one(self, record: Record) -> Described:
        when = [day_text(record.date)] if record.date else []
        if record.meter is not None:
            when.append(clock_time(self._meter(record), self.clock, 9))
        findings, mode = self.findings.get(record.mode_key), ""
        if record.part:
            mode = (
                findings.mode.name
                if findings
                else f"{record.study} ({record.part}), not a mode now"
            )
        return Described(
            record, ", ".join(when), mode, findings.describe(record) if findings else ""
        )

    def sentence(self, record: Record) -> str:
        """Such as "inspection, 3 Mar 2026, Worn"."""
        parts = [str(record).lower(), *self.one(record)[1:], record.note and f"“{record.note}”"]
        return ", ".join(filter(None, parts))

    def rows(self, unit: Unit, histories: Histories) -> list[Described]:
        """The newest first, with those that were withdrawn."""
        line = histories.facts[0].timeline if histories.facts else None

        def time_of(record: Record) -> tuple[float, int]:
            day = record.date.toordinal() if record.date else math.nan
            if record.meter is not None and (line is None or line.metered or not record.date):
                return self._meter(record), record.pk
            time = line.time_on(day) if line else day
            return (-math.inf if math.isnan(time) else time), record.pk

        return [self.one(each) for each in sorted(unit.records.all(), key=time_of, reverse=True)]

    def _meter(self, record: Record) -> float:
        return in_clock_unit(record.meter or 0, record.in_operations, self.clock)
