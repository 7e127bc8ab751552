"""Stored records in the library's form: in the clock's unit, and in the study's present states."""

import hashlib
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from math import isnan, nan
from typing import Any

import numpy as np
from django.db.models import Q, QuerySet

from elicitation.studies.models import StoredStudy
from plant.units.findings import Findings
from plant.units.models import Event, Record, Register
from plant.units.modes import Mode, modes_of
from wearwise.inspections import UnitRecord
from wearwise.workplan.timeline import Timeline, pace_of, place

_RENEWALS = {Event.INSTALLED.value, Event.REPLACEMENT.value, Event.FAILURE.value}
_TIMES = ("unit", "date", "seconds", "meter", "in_operations")
_CONTENT = ("pk", "study", "event", "states", "state", "indicator_row", "indicator", "reading")
_SECONDS_A_DAY = 86_400

# Why a record is left out.
WAITS, NO_STATE, NO_METER = "waits", "no state", "no meter"


@dataclass
class Histories:
    """The live records of a register's units. `UnitRecord.row` is the stored record's id."""

    timelines: dict[int, Timeline] = field(default_factory=dict)
    """By the id of each unit that has records."""
    records: dict[int, list[UnitRecord]] = field(default_factory=dict)
    """By the id of each mode's study."""
    left_out: Counter[str] = field(default_factory=Counter)


def histories_of(register: Register, modes: list[Mode], prefix: str = "") -> Histories:
    """A record's `unit` is the unit's tag after `prefix`."""
    clock = modes[0].clock
    pace, per_hour = pace_of(clock), clock.operations_per_hour
    to_clock = {False: clock.hour, True: clock.hour / per_hour}
    tags = dict(register.units.values_list("pk", "tag"))
    by_unit = defaultdict(list)
    live = Record.objects.filter(unit__register=register, withdrawn=False)
    for row in live.values_list(*_TIMES, *_CONTENT):
        by_unit[row[0]].append(row)
    histories = Histories(records={mode.stored.pk: [] for mode in modes})
    sorter = _Sorter(modes, histories)
    for unit_id in tags.keys() & by_unit.keys():
        rows = by_unit[unit_id]
        days = [r[1].toordinal() + r[2] / _SECONDS_A_DAY if r[1] else nan for r in rows]
        meters = [nan if r[3] is None else r[3] * to_clock[r[4]] for r in rows]
        histories.timelines[unit_id], times = place(np.array(days), np.array(meters), pace)
        for row, time in zip(rows, times.tolist(), strict=True):
            sorter.add(prefix + tags[unit_id], time, *row[len(_TIMES) :])
    return histories


class _Sorter:
    """Gives each record to the modes that it bears on."""

    def __init__(self, modes: list[Mode], histories: Histories) -> None:
        self.records, self.left_out = histories.records, histories.left_out
        self.findings = {mode.stored.pk: Findings(mode) for mode in modes}
        self.same_part = {
            mode.stored.pk: [m.stored.pk for m in modes if m is not mode and m.part == mode.part]
            for mode in modes
        }

    def add(
        self, tag: str, time: float, pk: int, study_id: int | None, event: Any, *found: Any
    ) -> None:
        if isnan(time):
            self.left_out[NO_METER] += 1
        elif study_id is None:
            for records in self.records.values():
                records.append(UnitRecord(tag, time, event, row=pk))
        elif findings := self.findings.get(study_id):
            state = findings.state(*found)
            if state is None and (found[1] is not None or found[-1] is not None):
                self.left_out[WAITS if findings.waits(found[0]) else NO_STATE] += 1
            self.records[study_id].append(UnitRecord(tag, time, event, state, found[-1], None, pk))
            if event in _RENEWALS:
                for other in self.same_part[study_id]:
                    self.records[other].append(UnitRecord(tag, time, "replacement", row=pk))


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
    """The records that bear on a study, as it stands now."""
    evidence = Evidence([], {}, Counter())
    for register in _registers_of(stored):
        prefix = "" if register.study_id else f"{register} ({register.asset_id}): "
        histories = histories_of(register, modes_of(register), prefix)
        evidence.records.extend(with_findings(histories.records[stored.pk]))
        evidence.left_out.update(histories.left_out)
        grouped = register.units.exclude(group="").values_list("tag", "group")
        evidence.groups.update((prefix + tag, group) for tag, group in grouped)
    return evidence


def with_findings(records: list[UnitRecord]) -> list[UnitRecord]:
    """An inspection that gives no state still shows that the unit was in service."""
    return [
        each._replace(event="in_service", reading=None)
        if each.event == "inspection" and each.state is None
        else each
        for each in records
    ]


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
    return Register.objects.filter(Q(study=stored) | Q(asset__modes__study=stored)).order_by("pk")
