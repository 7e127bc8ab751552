"""From a file or pasted text to the table that holds the wanted columns."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

from wearwise.errors import InputError
from wearwise.numbers import DecimalMark
from wearwise.tables.body import name_rows, read_body
from wearwise.tables.choices import Choices, Question
from wearwise.tables.delimited import read_delimited
from wearwise.tables.header import SAMPLED_ROWS, Header, find_header
from wearwise.tables.headings import Column, is_identifier, match_headings, names_of, spellings
from wearwise.tables.sheet import Sheet
from wearwise.tables.table import Table
from wearwise.tables.units import is_unit
from wearwise.tables.workbook import read_workbook
from wearwise.text import check_size, decode_with_guess, quoted, read_bytes, tidy

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_MAX_SHEETS = 200


def read_table(
    source: Path | bytes | str, columns: Sequence[Column] = (), choices: Choices | None = None
) -> Table:
    """Read a file, its bytes or pasted text, and find `columns` in it."""
    choices = choices or Choices()
    table = find_table(read_sheets(source, choices.decimal), columns, choices)
    check_complete(table, columns)
    return table


def read_sheets(source: Path | bytes | str, decimal: DecimalMark | None = None) -> list[Sheet]:
    """The sheets that hold anything."""
    data = read_bytes(source) if isinstance(source, Path) else source
    check_size(len(data))
    if isinstance(data, str):
        sheets = [read_delimited(tidy(data), decimal)]
    elif data.startswith(b"PK\3\4"):
        sheets = read_workbook(data)
    elif data.startswith(_OLD_OFFICE):
        raise InputError(
            "This is an old xls workbook, or one with a password. Save it as plain xlsx or CSV."
        )
    else:
        text, guess = decode_with_guess(data)
        note = f"The file was read as {guess}. If letters look wrong, save it as UTF-8."
        sheets = [read_delimited(text, decimal, (note,) if guess else ())]
    sheets = [sheet for sheet in sheets if sheet.rows]
    if not sheets:
        raise InputError("The file is empty.")
    if len(sheets) > _MAX_SHEETS:
        raise InputError(f"The workbook has more than the limit of {_MAX_SHEETS} sheets.")
    return sheets


def find_table(sheets: Sequence[Sheet], columns: Sequence[Column], choices: Choices) -> Table:
    """The likeliest table, even if it lacks a required column: a preview can still show it."""
    found = [(sheet, find_header(sheet, columns)) for sheet in _chosen(sheets, choices.sheet)]
    top = max(header.score for _, header in found)
    # The first sheet that is nearly the best, so that a summary's extra column does not win.
    rivals = [(sheet, header) for sheet, header in found if header.score >= 0.8 * top]
    sheet, header = rivals[0] if top else max(found, key=lambda pair: len(pair[0].rows))
    if choices.header_row is not None:
        if choices.header_row and choices.header_row not in sheet.rows:
            raise InputError(f"Row {choices.header_row} is empty, so it cannot hold the headings.")
        header = Header(choices.header_row, sheet.rows.get(choices.header_row, []))
    body = read_body(sheet, header, columns, choices)
    table = Table(sheet, header.row, body, {}, choices)
    table.other_sheets = [other.name for other, _ in found if other is not sheet]
    table.ignored = {table.find(name) for name in choices.ignore}
    for name, value in choices.where.items():
        table.keep_only(table.find(name), value)
    if choices.mapping is None:
        _map_columns(table, columns)
    else:
        usable = set(range(len(table.headings))) - table.ignored
        table.mapping = {key: n for key, n in choices.mapping.items() if n in usable}
    if top and len(rivals) > 1:
        others = ", ".join(quoted(other.name) for other, _ in rivals[1:6])
        table.notes.append(f"The sheet {quoted(sheet.name)} was read, and not {others}.")
    return table


def missing_columns(table: Table, columns: Sequence[Column]) -> list[Column]:
    """The required columns that the table lacks, and that no others stand in for."""
    return [
        column
        for column in columns
        if column.required
        and not table.has(column.key)
        and not (column.unless and all(map(table.has, column.unless)))
    ]


def check_complete(table: Table, columns: Sequence[Column]) -> None:
    """Refuse a table that lacks a required column or any rows, or that may end in a summary."""
    for column in missing_columns(table, columns):
        headings = [quoted(heading) for heading in table.headings if heading]
        seen = ", ".join(headings[:12]) + (", …" if len(headings) > 12 else "")
        raise Question(
            f"No column is headed {quoted(column.label)}. "
            + (f"Row {table.header_row} has {seen}." if seen else "The file has no headings."),
            "columns",
            flags=f"--column {column.key}=HEADING",
        )
    if not len(table):
        raise InputError("There are no rows below the headings.")
    if rows := sorted(set(table.doubtful_rows).intersection(table.row_numbers)):
        is_run = len(rows) > 1 and rows[-1] - rows[0] == len(rows) - 1
        span = f"{rows[0]}-{rows[-1]}" if is_run else ",".join(map(str, rows))
        first = table.first_rows(len(table))[table.row_numbers.index(rows[0])]
        raise Question(
            f"The table holds what may be a summary or a note, and not data: {name_rows(rows)} "
            f"({quoted(', '.join(filter(None, first)), 120)}). "
            "Say which rows to leave out, or to keep.",
            "skip_rows",
            "keep_rows",
            flags=f"--skip-rows {span} or --keep-rows {span}",
        )


def describe_columns(table: Table, columns: Sequence[Column]) -> list[str]:
    """How each of the file's columns was taken, in their order. Empty for one that was not used."""
    labels = {column.key: column.label for column in columns}
    uses = {index: labels[key] for key, index in table.mapping.items() if key in labels}
    uses |= dict.fromkeys(table.ignored, "ignored") | table.uses
    return [uses.get(index, "") for index in range(len(table.headings))]


def _chosen(sheets: Sequence[Sheet], name: str | None) -> Sequence[Sheet]:
    if name is None or not sheets[0].name:
        return sheets
    chosen = [sheet for sheet in sheets if sheet.name.casefold() == name.casefold()]
    if not chosen:
        names = ", ".join(quoted(sheet.name) for sheet in sheets)
        raise InputError(f"There is no sheet {quoted(name)}. The workbook has {names}.")
    return chosen


def _map_columns(table: Table, columns: Sequence[Column]) -> None:
    chosen = _chosen_columns(table, columns)
    table.chosen = set(chosen.values())
    taken = {*chosen.values(), *table.ignored}
    # A column that the user chose answers to its key alone, and no other does.
    by_index = {index: key for key, index in chosen.items()}
    sought = [replace(c, label=c.key, synonyms=()) if c.key in chosen else c for c in columns]
    headings = [by_index.get(n, "") if n in taken else h for n, h in enumerate(table.headings)]
    matches = match_headings(headings, sought, table.first_rows(SAMPLED_ROWS))
    found = {key: match.position for key, match in matches.items() if match.position not in taken}
    table.mapping = found | chosen
    if not found and columns:
        _map_by_position(table, columns)
    sure = {match.position for match in matches.values() if match.exact} | set(chosen.values())
    for column in columns:
        if column.required and not table.has(column.key):
            _map_misspelt(table, column)
        if column.required and column.holds == "numbers" and not table.has(column.key):
            _map_the_only_numbers(table, column, columns, sure)
    names = [spellings(heading)[0] for heading in table.headings]
    for column in columns:
        index = table.mapping.get(column.key)
        if index is None or column.key in chosen:
            continue
        if index not in sure or names.count(names[index]) > 1:
            table.notes.append(f"{quoted(column.label)} was taken from {table.name_column(index)}.")


def _chosen_columns(table: Table, columns: Sequence[Column]) -> dict[str, int]:
    """`Choices.columns` by key and index. The user may name a wanted column by its label too."""
    keys = {spellings(c.label)[0]: c.key for c in columns}
    keys |= {spellings(c.key)[0]: c.key for c in columns}
    chosen: dict[str, int] = {}
    for name, column in table.choices.columns.items():
        if (key := keys.get(spellings(name)[0])) is None:
            known = ", ".join(c.label if c.key[0] == "#" else c.key for c in columns)
            raise InputError(f"{quoted(name)} is not a column that is read. Those are: {known}.")
        index = table.find(column)
        if index in chosen.values() or index in table.ignored:
            raise InputError(f"You have chosen {table.name_column(index)} more than once.")
        chosen[key] = index
    return chosen


def _map_misspelt(table: Table, column: Column) -> None:
    names = [name for name in (spellings(each)[0] for each in names_of(column)) if len(name) > 6]
    alike = [
        index
        for index in table.spare_columns()
        if get_close_matches(spellings(table.headings[index])[1], names, 1, 0.9)
        and table.holds_numbers(index) == (column.holds == "numbers")
    ]
    if len(alike) == 1:
        table.mapping[column.key] = alike[0]


def _map_by_position(table: Table, columns: Sequence[Column]) -> None:
    present = table.filled_columns()
    if not table.has_header or len(present) == 1:
        for column in columns:
            place = len(present) if column.position is None else column.position
            if place < len(present) and present[place] not in table.mapping.values():
                table.mapping.setdefault(column.key, present[place])


def _map_the_only_numbers(
    table: Table, column: Column, columns: Sequence[Column], sure: set[int]
) -> None:
    """Whatever its heading, and even if a part of that suggested another meaning."""
    taken = {table.mapping.get(other.key) for other in columns if other.required}
    numeric = [
        index
        for index in table.filled_columns()
        if index not in taken
        and not is_identifier(table.heading(index))
        and table.holds_numbers(index)
        and set(table.texts(index)) - {"0", "1"}
    ]
    # "Failure hours" reads as "Failure" with a unit, yet only a quantity has one.
    candidates = [index for index in numeric if index in sure and is_unit(table.unit(index))]
    candidates = candidates or [index for index in numeric if index not in sure]
    if len(candidates) == 1:
        others = {key: index for key, index in table.mapping.items() if index != candidates[0]}
        table.mapping = others | {column.key: candidates[0]}
        sure.discard(candidates[0])
