"""Tables with a row for each unit, or for several units alike: one time or two, and a status."""

import numpy as np

from wearwise.arrays import Floats
from wearwise.lifedata.ages import Ages
from wearwise.lifedata.answers import Answers, Start
from wearwise.lifedata.columns import is_loose_start, is_lower_end
from wearwise.lifedata.layouts.histories import as_inspections, from_meter
from wearwise.lifedata.layouts.rows import (
    Rows,
    refuse_any,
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
from wearwise.tables import Question, Table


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
    rows = from_meter(table, rows, answers)
    return rows if time.marked else as_inspections(table, rows, answers)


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
