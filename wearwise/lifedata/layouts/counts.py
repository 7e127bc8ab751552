"""Tables with a row for each time or period, which count the failures and other units in it."""

import re
from dataclasses import replace

import numpy as np

from wearwise.arrays import Floats
from wearwise.lifedata.ages import Ages
from wearwise.lifedata.answers import Answers, Found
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
from wearwise.lifedata.statuses import holds_flags
from wearwise.tables import Table
from wearwise.tables.headings import words_of
from wearwise.tables.sheet import BLANKS

_SAYS_COUNT = re.compile(
    r"(?:number|no|num|n)[\W_]|#|.*(?:failures|events|deaths|count|ausfälle)", re.IGNORECASE
)
_SAYS_PAST = vocabulary("failed cracked broken")
_SAYS_AGE = vocabulary("time age hours first last ttf")
_CUMULATIVE = vocabulary("cumulative cum cumul accumulated far date")
_SURVIVORS = vocabulary("survived survivors surviving still not unfailed")
_PERIOD = re.compile("day|week|month|quarter|year", re.IGNORECASE)


def counts_failures(table: Table) -> bool:
    """Whether the column "failed" counts failures, and does not give statuses."""
    if not table.has("failed") or not _holds_counts(table, "failed"):
        return False
    if table.has("at_risk") or (table.has("suspended") and _holds_counts(table, "suspended")):
        return True
    heading, flags = table.heading("failed"), holds_flags(table, table.mapping["failed"])
    if not _SAYS_AGE.isdisjoint(words_of(heading)):
        return False
    if _SAYS_COUNT.match(heading):
        # A lone 1 and 0 under "Failures" are statuses, unless each row is a period.
        times = table.texts("time")
        periods = _names_periods(table.heading("time")) and len(set(times)) == len(times)
        return not flags or periods or table.has("count") or table.has("last_good")
    past = not _SAYS_PAST.isdisjoint(words_of(heading))
    return past and bool((table.numbers("failed", blanks=True) > 2).any())


def counted_rows(table: Table, ages: dict[str, Ages], answers: Answers) -> Rows:
    """`ages` holds the columns "time" and, if the table has them, "last_good" and "entry"."""
    time = ages["time"]
    ends = np.where(np.isnan(time.upper), np.inf, time.upper)
    starts = np.nan_to_num(ages["last_good"].lower) if "last_good" in ages else time.lower
    refuse_any(table, np.isnan(starts), "time", "it is empty")
    refuse_any(table, starts > ends, "time", "the period ends before it starts")
    order = np.lexsort((starts, ends))
    failures = _counts(table, "failed", "Number failed", order)
    suspensions = _counts(table, "suspended", "Number suspended", order)
    key = "at_risk" if table.has("at_risk") else "count" if table.has("count") else ""
    totals = whole_numbers(table, key) if key else None
    if totals is None and _are_survivors(table, failures[order], suspensions[order]):
        key, totals, suspensions = "suspended", failures + suspensions, 0 * suspensions
        table.uses[table.mapping[key]] = "Survivors"
    found = answers.found
    if "last_good" in ages or time.marked:
        table.uses[table.mapping["time"]] = "End of period" if "last_good" in ages else "Period"
    else:
        found = found or _when_found(table, ends[order], failures[order], totals, order)
        starts, ends = _periods(table, ends, failures, found)
    entries = np.nan_to_num(ages["entry"].lower) if "entry" in ages else np.zeros(len(table))
    if totals is not None:
        refuse_any(
            table, failures + suspensions > totals, key, "it is less than the units that left"
        )
        if found == "since-new":
            table.uses[table.mapping[key]] = "Number inspected"
            suspensions = totals - failures
        else:
            table.uses[table.mapping[key]] = "Survivors" if key == "suspended" else "At risk"
            suspensions = _leaving(table, key, totals - failures, totals, order)
            if "last_good" in ages or time.marked:
                entries = np.maximum(entries, starts.min())
    elif not suspensions.any() and np.isfinite(ends).all():
        table.notes.append(
            "No unit is listed as still working. If some were, add them, or the life comes out "
            "too short."
        )
    if found != "since-new" and (suspensions > 0)[starts < ends].any():
        table.notes.append("Units that left in a period count as working until its end.")
    last_seen = np.where(np.isinf(ends), starts, ends)
    return Rows(
        np.append(starts, last_seen),
        np.append(ends, np.full(len(ends), np.inf)),
        np.append(failures, suspensions),
        np.tile(entries, 2),
        np.tile(np.arange(len(table)), 2),
    )


def side_by_side(failures: Ages, suspensions: Ages) -> Rows:
    """One column lists the ages at failure, and another those at suspension."""
    lower = np.append(failures.lower, suspensions.lower)
    rows = Rows(
        lower,
        np.append(failures.upper, np.full(len(suspensions.lower), np.inf)),
        (~np.isnan(lower)).astype(float),
        np.zeros(len(lower)),
        np.tile(np.arange(len(failures.lower)), 2),
    )
    return replace(rows, lower=np.nan_to_num(lower))


def _names_periods(heading: str) -> bool:
    return speaks_of_inspections(heading) or _PERIOD.fullmatch(heading) is not None


def _holds_counts(table: Table, column: str) -> bool:
    cells = {text.casefold() for text in set(table.texts(column))} - BLANKS
    return bool(cells or column == "suspended") and all(re.fullmatch(r"[\d., ]+", c) for c in cells)


def _counts(table: Table, key: str, use: str, order: np.ndarray) -> Floats:
    if not table.has(key):
        return np.zeros(len(table))
    counts = whole_numbers(table, key, blanks=True)
    words, steps = words_of(table.heading(key)), np.diff(counts[order])
    running_total = "total" in words and len(steps) > 1 and (steps >= 0).all()
    if running_total or not _CUMULATIVE.isdisjoint(words):
        place = table.name_column(table.mapping[key])
        table.notes.append(f"The counts in {place} were read as cumulative.")
        counts[order], use = np.diff(counts[order], prepend=0), f"{use} so far"
        refuse_any(table, counts < 0, key, "a cumulative count cannot fall")
    table.uses[table.mapping[key]] = use
    return counts


def _are_survivors(table: Table, failures: Floats, others: Floats) -> bool:
    """Whether the "suspensions" are the same units counted again after each period."""
    if _SURVIVORS.isdisjoint(words_of(table.heading("suspended"))) or len(others) < 2:
        return False
    return bool((others[1:] + failures[1:] <= others[:-1]).all())


def _when_found(
    table: Table, times: Floats, failures: Floats, totals: Floats | None, order: np.ndarray
) -> Found:
    """For a table with one column of times, which are given here in rising order."""
    heading, gaps = table.heading("time"), np.diff(times)
    regular = len(gaps) > 1 and gaps[0] > 0 and np.allclose(gaps, gaps[0])
    periodic = speaks_of_inspections(heading) or (regular and bool(_PERIOD.fullmatch(heading)))
    if totals is not None:
        surplus = (totals[order] - failures)[:-1] - totals[order][1:]
        named = set(words_of(table.heading("at_risk") or table.heading("count")))
        if table.has("count") or named & {"inspected", "tested"}:
            if (surplus < 0).any() and not table.has("count"):
                return "since-new"  # these cannot be the same units again
            if surplus.any():
                raise ask_when_found(table)
            periodic = periodic or not table.has("count")
    elif not _SURVIVORS.isdisjoint(words_of(table.heading("suspended"))) and (failures > 1).any():
        raise ask_when_found(table)  # each row may be other units, inspected once
    if periodic:
        return "since-previous"
    grouped = failures.mean() >= 2 or (totals is not None and regular)
    if grouped and len(gaps) > 1 and (regular or failures.mean() >= 4):
        raise ask_when_found(table)
    if (failures > 1).any():
        table.notes.append(EXACT_TIMES_NOTE)
    return "exact"


def _periods(table: Table, times: Floats, failures: Floats, found: Found) -> tuple[Floats, Floats]:
    """The start and end of the span in which each row's failures happened."""
    if found == "exact":
        return times, times
    if found == "since-new":
        table.notes.append("Each row was read as other units, inspected once at that age.")
        return 0 * times, times
    heading, distinct = table.heading("time"), np.unique(times)
    are_starts = failures[times == 0].any() or is_loose_start(heading) or is_lower_end(heading)
    if are_starts and len(distinct) > 1:
        table.notes.append("Each time was read as the start of a period.")
        following = np.append(distinct[1:], 2 * distinct[-1] - distinct[-2])
        return times, following[np.searchsorted(distinct, times)]
    table.notes.append("Each failure was placed between its row’s time and the one before.")
    return previous_times(times), times


def _leaving(
    table: Table, key: str, survivors: Floats, totals: Floats, order: np.ndarray
) -> Floats:
    """How many of each row's survivors are no longer at risk in the next row."""
    leaving, grew = survivors.copy(), np.zeros(len(totals), bool)
    leaving[order[:-1]] -= totals[order[1:]]
    grew[order[1:]] = leaving[order[:-1]] < 0
    cause = (
        "more units are at risk than the row before left. Give units that joined later their own "
        "rows, with a column “Age at entry”"
    )
    refuse_any(table, grew, key, cause)
    return leaving
