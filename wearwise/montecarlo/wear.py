"""One way of wearing out, as steps that any walk can take: age, fail, inspect, repair, renew.

Each step changes a `WEAR` record in place. Times are in the clock's unit.
"""

from typing import Any

import numpy as np

from wearwise.compiled import local_record, step
from wearwise.montecarlo.component import PREVENTIVE, REPAIR, TIE, Component
from wearwise.montecarlo.course import Course, progress_between
from wearwise.montecarlo.streams import (
    FAILURES,
    MISSES,
    REPAIRS,
    THRESHOLDS,
    exponential,
    random_bits,
    stratified,
    stream_key,
    uniform,
)

Wear = Any
"""A record of the type `WEAR`."""

WEAR = np.dtype(
    [
        ("state", np.int64),
        ("hazard", np.float64),  # this and the next two are the state's, kept at hand
        ("mean_life", np.float64),
        ("rate_row", np.int64),
        ("progress", np.float64),
        ("threshold", np.float64),  # the progress that ends the state
        ("endurance", np.float64),  # a failure comes when the hazard met has used this up
        ("repairs", np.int64),  # of this component
        ("age", np.float64),  # how long this component has run
        ("reported", np.int64),  # the state that the last inspection saw
        # These count through the history, and so number the draws of their streams.
        ("lives", np.int64),
        ("all_repairs", np.int64),
        ("inspections", np.int64),
        ("failures", np.int64),
        ("failure_key", np.uint64),
        ("repair_key", np.uint64),
        ("miss_key", np.uint64),
        ("threshold_key", np.uint64),
        ("turn", np.uint64),  # this history's place among its stratified set
    ]
)
new_wear = local_record(WEAR)


@step
def choose_streams(wear: Wear, seed: int, history: int) -> None:
    wear.failure_key = stream_key(seed, history, FAILURES)
    wear.repair_key = stream_key(seed, history, REPAIRS)
    wear.miss_key = stream_key(seed, history, MISSES)
    wear.threshold_key = stream_key(seed, history, THRESHOLDS)


@step
def choose_stratum(wear: Wear, place: int, strata: int) -> None:
    wear.turn = np.uint64(place) * (np.uint64(2**64 - 1) // np.uint64(strata))


@step
def install(component: Component, wear: Wear) -> None:
    """Begin the history again, with a new component and the same random numbers."""
    wear.lives = wear.repairs = wear.all_repairs = wear.inspections = wear.failures = 0
    wear.endurance = exponential(random_bits(wear.failure_key, 0))
    wear.age = 0.0
    _draw_for_life(component, wear)
    begin_state(component, wear, 0)


@step
def begin_state(component: Component, wear: Wear, state: int) -> None:
    states, quantiles = component.thresholds.shape
    own = np.uint32(state)  # unsigned, which spares a test for a negative index
    wear.state, wear.progress, wear.threshold = state, 0.0, component.thresholds[own, 0]
    wear.hazard, wear.rate_row = component.hazards[own], component.rate_rows[own]
    wear.mean_life = 1 / wear.hazard
    if quantiles > 1:
        # A state begins at most once between two repairs, so their count tells its draws apart.
        draw = wear.lives * states + state + (component.redrawn[state] * wear.repairs << 40)
        quantile = np.uint32(_share(component, wear, wear.threshold_key, draw) * quantiles)
        wear.threshold = component.thresholds[state, quantile]


@step
def next_failure(component: Component, wear: Wear, now: float) -> float:
    """When the component fails if it keeps running in its present state."""
    if wear.hazard <= 0:
        return np.inf
    wait: float = max(wear.endurance, 0.0) * wear.mean_life
    return now + (max(np.ceil(wait), 1.0) if component.counts_operations else wait)


@step
def next_change(
    component: Component,
    wear: Wear,
    course: Course,
    buckets_per_unit: float,
    now: float,
    stop: float,
) -> tuple[float, float]:
    """The progress from `now` to `stop`, and when the state ends (infinity if later)."""
    state, needed = np.uint32(wear.state), wear.threshold - wear.progress
    row = wear.rate_row
    if row >= 0:
        gained, change = progress_between(
            course, buckets_per_unit, np.uint32(row), now, stop, needed
        )
    else:
        gained, change = (stop - now) * component.rates[state], np.inf
        if state < len(component.rates) - 1 and gained >= needed - TIE:
            change = now + needed / component.rates[state]
    if component.counts_operations:
        change = now + np.ceil(change - now - component.mission * TIE)
    return gained, change


@step
def endure(component: Component, wear: Wear, ran: float) -> None:
    """Meet the present state's hazard for this long."""
    if component.counts_operations:
        ran = np.floor(ran + component.mission * TIE)
    wear.endurance -= wear.hazard * ran
    wear.age += ran


@step
def fail(wear: Wear) -> None:
    wear.failures += 1
    wear.endurance = exponential(random_bits(wear.failure_key, wear.failures))


@step
def inspect(component: Component, wear: Wear) -> int:
    """The action that an inspection calls for: REPAIR, PREVENTIVE, or RUNNING for none."""
    reported = wear.state
    missable = component.miss_probability > 0 and reported > 0
    if missable and uniform(wear.miss_key, wear.inspections) < component.miss_probability:
        reported -= 1
    wear.inspections += 1
    wear.reported = reported
    action: int = component.actions[np.uint32(reported)]
    return PREVENTIVE if action == REPAIR and wear.repairs >= component.most_repairs else action


@step
def repair(component: Component, wear: Wear) -> None:
    states, counts, _ = component.outcomes.shape
    state, done = np.uint32(wear.state), np.uint32(min(wear.repairs, counts - 1))
    draw = wear.lives + (wear.repairs << 40) if component.strata > 1 else wear.all_repairs
    share = _share(component, wear, wear.repair_key, draw)
    outcome = 0
    for candidate in range(states):
        outcome += share >= component.outcomes[state, done, candidate]
    wear.repairs += 1
    wear.all_repairs += 1
    if outcome < states:
        begin_state(component, wear, outcome)


@step
def renew(component: Component, wear: Wear) -> None:
    wear.lives += 1
    wear.repairs, wear.age = 0, 0.0
    _draw_for_life(component, wear)
    begin_state(component, wear, 0)


@step
def _draw_for_life(component: Component, wear: Wear) -> None:
    """Stratified lives each get a new endurance, so that the nth is alike at every interval."""
    if component.strata > 1:
        wear.endurance = -np.log(_share(component, wear, wear.failure_key, wear.lives))


@step
def _share(component: Component, wear: Wear, key: np.uint64, counter: int) -> float:
    """A uniform draw: with one stratum, just that of `uniform`."""
    return stratified(key, counter, wear.turn, component.strata)
