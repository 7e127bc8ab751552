"""The gamma distribution of a stay as tables, which are many times quicker than its functions.

They hold logarithms against the logarithm of the time, so both tails keep their precision. The
rate is 1: one table serves every mean time and failure rate.
"""

import math
from functools import lru_cache

import numpy as np
from scipy.special import gammainc, gammaincc, gammainccinv, gammaincinv, gammaln

from wearwise.arrays import Floats
from wearwise.compiled import step

BELOW, ABOVE, BELOW_SUMMED, ABOVE_SUMMED = range(4)
"""The share of stays below and above a time, and the integral of each from its own end."""

NODES = 768
_FAINTEST, _SHORTEST = 1e-200, 1e-12


@lru_cache(maxsize=256)
def table_of(spread: float) -> tuple[Floats, Floats]:
    """The axis (shape, first logarithm, nodes per unit), and (4, NODES, 2) values and slopes."""
    shape = spread**-2
    first = math.log(max(gammaincinv(shape, _FAINTEST), _SHORTEST))
    logs, gap = np.linspace(first, math.log(gammainccinv(shape, _FAINTEST)), NODES, retstep=True)
    times = np.exp(logs)
    early = times < shape
    tail = np.concatenate([gammainc(shape, times[early]), gammaincc(shape, times[~early])])
    below, above = np.where(early, tail, 1 - tail), np.where(early, 1 - tail, tail)
    moment = np.exp(shape * logs - times - gammaln(shape))  # the time times its density
    below_summed = moment + (times - shape) * below
    short = times < shape / 100  # where that difference would lose its digits
    below_summed[short] = (times * below)[short] - shape * gammainc(shape + 1, times[short])
    values = np.array([below, above, below_summed, moment + (shape - times) * above])
    slopes = np.array([moment, -moment, times * below, -times * above]) / values
    return np.array([shape, first, 1 / gap]), np.stack([np.log(values), slopes * gap], axis=-1)


def tables_of(spreads: Floats) -> tuple[Floats, Floats]:
    """`table_of` each spread, stacked: (spreads, 3) and (spreads, 4, NODES, 2)."""
    axes, tables = np.empty((len(spreads), 3)), np.empty((len(spreads), 4, NODES, 2))
    for index, spread in enumerate(spreads.tolist()):
        axes[index], tables[index] = table_of(spread)
    return axes, tables


def stays_beyond(spread: float, which: int, spent: Floats, efforts: Floats) -> Floats:
    """Stays that have lasted `spent` already, drawn by standard exponential `efforts`.

    Times are multiples of the mean. With `ABOVE_SUMMED`, they count from an arbitrary moment.
    """
    (shape, first, per_unit), table = table_of(spread)
    logs, depths = first + np.arange(NODES) / per_unit, -table[which, :, 0]
    reached = np.interp(np.log((spent * shape).clip(min=_SHORTEST)), logs, depths)
    stays: Floats = np.exp(np.interp(reached + efforts, depths, logs)) / shape
    if which == ABOVE_SUMMED:  # which falls in a straight line before the table begins
        straight = 1 - (1 - spent) * np.exp(-efforts)
        stays = np.where(straight * shape < math.exp(first), straight, stays)
    return np.maximum(stays, spent)


@step
def look_up(axes: Floats, tables: Floats, state: int, which: int, time: float) -> float:
    """One of the four functions at a time above 0, by cubic interpolation."""
    place = (math.log(time) - axes[state, 1]) * axes[state, 2]
    if place <= 0 or place >= NODES - 1:
        node = 0 if place <= 0 else NODES - 1
        beyond = tables[state, which, node, 1] * (place - node)
        if which == ABOVE and node == 0:
            beyond = 0.0
        return math.exp(tables[state, which, node, 0] + beyond)
    node = int(place)
    part = place - node
    value, slope = tables[state, which, node, 0], tables[state, which, node, 1]
    rise, later = tables[state, which, node + 1, 0] - value, tables[state, which, node + 1, 1]
    bend = 3 * rise - 2 * slope - later + part * (slope + later - 2 * rise)
    return math.exp(value + part * (slope + part * bend))
