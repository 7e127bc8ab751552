"""Fuzzification. A term is a set or its negation; a table of terms has a row for each."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from wearwise.arrays import Floats
from wearwise.compiled import helper, kernel
from wearwise.fuzzy.formulas import membership
from wearwise.fuzzy.shapes import Shape

Indices = NDArray[np.uint32]
"""Unsigned, which spares compiled code the check for a negative index."""

Term = tuple[Shape, bool]
"""A shape, and whether it is negated."""


def tabulate(terms: Sequence[Term]) -> Floats:
    rows = [(*shape.formula, negated) for shape, negated in terms]
    return np.array(rows, dtype=float).reshape(-1, 6)


@helper
def degree_of(table: Floats, term: int, x: float) -> float:
    degree: float = membership(
        table[term, 0], table[term, 1], table[term, 2], table[term, 3], table[term, 4], x
    )
    return 1 - degree if table[term, 5] else degree


@kernel
def fuzzify(table: Floats, first_terms: Indices, rows: Floats, degrees: Floats) -> None:
    """Fill rows × terms. Input i has the terms from `first_terms[i]` to `first_terms[i + 1]`."""
    for place in range(rows.shape[1]):
        for term in range(first_terms[place], first_terms[place + 1]):
            kind, a, b = table[term, 0], table[term, 1], table[term, 2]
            c, d, negated = table[term, 3], table[term, 4], table[term, 5]
            for row in range(rows.shape[0]):
                degree = membership(kind, a, b, c, d, rows[row, place])
                degrees[row, term] = 1 - degree if negated else degree
