"""Closed-form centroids of straight-sided sets under max aggregation.

The range is cut into cells at every corner and wherever two sets cross. Within a cell each set is
one straight line, and the lines keep their order.
"""

from functools import lru_cache
from itertools import pairwise

import numpy as np

from wearwise.arrays import Floats
from wearwise.compiled import kernel
from wearwise.fuzzy.engine.terms import Indices, Term
from wearwise.fuzzy.shapes import knots_of

_MOST_LINES = 250_000

Cells = tuple[Floats, Indices, Indices, Floats]
"""Each cell's start (from the range's low end) and width; where its lines begin; each line's
term; and each line's height at the cell's start and end. A cell's highest line comes first."""


@lru_cache(maxsize=64)
def cut_into_cells(terms: tuple[Term, ...], low: float, high: float) -> Cells | None:
    """The output's range, cut into cells in which every set is one straight line.

    None if so many sets cross each other that quadrature is the quicker way.
    """
    knots = knots_of([shape for shape, _ in terms], low, high)
    if len(knots) * len(terms) > 4 * _MOST_LINES:
        return None
    ends = np.stack([knots[:-1], knots[1:]], axis=1)
    heights = np.empty((len(ends), len(terms), 2))
    for term, (shape, negated) in enumerate(terms):
        left, right = shape.cut(0)
        # A vertical edge belongs to the set, but not to the cell outside it.
        degrees = shape.membership(ends) * ((ends[:, :1] >= left) & (ends[:, 1:] <= right))
        heights[:, term] = 1 - degrees if negated else degrees

    spans, first_lines = [], [0]
    line_terms: list[int] = []
    lines: list[list[float]] = []
    for (start, end), cell in zip(ends, heights, strict=True):
        present = np.flatnonzero(cell.any(axis=1))
        before, after = cell[present].T
        gap_before, gap_after = before[:, None] - before, after[:, None] - after
        crossing = (gap_before > 0) & (gap_after < 0)
        shares = gap_before[crossing] / (gap_before - gap_after)[crossing]
        for part in pairwise(sorted({0.0, 1.0, *shares.tolist()})):
            part_lines = before[:, None] + (after - before)[:, None] * part
            order = np.argsort(-part_lines.sum(axis=1), kind="stable")
            width = end - start
            spans.append((start - low + part[0] * width, (part[1] - part[0]) * width))
            line_terms += present[order].tolist()
            lines += part_lines[order].tolist()
            first_lines.append(len(lines))
            if len(lines) > _MOST_LINES:
                return None
    return (
        np.array(spans),
        np.array(first_lines, np.uint32),
        np.array(line_terms, np.uint32),
        np.array(lines, float).reshape(-1, 2),
    )


@kernel
def clipped_centroids(cells: Cells, strengths: Floats, work: Floats) -> None:
    """The centroids under min implication, from `strengths` (terms, rows).

    Each row's area is left in `work[0]`, and its moment in `work[1]`.
    """
    spans, first_lines, line_terms, lines = cells
    areas, moments, levels = work[0], work[1], work[2]
    for row in range(len(areas)):
        areas[row] = moments[row] = 0.0
    for cell in range(len(spans)):
        start, width = spans[cell, 0], spans[cell, 1]
        middle = start + width / 2
        for row in range(len(areas)):
            levels[row] = 0.0
        for line in range(first_lines[cell], first_lines[cell + 1]):
            if lines[line, 0] < lines[line, 1]:
                foot, top, high_end, reach = lines[line, 0], lines[line, 1], start + width, -width
            else:
                foot, top, high_end, reach = lines[line, 1], lines[line, 0], start, width
            per_height = 1 / (top - foot) if top - foot > 1e-300 else 0.0
            sixth = reach / 6
            clips = strengths[line_terms[line]]
            for row in range(len(areas)):
                below = levels[row]
                above = clips[row] if clips[row] > below else below
                levels[row] = above
                below = below if below < top else top
                above = above if above < top else top
                full = (above if above < foot else foot) - (below if below < foot else foot)
                below = below if below > foot else foot
                above = above if above > foot else foot
                # The shares of the cell's width that the band covers at its bottom and top.
                wide, narrow = (top - below) * per_height, (top - above) * per_height
                mean, depth = 0.5 * (wide + narrow), above - below
                spread = wide * wide + wide * narrow + narrow * narrow
                areas[row] += width * (full + depth * mean)
                moments[row] += width * (full * middle + depth * (high_end * mean + sixth * spread))


@kernel
def scaled_centroids(cells: Cells, strengths: Floats, work: Floats) -> None:
    """The centroids under product implication, from `strengths` (terms, rows).

    It follows the upper envelope of each cell's scaled lines.
    """
    spans, first_lines, line_terms, lines = cells
    for row in range(work.shape[1]):
        area = moment = 0.0
        for cell in range(len(spans)):
            at = base = slope = 0.0
            for line in range(first_lines[cell], first_lines[cell + 1]):
                strength = strengths[line_terms[line], row]
                if strength * lines[line, 0] > base:
                    base = strength * lines[line, 0]
                    slope = strength * lines[line, 1] - base
            while at < 1:
                until, next_base, next_slope = 1.0, base, slope
                for line in range(first_lines[cell], first_lines[cell + 1]):
                    strength = strengths[line_terms[line], row]
                    other_base = strength * lines[line, 0]
                    other_slope = strength * lines[line, 1] - other_base
                    if other_slope > slope:
                        crossing = (base - other_base) / (other_slope - slope)
                        if crossing < until:
                            until, next_base, next_slope = crossing, other_base, other_slope
                until = until if until > at else at
                left, right = base + slope * at, base + slope * until
                width = spans[cell, 1] * (until - at)
                part = width * (left + right) / 2
                area += part
                moment += part * (spans[cell, 0] + spans[cell, 1] * at)
                moment += width * width * (left + 2 * right) / 6
                at, base, slope = until, next_base, next_slope
        work[0, row], work[1, row] = area, moment
