"""Centroids and maxima from a fixed set of strips: close to exact, and many times quicker."""

from typing import NamedTuple

import numpy as np

from wearwise.arrays import Floats
from wearwise.compiled import kernel, step
from wearwise.fuzzy.engine.aggregate import Norms
from wearwise.fuzzy.engine.terms import Term
from wearwise.fuzzy.formulas import s_norm, t_norm
from wearwise.fuzzy.shapes import knots_of

_LANES = 8
_TIE = 1e-13
# A knot is a strip of next to no width. It counts only where a peak stands on it alone.
_KNOT_WIDTH = 1e-9


class Strips(NamedTuple):
    """Their number is a multiple of `_LANES`."""

    middles: Floats
    """(strips,)"""
    widths: Floats
    degrees: Floats
    """(terms, strips) Of membership, at the middles."""


def cut_into_strips(
    terms: tuple[Term, ...], low: float, high: float, count: int, with_knots: bool
) -> Strips:
    """About `count` strips. None crosses a knot, and they are narrow where the sets are."""
    shapes = {shape for shape, _ in terms}
    knots = knots_of(list(shapes), low, high)
    lengths, centres = np.diff(knots), (knots[:-1] + knots[1:]) / 2
    fineness = np.full(len(lengths), 1 / (high - low))
    for shape in shapes:
        start, end = np.clip(shape.cut(0.01), low, high)
        if end > start:
            within = (start <= centres) & (centres <= end)
            fineness = np.maximum(fineness, within / (end - start))
    counts = np.ceil(count * lengths * fineness / (lengths @ fineness)).astype(int)
    widths = np.repeat(lengths / counts, counts)
    middles = low + np.cumsum(widths) - widths / 2
    if with_knots:
        middles = np.append(middles, knots)
        widths = np.append(widths, np.full(len(knots), _KNOT_WIDTH * (high - low)))
    degrees = np.array([abs(negated - shape.membership(middles)) for shape, negated in terms])
    spare = (0, -len(middles) % _LANES)
    return Strips(np.pad(middles, spare), np.pad(widths, spare), np.pad(degrees, ((0, 0), spare)))


@kernel
def balance(strips: Strips, norms: Norms, top_only: bool, strengths: Floats, found: Floats) -> None:
    """Fill `found` (rows,) with the centroid, or the mean of maxima, of `strengths` (terms, rows).

    nan where nothing fires.
    """
    heights, sums = np.empty(len(strips.middles)), np.empty((2, _LANES))
    for row in range(len(found)):
        _aggregate(strips.degrees, norms, strengths, row, heights)
        if top_only:
            _keep_top(heights)
        found[row] = _centroid(strips.middles, strips.widths, heights, sums)


@step
def _aggregate(degrees: Floats, norms: Norms, strengths: Floats, row: int, heights: Floats) -> None:
    implication, aggregation = norms
    for at in range(len(heights)):
        heights[at] = 0.0
    for term in range(len(degrees)):
        strength = strengths[term, row]
        if strength > 0:
            for at in range(len(heights)):
                implied = t_norm(implication, strength, degrees[term, at])
                heights[at] = s_norm(aggregation, heights[at], implied)


@step
def _keep_top(heights: Floats) -> None:
    # Heights are not negative, so their bits order them too, and whole numbers compare quicker.
    bits, top = heights.view(np.int64), 0
    for at in range(len(bits)):
        top = max(top, bits[at])
    level = np.int64(top).view(np.float64) * (1 - _TIE)
    for at in range(len(heights)):
        heights[at] = heights[at] if heights[at] >= level else 0.0


@step
def _centroid(middles: Floats, widths: Floats, heights: Floats, sums: Floats) -> float:
    """Summed in several lanes, so that no addition waits for the one before."""
    for lane in range(_LANES):
        sums[0, lane] = sums[1, lane] = 0.0
    for first in range(0, len(heights), _LANES):
        for lane in range(_LANES):
            at = np.uint32(first + lane)
            part = heights[at] * widths[at]
            sums[0, lane] += part
            sums[1, lane] += part * middles[at]
    area = moment = 0.0
    for lane in range(_LANES):
        area, moment = area + sums[0, lane], moment + sums[1, lane]
    return moment / area if area > 0 else np.nan
