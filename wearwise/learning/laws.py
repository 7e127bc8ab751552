"""One stay in one state, as the kernel needs it: its tails, and what outlasts wear and failure.

An age that is passed to a tail is in units of the gamma distribution's own rate.
"""

import math
from typing import NamedTuple

from wearwise.arrays import Floats
from wearwise.compiled import step
from wearwise.learning.gamma import ABOVE, ABOVE_SUMMED, BELOW, BELOW_SUMMED, look_up

_FAINT_RATE = 1e-4


class Laws(NamedTuple):
    """A model of wear, in as many cases as there are groups and speeds."""

    times: Floats
    """(cases, states but the last) The mean stays."""
    rates: Floats
    axes: Floats
    tables: Floats
    miss: float
    outcomes: Floats


@step
def tail_at(laws: Laws, state: int, age: float) -> float:
    """The share of stays that have ended, less 1 from the mean onwards."""
    if age <= 0:
        return 0.0
    if age < laws.axes[state, 0]:
        return look_up(laws.axes, laws.tables, state, BELOW, age)
    return -look_up(laws.axes, laws.tables, state, ABOVE, age)


@step
def summed_tail_at(laws: Laws, state: int, age: float) -> float:
    """The integral of the share that have ended, less the age beyond the mean."""
    if age <= 0 or age == math.inf:
        return 0.0
    which = BELOW_SUMMED if age < laws.axes[state, 0] else ABOVE_SUMMED
    return look_up(laws.axes, laws.tables, state, which, age)


@step
def remaining_of(laws: Laws, case: int, state: int, start: float, end: float, now: float) -> float:
    """What is still in the state, and has not failed, of an entry with a weight of 1."""
    rate, age = laws.rates[state], max(now - end, 0.0)
    if state == len(laws.rates) - 1:
        width = -math.expm1(rate * (start - end)) / rate if rate > 0 else end - start
        return math.exp(-rate * age) * (1.0 if start == end else width)
    if start == end:
        speed = laws.axes[state, 0] / laws.times[case, state]
        return math.exp(-rate * age) * _staying(laws, state, speed * age)
    older = 0.0 if start == -math.inf else _time_to_come(laws, case, state, now - start)
    return max(_time_to_come(laws, case, state, age) - older, 0.0)


@step
def _staying(laws: Laws, state: int, age: float) -> float:
    return 1.0 if age <= 0 else look_up(laws.axes, laws.tables, state, ABOVE, age)


@step
def _time_to_come(laws: Laws, case: int, state: int, age: float) -> float:
    """The mean time that a stay runs beyond this age, before it ends in wear or a failure."""
    shape, mean, own = laws.axes[state, 0], laws.times[case, state], laws.rates[state]
    # The closed form divides by the rate, so a faint one is interpolated between 0 and this.
    speed, rate = shape / mean, max(own, _FAINT_RATE / mean)
    failing = unfailing = 0.0
    if own > 0:
        worn = math.exp(-shape * math.log1p(rate / speed))
        worn *= _staying(laws, state, (speed + rate) * age)
        failing = (math.exp(-rate * age) * _staying(laws, state, speed * age) - worn) / rate
    if own < rate:
        unfailing = (
            summed_tail_at(laws, state, speed * age) + max(shape - speed * age, 0.0)
        ) / speed
    return float(own / rate * failing + (1 - own / rate) * unfailing)
