"""The 90 % interval of one of a fit's numbers.

An end is where the best fit with the number held there is 1.35 below the best of all (the profile
likelihood). So an interval follows evidence that is skewed, or that bounds one side only.
"""

import math

import numpy as np

from wearwise.learning.fitting import Fit, Problem
from wearwise.learning.kernel import Grid
from wearwise.learning.prior import END_OF_RANGE

_FLAT = 0.02
"""A loss of log-likelihood that tells nothing."""


def interval(problem: Problem, fit: Fit, index: int) -> list[float | None]:
    """One number's estimate, low end and high end. None is what the records leave open."""
    logs = np.array(fit.logs)
    value: float | None = float(problem.values(logs)[index])
    if not problem.free[index]:
        return [problem.spread] * 3
    ends: list[float | None] = []
    flat, grid = [], problem.likelihood.grid(problem.wear(logs))
    for side in (-1, 1):
        logs[index], drop = _end(problem, fit, index, side, grid)
        ends.append(float(problem.values(logs)[index]) if drop is None else None)
        flat.append(drop is not None and drop < _FLAT)
    is_time, is_rate = index < problem.stays, index >= 2 * problem.stays
    if problem.prior or (not is_time and not is_rate and ends != [None, None]):
        edges = np.exp([problem.lows[index], problem.highs[index]]).tolist()
        return [value, *(end or edge for end, edge in zip(ends, edges, strict=True))]
    if is_rate and flat[0]:
        value = 0.0
    if ends == [None, None] or flat[1] or (is_time and flat[0]):
        value = None
    return [value, 0.0 if ends[0] is None and ends[1] is not None else ends[0], ends[1]]


def _end(
    problem: Problem, fit: Fit, index: int, side: int, grid: Grid
) -> tuple[float, float | None]:
    """Where the interval ends. If that is the edge of the search, also the loss there."""
    best, scales = np.array(fit.logs), np.array(fit.scales)
    others = problem.free.copy()
    others[index] = False
    room = abs((problem.highs if side > 0 else problem.lows)[index] - best[index])
    along = np.array(fit.covariance[index])
    inner, inside, outer = (0.0, 0.0), best, None
    distance = END_OF_RANGE * math.sqrt(along[index])
    for _ in range(12):
        distance = min(distance, room)
        ahead = side * (distance - inner[0]) * along / along[index]
        starts = np.where(
            others, [(inside + ahead).clip(problem.lows, problem.highs), inside], inside
        )
        starts[:, index] = best[index] + side * distance
        start = min(starts, key=lambda each: problem.loss(each, grid))
        point, loss = problem.minimise(start, others, scales, grid, 0.1)
        score = math.sqrt(2 * max(loss - fit.loss, 0))
        if abs(score - END_OF_RANGE) < 0.04:
            return best[index] + side * min(distance * END_OF_RANGE / score, room), None
        if score > END_OF_RANGE:
            outer = distance, score
        elif distance >= room:
            return start[index], score**2 / 2
        else:
            inner, inside = (distance, score), point
        if outer is None:
            distance *= END_OF_RANGE / max(score, END_OF_RANGE / 4)
        else:
            part = (END_OF_RANGE - inner[1]) / (outer[1] - inner[1])
            distance = inner[0] + min(max(part, 0.2), 0.95) * (outer[0] - inner[0])
    return best[index] + side * min(distance, room), None
