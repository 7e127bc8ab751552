"""A grid of cells as a file holds it, and the limits on its size."""

from collections.abc import Sequence
from dataclasses import dataclass

from wearwise.errors import InputError

MAX_ROWS = 500_000
MAX_COLUMNS = 1_000
MAX_CELLS = 3_000_000

BLANKS = frozenset(
    ["", "-", "–", "—", "--", "?", "n/a", "na", "n.a.", "#n/a", "nan", "null", "tbd"]
)
OPEN_ENDS = frozenset(["inf", "+inf", "-inf", "infinity", "-infinity", "∞", "+∞", "-∞", "*", "."])
"""How statistics programs write the missing end of an interval."""


class StoredNumber(str):
    """A workbook's numeric cell. Unlike text, its decimal point is beyond doubt."""

    unit = ""
    """What its number format shows beside it."""


@dataclass(frozen=True)
class Sheet:
    """Rows that hold something, by their number in the file, trimmed and of uneven length."""

    name: str
    rows: dict[int, list[str]]
    delimiter: str | None = None  # None in a workbook, "" in a text of one column
    notes: tuple[str, ...] = ()
    lengths: Sequence[int] = ()
    """Of a text's rows before trimming, blank ones included."""
    hidden_rows: frozenset[int] = frozenset()
    summary_rows: frozenset[int] = frozenset()
    """Those with a formula that sums up or averages the column above it."""


def check_extent(rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    for size, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (cells, MAX_CELLS, "cells"),
    ):
        if size > limit:
            raise InputError(f"The file has more than the limit of {limit:,} {what}.")


def column_letter(index: int) -> str:
    quotient, remainder = divmod(index, 26)
    return (column_letter(quotient - 1) if quotient else "") + chr(ord("A") + remainder)


def filled(row: list[str]) -> int:
    return len(row) - row.count("")


def cell_at(row: list[str], index: int) -> str:
    return row[index] if index < len(row) else ""
