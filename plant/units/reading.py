"""A table of records, or a list of units, as a batch for one register."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from django.utils import timezone

from plant.units.forms.fields import EARLIEST
from plant.units.forms.importing import GROUP, MODE, UnknownNames, answers_in, meanings_in
from plant.units.models import Event, Record, Register, key_of
from plant.units.modes import Mode, group_names
from plant.units.storing import WHOLE_UNIT, Arrival, Batch, arrival_of
from wearwise.errors import InputError
from wearwise.inspections.answers import LEAVE_OUT
from wearwise.inspections.columns import COLUMNS, columns_for
from wearwise.inspections.layouts import tags_in
from wearwise.inspections.reading import groups_in, records_in
from wearwise.inspections.times import dates_in
from wearwise.tables import Column, Question, Table
from wearwise.tables.body import name_rows
from wearwise.tables.table import name_values
from wearwise.text import quoted

_KNOWN = {column.key: column for column in COLUMNS}
UNIT_COLUMNS = (
    Column("unit", "Unit", _KNOWN["unit"].synonyms, required=True, position=0),
    Column("installed", "Installed", _KNOWN["installed"].synonyms, position=1),
    Column("inspected", "Last inspected", ("last inspection", "last inspection date", "last test")),
    Column("group", "Group", _KNOWN["group"].synonyms, position=2),
)
_MODE = Column("mode", "Mode", ("failure mode", "way of wearing out", "part"), holds="text")


def record_columns(register: Register, modes: list[Mode]) -> list[Column]:
    studies = [mode.study for mode in modes if mode.study]
    indicators = tuple(each for study in studies for each in study.indicators)
    columns = columns_for(studies[0].model_copy(update={"indicators": indicators}))
    return [*columns, _MODE] if register.asset_id else columns


def read_records(
    register: Register, modes: list[Mode], table: Table, options: Mapping[str, Any]
) -> Batch:
    """Every mode's study must be complete."""
    arrivals = []
    for mode, own, is_named in _tables_by_mode(modes, table, options):
        assert mode.study is not None
        try:
            records = records_in(own, mode.study, answers_in(options))
        finally:
            _take_back(table, own)
        for record in records:
            if not (is_named or record.event in (*WHOLE_UNIT, Event.REPLACEMENT)):
                raise InputError(f"Row {record.row} does not say which mode it is about.")
            arrivals.append(arrival_of(register, record, mode if is_named else None, mode.clock))
    _check_dates(arrivals)
    if register.asset_id:  # an installation that is listed for each mode happened once
        arrivals = list({_sameness(each): each for each in arrivals}.values())
    groups = _groups(modes, table, groups_in(table), options)
    return Batch(arrivals, {each.tag: groups.get(each.tag, "") for each in arrivals})


def read_units(
    register: Register, modes: list[Mode], table: Table, options: Mapping[str, Any]
) -> Batch:
    tags, arrivals = tags_in(table), []
    firsts: dict[str, int] = {}
    for row, tag in enumerate(tags):
        if firsts.setdefault(key_of(tag), row) != row:
            raise table.error(row, "unit", f"{quoted(tag)} is in the list twice")
    for key, event in (("installed", Event.INSTALLED), ("inspected", Event.INSPECTION)):
        dates = dates_in(table, table.mapping[key], table.cells(key)) if table.has(key) else []
        for tag, day, row in zip(tags, dates, table.row_numbers, strict=False):
            if day:
                record = Record(study_id=register.study_id, event=event, date=day.date())
                arrivals.append(Arrival(tag, record, None, row))
    for index in table.spare_columns():
        raise table.ask_about(index, "may hold dates or groups", "installed", "inspected", "group")
    _check_dates(arrivals)
    groups = _groups(modes, table, groups_in(table), options)
    return Batch(arrivals, {tag: groups.get(tag, "") for tag in tags})


def _tables_by_mode(
    modes: list[Mode], table: Table, options: Mapping[str, Any]
) -> list[tuple[Mode, Table, bool]]:
    """Each mode's rows, and whether they name it. Those that do not are about the whole unit."""
    named = {mode.name: mode for mode in modes}
    chosen = named.get(options.get("mode") or "")
    if not table.has("mode"):
        if chosen is None and len(modes) > 1:
            raise Question(
                "Say which mode the rows are about, or choose the column that does.", "mode"
            )
        return [(chosen or modes[0], table, True)]
    if chosen:
        raise InputError(
            "Choose either one mode for every row, or a column of modes, but not both."
        )
    parts = [mode.part for mode in modes]
    known = {key_of(mode.part): mode.name for mode in modes if parts.count(mode.part) == 1}
    known |= {key_of(name): name for name in named} | {"": ""}
    texts = table.texts("mode")
    meant = _meant(texts, known, MODE, options, "the asset’s modes")
    tables = []
    for name in dict.fromkeys(meant.values()):
        rows = [row for row, text in enumerate(texts) if meant[text] == name]
        if name in named or not name:
            own = deepcopy(table)
            own.keep_rows(rows)
            tables.append((named.get(name, modes[0]), own, bool(name)))
        else:
            table.notes.append(
                f"Left out as you chose: {name_rows([table.row_numbers[n] for n in rows])}."
            )
    return tables


def _take_back(table: Table, own: Table) -> None:
    """What the reader said of one mode's rows belongs in the preview of the whole table."""
    table.notes += [note for note in own.notes if note not in table.notes]
    table.uses |= own.uses
    table.doubted |= own.doubted
    table.groups |= own.groups


def _groups(
    modes: list[Mode], table: Table, texts: Mapping[str, str], options: Mapping[str, Any]
) -> dict[str, str]:
    """By tag. A group is known by its whole name, or by its levels: "ester" for "Oil: ester"."""
    if not (names := group_names(modes)):
        if texts:
            table.uses[table.mapping["group"]] = ""
            table.notes.append(
                "The groups are not used: no factor differs across the study’s fleet."
            )
        return {}
    levels = [", ".join(part.partition(": ")[2] for part in name.split(", ")) for name in names]
    known = {
        key_of(each): name
        for each, name in zip(levels, names, strict=True)
        if levels.count(each) == 1
    }
    known |= {key_of(name): name for name in names}
    meant = _meant(list(texts.values()), known, GROUP, options, "the fleet’s groups")
    return {tag: meant[text] for tag, text in texts.items() if meant[text] != LEAVE_OUT}


def _meant(
    texts: list[str], known: Mapping[str, str], kind: str, options: Mapping[str, Any], among: str
) -> dict[str, str]:
    """What each text names, as the user said or else by its spelling."""
    said = meanings_in(options, kind)
    distinct = dict.fromkeys(texts)
    if unknown := [text for text in distinct if text not in said and key_of(text) not in known]:
        verb = "are" if unknown[1:] else "is"
        raise UnknownNames(
            f"{name_values(unknown)} {verb} not among {among}. Say what is meant.", kind, unknown
        )
    return {text: said.get(text) or known[key_of(text)] for text in distinct}


def _sameness(arrival: Arrival) -> object:
    record = arrival.record
    whole = arrival.tag, record.event, record.date, record.seconds, record.meter
    return whole if record.study_id is None else id(arrival)


def _check_dates(arrivals: list[Arrival]) -> None:
    today = timezone.localdate()
    odd = [
        each.row
        for each in arrivals
        if each.record.date and not EARLIEST <= each.record.date <= today
    ]
    if odd:
        raise Question(
            f"The date in {name_rows(sorted(set(odd)))} is still to come, or before "
            f"{EARLIEST.year}. Check the order of day and month, or leave out what is planned.",
            "dates",
            "skip_rows",
        )
