"""A table that has been found, and its columns as text, numbers or dates."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from itertools import islice

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.formatting import count
from wearwise.numbers import DecimalMark
from wearwise.tables.body import Body
from wearwise.tables.choices import Choices, Question
from wearwise.tables.dates import OrderError, read_dates
from wearwise.tables.header import SAMPLED_ROWS
from wearwise.tables.headings import is_quantity
from wearwise.tables.numeric import CellError, proven_mark, read_numbers
from wearwise.tables.sheet import BLANKS, OPEN_ENDS, Sheet, cell_at, column_letter
from wearwise.tables.units import split_unit
from wearwise.text import quoted

# The apostrophe with which a CSV export keeps text from being run as a formula.
_GUARD = re.compile(r"'+[-=+@]")
_DATE_OR_TIME = re.compile(r"\d[-/:]\d|\.\d\d?\.")
_NO_VALUE = BLANKS | OPEN_ENDS
_MOST_GROUPS = 200
_TERMINAL_CODES = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0b-\x1f\ufffe\uffff]")


class Table:
    """The data rows of one sheet. A column is named by its key, or by its index from 0.

    A reader accounts for every column: it is in `mapping`, or has another use in `uses`, or is
    spare. If a spare column could change the result, the reader raises `ask_about` it.
    """

    def __init__(
        self, sheet: Sheet, header_row: int, body: Body, mapping: dict[str, int], choices: Choices
    ) -> None:
        width = max(map(len, [body.headings, *body.rows]))
        self.sheet = sheet.name
        self.has_header = bool(body.headings)
        self.header_row = header_row if self.has_header else 0
        self.headings = [" ".join(cell_at(body.headings, n).split()) for n in range(width)]
        self.mapping = mapping
        self.uses: dict[int, str] = {}
        """How a column was taken, where its place in `mapping` does not say so."""
        self.chosen: set[int] = set()
        """Columns whose use the user gave, so that their headings no longer matter."""
        self.ignored: set[int] = set()
        self.doubted: set[int] = set()
        """Columns that were asked about."""
        self.groups: dict[int, list[str]] = {}
        """The values of each column by which the user may choose rows."""
        self.remarks = body.remarks
        self.other_sheets: list[str] = []
        """The names of the sheets that were not read, unless the user chose this one."""
        self.has_hidden_rows = bool(sheet.hidden_rows)
        self.notes = [*sheet.notes, *body.notes]
        self._body, self.choices, self._delimiter = body, choices, sheet.delimiter
        self._units = [
            cell_at(body.units, n) or split_unit(heading[:200])[1]
            for n, heading in enumerate(self.headings)
        ]

    def __len__(self) -> int:
        return len(self._body.rows)

    @property
    def row_numbers(self) -> list[int]:
        return self._body.row_numbers

    @property
    def section_starts(self) -> set[int]:
        return self._body.section_starts

    @property
    def doubtful_rows(self) -> list[int]:
        return self._body.doubtful_rows

    def has(self, key: str) -> bool:
        return key in self.mapping

    def find(self, name: str | int) -> int:
        """The index of the column with this heading, letter or index."""
        places = range(len(self.headings))
        wanted = " ".join(str(name).split()).casefold()
        for spelt in (
            [heading.casefold() for heading in self.headings],
            [split_unit(heading[:200])[0].strip().casefold() for heading in self.headings],
            [column_letter(index).casefold() for index in places],
        ):
            if isinstance(name, str) and wanted and wanted in spelt:
                return spelt.index(wanted)
        if isinstance(name, int) and name in places:
            return name
        seen = ", ".join(self.name_column(n).removeprefix("column ") for n in places[:20])
        raise InputError(f"There is no column {quoted(str(name))}. The table has {seen}.")

    def filled_columns(self) -> list[int]:
        """The columns that hold something, and that the user has not set aside."""
        rows, places = self._body.rows, range(len(self.headings))
        return [n for n in places if n not in self.ignored and any(cell_at(r, n) for r in rows)]

    def spare_columns(self) -> list[int]:
        """The columns that hold something, and have no use yet."""
        used = {*self.mapping.values(), *self.uses}
        return [index for index in self.filled_columns() if index not in used]

    def ask_about(self, index: int, doubt: str, *keys: str) -> Question:
        """The question to raise about a column. `keys` are the wanted columns that it may be."""
        self.doubted.add(index)
        name, letter = self.name_column(index), column_letter(index)
        flags = " or ".join([*(f"--column {key}={letter}" for key in keys), f"--ignore {letter}"])
        message = f"C{name[1:]} {doubt}. Say what it holds, or that it can be ignored."
        return Question(message, "columns", flags=flags)

    def offer_groups(self, index: int) -> list[str]:
        """Let the user choose rows by this column. Returns its values, the commonest first."""
        values = [value for value, _ in Counter(self.texts(index)).most_common(_MOST_GROUPS)]
        return self.groups.setdefault(index, values)

    def keep_only(self, index: int, value: str) -> None:
        """Leave out the rows that hold anything else in the column."""
        values, texts = self.offer_groups(index), self.texts(index)
        kept = [row for row, text in enumerate(texts) if text == value]
        kept = kept or [n for n, text in enumerate(texts) if text.casefold() == value.casefold()]
        if not kept:
            raise InputError(
                f"No row has {quoted(value)} in {self.name_column(index)}, which holds "
                f"{name_values(values)}."
            )
        self.uses[index] = f"only {quoted(value)}"
        if others := len(self) - len(kept):
            where = f"{quoted(value)} in {self.name_column(index)}"
            self.notes.append(f"Left out {count(others, 'row')} without {where}.")
        self._body.keep(kept)

    def keep_rows(self, rows: list[int]) -> None:
        """Leave out all but these rows, counted from 0."""
        self._body.keep(rows)

    def spare_numbers(self) -> list[int]:
        return [index for index in self.spare_columns() if self.holds_numbers(index)]

    def holds_numbers(self, index: int) -> bool:
        """Whether the column's first cells are mostly numbers, other than dates or the rows' own
        numbers.
        """
        filled = (c for c in self.cells(index) if c.casefold() not in _NO_VALUE)
        cells = list(islice(filled, SAMPLED_ROWS))
        numbering = ([str(first + n) for n in range(len(cells))] for first in (0, 1))
        if len(cells) > 2 and cells in numbering and self.cells(index)[: len(cells)] == cells:
            return False
        numbers = [c for c in cells if is_quantity(c) and not _DATE_OR_TIME.search(c)]
        return 2 * len(numbers) > len(cells)

    def heading(self, column: str | int) -> str:
        index = self._index(column)
        return "" if index is None else self.headings[index]

    def unit(self, column: str | int) -> str:
        """The column's unit: from its heading or a row of units, or from its cells once `numbers`
        has read them.
        """
        index = self._index(column)
        return "" if index is None else self._units[index]

    def first_rows(self, count: int) -> list[list[str]]:
        width = len(self.headings)
        return [[cell_at(row, n) for n in range(width)] for row in self._body.rows[:count]]

    def texts(self, column: str | int) -> list[str]:
        cells = self.cells(column)
        plain = {cell: self._plain(cell) for cell in set(cells)}
        return [plain[cell] for cell in cells]

    def numbers(
        self, column: str | int, *, blanks: bool = False, cells: list[str] | None = None
    ) -> Floats:
        """The column's numbers. With `blanks`, an empty cell or "N/A" gives NaN.

        `cells` stand in for the column's own, where the caller has taken marks off them.
        """
        index = self._index(column)
        if index is not None and self._delimiter == "," and self._body.overlong:
            raise InputError(
                f"Row {self.row_numbers[self._body.overlong[0]]} has more cells than there are "
                "headings. Put quotation marks round any text or number that holds a comma."
            )
        try:
            numbers = read_numbers(
                self.cells(column) if cells is None else cells,
                unit=self.unit(column),
                blanks=blanks,
                decimal=self.choices.decimal,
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
            return read_dates(self.cells(column), self.choices.day_first, self.choices.year_first)
        except OrderError as error:
            raise Question(str(self.error(error.index, column, error.cause)), "dates") from None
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

    def cells(self, column: str | int) -> list[str]:
        """The column as the file has it. `texts` is what to show or store."""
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
        marks = {proven_mark(self.cells(index)[:1000]) for index in columns} - {None}
        return marks.pop() if len(marks) == 1 else None


def name_values(values: Sequence[str]) -> str:
    """Values in quotation marks; of many, the first eight."""
    named = ", ".join(quoted(value) if value else "empty cells" for value in values[:8])
    return named + ", …" * (len(values) > 8)
