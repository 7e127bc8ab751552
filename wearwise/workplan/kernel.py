"""The compiled walk of a fleet through the coming years, from each unit's present state.

It follows the rules of the study's and the asset's own walks, which can only begin with a new
unit. Each state wears at its average pace over the factors.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wearwise.arrays import Floats, Integers
from wearwise.compiled import kernel, step

NOTHING, REPAIR, REPLACE = range(3)
# A year's totals; the lost output is the part of the cost that is priced downtime.
# The spares of each part follow them.
INSPECTIONS, REPAIRS, FAILURES, COST, LOST_OUTPUT, SPARES = range(6)
# The last axis of `Rules.hours` and `Rules.costs`. The repair of each state follows.
TO_INSPECT, TO_REPLACE, AFTER_FAILURE, TO_REPAIR = range(4)
# The rows of a unit's present condition, which has a column for each mode.
_STATE, _LEFT, _ENDURANCE, _AGE, _REPAIRS, _FAILED, _SLOT, _DUE, _WORK, _HOURS, _SEEN = range(11)
_TIE = 1e-9


class Rules(NamedTuple):
    """The modes of one group of units. Times are in the clock's unit; states are padded."""

    stays: Floats
    """(readings, modes, states, quantiles) Equally likely. Infinite in a mode's last state."""
    hazards: Floats
    """(readings, modes, states)"""
    hours: Floats
    """(readings, modes, 3 + states) The length of each outage; `costs` has the same shape."""
    costs: Floats
    outcomes: Floats
    """(readings, modes, states, repair counts, states) Cumulative, as in a `Component`."""
    misses: Floats
    """(readings, modes)"""
    actions: Integers
    """(modes, states)"""
    waits: Floats
    """(modes, states) After that state is reported. Infinite for never."""
    first_waits: Floats
    """(modes,) For a new component. So are the rest of the arrays."""
    most_repairs: Floats
    age_limits: Floats
    hidden_prices: Floats
    """Of the time spent failed unnoticed; below 0 where a failure shows at once."""
    parts: Integers
    on_calendar: bool
    at_once: bool
    stop_hours: float
    stop_cost: float
    downtime_price: float
    slack: float
    shortest_wait: float


class Starts(NamedTuple):
    """Where each unit stands today."""

    lead: Floats
    """(units,) If above 0 the unit is unknown, and began new half this to this long ago."""
    states: Integers
    """(units, modes, draws)"""
    left: Floats
    """(units, modes, draws) The time left in that state."""
    due: Floats
    """(units, modes) From today; below 0 is overdue. So are `ages` and `repairs`."""
    ages: Floats
    repairs: Floats


@kernel
def walk(
    rules: Rules, starts: Starts, chosen: NDArray[np.bool_], year: float, seed: int, totals: Floats
) -> None:
    """Add the work of the `chosen` (histories, units) to `totals` (histories, years, columns)."""
    end = year * totals.shape[1]
    np.random.seed(seed)  # numba's own generator, one for each thread
    unit = np.zeros((_SEEN + 1, len(rules.parts)))
    for history in range(len(totals)):
        reading = history % len(rules.stays)
        for index in range(len(starts.lead)):
            now = _begin(rules, reading, starts, index, unit) if chosen[history, index] else end
            while now < end:
                now = _step(rules, reading, unit, now, year, end, totals[history])


@step
def _begin(rules: Rules, reading: int, starts: Starts, index: int, unit: Floats) -> float:
    now: float = -starts.lead[index] * (0.5 + 0.5 * np.random.random())
    for mode in range(len(rules.parts)):
        _renew(rules, reading, unit, mode)
        if now < 0:
            wait = rules.first_waits[mode]
            _plan(rules, unit, mode, now + wait, wait, now)
            continue
        draw = np.random.randint(starts.states.shape[2])
        unit[_STATE, mode] = starts.states[index, mode, draw]
        unit[_LEFT, mode] = starts.left[index, mode, draw]
        unit[_AGE, mode], unit[_REPAIRS, mode] = (
            starts.ages[index, mode],
            starts.repairs[index, mode],
        )
        unit[_SLOT, mode] = starts.due[index, mode]
        unit[_DUE, mode] = max(starts.due[index, mode], 0.0)
    return now


@step
def _step(
    rules: Rules, reading: int, unit: Floats, now: float, year: float, end: float, totals: Floats
) -> float:
    """Run to the next event and deal with it. Gives the time at which the unit runs again."""
    wait, first, kind = end - now, -1, -1
    for mode in range(len(rules.parts)):
        hazard = rules.hazards[reading, mode, int(unit[_STATE, mode])]
        working = unit[_FAILED, mode] == 0
        if working and unit[_LEFT, mode] < wait:
            wait, first, kind = unit[_LEFT, mode], mode, _STATE
        if working and unit[_ENDURANCE, mode] < wait * hazard:
            wait, first, kind = unit[_ENDURANCE, mode] / hazard, mode, _FAILED
        if rules.age_limits[mode] - unit[_AGE, mode] < wait:
            wait, first, kind = max(rules.age_limits[mode] - unit[_AGE, mode], 0.0), mode, _AGE
    for mode in range(len(rules.parts)):
        if unit[_DUE, mode] - now < wait * (1 - _TIE):
            wait, first, kind = max(unit[_DUE, mode] - now, 0.0), mode, _DUE
    for mode in range(len(rules.parts)):
        unit[_AGE, mode] += wait
        unit[_LEFT, mode] -= wait
        unit[_ENDURANCE, mode] -= wait * rules.hazards[reading, mode, int(unit[_STATE, mode])]
        if unit[_FAILED, mode]:
            _spread(totals, now, now + wait, year, rules.hidden_prices[mode])
    now += wait
    if first < 0:
        return end
    if kind == _STATE:
        _enter(rules, reading, unit, first, int(unit[_STATE, first]) + 1)
        return now
    if kind == _FAILED:
        _add(totals, now, year, FAILURES, 1.0)
        unit[_FAILED, first] = 1
        if rules.hidden_prices[first] >= 0:
            return now
    return _outage(rules, reading, unit, now, year, first, kind == _DUE, totals)


@step
def _outage(
    rules: Rules,
    reading: int,
    unit: Floats,
    now: float,
    year: float,
    first: int,
    planned: bool,
    totals: Floats,
) -> float:
    """A planned stop, or else the replacement that the mode `first` needs."""
    modes = len(rules.parts)
    cost, hours = (rules.stop_cost, rules.stop_hours) if planned else (0.0, 0.0)
    slot = max(unit[_SLOT, first], now)
    for mode in range(modes):
        unit[_WORK, mode], unit[_HOURS, mode], unit[_SEEN, mode] = NOTHING, 0.0, -1
    if not planned:
        unit[_WORK, first] = REPLACE
    for mode in range(modes if planned else 0):
        if unit[_SLOT, mode] <= slot + _TIE * year:
            _inspect(rules, reading, unit, mode)
            cost += rules.costs[reading, mode, TO_INSPECT]
            unit[_HOURS, rules.parts[mode]] += rules.hours[reading, mode, TO_INSPECT]
    _add(totals, now, year, INSPECTIONS, 1.0 if planned else 0.0)
    for action in (REPLACE, REPAIR):  # a part that is replaced needs no repair
        for mode in range(modes):
            if unit[_WORK, mode] == action:
                job = _act(rules, reading, unit, mode)
                cost += rules.costs[reading, mode, job]
                unit[_HOURS, rules.parts[mode]] += rules.hours[reading, mode, job]
                _add(
                    totals,
                    now,
                    year,
                    REPAIRS if action == REPAIR else SPARES + rules.parts[mode],
                    1.0,
                )
    longest = in_turn = 0.0
    for part in range(modes):
        longest, in_turn = max(longest, unit[_HOURS, part]), in_turn + unit[_HOURS, part]
    hours += longest if rules.at_once else in_turn
    _add(totals, now, year, COST, cost + hours * rules.downtime_price)
    _add(totals, now, year, LOST_OUTPUT, hours * rules.downtime_price)
    _plan_after(rules, unit, now + hours, slot if planned else now, planned)
    return now + hours


@step
def _inspect(rules: Rules, reading: int, unit: Floats, mode: int) -> None:
    seen = int(unit[_STATE, mode])
    if seen > 0 and np.random.random() < rules.misses[reading, mode]:
        seen -= 1
    action = rules.actions[mode, seen]
    worn_out = action == REPAIR and unit[_REPAIRS, mode] >= rules.most_repairs[mode]
    unit[_SEEN, mode] = seen
    unit[_WORK, mode] = REPLACE if worn_out or unit[_FAILED, mode] else action


@step
def _act(rules: Rules, reading: int, unit: Floats, mode: int) -> int:
    """Do the mode's work, and give its place in `Rules.costs`."""
    if unit[_WORK, mode] == REPLACE:
        job = AFTER_FAILURE if unit[_FAILED, mode] else TO_REPLACE
        for other in range(len(rules.parts)):
            if rules.parts[other] == rules.parts[mode]:
                _renew(rules, reading, unit, other)
        return job
    done = min(int(unit[_REPAIRS, mode]), rules.outcomes.shape[3] - 1)
    state, share = int(unit[_STATE, mode]), np.random.random()
    for outcome in range(rules.outcomes.shape[4]):
        if share < rules.outcomes[reading, mode, state, done, outcome]:
            _enter(rules, reading, unit, mode, outcome)
            break
    unit[_REPAIRS, mode] += 1
    return TO_REPAIR + int(unit[_SEEN, mode])


@step
def _plan_after(rules: Rules, unit: Floats, now: float, kept: float, planned: bool) -> None:
    """The next inspections, after an outage that ends `now` and took the slots up to `kept`."""
    common_slip = np.random.random()  # the modes of one stop come early or late together
    for mode in range(len(rules.parts)):
        seen = int(unit[_SEEN, mode])
        wait = rules.first_waits[mode] if seen < 0 else rules.waits[mode, seen]
        behind = max(now, kept) - unit[_SLOT, mode]
        if not rules.on_calendar:
            _plan(rules, unit, mode, now + wait, wait, now)
        elif wait < np.inf and behind >= -_TIE * wait and (planned or unit[_DUE, mode] <= now):
            unit[_SLOT, mode] += wait * (math.floor(behind / wait + _TIE) + 1)
            slip = (2 * common_slip - 1) * rules.slack * rules.shortest_wait
            unit[_DUE, mode] = max(unit[_SLOT, mode] + slip, now)


@step
def _plan(rules: Rules, unit: Floats, mode: int, slot: float, wait: float, now: float) -> None:
    slip = (2 * np.random.random() - 1) * rules.slack * wait if wait < np.inf else 0.0
    unit[_SLOT, mode], unit[_DUE, mode] = slot, max(slot + slip, now)


@step
def _renew(rules: Rules, reading: int, unit: Floats, mode: int) -> None:
    unit[_AGE, mode] = unit[_REPAIRS, mode] = unit[_FAILED, mode] = 0
    unit[_WORK, mode], unit[_SEEN, mode] = NOTHING, -1
    unit[_ENDURANCE, mode] = np.random.exponential(1.0)
    _enter(rules, reading, unit, mode, 0)


@step
def _enter(rules: Rules, reading: int, unit: Floats, mode: int, state: int) -> None:
    quantile = np.random.randint(rules.stays.shape[3])
    unit[_STATE, mode], unit[_LEFT, mode] = state, rules.stays[reading, mode, state, quantile]


@step
def _add(totals: Floats, now: float, year: float, column: int, amount: float) -> None:
    if 0 <= now < year * len(totals):
        totals[int(now / year), column] += amount


@step
def _spread(totals: Floats, start: float, end: float, year: float, price: float) -> None:
    for index in range(len(totals)):
        inside = min(end, (index + 1) * year) - max(start, index * year)
        totals[index, COST] += max(inside, 0.0) * price
        totals[index, LOST_OUTPUT] += max(inside, 0.0) * price
