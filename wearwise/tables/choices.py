"""What a user decides about a table, and the questions that ask for such a decision."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from wearwise.errors import InputError
from wearwise.numbers import DecimalMark


@dataclass(frozen=True)
class Choices:
    """What the user has decided. Whatever is None or empty is worked out from the file.

    In `columns`, `ignore` and `where`, a file's column is given by its heading, its letter or
    its index from 0.
    """

    sheet: str | None = None
    header_row: int | None = None
    """Counted from 1; 0 for a table without headings."""
    mapping: Mapping[str, int] | None = None
    """For each wanted column's key, the file's column, counted from 0. No other is looked for."""
    decimal: DecimalMark | None = None
    day_first: bool | None = None
    year_first: bool = False
    columns: Mapping[str, str | int] = field(default_factory=dict)
    """Like `mapping`, but wanted columns that it leaves out are still found by their headings."""
    ignore: Collection[str | int] = ()
    """Columns that have no bearing on the result, so that they are not asked about."""
    where: Mapping[str | int, str] = field(default_factory=dict)
    """Only the rows with this text in each of these columns are read."""
    skip_rows: Collection[int] = ()
    keep_rows: Collection[int] = ()
    """Rows that are data although they look like a summary. Counted from 1, as are `skip_rows`."""
    skip_hidden: bool = False
    """Whether to leave out the rows that a workbook hides."""


class Question(InputError):
    """A table can be read in more than one way, and the user has to say which is meant.

    `options` names the settings that answer it, so that a page can show their fields. `flags`
    is the same answer as it is typed on the command line.
    """

    def __init__(self, message: str, *options: str, flags: str = "") -> None:
        super().__init__(message)
        self.options, self.flags = options, flags
