"""Tables in which a unit has several rows: its inspections, or the readings of its meter."""

from collections.abc import Iterator
from itertools import combinations, product

import numpy as np

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.lifedata.answers import Answers
from wearwise.lifedata.columns import vocabulary
from wearwise.lifedata.layouts.rows import (
    EXACT_TIMES_NOTE,
    Rows,
    ask_when_found,
    previous_times,
    speaks_of_inspections,
)
from wearwise.lifedata.turnbull import Indexes
from wearwise.tables import Question, Table
from wearwise.tables.headings import is_identifier, words_of

_METERS = vocabulary("meter odometer counter cumulative total reading")
_UNITS = vocabulary("unit item part asset equipment component tag name pump motor machine")
_MOST_NAMINGS = 8
_FEWEST_UNHEADED_UNITS = 3


def as_inspections(table: Table, rows: Rows, answers: Answers) -> Rows:
    """Single times may be those of inspections: the heading says so, or a unit has several."""
    inspected = speaks_of_inspections(table.heading("time"))
    if answers.found == "exact":
        return rows
    if history := _histories(table, rows):
        columns, merged = history
        if not (inspected or answers.found == "since-previous"):
            raise ask_when_found(table)
        table.uses |= dict.fromkeys(columns, "Unit inspected")
        table.notes.append(
            "Each row was read as one inspection of a unit. A unit failed between its last good "
            "inspection and the next."
        )
        return merged
    exact = rows.lower == rows.upper
    if answers.found is None:
        if inspected and exact.any() and not (rows.lower < rows.upper)[rows.upper < np.inf].any():
            raise ask_when_found(table)
        if exact.any() and np.median(rows.counts[exact]) > 1:
            table.notes.append(EXACT_TIMES_NOTE)
        return rows
    since = previous_times(rows.lower) if answers.found == "since-previous" else 0
    lower = np.where(exact, since, rows.lower)
    return Rows(lower, rows.upper, rows.counts, rows.entries, rows.sources)


def _namings(table: Table) -> Iterator[tuple[tuple[int, ...], bool]]:
    """The columns that may together name a unit, and whether a heading says that they do."""
    spare = table.spare_columns()
    named = [
        column
        for column in spare
        if is_identifier(table.heading(column))
        or _UNITS.issuperset(words_of(table.heading(column)) or [""])
    ]
    others = [column for column in spare if column not in named and not table.holds_numbers(column)]
    yield from (((column,), True) for column in named)
    pairs = [*combinations(named, 2), *product(named, others)]  # as in "Site, Unit"
    yield from ((pair, True) for pair in pairs[:_MOST_NAMINGS])
    yield from (((column,), False) for column in others[:_MOST_NAMINGS])


def _names(table: Table, column: int, keys: Floats) -> list[str]:
    """Whatever the case and spacing. A name written once stands for the rising rows below it."""
    names = ["".join(text.casefold().split()) for text in table.texts(column)]
    blanks = [row for row, name in enumerate(names) if not name]
    if names[0] and all(keys[row - 1] < keys[row] for row in blanks):
        for row in blanks:
            names[row] = names[row - 1]
    return names


def _successions(table: Table, keys: Floats) -> Iterator[tuple[tuple[int, ...], Indexes, Indexes]]:
    """Each way to name the units, with the pairs of rows that follow each other in a unit.

    A unit's rows are ordered by `keys`.
    """
    for columns, is_headed in _namings(table):
        codes: dict[object, int] = {}
        rows = enumerate(zip(*(_names(table, column, keys) for column in columns), strict=True))
        units = np.array([codes.setdefault(n if all(n) else row, len(codes)) for row, n in rows])
        order = np.lexsort((keys, units))
        same = np.diff(units[order]) == 0
        before, after = order[:-1][same], order[1:][same]
        # Under any other heading it may as well be a group, so several must show the pattern.
        if is_headed or len(set(units[before])) >= _FEWEST_UNHEADED_UNITS:
            yield columns, before, after


def from_meter(table: Table, rows: Rows, answers: Answers) -> Rows:
    """Times that rise from each of a unit's failures to its next row may be a meter's readings."""
    if answers.times == "lives" or speaks_of_inspections(table.heading("time")):
        return rows
    exact, says_meter = rows.lower == rows.upper, _METERS & set(words_of(table.heading("time")))
    for columns, before, after in _successions(table, rows.sources.astype(float)):
        rising = (rows.lower[before] < rows.lower[after]).all() and exact[before].all()
        if not (rising and len(before) >= (1 if says_meter or answers.times else 3)):
            continue
        if answers.times is None:
            raise Question(
                f"The times rise from row to row of each unit in {table.name_column(columns[0])}. "
                "Is each a life of its own, or the reading of a meter that runs on after failing?",
                "times",
                flags="--times lives or --times readings",
            )
        table.uses |= dict.fromkeys(columns, "Unit")
        table.notes.append("Each life runs from the unit’s previous failure, which renewed it.")
        renewed = np.zeros(len(table))
        renewed[after] = rows.lower[before]
        entries = np.maximum(rows.entries - renewed, 0)
        return Rows(rows.lower - renewed, rows.upper - renewed, rows.counts, entries, rows.sources)
    if answers.times:
        raise InputError(
            "Meter readings need a column that names the units, and must rise in each."
        )
    return rows


def _histories(table: Table, rows: Rows) -> tuple[tuple[int, ...], Rows] | None:
    """The columns that name units which were seen working more than once, and a row for each unit.

    None unless each unit's ages differ, and no unit works again after it has failed.
    """
    failed = np.isfinite(rows.upper)
    ages = np.where(failed, rows.upper, rows.lower)
    for columns, before, after in _successions(table, ages):
        if not (~failed[before]).any() or (ages[before] == ages[after]).any():
            continue
        if (failed[before] & ~failed[after]).any() or (rows.counts != 1).any():
            continue
        last_good = np.zeros(len(table))
        last_good[after] = ages[before]
        kept = np.ones(len(table), bool)
        kept[before[~failed[before]]] = kept[after[failed[before]]] = False
        lower = np.where(failed, last_good, ages)
        sources = np.flatnonzero(kept)
        return columns, Rows(
            lower[kept], rows.upper[kept], rows.counts[kept], rows.entries[kept], sources
        )
    return None
