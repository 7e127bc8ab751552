"""Which heading means which wanted column."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

from wearwise.tables.sheet import BLANKS, cell_at
from wearwise.tables.units import split_unit

_FILLERS = frozenset(["potential", "possible", "the", "of", "or", "and"])
_IDENTIFIERS = frozenset(["id", "no", "nr", "code", "ref", "number"])
_NUMERIC = re.compile(r"[-+−]?[.,]?\d[\d.,:/ \xa0TZ+-]*(?:[eE][-+]?\d+)?")


@dataclass(frozen=True)
class Column:
    """A column to look for: by its label, its key or a synonym, in that order of preference."""

    key: str
    label: str
    synonyms: tuple[str, ...] = ()
    required: bool = False
    position: int | None = None
    """Where it stands, from 0, in a file without headings."""
    holds: Literal["text", "numbers"] | None = None
    """A synonym counts only above such cells: "Detection" may head methods or scores."""
    needs: tuple[str, ...] = ()
    """The keys of columns without which this one is not taken."""


class Match(NamedTuple):
    position: int
    exact: bool


def is_numeric(cell: str) -> bool:
    """Whether a cell looks like a number or a date."""
    return _NUMERIC.fullmatch(cell) is not None


@lru_cache(maxsize=4096)
def words_of(heading: str) -> tuple[str, ...]:
    """A heading's words, without case, accents, punctuation, plurals or fillers."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKD", heading[:200]))
    text = "".join(letter for letter in text.casefold() if not unicodedata.combining(letter))
    words = [word for word in re.findall(r"[^\W_]+", text) if word not in _FILLERS]
    return tuple(word.removesuffix("s") if len(word) > 3 else word for word in words)


@lru_cache(maxsize=4096)
def spellings(heading: str) -> tuple[str, ...]:
    """The heading as one word, then the same without its unit."""
    return "".join(words_of(heading)), "".join(words_of(split_unit(heading[:200])[0]))


def names_of(column: Column) -> tuple[str, ...]:
    return column.label, column.key, *column.synonyms


def match_headings(
    headings: Sequence[str], columns: Sequence[Column], below: Sequence[list[str]] = ()
) -> dict[str, Match]:
    """Pair columns with headings, the closest pairs first. `below` is a sample of the rows."""
    candidates = sorted(
        (closeness, position, order)
        for position, heading in enumerate(headings)
        if heading
        for order, column in enumerate(columns)
        if (closeness := _closeness(heading, column))
        and (closeness == (0, 0) or _suits(column, [cell_at(row, position) for row in below]))
    )
    matches: dict[str, Match] = {}
    for (tier, _), position, order in candidates:
        if all(match.position != position for match in matches.values()):
            matches.setdefault(columns[order].key, Match(position, exact=tier == 0))
    for column in columns:
        if not all(key in matches for key in column.needs):
            matches.pop(column.key, None)
    return matches


@lru_cache(maxsize=16384)
def _closeness(heading: str, column: Column) -> tuple[int, int] | None:
    """Lower is closer: the whole heading, then its abbreviation in brackets, then a part."""
    if heading == column.label:
        return 0, 0
    names = [words_of(name) for name in names_of(column)]
    for rank, name in enumerate(names):
        if name and "".join(name) in spellings(heading):
            return 0, rank
    bare, bracketed = split_unit(heading[:200])
    if len(bracketed) > 2 and words_of(bracketed) in names:
        return 1, names.index(words_of(bracketed))
    words = words_of(bare)
    if len(words) > 6:
        return None
    for rank, name in enumerate(names):
        contains = any(words[start : start + len(name)] == name for start in range(len(words)))
        if contains and len("".join(name)) > 3 and not _IDENTIFIERS & (set(words) - set(name)):
            return 2, rank - 1000 * len(name)
    return None


def _suits(column: Column, cells: list[str]) -> bool:
    cells = [cell for cell in cells if cell.casefold() not in BLANKS]
    if column.holds is None or not cells:
        return True
    mostly_numbers = sum(map(is_numeric, cells)) * 2 > len(cells)
    return mostly_numbers == (column.holds == "numbers")
