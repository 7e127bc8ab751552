"""Exact answers in scikit-fuzzy, which has none, and back.

Each becomes a very narrow rectangle. Rules add their strengths to its height, and weigh so little
that it is never cut off at 1. The centroid is then the weighted average of the answers.
"""

import math
from collections import Counter
from typing import Any

import numpy as np

from wearwise.errors import InputError
from wearwise.fuzzy import Shape, Singleton
from wearwise.text import quoted

# As shares of the largest answer: a rectangle's half-width, and the run of its sides.
HALF_WIDTH, SIDE = 1e-6, 1e-12
NOTE = (
    "Each answer counts as one value, which scikit-fuzzy holds as a very narrow set. Leave the "
    "rules' weights and the accumulation by sum as they are."
)


def spiked(consequent: Any, name: str, values: dict[str, float]) -> Any:
    """A `Consequent`, made by the class `consequent`, with a rectangle at each value."""
    scale = max(map(abs, values.values())) or 1
    half, side = HALF_WIDTH * scale, SIDE * scale
    corners, free_from = {}, -np.inf
    for word, value in sorted(values.items(), key=lambda item: item[1]):
        centre = max(value, free_from)  # rectangles that overlap would not add up
        corners[word] = centre + np.array([-half - side, -half, half, half + side])
        free_from = centre + 2 * half + 4 * side
    output = consequent(np.concatenate([*corners.values()]), name)
    output.accumulation_method = np.add
    for word in values:
        output[word] = np.interp(output.universe, corners[word], [0, 1, 1, 0])
    return output


def unspiked(output: Any, conclusions: list[Any]) -> dict[str, Shape]:
    """The exact answers of a `Consequent` that accumulates by sum.

    `conclusions` are all the rules' weighted terms of it.
    """
    name, xs = str(output.label), np.asarray(output.universe, dtype=float)
    tops = {str(word): xs[np.asarray(term.mf) > 0] for word, term in output.terms.items()}
    weights = {each.weight for each in conclusions}
    most_rules = max(Counter(each.term for each in conclusions).values())
    widths = [np.ptp(top) if len(top) else 0 for top in tops.values()]
    if not (
        len(weights) == 1
        and 0 < weights.pop() * most_rules <= 1 + 1e-12
        and output.defuzzify_method == "centroid"
        and all(len(top) == 2 for top in tops.values())
        and 0 < max(widths) <= min(1.001 * min(widths), 3 * HALF_WIDTH * max(abs(xs).max(), 1))
    ):
        raise InputError(
            f"{quoted(name)} accumulates by sum. A study can hold that only as exported, with "
            "narrow sets of one width, one weight on all rules, and the centroid."
        )
    sets, value, edge = {}, 0.0, -np.inf
    for word, (left, right) in sorted(tops.items(), key=lambda item: item[1][0]):
        if left - edge > max(widths) / 100:  # or it was moved aside from an equal answer
            value = round((left + right) / 2, 7 - math.ceil(math.log10(max(widths))))
        sets[word], edge = Singleton(float(value) + 0.0), right
    return {word: sets[word] for word in tops}
