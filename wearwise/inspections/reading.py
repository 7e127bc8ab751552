"""Records from a table, in whichever layout it has."""

import re
from collections import Counter
from itertools import pairwise
from operator import attrgetter
from pathlib import Path

from wearwise.errors import InputError
from wearwise.formatting import count
from wearwise.inspections.answers import RecordAnswers
from wearwise.inspections.cells import CellReader
from wearwise.inspections.columns import columns_for
from wearwise.inspections.layouts import Sighting, layout_of, tags_in
from wearwise.inspections.meters import run_on
from wearwise.inspections.readings import improved_readings, with_states
from wearwise.inspections.records import Event, UnitRecord
from wearwise.inspections.spare import account_for_spare_columns, dated_events
from wearwise.inspections.statuses import keep_work_done
from wearwise.inspections.words import key_of
from wearwise.study.groups import groups_of
from wearwise.study.schema import Study
from wearwise.tables import Choices, Table, read_table
from wearwise.tables.body import name_rows
from wearwise.tables.table import name_values
from wearwise.text import quoted

# Of several events in one row, such as an inspection and its action, the first of these counts.
_RANKS: tuple[Event, ...] = (
    "failure",
    "replacement",
    "installed",
    "repair",
    "inspection",
    "in_service",
)


def read_records(
    source: Path | bytes | str,
    study: Study,
    choices: Choices | None = None,
    answers: RecordAnswers | None = None,
) -> list[UnitRecord]:
    """Read a file, its bytes or pasted text, for a study's states, indicators and calendar.

    Where the table can be read in two ways, a `wearwise.tables.Question` is raised. `choices`
    answers those about columns and rows, and `answers` the rest.
    """
    return records_in(read_table(source, columns_for(study), choices), study, answers)


def records_in(
    table: Table, study: Study, answers: RecordAnswers | None = None
) -> list[UnitRecord]:
    """The records in a table of `columns_for` the study. What was assumed is added to its notes."""
    reader = CellReader(table, study, answers or RecordAnswers())
    keep_work_done(table, reader.glossary)
    if not len(table):
        raise InputError("The table holds no work that was done.")
    sightings, is_meter = layout_of(reader)
    reader.glossary.ask()
    tags = tags_in(table) if table.has("unit") else []
    is_long = bool(tags) and (table.has("time") or table.has("date"))
    times = [sighting.record.time for sighting in sightings]
    began = None if is_meter else min(times, default=0)
    events = dated_events(table, tags, study.clock, began) if tags else []
    account_for_spare_columns(reader, tags, times if is_long else [])
    if is_long and table.has("spell"):
        events += _repairs_between_spells(table, sightings)
    records = with_states(reader, _records_of(table, sightings) + events)
    if is_meter and is_long:
        records = run_on(table, records, reader.answers)
    records = _distinct(table, _worst_of_indicators(table, records))
    if not records:
        raise InputError("The table holds no record.")
    table.notes += filter(None, [improved_readings(study, records)])
    return _without_empty_inspections(table, records)


def groups_in(table: Table, study: Study | None = None) -> dict[str, str]:
    """The text in the column "group" for each unit that has one.

    With a study, the name of that group of its fleet. The text may give the levels alone.
    """
    groups: dict[str, str] = {}
    if table.has("group") and table.has("unit"):
        for row, (tag, text) in enumerate(zip(tags_in(table), table.texts("group"), strict=True)):
            if text and groups.setdefault(tag, text).casefold() != text.casefold():
                cause = f"{quoted(tag)} is in the group {quoted(groups[tag])} further up"
                raise table.error(row, "group", cause)
    return _named(table, study, groups) if study and groups else groups


def _named(table: Table, study: Study, groups: dict[str, str]) -> dict[str, str]:
    names = [group.name for group in groups_of(study)]
    if not names:
        table.notes.append("The study’s fleet has no groups, so those of the table were pooled.")
        return {}
    known = {key_of(re.sub(r"(^|, )[^,:]*: ", r"\1", name)): name for name in names}
    known |= {key_of(name): name for name in names}
    for text in groups.values():
        if key_of(text) not in known:
            cause = f"{quoted(text)} is none of the study’s groups: {name_values(names)}"
            raise table.error(table.texts("group").index(text), "group", cause)
    return {tag: known[key_of(text)] for tag, text in groups.items()}


def _records_of(table: Table, sightings: list[Sighting]) -> list[UnitRecord]:
    """A record for each reading, or else one for the sighting."""
    records, left_out = [], []
    for (unit, time, _, _, _, date, row, _), cells in sightings:
        event: Event | None = None
        state: int | None = None
        readings: list[tuple[float | None, str]] = []
        for cell in cells:
            if cell.left_out:
                left_out.append(row)
                break
            if cell.event:
                event = min(cell.event, event or cell.event, key=_RANKS.index)
            if cell.state is not None:
                state = max(cell.state, state or 0)
            if cell.reading is not None:
                readings.append((cell.reading, cell.indicator))
        else:
            if event is None or (event == "in_service" and (readings or state is not None)):
                event = "inspection"
            records += [
                UnitRecord(unit, time, event, state, reading, date, row, indicator)
                for reading, indicator in readings or [(None, "")]
            ]
    if left_out:
        table.notes.append(f"Left out as you chose: {name_rows(left_out)}.")
    return records


def _repairs_between_spells(table: Table, sightings: list[Sighting]) -> list[UnitRecord]:
    """A new spell follows a repair, which is put just after the last record of the old one."""
    spells = zip((each.record for each in sightings), table.texts("spell"), strict=True)
    ordered = sorted(spells, key=lambda pair: (pair[0].unit, pair[0].time))
    repairs = [
        one._replace(event="repair")
        for (one, spell), (other, next_spell) in pairwise(ordered)
        if one.unit == other.unit and spell != next_spell
    ]
    if repairs:
        table.notes.append(f"Each new spell was read as a repair: {len(repairs):,} in all.")
    return repairs


def _worst_of_indicators(table: Table, records: list[UnitRecord]) -> list[UnitRecord]:
    """Several indicators read at one time are one inspection, and the worst gives its state."""
    if len({record.indicator for record in records}) < 2:
        return records
    moment = attrgetter("unit", "time", "event")
    worst: dict[tuple[str, float, str], UnitRecord] = {}
    for record in sorted(records, key=lambda r: (-1 if r.state is None else r.state, r.indicator)):
        worst[moment(record)] = record
    kept = [r for r in records if r.indicator == worst[moment(r)].indicator]
    if others := len(records) - len(kept):
        table.notes.append(
            "Where several indicators were read at one time, the worst gives the state. "
            f"That sets aside {count(others, 'finding')}."
        )
    return kept


def _distinct(table: Table, records: list[UnitRecord]) -> list[UnitRecord]:
    firsts: dict[tuple[object, ...], UnitRecord] = {}
    repeats = Counter(r.row for r in records if firsts.setdefault(r[:5], r) is not r)
    if repeats:
        table.notes.append(
            f"Left out {count(repeats.total(), 'record')} that the table has twice: "
            f"{name_rows(sorted(repeats))}."
        )
    return list(firsts.values())


def _without_empty_inspections(table: Table, records: list[UnitRecord]) -> list[UnitRecord]:
    empty = {n for n, r in enumerate(records) if r.event == "inspection" and r.state is None}
    if empty:
        rows = name_rows(sorted({records[n].row for n in empty}))
        table.notes.append(f"No state was found in {rows}, which only show the unit in service.")
    return [r._replace(event="in_service") if n in empty else r for n, r in enumerate(records)]
