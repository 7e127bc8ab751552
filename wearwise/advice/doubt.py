"""The expert's doubt about each answer, with the declared defaults where none is stated.

A range, stated or default, holds nine chances in ten. The answer itself is the median.
"""

import math

import numpy as np
from scipy.special import ndtri

from wearwise.arrays import Floats
from wearwise.study.schema import FuzzySet, LinearSet, State, Study
from wearwise.study.systems import shape_of

RATE_FACTOR = 3
"""A failure rate may be this many times lower or higher."""
ODDS_FACTOR = 2
"""Likewise the odds that a repair helps, and those that an inspection misses a state."""
TIME_DOUBT = 0.2
"""A transition time may be this share longer, or as much shorter, however narrow its set is."""
OUTAGE_DOUBT = 0.25
"""Likewise a duration or a cost."""
RANGE_SHIFT = 0.1
"""A factor's values may lie lower or higher by this share of its range."""

_STATED_SPREAD_FACTOR, _ASSUMED_SPREAD_FACTOR = 1.3, 2
_END_OF_RANGE = float(ndtri(0.95))
# Sets may reach down to no time at all, which no simulation can follow.
_LEAST_MULTIPLE = 0.1
_POINTS = 1024


def reach(shares: Floats) -> Floats:
    """How far into its range each quantile lies: -1 at 5 %, 0 at the answer, 1 at 95 %."""
    return np.asarray(ndtri(shares) / _END_OF_RANGE)


def doubted(
    value: float, low: float | None, high: float | None, factor: float, shares: Floats
) -> Floats:
    """The quantiles of a number, lognormal on each side. `factor` gives an end not stated."""
    low = value / factor if low is None else low
    high = value * factor if high is None else high
    depths = reach(shares)
    ends = np.where(depths < 0, low, high)
    linear = (value + abs(depths) * (ends - value)).clip(min=0)
    if value == 0:
        return linear
    return np.where(ends > 0, value * (ends / value) ** abs(depths), linear)


def time_multiples(fuzzy_set: FuzzySet, limits: tuple[float, float], shares: Floats) -> Floats:
    """The quantiles of a typical time as multiples of the answer, with its set as the density."""
    least = doubted(1, None, None, 1 + TIME_DOUBT, shares)
    times, weights = _density(fuzzy_set, limits)
    below = np.cumsum(weights) - weights / 2
    own = np.interp(shares, below, times / (times @ weights)).clip(min=_LEAST_MULTIPLE)
    return np.asarray(np.where(shares < 0.5, np.minimum(own, least), np.maximum(own, least)))


def learnt_time_factor(study: Study, state: State) -> float | None:
    """How many times shorter or longer the state may last, if records settled its present times."""
    times = tuple(study.ageing.sets[r.then] for r in study.ageing.rules if r.state == state.name)
    return (
        state.learnt.time_factor if state.learnt and state.learnt.adopted_times == times else None
    )


def spread_factor(state: State) -> float:
    """The state's spread may be this many times smaller or larger."""
    return _ASSUMED_SPREAD_FACTOR if state.spread is None else _STATED_SPREAD_FACTOR


def width_of(fuzzy_set: FuzzySet, limits: tuple[float, float]) -> float:
    """The coefficient of variation of a time set, read as a density."""
    times, weights = _density(fuzzy_set, limits)
    mean = float(times @ weights)
    return math.sqrt((times - mean) ** 2 @ weights) / mean


def _density(fuzzy_set: FuzzySet, limits: tuple[float, float]) -> tuple[Floats, Floats]:
    """Times and their weights. An exact or linear answer has one, which stands for any."""
    if not isinstance(fuzzy_set, LinearSet):
        shape = shape_of(fuzzy_set)
        low, high = np.clip(shape.cut(0.001), max(limits[0], 0), limits[1])
        times = low + (high - low) * (np.arange(_POINTS) + 0.5) / _POINTS
        if high > low and (weights := shape.membership(times)).any():
            return times, weights / weights.sum()
    return np.ones(1), np.ones(1)
