"""Where an aggregate is highest."""

import numpy as np

from wearwise.arrays import Floats
from wearwise.compiled import helper, kernel
from wearwise.fuzzy.engine.aggregate import STRENGTH, Norms, bends, fired_terms, height_at
from wearwise.fuzzy.formulas import MAX

MEAN, SMALLEST, LARGEST = range(3)
_TIE = 1e-13
"""Heights this close, relatively, are equal."""
_POINT = 1e-6
"""A top narrower than this share of the range is a point: ties give every peak some width."""


@helper
def _summit(fired: Floats, norms: Norms, start: float, end: float) -> float:
    """Where the aggregate is highest between two bends."""
    best = start if height_at(fired, norms, start) >= height_at(fired, norms, end) else end
    if norms[1] == MAX:
        return best  # Each set is monotone here.
    for _ in range(80):
        left, right = start + (end - start) / 3, end - (end - start) / 3
        if height_at(fired, norms, left) < height_at(fired, norms, right):
            start = left
        else:
            end = right
    higher = height_at(fired, norms, start) > height_at(fired, norms, best) * (1 + _TIE)
    return start if higher else best


@helper
def _edge(fired: Floats, norms: Norms, inside: float, outside: float, level: float) -> float:
    """How far towards `outside` the aggregate stays at the level."""
    for _ in range(52):
        middle = (inside + outside) / 2
        if middle == inside:
            break
        if height_at(fired, norms, middle) >= level:
            inside = middle
        else:
            outside = middle
    return inside


@kernel
def maxima(table: Floats, norms: Norms, knots: Floats, strengths: Floats, found: Floats) -> None:
    """Fill the rows `MEAN`, `SMALLEST` and `LARGEST` of `found`.

    The mean is by length over the flat tops, or, where there are none, over the peaks.
    """
    room = np.empty((len(table), STRENGTH + 1))
    point = _POINT * (knots[-1] - knots[0])
    for row in range(found.shape[1]):
        fired = fired_terms(table, strengths, row, room)
        points = bends(fired, norms, knots)
        summits = np.empty(len(points) - 1)
        level = 0.0
        for cell in range(len(summits)):
            summits[cell] = _summit(fired, norms, points[cell], points[cell + 1])
            level = max(level, height_at(fired, norms, summits[cell]) * (1 - _TIE))

        length = moment = peaks = peak_sum = 0.0
        smallest = largest = np.nan
        for cell in range(len(summits) if level > 0 else 0):
            start, end = points[cell], points[cell + 1]
            # Two sets may reach the top at opposite ends of a cell, with a dip between them.
            covered = -np.inf
            for summit in (start, summits[cell], end):
                if summit <= covered or height_at(fired, norms, summit) < level:
                    continue
                left = _edge(fired, norms, summit, max(start, covered), level)
                right = _edge(fired, norms, summit, end, level)
                covered = right
                if right - left > point:
                    length += right - left
                    moment += (right - left) * (left + right) / 2
                else:
                    left = right = summit
                    if not summit - largest <= point:
                        peaks += 1
                        peak_sum += summit
                smallest = smallest if smallest < left else left
                largest = largest if largest > right else right
        found[MEAN, row] = moment / length if length else peak_sum / peaks
        found[SMALLEST, row], found[LARGEST, row] = smallest, largest
