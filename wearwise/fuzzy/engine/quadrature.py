"""The centroid and bisector of any aggregate, by adaptive Gauss–Lobatto–Kronrod quadrature."""

import math

import numpy as np

from wearwise.arrays import Floats
from wearwise.compiled import helper, kernel
from wearwise.fuzzy.engine.aggregate import STRENGTH, Norms, bends, fired_terms, height_at

# Lobatto's four points and their Kronrod extension. Both include a panel's ends, so neither
# misses a bend close to one.
_NODES = (-1.0, -math.sqrt(2 / 3), -math.sqrt(0.2), 0.0, math.sqrt(0.2), math.sqrt(2 / 3), 1.0)
_KRONROD = tuple(weight / 1470 for weight in (77, 432, 625, 672, 625, 432, 77))
_LOBATTO = (1 / 6, 0.0, 5 / 6, 0.0, 5 / 6, 0.0, 1 / 6)
_TOLERANCE = 1e-10
_FINEST = 2.0**-40
_MOST_PANELS = 2000


@helper
def integrate(
    fired: Floats, norms: Norms, start: float, end: float, tolerance: float
) -> tuple[float, float]:
    """The area between two bends, and its moment about `start`."""
    # The ends are taken from within, since a set may jump there.
    first, last = np.nextafter(start, np.inf), np.nextafter(end, -np.inf)
    area = moment = done = 0.0
    share, panels = 1.0, 0
    while done < 1 and start < end:
        half = share * (end - start) / 2
        centre = done * (end - start) + half
        part = lever = part_error = lever_error = 0.0
        for point in range(7):
            x = start + centre + half * _NODES[point]
            height = half * height_at(fired, norms, first if x < first else last if x > last else x)
            error = (_KRONROD[point] - _LOBATTO[point]) * height
            part += _KRONROD[point] * height
            lever += _KRONROD[point] * height * _NODES[point]
            part_error += error
            lever_error += error * _NODES[point]
        panels += 1
        # A bend can hide from one of the two error estimates, but not from both.
        rough = abs(part_error) + abs(lever_error) > tolerance
        if rough and share > _FINEST and panels < _MOST_PANELS:
            share /= 2
            continue
        area += part
        moment += part * centre + lever * half
        done += share
        while share < 1 and done % (2 * share) == 0:
            share *= 2
    return area, moment


@helper
def tolerance_for(fired: Floats, norms: Norms, points: list[float]) -> float:
    area = 0.0
    for cell in range(len(points) - 1):
        width = points[cell + 1] - points[cell]
        if width > 0:
            area += width * height_at(fired, norms, points[cell] + width / 2)
    return _TOLERANCE * area + 1e-320


@kernel
def centroids(table: Floats, norms: Norms, knots: Floats, strengths: Floats, work: Floats) -> None:
    """The centroids by numerical integration, from `strengths` (terms, rows).

    Leaves each row's area, and its moment about the first knot, in `work[0]` and `work[1]`.
    """
    room = np.empty((len(table), STRENGTH + 1))
    for row in range(work.shape[1]):
        fired = fired_terms(table, strengths, row, room)
        points = bends(fired, norms, knots)
        tolerance = tolerance_for(fired, norms, points)
        work[0, row] = work[1, row] = 0.0
        for cell in range(len(points) - 1):
            area, moment = integrate(fired, norms, points[cell], points[cell + 1], tolerance)
            work[0, row] += area
            work[1, row] += moment + area * (points[cell] - knots[0])


@helper
def _reaching(
    fired: Floats, norms: Norms, points: list[float], wanted: float, tolerance: float
) -> float:
    """The point with the wanted area to its left."""
    for cell in range(len(points) - 1):
        left, right = points[cell], points[cell + 1]
        area = integrate(fired, norms, left, right, tolerance)[0]
        if area >= wanted:
            for _ in range(45):
                middle = (left + right) / 2
                area = integrate(fired, norms, left, middle, tolerance)[0]
                if area < wanted:
                    left, wanted = middle, wanted - area
                else:
                    right = middle
            return left
        wanted -= area
    return points[-1]


@kernel
def bisectors(table: Floats, norms: Norms, knots: Floats, strengths: Floats, found: Floats) -> None:
    """Fill `found` (rows,) with the points that halve the area, from `strengths` (terms, rows)."""
    room = np.empty((len(table), STRENGTH + 1))
    for row in range(len(found)):
        fired = fired_terms(table, strengths, row, room)
        points = bends(fired, norms, knots)
        tolerance = tolerance_for(fired, norms, points)
        half = 0.0
        for cell in range(len(points) - 1):
            half += integrate(fired, norms, points[cell], points[cell + 1], tolerance)[0] / 2
        # Coming from both sides finds the middle of a gap between two equal halves.
        below = _reaching(fired, norms, points, half * (1 - 1e-9), tolerance)
        above = _reaching(fired, norms, points, half * (1 + 1e-9), tolerance)
        found[row] = (below + above) / 2 if half > 0 else np.nan
