"""Tables as xlsx and CSV, in which no text can act as a formula."""

import csv
import io
import math
import re
from collections.abc import Sequence
from numbers import Integral

from wearwise.documents.table import Cell, Table
from wearwise.text import NOT_IN_XML

FORMULA_OPENINGS = ("=", "+", "-", "@", "\t", "\r")
NOT_IN_SHEET_NAMES = re.compile(r"[\\/*?:\[\]\s]+")
LONGEST_SHEET_NAME = 31
WIDEST_COLUMN = 60


def _plain(cell: Cell) -> Cell:
    if cell is None or isinstance(cell, str):
        return cell and NOT_IN_XML.sub("", cell)
    if isinstance(cell, Integral):
        return int(cell)
    if math.isinf(cell):
        return "∞" if cell > 0 else "−∞"
    return None if math.isnan(cell) else float(cell)


def to_csv(table: Table) -> bytes:
    """UTF-8 with a byte-order mark, which Excel needs.

    CSV cannot mark a cell as text, so text that opens like a formula gets a leading apostrophe.
    """
    output = io.StringIO()
    csv.writer(output).writerows(
        [
            f"'{cell}" if isinstance(cell, str) and cell.startswith(FORMULA_OPENINGS) else cell
            for cell in map(_plain, row)
        ]
        for row in (table.headings, *table.rows)
    )
    return output.getvalue().encode("utf-8-sig")


def to_xlsx(tables: Sequence[Table]) -> bytes:
    """A sheet for each table, with the headings in its first row."""
    # Imported here because every page imports this package and few write a workbook.
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    for table in tables:
        sheet = workbook.create_sheet(_sheet_name(table.title, workbook.sheetnames))
        sheet.freeze_panes = "A2"
        for row_number, row in enumerate((table.headings, *table.rows), start=1):
            for column_number, value in enumerate(map(_plain, row), start=1):
                cell = sheet.cell(row_number, column_number, value)
                if isinstance(value, str):
                    cell.data_type = "s"
                    if value.startswith(FORMULA_OPENINGS):
                        cell.quotePrefix = True  # so that it stays text when edited, too
        for index, heading in enumerate(sheet[1]):
            heading.font = Font(bold=True)
            heading.fill = PatternFill("solid", fgColor="E8F2F9")
            heading.alignment = Alignment(wrap_text=True, vertical="top")
            sheet.column_dimensions[get_column_letter(index + 1)].width = _width(table, index)
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def _width(table: Table, index: int) -> int:
    lengths = [len(cell) for row in table.rows if isinstance(cell := row[index], str)]
    return min(WIDEST_COLUMN, 2 + max(12, min(len(table.headings[index]), 24), *lengths))


def _sheet_name(title: str, taken: Sequence[str]) -> str:
    stem = NOT_IN_SHEET_NAMES.sub(" ", NOT_IN_XML.sub("", title)).strip(" '") or "Table"
    name, copy = stem[:LONGEST_SHEET_NAME].rstrip(" '"), 1
    while name.lower() in {"history", *(other.lower() for other in taken)}:  # Excel reserves it
        copy += 1
        name = f"{stem[: LONGEST_SHEET_NAME - 4]} {copy}"
    return name
