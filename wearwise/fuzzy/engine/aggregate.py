"""The aggregate of one row's fuzzy conclusions, as a function that can be evaluated anywhere."""

import numpy as np

from wearwise.arrays import Floats
from wearwise.compiled import helper, kernel
from wearwise.fuzzy.engine.terms import degree_of
from wearwise.fuzzy.formulas import MIN, PRODUCT, s_norm, t_norm

Norms = tuple[int, int]
"""Implication and aggregation."""

STRENGTH = 6
"""The column that `fired_terms` adds to a table of terms."""


@helper
def fired_terms(table: Floats, strengths: Floats, row: int, room: Floats) -> Floats:
    count = 0
    for term in range(len(table)):
        if strengths[term, row] > 0:
            for column in range(STRENGTH):
                room[count, column] = table[term, column]
            room[count, STRENGTH] = strengths[term, row]
            count += 1
    return room[:count]


@helper
def height_at(fired: Floats, norms: Norms, x: float) -> float:
    height = 0.0
    for term in range(len(fired)):
        implied = t_norm(norms[0], fired[term, STRENGTH], degree_of(fired, term, x))
        height = s_norm(norms[1], height, implied)
    return height


@helper
def bends(fired: Floats, norms: Norms, knots: Floats) -> list[float]:
    """The knots, and between them each point where the implication starts to cut a set off."""
    points = [knots[0]]
    for cell in range(len(knots) - 1):
        start, end = np.nextafter(knots[cell], np.inf), np.nextafter(knots[cell + 1], -np.inf)
        for term in range(0 if norms[0] == PRODUCT else len(fired)):
            level = fired[term, STRENGTH] if norms[0] == MIN else 1 - fired[term, STRENGTH]
            starts_above = degree_of(fired, term, start) > level
            if start < end and starts_above != (degree_of(fired, term, end) > level):
                left, right = start, end
                for _ in range(52):
                    middle = (left + right) / 2
                    if (degree_of(fired, term, middle) > level) == starts_above:
                        left = middle
                    else:
                        right = middle
                points.append(left if starts_above else right)
                place = len(points) - 1
                while points[place - 1] > points[place]:
                    points[place - 1], points[place] = points[place], points[place - 1]
                    place -= 1
        points.append(knots[cell + 1])
    return points


@kernel
def sample(degrees: Floats, norms: Norms, strengths: Floats, heights: Floats) -> None:
    """Add to rows × samples of `heights`, given terms × samples of the sets' `degrees`."""
    implication, aggregation = norms
    for term in range(len(degrees)):
        for row in range(len(heights)):
            strength = strengths[term, row]
            if strength > 0:
                for at in range(heights.shape[1]):
                    implied = t_norm(implication, strength, degrees[term, at])
                    heights[row, at] = s_norm(aggregation, heights[row, at], implied)
