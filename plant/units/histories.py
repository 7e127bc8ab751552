"""Stored records in the library's form: in the clock's unit, and in the study's present states."""

import hashlib
from collections import Counter, defaultdict
from dataclasses import dataclass
from math import isnan, nan
from typing import Any

import numpy as np
from django.db.models import Q, QuerySet

from elicitation.studies.models import StoredStudy
from plant.units.findings import Findings
from plant.units.meters import in_clock_unit
from plant.units.models import Event, Record, Register, Unit, key_of
from plant.units.modes import Mode, modes_of
from wearwise.inspections import UnitRecord
from wearwise.workplan.regime import UnitFacts, with_findings
from wearwise.workplan.timeline import pace_of, place

_RENEWALS = {Event.INSTALLED.value, Event.REPLACEMENT.value, Event.FAILURE.value}
_TIMES = ("unit", "date", "seconds", "meter", "in_operations")
_CONTENT = (
    "pk",
    "study",
    "part",
    "event",
    "states",
    "state",
    "indicator_row",
    "indicator",
    "reading",
)
SECONDS_A_DAY = 86_400

# Why a record is left out.
WAITS, NO_STATE, NO_METER = "waits", "no state", "no meter"
TWICE = "the unit is listed under both the study and an asset, and its longer history counts"


@dataclass
class Histories:
    """A register's units with their live records. `UnitRecord.row` is the stored record's id."""

    units: list[Unit]
    facts: list[UnitFacts]
    """For each of `units`, with a list of records for each mode."""
    left_out: dict[int, str]
    """Why, by the record's id."""
    units_left_out: set[str]
    """The tags of the units that those belong to."""


def histories_of(register: Register, modes: list[Mode], only: Unit | None = None) -> Histories:
    """An inspection that gives no state today keeps its place, with the state None."""
    clock = modes[0].clock
    pace = pace_of(clock)
    to_clock = {each: in_clock_unit(1, each, clock) for each in (False, True)}
    units = [only] if only else list(register.units.all())
    live = Record.objects.filter(Q(unit=only) if only else Q(unit__register=register))
    by_unit = defaultdict(list)
    for row in live.filter(withdrawn=False).values_list(*_TIMES, *_CONTENT):
        by_unit[row[0]].append(row)
    sorter, facts = _Sorter(modes), []
    for unit in units:
        if not (rows := by_unit.get(unit.pk)):
            facts.append(UnitFacts(unit.tag, unit.group))
            continue
        days = [r[1].toordinal() + r[2] / SECONDS_A_DAY if r[1] else nan for r in rows]
        meters = [nan if r[3] is None else r[3] * to_clock[r[4]] for r in rows]
        line, times = place(np.array(days), np.array(meters), pace)
        records = sorter.sort(unit.tag, rows, times.tolist())
        facts.append(UnitFacts(unit.tag, unit.group, records, line))
    return Histories(units, facts, sorter.left_out, sorter.tags)


class _Sorter:
    """Gives each record to the modes that it bears on."""

    def __init__(self, modes: list[Mode]) -> None:
        self.left_out: dict[int, str] = {}
        self.tags: set[str] = set()
        self.positions = {mode.key: position for position, mode in enumerate(modes)}
        self.findings = [Findings(mode) for mode in modes]
        self.same_part = [
            [n for n, other in enumerate(modes) if other is not mode and other.part == mode.part]
            for mode in modes
        ]

    def sort(self, tag: str, rows: list[Any], times: list[float]) -> list[list[UnitRecord]]:
        by_mode: list[list[UnitRecord]] = [[] for _ in self.findings]
        for row, time in zip(rows, times, strict=True):
            pk, study_id, part, event, *found = row[len(_TIMES) :]
            if isnan(time):
                self._leave_out(tag, pk, NO_METER)
            elif study_id is None:
                for records in by_mode:
                    records.append(UnitRecord(tag, time, event, row=pk))
            elif (mode := self.positions.get((study_id, part))) is None:
                self._leave_out(tag, pk, WAITS)
            else:
                state, reading = self.findings[mode].state(*found), found[-1]
                if state is None and (found[0] is not None or reading is not None):
                    waits = self.findings[mode].waits(found[0])
                    self._leave_out(tag, pk, WAITS if waits else NO_STATE)
                by_mode[mode].append(UnitRecord(tag, time, event, state, reading, None, pk))
                for other in self.same_part[mode] if event in _RENEWALS else ():
                    by_mode[other].append(UnitRecord(tag, time, "replacement", row=pk))
        return by_mode

    def _leave_out(self, tag: str, pk: int, why: str) -> None:
        self.left_out[pk] = why
        self.tags.add(tag)


@dataclass(frozen=True)
class Evidence:
    """All that was recorded about a study: on its own units, and on those of its assets."""

    records: list[UnitRecord]
    groups: dict[str, str]
    """By `UnitRecord.unit`, for the units that have a group."""
    left_out: Counter[str]

    @property
    def digest(self) -> str:
        """It changes when a record is added, corrected or withdrawn, or means another state."""
        content = sorted(
            (r.row, r.time, r.event, r.state or -(r.state is None)) for r in self.records
        )
        groups = sorted(
            {(r.row, self.groups[r.unit]) for r in self.records if r.unit in self.groups}
        )
        return hashlib.sha256(repr((content, groups)).encode()).hexdigest()


def evidence_of(stored: StoredStudy) -> Evidence:
    """The records that bear on a study, as it stands now.

    A tag that both the study and an asset have is one unit, and only its longer history counts.
    """
    histories: dict[str, list[UnitRecord]] = {}
    groups, own, in_assets, left_out = {}, {}, [], Counter[str]()
    for register in _registers_of(stored):
        modes = modes_of(register)
        found = histories_of(register, modes)
        left_out.update(found.left_out.values())
        for position in (n for n, mode in enumerate(modes) if mode.stored.pk == stored.pk):
            # Two assets may use the same tags, and one asset the same study twice.
            suffix = f" ({register} {register.asset_id}, {modes[position].part})"
            for unit in found.facts:
                name = unit.tag if register.study_id else unit.tag + suffix
                records = with_findings(unit.records_for(position))
                histories[name] = [r if r.unit == name else r._replace(unit=name) for r in records]
                groups |= {name: unit.group} if unit.group else {}
                if register.study_id:
                    own[key_of(unit.tag)] = name
                else:
                    in_assets.append((key_of(unit.tag), name))
    for key, name in in_assets:
        if key in own:
            shorter = min(own.pop(key), name, key=lambda each: len(histories[each]))
            left_out[TWICE] += len(histories.pop(shorter))
    return Evidence([each for records in histories.values() for each in records], groups, +left_out)


def records_of(stored: StoredStudy) -> list[UnitRecord]:
    return evidence_of(stored).records


def count_records(study_id: int) -> int:
    """The inspections, repairs, replacements and failures that were recorded about a study."""
    return _telling(study_id).count()


def has_records(study_id: int) -> bool:
    return _telling(study_id).exists()


def _telling(study_id: int) -> QuerySet[Record]:
    silent = (Event.INSTALLED, Event.IN_SERVICE)
    return Record.objects.filter(study=study_id, withdrawn=False).exclude(event__in=silent)


def _registers_of(stored: StoredStudy) -> QuerySet[Register]:
    return (
        Register.objects.filter(Q(study=stored) | Q(asset__modes__study=stored))
        .distinct()
        .order_by("pk")
    )
