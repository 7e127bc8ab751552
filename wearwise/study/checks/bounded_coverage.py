"""Coverage under the bounded product, where a rule can be silent though all its levels apply.

A rule then fires where its shortfalls, 1 − membership, add up to less than 1. Between corners
they are linear, so the silent part of a cell is a polyhedron, and a linear program tells whether
it has any volume. A Gaussian level is followed by chords, so there a narrow gap can be missed.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise, product

import numpy as np
from pydantic import TypeAdapter

from wearwise.fuzzy import Shape
from wearwise.study.checks.coverage import Axis, Budget, RuleIndex
from wearwise.study.forms import Draft
from wearwise.study.regions import Span
from wearwise.study.schema import FuzzySet
from wearwise.study.systems import shape_of
from wearwise.study.terms import amount, value_in_words
from wearwise.text import quoted

_ROUNDING = 1e-9
_CHORDS = 6
_STEPS_OF_A_PROGRAM = 1000


def weak_spot(axes: Sequence[Axis], index: RuleIndex, budget: Budget) -> str | None:
    """Values, in words, round which no rule fires."""
    if any(len(conditions) == 0 for conditions in index.rules):
        return None
    factors = [factor for axis in axes for factor in axis.factors]
    adapter: TypeAdapter[FuzzySet] = TypeAdapter(FuzzySet)
    levels = [
        (place, shape_of(adapter.validate_python(shape)))
        for place, factor in enumerate(factors)
        for shape in factor["sets"].values()
    ]
    names = [(factor["name"], level) for factor in factors for level in factor["sets"]]
    asks = np.array(
        [[rule.get(name) == level for name, level in names] for rule in index.rules], float
    )
    for cell in product(*map(_pieces, axes)):
        budget.spend(5 * len(levels))
        spans = [span for case in cell for span in case]
        shares = _silent_point(asks, levels, spans, budget)
        if shares is None:
            continue
        values = [
            low + share * (high - low) for (low, high), share in zip(spans, shares, strict=True)
        ]
        shortfalls = [1 - shape.membership(values[place]) for place, shape in levels]
        if (asks @ shortfalls).min() >= 1:
            return " and ".join(map(_near, factors, values))
    return None


def _pieces(axis: Axis) -> Sequence[tuple[Span, ...]]:
    if not any(isinstance(shape, Mapping) for shape in axis.factors[0]["sets"].values()):
        return axis.cases
    return [
        (Span(*ends), *case[1:])
        for case in axis.cases
        for ends in dict.fromkeys(pairwise(np.linspace(*case[0], _CHORDS + 1).tolist()))
    ]


def _silent_point(
    asks: np.ndarray, levels: Sequence[tuple[int, Shape]], spans: Sequence[Span], budget: Budget
) -> list[float] | None:
    """A point deep in the silent part of a cell, as a share of each span."""
    starts, slopes = np.empty(len(levels)), np.zeros((len(levels), len(spans)))
    for level, (place, shape) in enumerate(levels):
        low, high = spans[place]
        # Measured inside the span, since an edge at its end may be vertical.
        early, late = 1 - shape.membership([low + (high - low) * at for at in (0.25, 0.75)])
        slopes[level, place] = 2 * (late - early)
        starts[level] = early - (late - early) / 2
    start, slope = asks @ starts, asks @ slopes
    varies = np.abs(slope).sum(axis=1) > _ROUNDING
    worst = start + slope.clip(min=0).sum(axis=1)
    if (worst < np.where(varies, 1 + _ROUNDING, 1)).any():
        return None
    if not varies.any():
        return [0.5] * len(spans)
    budget.spend(_STEPS_OF_A_PROGRAM)
    from scipy.optimize import linprog  # Imported late: it is slow to load and seldom needed.

    margin = np.ones((varies.sum(), 1))
    best = linprog(
        c=[0] * len(spans) + [-1],
        A_ub=np.hstack([-slope[varies], margin]),
        b_ub=start[varies] - 1,
        bounds=[(1e-6, 1 - 1e-6)] * len(spans) + [(None, None)],
    )
    return list(best.x[:-1]) if best.success and best.x[-1] > _ROUNDING else None


def _near(factor: Draft, value: float) -> str:
    if factor["categorical"]:
        return f"{quoted(factor['name'])} is {value_in_words(factor, value)}"
    return f"{quoted(factor['name'])} is near {amount(float(f'{value:.4g}'), factor['unit'])}"
