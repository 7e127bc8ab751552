"""The compiled walk through histories, from one inspection, state change or failure to the next.

A history's factor path is summed once into each state's cumulative progress. Every interval then
reads its ageing off that sum, so the walk never visits the changes of the factors.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from wearwise.arrays import Floats, Integers
from wearwise.montecarlo.streams import (
    FAILURES,
    MISSES,
    REPAIRS,
    THRESHOLDS,
    exponential,
    random_bits,
    stream_key,
    uniform,
)

# What the component is doing: the causes of downtime, in the schema's order, or running.
INSPECTION, REPAIR, PREVENTIVE, CORRECTIVE, RUNNING = range(5)
# A history's totals. Counts and downtimes have a place for each cause; the states come last.
DOWNTIME, COST, COUNTS, DOWNTIMES, STATE_TIMES = 0, 1, 2, 6, 10
# The fields of the log of spans.
START, END, ACTIVITY, STATE, PROGRESS_BEFORE, PROGRESS_AFTER = range(6)

# Instants this close, relative to the mission or to a state's width, count as the same.
_TIE = 1e-11


class Component(NamedTuple):
    """A study as the kernel reads it. Arrays are by state, or by cause of downtime."""

    mission: float
    counts_operations: bool
    calendar_schedule: bool
    hazards: Floats
    rates: Floats
    """Of progress, where it is constant. The last state's is 1: its progress is plain time."""
    rate_rows: Integers
    """The state's row in the rates along a path, or -1."""
    actions: Integers
    """REPAIR, PREVENTIVE, or RUNNING for none."""
    outcomes: Floats
    """By state and repair count, the cumulative chance of beginning each state."""
    most_repairs: int
    miss_probability: float
    thresholds: Floats
    """By state, the equally likely amounts of progress that end it."""
    durations: Floats
    costs: Floats
    downtime_cost: float


@njit(nogil=True, cache=True, error_model="numpy")
def walk(
    component: Component,
    intervals: Floats,
    seed: int,
    first_history: int,
    first_segment: Integers,
    segment_starts: Floats,
    segment_rates: Floats,
    moments: Floats,
    log: Floats,
) -> int:
    """Add each history's totals and their squares to `moments[0]` and `moments[1]`.

    Spans of one activity are written to `log` as far as it has room; their number is returned.
    """
    mission, hazards, durations = component.mission, component.hazards, component.durations
    rates, rate_rows, actions = component.rates, component.rate_rows, component.actions
    outcomes, thresholds = component.outcomes, component.thresholds
    whole_steps = component.counts_operations
    last_state = len(hazards) - 1
    mean_lives = 1 / hazards
    end = mission * (1 - _TIE)
    logging = len(log) > 0
    spans = 0

    longest = 0
    for history in range(len(first_segment) - 1):
        longest = max(longest, first_segment[history + 1] - first_segment[history])
    starts = np.empty(longest + 2)
    slopes = np.empty((len(segment_rates), longest))
    sums = np.empty((len(segment_rates), longest + 1))
    buckets = np.empty(2 * longest + 2, dtype=np.uint32)
    totals = np.empty(moments.shape[2])

    for history in range(len(first_segment) - 1):
        first, beyond = first_segment[history], first_segment[history + 1]
        buckets_per_unit = _index_times(segment_starts[first:beyond], mission, starts, buckets)
        for row in range(len(segment_rates)):
            _sum_progress(segment_rates[row, first:beyond], starts, slopes[row], sums[row])
        failure_key = stream_key(seed, first_history + history, FAILURES)
        repair_key = stream_key(seed, first_history + history, REPAIRS)
        miss_key = stream_key(seed, first_history + history, MISSES)
        threshold_key = stream_key(seed, first_history + history, THRESHOLDS)
        # Where failures always restart the wait first, any longer interval lives the same life.
        never_inspected_from = np.nan

        for policy in range(len(intervals)):
            interval = intervals[policy]
            if interval >= never_inspected_from:
                _add(moments, policy, totals)
                continue
            for metric in range(len(totals)):
                totals[metric] = 0.0
            now, due, progress = 0.0, interval, 0.0
            state = life = repairs = all_repairs = inspections = failures = 0
            # A failure comes when the hazard met since the last one has used up this draw.
            endurance = exponential(random_bits(failure_key, 0))

            while now < end:
                failure = np.inf
                if hazards[state] > 0:
                    wait = max(endurance, 0.0) * mean_lives[state]
                    failure = now + (max(np.ceil(wait), 1.0) if whole_steps else wait)
                stop = min(due, failure, mission)

                threshold = thresholds[state, 0]
                if thresholds.shape[1] > 1:
                    share = uniform(threshold_key, life * len(hazards) + state)
                    threshold = thresholds[state, int(share * thresholds.shape[1])]
                needed = threshold - progress
                row = rate_rows[state]
                change = np.inf
                if row < 0:
                    gained = (stop - now) * rates[state]
                    if state < last_state and gained >= needed - _TIE:
                        change = now + needed / rates[state]
                else:
                    low = _segment_at(now, starts, buckets, buckets_per_unit)
                    high = _segment_at(stop, starts, buckets, buckets_per_unit)
                    before = sums[row, low] + (now - starts[low]) * slopes[row, low]
                    after = sums[row, high] + (stop - starts[high]) * slopes[row, high]
                    gained = after - before
                    if gained >= needed - _TIE:
                        goal = before + needed
                        low = _segment_reaching(goal, sums, row, low, high)
                        change = starts[low] + (goal - sums[row, low]) / slopes[row, low]
                if whole_steps:
                    change = now + np.ceil(change - now - mission * _TIE)
                changes = change < np.inf and not (whole_steps and change >= failure)
                if changes:
                    stop, gained = min(change, stop), needed

                if logging:
                    spans = _write(
                        log, spans, now, stop, RUNNING, state, progress, gained, threshold
                    )
                ran = stop - now
                totals[STATE_TIMES + state] += ran
                endurance -= hazards[state] * (
                    np.floor(ran + mission * _TIE) if whole_steps else ran
                )
                now = stop
                if changes:
                    state, progress = state + 1, 0.0
                    continue
                progress += gained
                if now >= end:
                    break

                if failure <= due:
                    action = CORRECTIVE
                    failures += 1
                    endurance = exponential(random_bits(failure_key, failures))
                else:
                    finish = min(now + durations[INSPECTION], mission)
                    if logging:
                        spans = _write(
                            log, spans, now, finish, INSPECTION, state, progress, 0.0, threshold
                        )
                    totals[COUNTS + INSPECTION] += 1
                    totals[DOWNTIMES + INSPECTION] += finish - now
                    now = finish
                    action = actions[state]
                    missable = component.miss_probability > 0 and state > 0
                    if missable and uniform(miss_key, inspections) < component.miss_probability:
                        action = actions[state - 1]
                    inspections += 1
                    if action == REPAIR and repairs >= component.most_repairs:
                        action = PREVENTIVE

                if action != RUNNING:
                    finish = min(now + durations[action], mission)
                    if logging:
                        spans = _write(
                            log, spans, now, finish, action, state, progress, 0.0, threshold
                        )
                    totals[COUNTS + action] += 1
                    totals[DOWNTIMES + action] += finish - now
                    now = finish
                    if action == REPAIR:
                        done = min(repairs, outcomes.shape[1] - 1)
                        luck = uniform(repair_key, all_repairs)
                        outcome = 0
                        for candidate in range(last_state + 1):
                            outcome += luck >= outcomes[state, done, candidate]
                        if outcome <= last_state:
                            state, progress = outcome, 0.0
                        repairs += 1
                        all_repairs += 1
                    else:
                        state, progress, repairs = 0, 0.0, 0
                        life += 1

                if component.calendar_schedule:
                    due = (np.floor((now + mission * _TIE) / interval) + 1) * interval
                else:
                    due = now + interval

            for cause in range(RUNNING):
                totals[DOWNTIME] += totals[DOWNTIMES + cause]
                totals[COST] += totals[COUNTS + cause] * component.costs[cause]
            totals[COST] += totals[DOWNTIME] * component.downtime_cost
            _add(moments, policy, totals)
            repeats = inspections == 0 and not component.calendar_schedule
            never_inspected_from = interval if repeats else np.nan
    return spans


@njit(inline="always")
def _add(moments: Floats, policy: int, totals: Floats) -> None:
    for metric in range(len(totals)):
        moments[0, policy, metric] += totals[metric]
        moments[1, policy, metric] += totals[metric] * totals[metric]


@njit(error_model="numpy")
def _index_times(own_starts: Floats, mission: float, starts: Floats, buckets: Integers) -> float:
    """Note, for each even bucket of time, the last segment that begins before it."""
    segments = len(own_starts)
    buckets_per_unit = 2 * segments / mission
    for bucket in range(2 * segments + 2):
        buckets[bucket] = 0
    for segment in range(segments):
        starts[segment] = start = own_starts[segment]
        buckets[np.uint32(start * buckets_per_unit) + 1] = segment
    starts[segments] = starts[segments + 1] = np.inf
    latest = buckets[0]
    for bucket in range(2 * segments + 2):
        latest = max(latest, buckets[bucket])
        buckets[bucket] = latest
    return buckets_per_unit


@njit
def _sum_progress(own_rates: Floats, starts: Floats, slopes: Floats, sums: Floats) -> None:
    total = 0.0
    for segment in range(len(own_rates)):
        slope = own_rates[segment]
        slopes[segment], sums[segment] = slope, total
        total += slope * (starts[segment + 1] - starts[segment])


@njit(inline="always")
def _segment_at(time: float, starts: Floats, buckets: Integers, buckets_per_unit: float) -> int:
    segment: int = buckets[np.uint32(time * buckets_per_unit)]
    # One step is common and unpredictable, so it is taken without a branch.
    segment += starts[segment + 1] <= time
    while starts[segment + 1] <= time:
        segment += 1
    return segment


@njit(inline="always")
def _segment_reaching(goal: float, sums: Floats, row: int, low: int, high: int) -> int:
    """The last segment from `low` to `high` that begins at or below `goal`."""
    candidates = high - low + 1
    while candidates > 1:
        half = candidates >> 1
        low += half * (sums[row, np.uint32(low + half)] <= goal)
        candidates -= half
    return low


@njit(inline="always")
def _write(
    log: Floats,
    spans: int,
    start: float,
    end: float,
    activity: int,
    state: int,
    progress: float,
    gained: float,
    threshold: float,
) -> int:
    if spans < len(log):
        log[spans, START], log[spans, END] = start, end
        log[spans, ACTIVITY], log[spans, STATE] = activity, state
        log[spans, PROGRESS_BEFORE] = progress / threshold
        log[spans, PROGRESS_AFTER] = (progress + gained) / threshold
    return spans + 1
