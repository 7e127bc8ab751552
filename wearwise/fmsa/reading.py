"""A worksheet's rows from a table."""

import math
from dataclasses import replace
from pathlib import Path
from typing import Any

from wearwise.errors import InputError
from wearwise.fmsa.columns import COLUMNS
from wearwise.fmsa.legends import ask_about_legends, refuse_another_scale
from wearwise.fmsa.rows import FIELDS, GRADES, MAX_ROWS, MAX_TEXT, TEXTS, Grade, Row
from wearwise.fmsa.spare import ask_about_component, further_techniques
from wearwise.tables import Choices, Table, read_table
from wearwise.tables.body import name_rows
from wearwise.tables.sheet import BLANKS

# Each of these belongs to the one before, so blanks at the start of a row mean "as above".
NESTED = ("component", "function", "failure_mode", "effect", "root_cause", "symptom")
NOTHING = "–"
"""What an export writes where a blank would be taken for "as above"."""

_MODE = NESTED.index("failure_mode")
_NONE = BLANKS | {"none"}
_DITTO = frozenset(['"', "''", "〃", "”", "ditto", "idem", "same", "as above", "same as above"])


def read_worksheet(source: Path | bytes | str, choices: Choices | None = None) -> list[Row]:
    """Read an FMSA worksheet, or the text of an FMEA, from a file, its bytes or pasted text."""
    return rows_of(read_table(source, COLUMNS, choices))


def rows_of(table: Table) -> list[Row]:
    """The table's rows. What had to be assumed is added to its notes."""
    if len(table) > MAX_ROWS:
        raise InputError(f"A worksheet holds at most {MAX_ROWS:,} rows; this has {len(table):,}.")
    columns: list[list[Any]] = [_texts(table, key) for key in TEXTS]
    columns += [_grades(table, grade, grade.key) for grade in GRADES]
    further = [_technique(table, group) for group in further_techniques(table)]
    ask_about_component(table)
    rows, left_out = [], {}
    above: list[Any] = [""] * len(NESTED)
    for index, cells in enumerate(map(list, zip(*columns, strict=True))):
        if index in table.section_starts:
            above = [""] * len(NESTED)
        own = " ".join(filter(None, cells[:_MODE]))
        is_entry = any(cells[_MODE:])
        others = [group[index] for group in further if any(group[index].values())]
        if any(cells) or others:
            _continue_from(above, cells)
            above = cells
        if is_entry or others:
            cells = ["" if cell == NOTHING else cell for cell in cells]
            row = Row(**dict(zip(FIELDS, cells, strict=True)))
            rows += [row] * is_entry + [_monitored_by(row, other) for other in others]
        else:
            left_out[table.row_numbers[index]] = own
    if not any(columns[_MODE]):
        raise InputError("The column of failure modes is empty.")
    ask_about_legends(table, left_out)
    if left_out:
        table.notes.append(f"Left out for having no failure mode: {name_rows([*left_out])}.")
    if not all(table.has(grade.key) for grade in GRADES):
        missing = ", ".join(grade.label for grade in GRADES if not table.has(grade.key))
        table.notes.append(
            f"These grades are left to fill in: {missing}. Severity and detection count as FMSA "
            "grades only beside DGN and PGN, because an FMEA scores them the other way up."
        )
    return rows


def _technique(table: Table, group: dict[str, int]) -> list[dict[str, Any]]:
    """For each row, the fields of one further technique, whose columns are `group`."""
    grades = {grade.key: grade for grade in GRADES}
    columns = [
        _grades(table, grades[key], index) if key in grades else _texts(table, index)
        for key, index in group.items()
    ]
    rows = [dict(zip(group, cells, strict=True)) for cells in zip(*columns, strict=True)]
    return [
        {key: value for key, value in row.items() if str(value).casefold() not in _NONE}
        for row in rows
    ]


def _monitored_by(row: Row, technique: dict[str, Any]) -> Row:
    """The severity belongs to the failure, so it carries over. The other grades do not."""
    unknown = {"detection_method": "", "frequency": "", "det": None, "dgn": None, "pgn": None}
    return replace(row, **(unknown | technique))


def _continue_from(above: list[Any], cells: list[Any]) -> None:
    same_mode = not cells[_MODE]
    for level, earlier in enumerate(above[: len(NESTED)]):
        if cells[level] and not (same_mode and level < _MODE and cells[level] == earlier):
            break
        cells[level] = earlier


def _texts(table: Table, key: str | int) -> list[str]:
    texts = table.texts(key)
    for index, text in enumerate(texts):
        if len(text) > MAX_TEXT:
            raise table.error(index, key, f"the text is longer than {MAX_TEXT:,} characters")
        if index and 0 < len(text) < 15 and text.casefold() in _DITTO:
            texts[index] = texts[index - 1]
    return texts


def _grades(table: Table, grade: Grade, column: str | int) -> list[float | None]:
    refuse_another_scale(table, grade, column)
    grades: list[float | None] = []
    for index, value in enumerate(table.numbers(column, blanks=True).tolist()):
        try:
            grades.append(None if math.isnan(value) else grade.check(value))
        except InputError as error:
            raise table.error(index, column, str(error)) from None
    return grades
