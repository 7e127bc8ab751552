"""Tables, or whole sheets of blocks, as an xlsx workbook in which no text can act as a formula."""

import io
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import TYPE_CHECKING, Literal, NamedTuple

from wearwise.documents.chart import Chart
from wearwise.documents.document import (
    Block,
    Bullets,
    Callout,
    Facts,
    Heading,
    KeyFigures,
    Paragraph,
)
from wearwise.documents.spreadsheets import FORMULA_OPENINGS, plain_cell
from wearwise.documents.table import Cell, Day, Table
from wearwise.documents.tabulate import chart_table
from wearwise.text import NOT_IN_XML

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

NOT_IN_SHEET_NAMES = re.compile(r"[\\/*?:\[\]\s]+")
LONGEST_SHEET_NAME = 31
SHOWN_NUMBER = re.compile(r"(-?[\d,]+(?:\.(\d+))?)( %)?")
# In characters.
NARROWEST_COLUMN, WIDEST_COLUMN, LONGEST_HEADING = 14, 60, 24
PROSE_COLUMNS = 6
LINE_POINTS = 15


@dataclass(frozen=True)
class Sheet:
    """Blocks one below the other. A chart stands as the table of its numbers."""

    name: str
    blocks: Sequence[Block]
    rounded: bool = False
    """Round the tables' numbers as a page does, instead of keeping every digit."""


class _Row(NamedTuple):
    style: Literal["title", "headings", "data", "highlight", "prose"]
    cells: Sequence[Cell]
    """The last cell of a title or of prose runs on across the sheet."""
    shown: Sequence[str] = ()
    """For a rounded sheet, the cells as a page shows them."""


def to_xlsx(tables: Sequence[Table | Sheet]) -> bytes:
    """A sheet for each item. That of a plain table has the headings in its first row."""
    # Imported here because every page imports this package and few write a workbook.
    from openpyxl import Workbook

    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    for item in tables:
        if isinstance(item, Table):
            item = Sheet(item.title, [replace(item, note="", highlight=())])
        rows = list(_rows(item))
        sheet = workbook.create_sheet(_sheet_name(item.name, workbook.sheetnames))
        _fill(sheet, rows)
        _lay_out(sheet, rows)
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def _rows(sheet: Sheet) -> Iterator[_Row]:
    for position, block in enumerate(sheet.blocks):
        if position and not isinstance(sheet.blocks[position - 1], Heading):
            yield _Row("data", [])
        match block:
            case Heading():
                yield _Row("title", [block.text])
            case Paragraph():
                yield _Row("prose", [block.text])
            case Bullets():
                yield from (_Row("prose", [item]) for item in block.items)
            case Facts():
                yield from (_Row("prose", item) for item in block.items)
            case Callout():
                yield _Row("prose", [block.title or "Note", block.text])
            case KeyFigures():
                for figure in block.items:
                    text = f"{figure.value} · {figure.note}" if figure.note else figure.value
                    yield _Row("prose", [figure.label, text])
            case Table() | Chart():
                table = chart_table(block) if isinstance(block, Chart) else block
                yield from _table_rows(table, len(sheet.blocks) > 1, sheet.rounded)


def _table_rows(table: Table, titled: bool, rounded: bool) -> Iterator[_Row]:
    if titled and table.title:
        yield _Row("title", [table.title])
    yield _Row("headings", table.headings)
    texts = table.texts() if rounded else None
    for index, row in enumerate(table.rows):
        yield _Row(
            "highlight" if index in table.highlight else "data", row, texts[index] if texts else ()
        )
    if table.note:
        yield _Row("prose", [table.note])


def _fill(sheet: "Worksheet", rows: Sequence[_Row]) -> None:
    from openpyxl.styles import Alignment, Font, PatternFill

    bold, wrapped = Font(bold=True), Alignment(wrap_text=True, vertical="top")
    for row_number, row in enumerate(rows, start=1):
        for index, value in enumerate(map(plain_cell, row.cells)):
            cell = sheet.cell(row_number, index + 1, value)
            if isinstance(row.cells[index], Day) and str(value) >= "1900":  # Excel has no earlier
                cell.value, cell.number_format = date.fromisoformat(str(value)), "yyyy-mm-dd"
            elif isinstance(value, str):
                cell.data_type = "s"
                if value.startswith(FORMULA_OPENINGS):
                    cell.quotePrefix = True  # so that it stays text when edited, too
            elif row.shown and (shown := SHOWN_NUMBER.fullmatch(row.shown[index])):
                digits, decimals, per_cent = shown.groups("")
                cell.value = float(digits.replace(",", "")) / (100 if per_cent else 1)
                places = f".{'0' * len(decimals)}" if decimals else ""
                cell.number_format = f"#,##0{places}{'%' if per_cent else ''}"
            if row.style in ("headings", "prose"):
                cell.alignment = wrapped
            if row.style == "headings":
                cell.fill = PatternFill("solid", fgColor="E8F2F9")
            if row.style == "title":
                cell.font = Font(bold=True, size=13)
            elif row.style != "data" and (row.style != "prose" or index < len(row.cells) - 1):
                cell.font = bold


def _lay_out(sheet: "Worksheet", rows: Sequence[_Row]) -> None:
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.properties import PageSetupProperties

    widths = _widths(rows)
    for index, width in enumerate(widths, start=1):
        sheet.column_dimensions[get_column_letter(index)].width = width
    for number, row in enumerate(rows, start=1):
        if row.style == "prose":
            # A spreadsheet does not fit a row's height to merged cells by itself.
            first, room = len(row.cells), sum(widths[len(row.cells) - 1 : PROSE_COLUMNS])
            sheet.merge_cells(None, number, first, number, PROSE_COLUMNS)
            lines = sum(
                math.ceil((len(line) + 1) / room) for line in str(row.cells[-1]).split("\n")
            )
            lines = max(lines, math.ceil(len(str(row.cells[0])) / widths[0]) if first > 1 else 1)
            sheet.row_dimensions[number].height = LINE_POINTS * lines
    headings = [number for number, row in enumerate(rows, start=1) if row.style == "headings"]
    if len(headings) == 1 and headings[0] <= 4:
        sheet.freeze_panes = f"A{headings[0] + 1}"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)


def _widths(rows: Sequence[_Row]) -> list[int]:
    widths = [NARROWEST_COLUMN] * max([PROSE_COLUMNS, *(len(row.cells) for row in rows)])
    for row in rows:
        longest = LONGEST_HEADING if row.style in ("headings", "prose") else WIDEST_COLUMN - 2
        for index, cell in enumerate(
            row.cells[:-1] if row.style in ("title", "prose") else row.cells
        ):
            if isinstance(cell, str):
                widths[index] = max(widths[index], 2 + min(len(cell), longest))
    return widths


def _sheet_name(title: str, taken: Sequence[str]) -> str:
    stem = NOT_IN_SHEET_NAMES.sub(" ", NOT_IN_XML.sub("", title)).strip(" '") or "Table"
    name, copy = stem[:LONGEST_SHEET_NAME].rstrip(" '"), 1
    while name.lower() in {"history", *(other.lower() for other in taken)}:  # Excel reserves it
        copy += 1
        name = f"{stem[: LONGEST_SHEET_NAME - 4]} {copy}"
    return name
