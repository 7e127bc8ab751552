"""The compiled walk through histories, from one inspection, state change or failure to the next."""

from typing import NamedTuple

import numpy as np

from wearwise.arrays import Floats
from wearwise.compiled import kernel, step
from wearwise.montecarlo.component import (
    ACTIVITY,
    CORRECTIVE,
    COST,
    COUNTS,
    DISCOUNTED_DOWNTIME,
    DISCOUNTED_TIME,
    DOWNTIME,
    DOWNTIMES,
    END,
    HIDDEN,
    HIDDEN_TIME,
    INSPECTION,
    PREVENTIVE,
    PROGRESS_AFTER,
    PROGRESS_BEFORE,
    REPAIR,
    RUNNING,
    SET_OF_HISTORIES,
    START,
    STATE,
    STATE_TIMES,
    TIE,
    Component,
    discounted_length,
)
from wearwise.montecarlo.course import Conditions, Course, follow, room_for
from wearwise.montecarlo.streams import uniform
from wearwise.montecarlo.wear import (
    Wear,
    begin_state,
    choose_stratum,
    choose_streams,
    endure,
    fail,
    inspect,
    install,
    new_wear,
    next_change,
    next_failure,
    renew,
    repair,
)

# The draws that move an inspection lie in the stream of misses, far beyond any that those use.
_SLIPS = 1 << 48


class Ledger(NamedTuple):
    """Where a walk writes."""

    moments: Floats
    """(2, intervals, totals) The sums of the histories' totals, and of their squares."""
    log: Floats
    """(room, 6) Spans of one activity, as far as there is room. It may have no rows."""
    totals: Floats
    """(totals,) Of the history in hand, at the places that `component` names."""
    spans: Floats
    """(1,) How many spans there were, whether or not the log had room."""
    each: Floats
    """(histories, intervals, 2) Every history's downtime and cost. It may have no rows."""


@kernel
def walk(
    component: Component,
    conditions: Conditions,
    intervals: Floats,
    seed: int,
    first_history: int,
    ledger: Ledger,
) -> None:
    """Walk each history of a batch at each of the rising `intervals`, in the clock's unit.

    All intervals of a history use common random numbers. An infinite one is running to failure.
    """
    course = room_for(conditions)
    for history in range(len(conditions.first) - 1):
        buckets_per_unit = follow(course, conditions, history, component.mission)
        own = first_history + history
        walked = component, course, buckets_per_unit, intervals, seed, own, history, ledger
        # The same step twice: from the first copy, the compiler drops the tests already made.
        if _is_plain(component, ledger):
            _walk_intervals(*walked)
        else:
            _walk_intervals(*walked)


@step
def _is_plain(component: Component, ledger: Ledger) -> bool:
    """Whether a walk in hours needs no log, no further policy and none of the advice's options."""
    return (
        len(ledger.log) == 0
        and not (component.counts_operations or component.hidden_failures)
        and not (component.discount > 0 or component.miss_probability > 0 or component.strata > 1)
        and component.slack == 0
        and component.replace_at_age == np.inf
        and component.enough == np.inf
    )


@step
def _walk_intervals(
    component: Component,
    course: Course,
    buckets_per_unit: float,
    intervals: Floats,
    seed: int,
    history: int,
    place: int,
    ledger: Ledger,
) -> None:
    moments, totals, wear = ledger.moments, ledger.totals, new_wear()
    if component.strata > 1:
        choose_streams(wear, seed, history - history % SET_OF_HISTORIES)
        choose_stratum(wear, history % SET_OF_HISTORIES, component.strata)
    else:
        choose_streams(wear, seed, history)
    # Where failures always restart the wait first, any longer interval gives the same history.
    never_inspected_from = np.nan
    for policy in range(len(intervals)):
        if not intervals[policy] >= never_inspected_from:
            _walk_history(component, wear, course, buckets_per_unit, intervals[policy], ledger)
            repeats = wear.inspections == 0 and not component.calendar_schedule
            never_inspected_from = intervals[policy] if repeats else np.nan
        for metric in range(len(totals)):
            moments[0, policy, metric] += totals[metric]
            moments[1, policy, metric] += totals[metric] * totals[metric]
        if place < len(ledger.each):
            ledger.each[place, policy, 0] = totals[DOWNTIME]
            ledger.each[place, policy, 1] = totals[COST]


@step
def _walk_history(
    component: Component,
    wear: Wear,
    course: Course,
    buckets_per_unit: float,
    interval: float,
    ledger: Ledger,
) -> None:
    totals, end = ledger.totals, component.mission * (1 - TIE)
    for metric in range(len(totals)):
        totals[metric] = 0.0
    install(component, wear)
    first_wait = _wait(component, interval, component.first_interval_factor)
    now, planned, wait, kept, origin = 0.0, first_wait, first_wait, 0.0, 0.0
    while now < end:
        due = _slipped(component, wear, now, planned, wait)
        too_old_at = now + component.replace_at_age - wear.age
        too_old = too_old_at <= due + component.mission * TIE
        due = too_old_at if too_old else due
        now, failed = _run(component, wear, course, buckets_per_unit, now, due, ledger)
        if now >= end:
            break
        if failed:
            fail(wear)
            if component.hidden_failures:
                now = _stand_failed(component, wear, now, due, origin, ledger)
                if now >= end:
                    break
        worth = _worth(component, now - origin)
        action = CORRECTIVE if failed else PREVENTIVE
        if not (too_old or (failed and not component.hidden_failures)):
            now, kept = _stop_for(INSPECTION, component, wear, now, worth, ledger), planned
            called_for = inspect(component, wear)
            action = CORRECTIVE if failed else called_for
            wait = _wait(component, interval, component.interval_factors[np.uint32(wear.reported)])
        if action != RUNNING:
            now = _stop_for(action, component, wear, now, worth, ledger)
            if action == REPAIR:
                repair(component, wear)
            else:
                renew(component, wear)
                wait = first_wait
                if component.enough < np.inf:
                    totals[DISCOUNTED_TIME] += discounted_length(component, now - origin)
                    origin = now
                    if now >= component.enough:
                        break
        planned = _next_inspection(component, now, kept, wait)
    for cause in range(RUNNING):
        totals[DOWNTIME] += totals[DOWNTIMES + cause]
    totals[DOWNTIME] += totals[HIDDEN_TIME]
    totals[DISCOUNTED_TIME] += discounted_length(component, now - origin)
    totals[COST] += totals[DISCOUNTED_DOWNTIME] * component.downtime_cost
    totals[COUNTS + CORRECTIVE] = wear.failures  # one may be still unnoticed


@step
def _run(
    component: Component,
    wear: Wear,
    course: Course,
    buckets_per_unit: float,
    now: float,
    due: float,
    ledger: Ledger,
) -> tuple[float, bool]:
    """Run until a failure, the time `due` or the mission's end: when, and whether it failed."""
    while True:
        failure = next_failure(component, wear, now)
        stop = min(due, failure, component.mission)
        gained, change = next_change(component, wear, course, buckets_per_unit, now, stop)
        # A failure and a change of state at the same operation: the failure comes first.
        changes = change < np.inf and not (component.counts_operations and change >= failure)
        if changes:
            stop, gained = min(change, stop), wear.threshold - wear.progress
        _log(ledger, wear, RUNNING, now, stop, gained)
        ledger.totals[np.uint32(STATE_TIMES + wear.state)] += stop - now
        endure(component, wear, stop - now)
        now = stop
        if not changes:
            wear.progress += gained
            return now, failure <= due
        begin_state(component, wear, wear.state + 1)
        if now >= component.mission * (1 - TIE):
            return now, False


@step
def _stop_for(
    cause: int, component: Component, wear: Wear, now: float, worth: float, ledger: Ledger
) -> float:
    """Take an outage, and return when it ends. Each unit of its cost counts `worth` times."""
    duration, cost = component.durations[np.uint32(cause)], component.costs[np.uint32(cause)]
    if cause == REPAIR:
        state = np.uint32(wear.reported)
        duration, cost = component.repair_durations[state], component.repair_costs[state]
    finish: float = min(now + duration, component.mission)
    _log(ledger, wear, cause, now, finish, 0.0)
    ledger.totals[np.uint32(COUNTS + cause)] += 1
    ledger.totals[np.uint32(DOWNTIMES + cause)] += finish - now
    ledger.totals[COST] += worth * cost
    ledger.totals[DISCOUNTED_DOWNTIME] += worth * (finish - now)
    return finish


@step
def _stand_failed(
    component: Component, wear: Wear, now: float, due: float, origin: float, ledger: Ledger
) -> float:
    """Stay failed, unnoticed, until the time `due`. Returns that, or the mission's end."""
    finish: float = min(due, component.mission)
    _log(ledger, wear, HIDDEN, now, finish, 0.0)
    ledger.totals[HIDDEN_TIME] += finish - now
    ledger.totals[DISCOUNTED_DOWNTIME] += _worth(component, now - origin) * (finish - now)
    return finish


@step
def _worth(component: Component, delay: float) -> float:
    """What a cost of 1 counts for when it lies this far ahead."""
    return np.exp(-component.discount * delay) if component.discount > 0 else 1.0


@step
def _wait(component: Component, interval: float, factor: float) -> float:
    wait = interval * factor
    return max(np.rint(wait), 1.0) if component.counts_operations else wait


@step
def _next_inspection(component: Component, now: float, kept: float, interval: float) -> float:
    """When it is planned. `kept` is the planned time of the last one, which may have come early."""
    if not component.calendar_schedule:
        return now + interval
    slot: float = np.floor((max(now, kept) + component.mission * TIE) / interval) + 1
    return slot * interval


@step
def _slipped(
    component: Component, wear: Wear, now: float, planned: float, interval: float
) -> float:
    """When a planned inspection really falls."""
    if component.slack == 0 or interval == np.inf:
        return planned
    share = uniform(wear.miss_key, _SLIPS + wear.inspections + wear.failures)
    slip = (2 * share - 1) * component.slack * interval
    return max(planned + (np.rint(slip) if component.counts_operations else slip), now)


@step
def _log(
    ledger: Ledger, wear: Wear, activity: int, start: float, end: float, gained: float
) -> None:
    log = ledger.log
    if len(log) == 0:
        return
    span = int(ledger.spans[0])
    ledger.spans[0] += 1
    if span < len(log):
        log[span, START], log[span, END] = start, end
        log[span, ACTIVITY], log[span, STATE] = activity, wear.state
        log[span, PROGRESS_BEFORE] = wear.progress / wear.threshold
        log[span, PROGRESS_AFTER] = (wear.progress + gained) / wear.threshold
