"""The rows that every layout gives, and what all layouts ask in the same way."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from wearwise.arrays import Floats
from wearwise.lifedata.columns import vocabulary
from wearwise.tables import Question, Table
from wearwise.tables.headings import words_of

EXACT_TIMES_NOTE = (
    "The failures were taken to have happened exactly at their times. If inspections found them "
    "then, say so (--found on the command line)."
)
_SHARES = vocabulary("percent percentage pct share fraction proportion")
_INSPECTING = vocabulary(
    "inspection inspected inspect found readout check checked visit survey examined detected "
    "proof discovered period interval"
)


@dataclass(frozen=True)
class Rows:
    """`counts` units failed after the age `lower` and by `upper`. All are (rows,).

    `upper` is infinite for a suspension. `sources` are the rows' indexes in the table.
    """

    lower: Floats
    upper: Floats
    counts: Floats
    entries: Floats
    sources: NDArray[np.intp]


def whole_numbers(table: Table, column: str | int, *, blanks: bool = False) -> Floats:
    """A column of counts. With `blanks`, an empty cell counts as 0."""
    numbers = np.nan_to_num(table.numbers(column, blanks=blanks))
    if table.unit(column) == "%" or not _SHARES.isdisjoint(words_of(table.heading(column))):
        raise table.error(0, column, "these are shares. A fit needs the numbers of units")
    wrong = (numbers < 0) | (numbers != numbers.round())
    refuse_any(table, wrong, column, "a count must be a whole number, 0 or more")
    return numbers


def refuse_any(table: Table, wrong: NDArray[np.bool_], column: str | int, cause: str) -> None:
    """Raise an error about the first row of the table that is `wrong`, if any is."""
    if wrong.any():
        raise table.error(int(wrong.argmax()), column, cause)


def speaks_of_inspections(heading: str) -> bool:
    words = words_of(heading)
    return not _INSPECTING.isdisjoint(words) or ("at", "test") in pairwise(words)


def ask_when_found(table: Table) -> Question:
    return Question(
        f"The times in {table.name_column(table.mapping['time'])} may be those of inspections. "
        "Did the units fail exactly then, since the previous inspection, or at any age before "
        "because each was inspected only once?",
        "found",
        flags="--found exact, --found since-previous or --found since-new",
    )


def previous_times(times: Floats) -> Floats:
    """For each time, the next smaller one in the table, or 0."""
    distinct, which = np.unique(times, return_inverse=True)
    previous: Floats = np.append(0, distinct)[which]
    return previous
