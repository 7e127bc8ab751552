"""Where a table keeps its records: one in each row (long), or one in each cell (wide)."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from wearwise.errors import InputError
from wearwise.inspections.cells import EMPTY, Cell, CellReader
from wearwise.inspections.records import UnitRecord
from wearwise.inspections.spare import action_columns
from wearwise.inspections.times import (
    Times,
    dates_in,
    is_date,
    is_year,
    note_dates,
    on_clock,
    size_of,
    times_in,
)
from wearwise.numbers import DecimalMark, WrittenNumber
from wearwise.tables import Question, Table
from wearwise.tables.headings import is_identifier, is_quantity, words_of
from wearwise.tables.sheet import BLANKS, column_letter
from wearwise.tables.units import is_unit
from wearwise.text import quoted

# A heading that is a time, perhaps after a word or before one: "2013", "BCI 2013", "500 h".
_TIMED = re.compile(
    r"(?P<word>[^\W\d]+(?: [^\W\d]+)*?)?[ _=:]*(?P<time>\d[\d.,/: -]*?) ?(?P<unit>[^\W\d]*)"
)


class Sighting(NamedTuple):
    """A unit and a time, with all the cells that speak of them."""

    record: UnitRecord
    cells: tuple[Cell, ...]


class Layout(NamedTuple):
    sightings: list[Sighting]
    is_meter: bool


def layout_of(reader: CellReader) -> Layout:
    table = reader.table
    if timed := _timed_headings(table):
        return _wide(reader, timed)
    if not table.has("unit"):
        return _unit_in_each_column(reader)
    return _long(reader)


def tags_in(table: Table) -> list[str]:
    """Each row's unit. Tags that differ only in case or spacing are one."""
    texts = table.texts("unit")
    spellings: dict[str, str] = {}
    tags = {}
    for text, _ in Counter(texts).most_common():
        if text.casefold() in BLANKS:
            raise table.error(texts.index(text), "unit", "it does not name a unit")
        tags[text] = spellings.setdefault(" ".join(text.casefold().split()), " ".join(text.split()))
    unchosen = table.mapping["unit"] not in table.chosen
    if unchosen and all(len(tag) > 1 and is_unit(tag) for tag in tags):
        raise table.ask_about(table.mapping["unit"], "holds units of measure, not tags", "unit")
    return [tags[text] for text in texts]


def _long(reader: CellReader) -> Layout:
    table = reader.table
    tags, times = tags_in(table), times_in(table, reader.study.clock, reader.answers)
    columns = [reader.events(table.mapping[key]) for key in ("event", "action") if table.has(key)]
    columns += [reader.events(column) for column in action_columns(table)]
    if table.has("finding"):
        columns += reader.findings([table.mapping["finding"]])
    readings = [table.mapping["reading"]] if table.has("reading") else []
    readings += [n for n in table.spare_columns() if reader.indicators.headed(table.heading(n))]
    if not (readings or table.has("finding")):
        readings = _the_only_findings(reader, columns)
    for column in readings:
        table.uses.setdefault(column, "Reading")
        columns += reader.findings(
            [column], readings=reader.answers.findings != "states" or table.has("finding")
        )
    rows = zip(
        tags, times.times, times.dates, table.row_numbers, zip(*columns, strict=True), strict=True
    )
    sightings = [
        Sighting(UnitRecord(tag, time, date=date, row=row), cells)
        for tag, time, date, row, cells in rows
    ]
    return Layout(sightings, times.is_meter)


def _the_only_findings(reader: CellReader, columns: list[list[Cell]]) -> list[int]:
    """Whatever its heading, where no other column could hold the readings."""
    table = reader.table
    numeric = [n for n in table.spare_numbers() if not is_identifier(table.heading(n))]
    if reader.limited and len(numeric) == 1:
        table.notes.append(f"“Reading” was taken from {table.name_column(numeric[0])}.")
        return numeric
    inspected = any(c.event == "inspection" and c.state is None for own in columns for c in own)
    if inspected or not columns:
        message = "No column says what was found: give the state, or an indicator's reading."
        flags = "--column finding=HEADING or --column reading=HEADING"
        raise Question(message, "columns", flags=flags)
    return []


def _timed_headings(table: Table) -> dict[int, tuple[str, str]]:
    """The time and its unit in each heading that is one, if the table is wide."""
    own = {table.mapping.get(key) for key in ("unit", "installed", "group", "mode")}
    timed = {}
    for column, heading in enumerate(table.headings):
        if column in own or column in table.ignored or column in table.chosen:
            continue
        parts = _TIMED.fullmatch(heading)
        if is_date(heading) and (len(words_of(heading)) <= 3 or is_quantity(heading)):
            timed[column] = heading, ""
        elif parts and (not parts["word"] or is_year(parts["time"]) or is_unit(parts["unit"])):
            timed[column] = parts["time"], parts["unit"] if is_unit(parts["unit"]) else ""
    has_times = any(table.mapping.get(key) not in {None, *timed} for key in ("time", "date"))
    return timed if table.has("unit") and len(timed) > has_times else {}


def _wide(reader: CellReader, timed: dict[int, tuple[str, str]]) -> Layout:
    table = reader.table
    for key in ("time", "date", "event", "action", "finding", "reading", "spell"):
        column = table.mapping.pop(key, None)
        if column is not None and column not in timed:
            table.uses[column] = "not used: the columns headed by times hold the records"
            table.notes = [note for note in table.notes if table.name_column(column) not in note]
    times, tags = _times_of_headings(reader, timed), tags_in(table)
    table.uses |= {column: f"Finding at {table.heading(column)}" for column in timed}
    first, last = column_letter(min(timed)), column_letter(max(timed))
    table.notes.append(f"Each filled cell in columns {first} to {last} was read as one record.")
    titles = {
        n: table.heading(n).replace(time, "").removesuffix(unit).strip(" _=:")
        for n, (time, unit) in timed.items()
    }
    titles = {n: title for n, title in titles.items() if len(title) > 1}  # not R's "X2013"
    columns = list(
        zip(times.times, times.dates, reader.findings(list(timed), titles=titles), strict=True)
    )
    columns.sort(key=lambda column: column[0])
    sightings = [
        Sighting(UnitRecord(tag, time, date=date, row=row), (cells[index],))
        for index, (tag, row) in enumerate(zip(tags, table.row_numbers, strict=True))
        for time, date, cells in columns
        if cells[index] != EMPTY
    ]
    return Layout(sightings, times.is_meter)


def _times_of_headings(reader: CellReader, timed: dict[int, tuple[str, str]]) -> Times:
    table, clock, answers = reader.table, reader.study.clock, reader.answers
    texts, units = zip(*timed.values(), strict=True)
    dated = all(map(is_date, texts)) or answers.time_unit == "date"
    years = all(map(is_year, texts)) and not any(units) and answers.time_unit in (None, "date")
    if dated or years:
        note_dates(table, clock, years=years)
        return on_clock([date for date in dates_in(table, -1, texts) if date], clock)
    times = []
    sizes = {unit: size_of(table, unit, "", "the headings", clock, answers) for unit in set(units)}
    for column, (text, unit) in timed.items():
        try:
            number = WrittenNumber(text)
            grouped: DecimalMark = (
                "." if "," in text else ","
            )  # nobody heads a column with 1.000 h for 1 h
            times.append(
                number.value(table.choices.decimal or number.decimal or grouped) * sizes[unit]
            )
        except InputError:
            raise table.ask_about(column, "is headed by no time, as its neighbours are") from None
    return Times(times, [None] * len(times), is_meter=True)


def _unit_in_each_column(reader: CellReader) -> Layout:
    table = reader.table
    columns = [n for n in table.spare_columns() if table.heading(n)]
    others = {"event", "finding", "reading", "indicator"}.intersection(table.mapping)
    if others or len(columns) < 2 or not all(_holds_findings(reader, n) for n in columns):
        seen = ", ".join(quoted(heading) for heading in table.headings[:12] if heading)
        where = f"Row {table.header_row} has {seen}." if seen else "The file has no headings."
        message = f"No column is headed “Unit”, to say which unit a record is of. {where}"
        raise Question(message, "columns", flags="--column unit=HEADING")
    times = times_in(table, reader.study.clock, reader.answers)
    table.uses |= {column: f"Findings of unit {table.heading(column)}" for column in columns}
    table.notes.append("Each column beside the times was read as one unit, named by its heading.")
    return Layout(list(_by_column(reader, columns, times)), times.is_meter)


def _holds_findings(reader: CellReader, column: int) -> bool:
    table = reader.table
    texts = {text for text in table.texts(column) if text.casefold() not in BLANKS}
    known = sum(is_quantity(text) or reader.glossary.knows(text) for text in texts)
    return 2 * known >= len(texts) and not reader.indicators.headed(table.heading(column))


def _by_column(reader: CellReader, columns: list[int], times: Times) -> Iterator[Sighting]:
    table = reader.table
    for column, cells in zip(columns, reader.findings(columns, titles={}), strict=True):
        for time, date, row, cell in zip(
            times.times, times.dates, table.row_numbers, cells, strict=True
        ):
            if cell != EMPTY:
                yield Sighting(UnitRecord(table.heading(column), time, date=date, row=row), (cell,))
