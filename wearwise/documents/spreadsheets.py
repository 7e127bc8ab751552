"""Cells for spreadsheets, and a table as CSV, in which no text can act as a formula."""

import csv
import io
import math
from numbers import Integral

from wearwise.documents.table import Cell, Table
from wearwise.text import NOT_IN_XML

FORMULA_OPENINGS = ("=", "+", "-", "@", "\t", "\r")


def plain_cell(cell: Cell) -> Cell:
    """The cell as a built-in type that a spreadsheet can hold. NaN is an empty cell."""
    if cell is None or isinstance(cell, str):
        return cell and NOT_IN_XML.sub("", cell)
    if isinstance(cell, Integral):
        return int(cell)
    if math.isinf(cell):
        return "∞" if cell > 0 else "−∞"
    return None if math.isnan(cell) else float(cell)


def to_csv(table: Table) -> bytes:
    """The table as CSV, in UTF-8 with the byte-order mark that Excel needs.

    CSV cannot mark a cell as text, so text that opens like a formula gets a leading apostrophe.
    """
    output = io.StringIO()
    csv.writer(output).writerows(
        [
            f"'{cell}" if isinstance(cell, str) and cell.startswith(FORMULA_OPENINGS) else cell
            for cell in map(plain_cell, row)
        ]
        for row in (table.headings, *table.rows)
    )
    return output.getvalue().encode("utf-8-sig")
