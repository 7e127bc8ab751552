"""A worksheet's rows from a table."""

import math
from pathlib import Path
from typing import Any

from wearwise.errors import InputError
from wearwise.fmsa.columns import COLUMNS
from wearwise.fmsa.rows import FIELDS, GRADES, MAX_ROWS, MAX_TEXT, TEXTS, Grade, Row
from wearwise.tables import Choices, Table, read_table
from wearwise.tables.body import name_rows

# Each of these belongs to the one before, so blanks at the start of a row mean "as above".
NESTED = ("component", "function", "failure_mode", "effect", "root_cause", "symptom")
NOTHING = "–"
"""What an export writes where a blank would be taken for "as above"."""

_MODE = NESTED.index("failure_mode")
_DITTO = frozenset(['"', "''", "〃", "”", "ditto", "idem", "as above", "same as above"])


def read_worksheet(source: Path | bytes | str, choices: Choices | None = None) -> list[Row]:
    """Read an FMSA worksheet, or the text of an FMEA, from a file, its bytes or pasted text."""
    return rows_of(read_table(source, COLUMNS, choices))


def rows_of(table: Table) -> list[Row]:
    """The table's rows. What had to be assumed is added to its notes."""
    if len(table) > MAX_ROWS:
        raise InputError(f"A worksheet holds at most {MAX_ROWS:,} rows; this has {len(table):,}.")
    columns: list[list[Any]] = [_texts(table, key) for key in TEXTS]
    columns += [_grades(table, grade) for grade in GRADES]
    rows, left_out = [], []
    above: list[Any] = [""] * len(NESTED)
    for index, cells in enumerate(map(list, zip(*columns, strict=True))):
        if index in table.section_starts:
            above = [""] * len(NESTED)
        is_entry = any(cells[_MODE:])
        if any(cells):
            _continue_from(above, cells)
            above = cells
        if is_entry:
            cells = ["" if cell == NOTHING else cell for cell in cells]
            rows.append(Row(**dict(zip(FIELDS, cells, strict=True))))
        else:
            left_out.append(table.row_numbers[index])
    if not any(columns[_MODE]):
        raise InputError("The column of failure modes is empty.")
    if left_out:
        table.notes.append(f"Left out for having no failure mode: {name_rows(left_out)}.")
    if not all(table.has(grade.key) for grade in GRADES):
        missing = ", ".join(grade.label for grade in GRADES if not table.has(grade.key))
        table.notes.append(
            f"These grades are left to fill in: {missing}. Severity and detection count as FMSA "
            "grades only beside DGN and PGN, because an FMEA scores them the other way up."
        )
    return rows


def _continue_from(above: list[Any], cells: list[Any]) -> None:
    same_mode = not cells[_MODE]
    for level, earlier in enumerate(above[: len(NESTED)]):
        if cells[level] and not (same_mode and level < _MODE and cells[level] == earlier):
            break
        cells[level] = earlier


def _texts(table: Table, key: str) -> list[str]:
    texts = table.texts(key)
    for index, text in enumerate(texts):
        if len(text) > MAX_TEXT:
            raise table.error(index, key, f"the text is longer than {MAX_TEXT:,} characters")
        if index and 0 < len(text) < 15 and text.casefold() in _DITTO:
            texts[index] = texts[index - 1]
    return texts


def _grades(table: Table, grade: Grade) -> list[float | None]:
    grades: list[float | None] = []
    for index, value in enumerate(table.numbers(grade.key, blanks=True).tolist()):
        try:
            grades.append(None if math.isnan(value) else grade.check(value))
        except InputError as error:
            raise table.error(index, grade.key, str(error)) from None
    return grades
