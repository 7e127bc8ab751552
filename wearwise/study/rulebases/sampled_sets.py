"""Recovers a set's shape from its samples, which are all that scikit-fuzzy keeps of it."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, product

import numpy as np

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.fuzzy import Gaussian, Shape, Trapezoid, Triangle

# How far a shape may miss a sample. Enough for samples in single precision.
TOLERANCE = 1e-6
# Corners closer than this share of the range are one corner.
RESOLUTION = 2e-9


def shape_through(xs: Floats, degrees: Floats, expected: Iterable[Shape] = ()) -> Shape | None:
    """A triangle, trapezoid or Gaussian that passes through every sample, or None.

    `xs` rises, and `degrees` has the same length. The `expected` shapes are tried first.
    """
    candidates = chain(expected, _polygons(xs, degrees), _gaussians(xs, degrees))
    return next((s for s in candidates if abs(s.membership(xs) - degrees).max() <= TOLERANCE), None)


def gap_between_samples(shape: Shape, xs: Floats, degrees: Floats) -> float:
    """How far the shape departs from the straight lines that scikit-fuzzy draws between samples."""
    wide = np.diff(xs) > RESOLUTION * (xs[-1] - xs[0])  # the others are vertical edges
    corners = [x for x in shape.landmarks if xs[0] < x < xs[-1]]
    between = np.array([*((xs[:-1] + xs[1:]) / 2)[wide], *corners])
    return float(abs(shape.membership(between) - np.interp(between, xs, degrees)).max())


def _polygons(xs: Floats, degrees: Floats) -> Iterator[Shape]:
    low, high = float(xs[0]), float(xs[-1])
    rising = _rising_sides(xs, degrees)
    falling = [(-top, -foot) for foot, top in _rising_sides(-xs[::-1], degrees[::-1])]
    # A side that is never seen lies outside the range, or on its end.
    unseen: list[tuple[float, ...]] = [()]
    for left, right in product(rising or unseen, falling or unseen):
        left = left or (min([low, *right]),) * 2
        right = right or (max([high, *left]),) * 2
        first, left_top, right_top, last = (_tidy(corner, xs) for corner in (*left, *right))
        with suppress(InputError):  # the corners are out of order
            if abs(right_top - left_top) <= TOLERANCE * min(left_top - first, last - right_top):
                yield Triangle(first, left_top, last)
            yield Trapezoid(first, left_top, right_top, last)


def _rising_sides(xs: Floats, degrees: Floats) -> list[tuple[float, float]]:
    """Each possible foot and top. A corner between two samples bends the first or the last step."""
    steps = np.flatnonzero(np.diff(degrees) > TOLERANCE)
    if not len(steps):
        return []
    sides = []
    for start, end in product((steps[0], steps[0] + 1), (steps[-1] + 1, steps[-1])):
        if start < end and degrees[end] > degrees[start]:
            width = (xs[end] - xs[start]) / (degrees[end] - degrees[start])
            foot = xs[start] - degrees[start] * width
            is_vertical = width <= RESOLUTION * (xs[-1] - xs[0])
            sides.append((xs[end], xs[end]) if is_vertical else (foot, foot + width))
    return sides


def _gaussians(xs: Floats, degrees: Floats) -> Iterator[Shape]:
    """A Gaussian's logarithm is a parabola."""
    seen = degrees > TOLERANCE
    if seen.sum() >= 3:
        centre = xs[seen].mean()
        curve, slope, _ = np.polyfit(xs[seen] - centre, np.log(degrees[seen]), 2, w=degrees[seen])
        if curve < 0:
            mean, sd = centre - slope / (2 * curve), math.sqrt(-0.5 / curve)
            yield Gaussian(_tidy(mean, xs), float(f"{sd:.10g}"))


def _tidy(value: float, xs: Floats) -> float:
    """The number without its rounding error: an end of the range if it is at one."""
    span = xs[-1] - xs[0]
    nearest = xs[abs(xs - value).argmin()]
    if abs(nearest - value) <= 1e-11 * span and nearest in (xs[0], xs[-1]):
        return float(nearest)
    return round(float(value), 10 - math.ceil(math.log10(span))) + 0.0
