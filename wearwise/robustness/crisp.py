"""A study reduced to crisp rules: each value belongs to its strongest level alone."""

import itertools
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from wearwise.arrays import Floats
from wearwise.study.courses import lowered
from wearwise.study.schema import FuzzySet, Rule, Study, Variable
from wearwise.study.systems import shape_of

AnyVariable = TypeVar("AnyVariable", bound=Variable)
AnyRule = TypeVar("AnyRule", bound=Rule)
_NO_LEVEL = -1
_NUDGE = 1e-9


def crisp_study(study: Study) -> Study:
    study = lowered(study)
    factors, ageing_rules = _reduced(study.factors, study.ageing.rules)
    repair_factors, repair_rules = _reduced(study.repair.factors, study.repair.rules)
    return study.model_copy(
        update={
            "factors": factors,
            "ageing": study.ageing.model_copy(update={"rules": ageing_rules}),
            "repair": study.repair.model_copy(
                update={"factors": repair_factors, "rules": repair_rules}
            ),
        }
    )


def crisp_levels(variable: Variable) -> list[tuple[str, float, float]]:
    """The stretches of the range, each with the level that is strongest on it.

    A value where two levels tie, such as a whole number of repairs, belongs to the stretch below.
    One on a level's vertical edge belongs to that level.
    """
    low, high = variable.range
    names = list(variable.sets)
    shapes = [shape_of(each) for each in variable.sets.values()]

    def strongest(values: Floats) -> Floats:
        grades = np.array([shape.membership(values) for shape in shapes])
        return np.where(grades.max(axis=0) > 0, grades.argmax(axis=0), _NO_LEVEL)

    corners = np.clip([corner for shape in shapes for corner in shape.corners], low, high)
    probes = np.union1d(np.linspace(low, high, 2001), corners)
    winners = strongest(probes)
    changes = np.flatnonzero(np.diff(winners))
    below, above = probes[changes], probes[changes + 1]
    for _ in range(50):
        middle = (below + above) / 2
        same = strongest(middle) == winners[changes]
        below, above = np.where(same, middle, below), np.where(same, above, middle)
    begins_at_corner = np.isin(above, corners) & (winners[changes + 1] != _NO_LEVEL)
    inner = above + np.where(begins_at_corner, -_NUDGE, _NUDGE) * (high - low)
    edges = [low - (high - low), *inner.tolist(), high + (high - low)]
    stretches = zip(winners[[0, *(changes + 1)]], itertools.pairwise(edges), strict=True)
    return [
        (names[int(winner)], start, end)
        for winner, (start, end) in stretches
        if winner != _NO_LEVEL
    ]


def _reduced(
    variables: Sequence[AnyVariable], rules: Sequence[AnyRule]
) -> tuple[tuple[AnyVariable, ...], tuple[AnyRule, ...]]:
    """The variables with crisp levels, and the rules rewritten for those.

    A level can be strongest on several stretches or on none, so rules multiply or vanish.
    """
    reduced = []
    stretches_of: dict[tuple[str, str], list[str]] = {}
    for variable in variables:
        if all(isinstance(each, float) for each in variable.sets.values()):  # crisp already
            stretches_of |= {(variable.name, level): [level] for level in variable.sets}
            reduced.append(variable)
            continue
        sets: dict[str, FuzzySet] = {}
        for number, (level, start, end) in enumerate(crisp_levels(variable)):
            sets[str(number)] = (start, start, end, end)
            stretches_of.setdefault((variable.name, level), []).append(str(number))
        reduced.append(variable.model_copy(update={"sets": sets}))
    return tuple(reduced), tuple(
        rule.model_copy(update={"conditions": dict(zip(rule.conditions, chosen, strict=True))})
        for rule in rules
        for chosen in itertools.product(
            *(stretches_of.get(condition, []) for condition in rule.conditions.items())
        )
    )
