"""How well a fuzzy fact satisfies a condition."""

import numpy as np

from wearwise.arrays import Floats
from wearwise.fuzzy.shapes import Shape, knots_of


def consistency(fact: Shape, condition: Shape, negated: bool, low: float, high: float) -> float:
    """The height of the two sets' intersection: sup min(fact, condition).

    Beyond `low` and `high`, the condition holds as it does there.
    """

    def wanted(xs: Floats) -> Floats:
        degrees = condition.membership(np.clip(xs, low, high))
        return 1 - degrees if negated else degrees

    knots = knots_of([fact, condition], -1e150, 1e150)
    knots = np.union1d(knots, np.clip([low, high], -1e150, 1e150))
    # Both are monotone between knots, so the height is at a knot or where they cross.
    left, right = np.nextafter(knots[:-1], np.inf), np.nextafter(knots[1:], -np.inf)
    candidates = [knots, left, right]
    starts_above = fact.membership(left) > wanted(left)
    for _ in range(60):
        middle = (left + right) / 2
        before_crossing = (fact.membership(middle) > wanted(middle)) == starts_above
        left = np.where(before_crossing, middle, left)
        right = np.where(before_crossing, right, middle)
    xs = np.concatenate([*candidates, left, right])
    return float(np.minimum(fact.membership(xs), wanted(xs)).max())
