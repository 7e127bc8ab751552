"""A table that has been found, and its columns as text, numbers or dates."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.numbers import DecimalMark
from wearwise.tables.body import Body
from wearwise.tables.dates import read_dates
from wearwise.tables.header import SAMPLED_ROWS
from wearwise.tables.headings import is_numeric
from wearwise.tables.numeric import CellError, proven_mark, read_numbers
from wearwise.tables.sheet import Sheet, cell_at, column_letter
from wearwise.tables.units import split_unit
from wearwise.text import quoted

# The apostrophe with which a CSV export keeps text from being run as a formula.
_GUARD = re.compile(r"'+[-=+@]")
_DATE_OR_TIME = re.compile(r"\d[-/:]\d|\.\d\d?\.")
_TERMINAL_CODES = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0b-\x1f\ufffe\uffff]")


@dataclass(frozen=True)
class Choices:
    """What the user has decided. Whatever is None is worked out from the file."""

    sheet: str | None = None
    header_row: int | None = None
    """Counted from 1; 0 for a table without headings."""
    mapping: Mapping[str, int] | None = None
    """For each wanted column's key, the file's column, counted from 0."""
    decimal: DecimalMark | None = None
    day_first: bool | None = None


class Table:
    """The data rows of one sheet. A column is named by its key, or by its index from 0."""

    def __init__(
        self, sheet: Sheet, header_row: int, body: Body, mapping: dict[str, int], choices: Choices
    ) -> None:
        width = max(map(len, [body.headings, *body.rows]))
        self.sheet = sheet.name
        self.has_header = bool(body.headings)
        self.header_row = header_row if self.has_header else 0
        self.headings = [" ".join(cell_at(body.headings, n).split()) for n in range(width)]
        self.mapping = mapping
        self.row_numbers = body.row_numbers
        self.section_starts = body.section_starts
        self.notes = [*sheet.notes, *body.notes]
        self._body, self._choices, self._delimiter = body, choices, sheet.delimiter
        self._units = [
            cell_at(body.units, n) or split_unit(heading[:200])[1]
            for n, heading in enumerate(self.headings)
        ]

    def __len__(self) -> int:
        return len(self._body.rows)

    def has(self, key: str) -> bool:
        return key in self.mapping

    def filled_columns(self) -> list[int]:
        rows = self._body.rows
        return [n for n in range(len(self.headings)) if any(cell_at(row, n) for row in rows)]

    def spare_columns(self) -> list[int]:
        """Those that hold something, and are none of the wanted columns."""
        return [index for index in self.filled_columns() if index not in self.mapping.values()]

    def spare_numbers(self) -> list[int]:
        return [index for index in self.spare_columns() if self.holds_numbers(index)]

    def holds_numbers(self, index: int) -> bool:
        """By its first cells: mostly numbers, which are neither dates nor the rows' own numbers."""
        cells = [cell_at(row, index) for row in self._body.rows[:SAMPLED_ROWS]]
        numbering = ([str(first + n) for n in range(len(cells))] for first in (0, 1))
        if len(cells) > 2 and cells in numbering:
            return False
        numbers = [cell for cell in cells if is_numeric(cell) and not _DATE_OR_TIME.search(cell)]
        return 2 * len(numbers) > len(cells)

    def heading(self, column: str | int) -> str:
        index = self._index(column)
        return "" if index is None else self.headings[index]

    def unit(self, column: str | int) -> str:
        """From the heading or a row of units; from the cells once `numbers` has read them."""
        index = self._index(column)
        return "" if index is None else self._units[index]

    def first_rows(self, count: int) -> list[list[str]]:
        width = len(self.headings)
        return [[cell_at(row, n) for n in range(width)] for row in self._body.rows[:count]]

    def texts(self, column: str | int) -> list[str]:
        cells = self._cells(column)
        plain = {cell: self._plain(cell) for cell in set(cells)}
        return [plain[cell] for cell in cells]

    def numbers(self, column: str | int, *, blanks: bool = False) -> Floats:
        """The column's numbers. With `blanks`, an empty cell or "N/A" gives NaN."""
        index = self._index(column)
        if index is not None and self._delimiter == "," and self._body.overlong:
            raise InputError(
                f"Row {self.row_numbers[self._body.overlong[0]]} has more cells than there are "
                "headings. Put quotation marks round any text or number that holds a comma."
            )
        try:
            numbers = read_numbers(
                self._cells(column),
                unit=self.unit(column),
                blanks=blanks,
                decimal=self._choices.decimal,
                delimiter=self._delimiter,
                mark_elsewhere=self._proven_mark,
            )
        except CellError as error:
            raise self.error(error.index, column, error.cause) from None
        if index is not None:
            self._units[index] = numbers.unit
            note = f"In {self.name_column(index)}, {numbers.note}."
            if numbers.note and note not in self.notes:
                self.notes.append(note)
        return numbers.values

    def dates(self, column: str | int) -> list[datetime]:
        """The column's dates and times, without a zone: in UTC where the file gives offsets."""
        try:
            return read_dates(self._cells(column), self._choices.day_first)
        except CellError as error:
            raise self.error(error.index, column, error.cause) from None

    def error(self, row: int, column: str | int, cause: str) -> InputError:
        """An error that names the place in the file of the table's `row`, counted from 0."""
        index = self._index(column)
        place = "" if index is None else f", {self.name_column(index)}"
        return InputError(f"Row {self.row_numbers[row]}{place}: {cause.rstrip('.')}.")

    def name_column(self, index: int) -> str:
        heading = self.headings[index]
        return f"column {column_letter(index)}" + (f" ({quoted(heading)})" if heading else "")

    def _index(self, column: str | int) -> int | None:
        return self.mapping.get(column) if isinstance(column, str) else column

    def _cells(self, column: str | int) -> list[str]:
        index = self._index(column)
        if index is None:
            return [""] * len(self)
        return [row[index] if index < len(row) else "" for row in self._body.rows]

    def _plain(self, cell: str) -> str:
        if self._delimiter is not None and _GUARD.match(cell):
            cell = cell[1:]
        return _TERMINAL_CODES.sub("", cell).replace("\xa0", " ")

    def _proven_mark(self) -> DecimalMark | None:
        """The decimal mark on which the other wanted columns agree."""
        columns = self.mapping.values() or range(len(self.headings))
        marks = {proven_mark(self._cells(index)[:1000]) for index in columns} - {None}
        return marks.pop() if len(marks) == 1 else None
