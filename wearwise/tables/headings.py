"""Which heading means which wanted column."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from typing import Literal, NamedTuple

from wearwise.tables.sheet import BLANKS, OPEN_ENDS, cell_at
from wearwise.tables.units import is_unit, split_unit

_FILLERS = frozenset(["potential", "possible", "the", "of", "or", "and"])
# With one of these beside it, a known word heads something else: "Part number", "Failure date".
_QUALIFIERS = frozenset(["id", "no", "nr", "code", "ref", "number", "date", "interval"])
_NUMERIC = re.compile(r"[-+−]?[.,]?\d[\d.,:/ \xa0TZ+-]*(?:[eE][-+]?\d+)?")
_QUANTITY = re.compile(
    r"[<>≤≥(\[]?=? ?([-+−]?[.,]?\d[\d.,;:/ \xa0+–-]*?(?:to [\d., ]+)?)[)\]]? ?(\D*)"
)
_IDENTIFYING = frozenset(
    ["id", "no", "nr", "sn", "serial", "code", "ref", "index", "row", "sample", "specimen", "case"]
) | {"order", "wo", "ticket", "notification"}
_MEASURING = frozenset(["hour", "age", "time", "cycle", "quantity", "qty", "count"])
_LONGEST = 200

# For each known spelling: its rank among a column's names, and that column's place.
_Vocabulary = dict[str, list[tuple[int, int]]]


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
    whole: bool = False
    """Only a whole heading counts: "Time since last inspection" is not "Last inspection"."""
    unless: tuple[str, ...] = ()
    """The keys of columns that together stand in for this one, although it is required."""
    rare: bool = False
    """A page offers it only on request, or where the file has it."""
    across: bool = False
    """Times or tags may stand beside it as headings, each above a column of findings."""


class Match(NamedTuple):
    position: int
    exact: bool


def is_numeric(cell: str) -> bool:
    """Whether a cell looks like a number or a date."""
    return _NUMERIC.fullmatch(cell) is not None


def is_quantity(cell: str) -> bool:
    """Whether a cell looks like a number, perhaps with a unit or as a limit: "90 days", "<500"."""
    if is_numeric(cell):
        return True
    parts = _QUANTITY.fullmatch(cell) if len(cell) < 40 else None
    return parts is not None and (not parts[2] or is_unit(parts[2].rstrip("+ ")))


def is_identifier(heading: str) -> bool:
    """Whether a heading says that its column only names or numbers the rows: "Serial no."."""
    words = words_of(heading)
    if not words:
        return "#" in heading
    if words[0] in ("no", "nr", "number", "sample") and words[1:] not in [(), ("id",), ("no",)]:
        return words[1:] == ("number",)  # "No. of units" and "Sample size" are counts
    if not _MEASURING.isdisjoint(words):  # "Hours at work order"
        return False
    return bool(_IDENTIFYING.intersection(words)) or (len(words) > 1 and words[-1] == "number")


@lru_cache(maxsize=4096)
def words_of(heading: str) -> tuple[str, ...]:
    """A heading's words, without case, accents, punctuation, plurals or fillers."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKD", heading[:_LONGEST]))
    text = re.sub("[\u0300-\u036f]", "", text.casefold())
    words = [word for word in re.findall(r"[^\W_]+", text) if word not in _FILLERS]
    return tuple(word.removesuffix("s") if len(word) > 3 else word for word in words)


@lru_cache(maxsize=4096)
def spellings(heading: str) -> tuple[str, ...]:
    """The heading as one word, then the same without its unit."""
    return "".join(words_of(heading)), "".join(words_of(split_unit(heading[:_LONGEST])[0]))


def names_of(column: Column) -> tuple[str, ...]:
    return column.label, column.key, *column.synonyms


def match_headings(
    headings: Sequence[str], columns: Sequence[Column], below: Sequence[list[str]] = ()
) -> dict[str, Match]:
    """Pair columns with headings, the closest pairs first. `below` is a sample of the rows."""
    vocabulary = _vocabulary(tuple(columns))
    candidates = sorted(
        (closeness, position, order)
        for position, heading in enumerate(headings)
        for closeness, order in _meanings(heading, vocabulary)
        if closeness[0] == 0 or not columns[order].whole
        if closeness == (0, 0) or _suits(columns[order], [cell_at(row, position) for row in below])
    )
    matches: dict[str, Match] = {}
    for (tier, _), position, order in candidates:
        if all(match.position != position for match in matches.values()):
            matches.setdefault(columns[order].key, Match(position, exact=tier == 0))
    for column in columns:
        if not all(key in matches for key in column.needs):
            matches.pop(column.key, None)
    return matches


@lru_cache(maxsize=32)
def _vocabulary(columns: tuple[Column, ...]) -> _Vocabulary:
    vocabulary: _Vocabulary = {}
    for order, column in enumerate(columns):
        for rank, name in enumerate(names_of(column)):
            if spelling := "".join(words_of(name)) or name:
                vocabulary.setdefault(spelling, []).append((rank, order))
    return vocabulary


def _meanings(heading: str, vocabulary: _Vocabulary) -> Iterator[tuple[tuple[int, int], int]]:
    """Lower is closer: the whole heading, then its abbreviation in brackets, then a part."""
    if heading.casefold() in BLANKS or not vocabulary or len(heading) > _LONGEST:
        return
    for spelling in {heading, *spellings(heading)}:
        yield from (((0, rank), order) for rank, order in vocabulary.get(spelling, ()))
    bare, bracketed = split_unit(heading)
    if len(bracketed) > 2:
        yield from (
            ((1, rank), order) for rank, order in vocabulary.get(spellings(bracketed)[0], ())
        )
    words = words_of(bare)
    if len(words) > 6:
        return
    for start, stop in combinations(range(len(words) + 1), 2):
        part = "".join(words[start:stop])
        rest = words[:start] + words[stop:]
        if len(part) > 3 and part in vocabulary and _QUALIFIERS.isdisjoint(rest):
            yield from (((2, rank + 1000 * len(rest)), order) for rank, order in vocabulary[part])


def _suits(column: Column, cells: list[str]) -> bool:
    cells = [cell for cell in cells if cell.casefold() not in BLANKS | OPEN_ENDS]
    if column.holds is None or not cells:
        return True
    is_number = is_quantity if column.holds == "numbers" else is_numeric
    mostly_numbers = sum(map(is_number, cells)) * 2 > len(cells)
    return mostly_numbers == (column.holds == "numbers")
