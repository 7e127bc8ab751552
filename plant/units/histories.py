"""Stored records in the library's form: in the clock's unit, and in the study's present states."""

import hashlib
from bisect import bisect_left, bisect_right
from collections import Counter
from dataclasses import dataclass
from datetime import date
from functools import cache
from math import inf, isnan, nan
from typing import Any, NamedTuple

import numpy as np
from django.db import connection
from django.db.models import IntegerField, Q, QuerySet, TextField
from django.db.models.functions import Cast

from elicitation.studies.models import StoredStudy
from plant.units.findings import Findings
from plant.units.meters import in_clock_unit
from plant.units.models import Event, Record, Register, Unit, key_of
from plant.units.modes import Mode, modes_of
from wearwise.inspections import UnitRecord
from wearwise.workplan.regime import UnitFacts, with_findings
from wearwise.workplan.timeline import pace_of, place

_RENEWALS = {Event.INSTALLED.value, Event.REPLACEMENT.value, Event.FAILURE.value}
_TIMES = ("unit", "pk", "seconds", "meter")
_CONTENT = (
    "study",
    "part",
    "event",
    "states",
    "state",
    "indicator_row",
    "indicator",
    "reading",
)
_SECONDS_A_DAY = 86_400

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


def histories_of(
    register: Register, modes: list[Mode], only: Unit | None = None, *, recent: bool = False
) -> Histories:
    """An inspection that gives no state today keeps its place, with the state None.

    With `recent`, records that no longer bear on a plan are skipped, which is much quicker.
    """
    units = [only] if only else list(register.units.defer("former_keys"))
    live = Record.objects.filter(Q(unit=only) if only else Q(unit__register=register))
    stored = _Columns(live.filter(withdrawn=False), modes)
    pace, histories = pace_of(modes[0].clock), Histories(units, [], {}, set())
    for unit in units:
        if (own := stored.spans.get(unit.pk)) is None:
            histories.facts.append(UnitFacts(unit.tag, unit.group))
            continue
        line, times = place(stored.days[own], stored.meters[own], pace)
        rows = list(zip(times.tolist(), stored.ids[own], stored.meanings[own], strict=True))
        if left_out := {
            pk: NO_METER if isnan(t) else m.flaw for t, pk, m in rows if m.flaw or isnan(t)
        }:
            histories.left_out |= left_out
            histories.units_left_out.add(unit.tag)
            rows = [row for row in rows if not isnan(row[0])]
        rows.sort()
        records = [_of_mode(unit.tag, rows, mode, recent) for mode in range(len(modes))]
        histories.facts.append(UnitFacts(unit.tag, unit.group, records, line))
    return histories


class _Meaning(NamedTuple):
    """What a record says, apart from its unit and its time."""

    by_mode: tuple[tuple[Any, int | None, float | None] | None, ...]
    """The event, state and reading; None for a mode that it has no bearing on."""
    flaw: str = ""


def _of_mode(
    tag: str, rows: list[tuple[float, int, _Meaning]], mode: int, recent: bool
) -> list[UnitRecord]:
    own = [(time, pk, said) for time, pk, meaning in rows if (said := meaning.by_mode[mode])]
    if recent:
        # A plan needs the first record, the present component's, and the inspection before it.
        born = next((t for t, _, said in reversed(own) if said[0] in _RENEWALS), -inf)
        first = max(bisect_left(own, (born,)) - 2, 1)
        own = own[:1] + own[first:]
    return [UnitRecord(tag, time, *said, None, pk) for time, pk, said in own]


class _Columns:
    """Records by unit, read without Django's conversion of each cell, which takes longer."""

    def __init__(self, records: QuerySet[Record], modes: list[Mode]) -> None:
        self._modes, self._findings = modes, [Findings(mode) for mode in modes]
        plain = Cast("date", TextField()), Cast("in_operations", IntegerField())
        query = records.order_by("unit", "pk").values_list(*plain, *_TIMES, *_CONTENT).query
        with connection.cursor() as cursor:
            cursor.execute(*query.sql_with_params())
            rows = cursor.fetchall()
        dates, in_operations, units, self.ids, seconds, meters = (
            [row[column] for row in rows] for column in range(6)
        )
        ordinals = {
            each: date.fromisoformat(each).toordinal() if each else nan for each in set(dates)
        }
        self.days = (
            np.array([ordinals[each] for each in dates]) + np.array(seconds) / _SECONDS_A_DAY
        )
        sizes = np.array([in_clock_unit(1, each, modes[0].clock) for each in (False, True)])
        self.meters = np.array(meters, dtype=float) * sizes[np.array(in_operations, dtype=int)]
        meaning = cache(self._meaning)
        self.meanings = [meaning(*row[6:]) for row in rows]
        self.spans = {
            unit: slice(bisect_left(units, unit), bisect_right(units, unit)) for unit in set(units)
        }

    def _meaning(self, study_id: int | None, part: str, event: str, *found: Any) -> _Meaning:
        keys = [mode.key for mode in self._modes]
        if study_id is None:
            return _Meaning(((event, None, None),) * len(keys))
        if (study_id, part) not in keys:
            return _Meaning((None,) * len(keys), WAITS)
        own = keys.index((study_id, part))
        state, states_id, reading = self._findings[own].state(*found), found[0], found[-1]
        flaw = ""
        if state is None and (states_id is not None or reading is not None):
            flaw = WAITS if self._findings[own].waits(states_id) else NO_STATE
        # The other modes of its part get a new component too.
        renewed = ("replacement", None, None) if event in _RENEWALS else None
        by_mode = [renewed if key[1] == part else None for key in keys]
        return _Meaning((*by_mode[:own], (event, state, reading), *by_mode[own + 1 :]), flaw)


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
    groups: dict[str, str] = {}
    own, in_assets, left_out = {}, [], Counter[str]()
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
