"""Tables with a row for each unit, or for several units alike: one time or two, and a status."""

from collections.abc import Iterator

import numpy as np

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.lifedata.ages import Ages
from wearwise.lifedata.answers import Answers, Start
from wearwise.lifedata.columns import is_loose_start, is_lower_end, vocabulary
from wearwise.lifedata.layouts.rows import (
    EXACT_TIMES_NOTE,
    Rows,
    ask_when_found,
    previous_times,
    refuse_any,
    speaks_of_inspections,
    whole_numbers,
)
from wearwise.lifedata.statuses import (
    EXACT,
    FAILED,
    INTERVAL,
    LEFT,
    SUSPENDED,
    Statuses,
    read_statuses,
)
from wearwise.lifedata.turnbull import Indexes
from wearwise.tables import Question, Table
from wearwise.tables.headings import is_identifier, words_of

_METERS = vocabulary("meter odometer counter cumulative total reading")
_UNITS = vocabulary("unit item part asset equipment component tag name pump motor machine")


def unit_rows(table: Table, ages: dict[str, Ages], answers: Answers) -> Rows:
    """`ages` holds the columns "time" and, if the table has them, "last_good" and "entry"."""
    time = ages["time"]
    statuses = read_statuses(table, answers, open_ends=not np.isfinite(time.upper).all())
    counts = whole_numbers(table, "count") if table.has("count") else np.ones(len(table))
    entries = np.nan_to_num(ages["entry"].lower) if "entry" in ages else np.zeros(len(table))
    if "last_good" in ages:
        earlier = ages["last_good"].lower
        start = _meaning_of_start(table, earlier, time, statuses, answers)
        if start == "last-good":
            lower, upper = _two_times(table, earlier, time, statuses)
            return Rows(lower, upper, counts, entries, np.arange(len(table)))
        refuse_any(table, np.isnan(earlier), "last_good", "it is empty")
        refuse_any(table, earlier > time.lower, "last_good", "it is after the unit’s time")
        table.uses[table.mapping["last_good"]] = "Age at entry" if start == "entry" else "New at"
        if start == "entry":
            entries = np.maximum(entries, earlier)
        else:
            time = Ages(time.lower - earlier, time.upper - earlier)
    lower, upper = _one_time(table, time, statuses)
    rows = Rows(lower, upper, counts, entries, np.arange(len(table)))
    if "last_good" in ages:
        return rows
    rows = _from_meter(table, rows, answers)
    return rows if time.marked else _as_inspections(table, rows, answers)


def _one_time(table: Table, time: Ages, statuses: Statuses | None) -> tuple[Floats, Floats]:
    refuse_any(table, np.isnan(time.lower), "time", "it is empty")
    beyond = np.isinf(time.upper)
    if statuses is None:
        if beyond.any():
            table.notes.append("A time with + or > was read as a suspension, any other as failed.")
        else:
            table.notes.append("There is no column of statuses, so every unit counts as failed.")
        return time.lower, time.upper
    suspended, spanned = statuses == SUSPENDED, time.lower < time.upper
    cause = "the time is marked as a suspension, but the status is a failure"
    refuse_any(table, beyond & ~suspended, "time", cause)
    cause = "a failure in an interval needs the age at which the unit was last seen working"
    refuse_any(table, (statuses == INTERVAL) & ~spanned, "time", cause)
    lower = np.where(suspended & ~beyond, time.upper, np.where(statuses == LEFT, 0, time.lower))
    return lower, np.where(suspended, np.inf, time.upper)


def _meaning_of_start(
    table: Table, earlier: Floats, time: Ages, statuses: Statuses | None, answers: Answers
) -> Start:
    """A pair "Start, Stop" is an interval in one tool, and a period of observation in the next."""
    heading = table.heading("last_good")
    if answers.start or not (is_loose_start(heading) or is_lower_end(heading)):
        return answers.start or "last-good"
    if table.mapping["last_good"] in table.chosen:
        return "last-good"
    suspended = np.zeros(len(table), bool) if statuses is None else statuses == SUSPENDED
    watched = (suspended & (earlier < time.lower)).any()
    open_ends = (~np.isfinite(time.upper) | np.isnan(earlier) | suspended).any()
    if not watched and (open_ends or is_lower_end(heading) or table.has("count")):
        return "last-good"
    raise Question(
        f"What is the earlier time, in {table.name_column(table.mapping['last_good'])}: the age "
        "when the unit was last seen working, its age when observation began, or the clock’s "
        "reading when it was new?",
        "start",
        flags="--start last-good, --start entry or --start new",
    )


def _two_times(
    table: Table, earlier: Floats, time: Ages, statuses: Statuses | None
) -> tuple[Floats, Floats]:
    table.uses[table.mapping["time"]] = "Found failed"
    later = np.where(np.isinf(time.upper), np.nan, time.upper)
    earlier = np.where(np.isinf(time.upper), np.fmax(earlier, time.lower), earlier)
    refuse_any(table, np.isnan(earlier) & np.isnan(later), "time", "both times are empty")
    refuse_any(table, earlier > later, "time", "it is before the unit was last seen working")
    suspended = np.isnan(later)
    if statuses is not None:
        cause = "it is empty, but the status is a failure"
        refuse_any(table, suspended & (statuses == FAILED), "time", cause)
        refuse_any(table, suspended & (statuses == INTERVAL), "time", cause)
        suspended = statuses == SUSPENDED
        known = np.where(np.isnan(later), earlier, later)
        earlier = np.where(statuses == EXACT, known, np.where(statuses == LEFT, 0, earlier))
        later = known
    elif not suspended.any():
        _refuse_stand_in_for_infinity(table, earlier, later)
    lower = np.where(suspended, np.fmax(earlier, later), np.nan_to_num(earlier))
    return lower, np.where(suspended, np.inf, later)


def _refuse_stand_in_for_infinity(table: Table, earlier: Floats, later: Floats) -> None:
    longest = later.max()
    others = max(np.nan_to_num(earlier).max(), later[later < longest].max(initial=0))
    if longest > 2 * others and longest >= 999 and set(f"{longest:.0f}") == {"9"}:
        cause = f"if {longest:.0f} stands for a unit that has not failed, leave the cell empty"
        refuse_any(table, later == longest, "time", cause)


def _as_inspections(table: Table, rows: Rows, answers: Answers) -> Rows:
    """Single times may be those of inspections: the heading says so, or a unit has several."""
    inspected = speaks_of_inspections(table.heading("time"))
    if answers.found == "exact":
        return rows
    if history := _histories(table, rows):
        column, merged = history
        if not (inspected or answers.found == "since-previous"):
            raise ask_when_found(table)
        table.uses[column] = "Unit inspected"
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


def _successions(table: Table, keys: Floats) -> Iterator[tuple[int, Indexes, Indexes]]:
    """Each column that may name the units, with the pairs of rows that follow each other in a unit.

    A unit's rows are ordered by `keys`.
    """
    for column in table.spare_columns():
        heading, texts = table.heading(column), table.texts(column)
        if is_identifier(heading) or _UNITS.issuperset(words_of(heading) or [""]):
            names = np.unique(np.array(texts, object), return_inverse=True)[1]
            order = np.lexsort((keys, names))
            same = (np.diff(names[order]) == 0) & np.array([bool(text) for text in texts])[
                order[1:]
            ]
            yield column, order[:-1][same], order[1:][same]


def _from_meter(table: Table, rows: Rows, answers: Answers) -> Rows:
    """Times that rise from each of a unit's failures to its next row may be a meter's readings."""
    if answers.times == "lives" or speaks_of_inspections(table.heading("time")):
        return rows
    exact, says_meter = rows.lower == rows.upper, _METERS & set(words_of(table.heading("time")))
    for column, before, after in _successions(table, rows.sources.astype(float)):
        rising = (rows.lower[before] < rows.lower[after]).all() and exact[before].all()
        if not (rising and len(before) >= (1 if says_meter or answers.times else 3)):
            continue
        if answers.times is None:
            raise Question(
                f"The times rise from row to row of each unit in {table.name_column(column)}. Is "
                "each a life of its own, or the reading of a meter that runs on after a failure?",
                "times",
                flags="--times lives or --times readings",
            )
        table.uses[column] = "Unit"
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


def _histories(table: Table, rows: Rows) -> tuple[int, Rows] | None:
    """A column that names units which were seen working more than once, and a row for each unit.

    None unless each unit's ages differ, and no unit works again after it has failed.
    """
    failed = np.isfinite(rows.upper)
    ages = np.where(failed, rows.upper, rows.lower)
    for column, before, after in _successions(table, ages):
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
        return column, Rows(
            lower[kept], rows.upper[kept], rows.counts[kept], rows.entries[kept], sources
        )
    return None
