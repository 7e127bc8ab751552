"""A table whose numbers stay numbers until they are shown."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from wearwise.formatting import number

Cell = str | float | None


class Day(str):
    """A date as text, such as "2024-01-31". A workbook gets it as a date."""


def six_figures(value: float) -> str:
    return number(value, 6) if abs(value) < 1e6 else number(round(value, 0), 15)


@dataclass(frozen=True)
class Column:
    heading: str
    format: Callable[[float], str] = six_figures
    """How a number is shown on a page or in a PDF. Spreadsheets get the number itself."""
    numeric: bool = False
    """Align right even though the cells are text, such as "18,090 ± 60"."""


@dataclass(frozen=True)
class Table:
    """Rows of cells under headings. A column given as text shows six significant figures."""

    title: str
    columns: Sequence[Column | str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    highlight: Collection[int] = ()
    """The positions of the rows to emphasise."""

    def _columns(self) -> list[Column]:
        return [Column(column) if isinstance(column, str) else column for column in self.columns]

    @property
    def headings(self) -> list[str]:
        return [column.heading for column in self._columns()]

    def numeric_columns(self) -> list[bool]:
        return [
            column.numeric or any(not isinstance(row[index], str | None) for row in self.rows)
            for index, column in enumerate(self._columns())
        ]

    def texts(self) -> list[list[str]]:
        """Every cell as it is shown."""
        formats = [column.format for column in self._columns()]
        return [
            [
                cell or "" if isinstance(cell, str | None) else write(cell)
                for cell, write in zip(row, formats, strict=True)
            ]
            for row in self.rows
        ]
