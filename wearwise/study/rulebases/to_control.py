"""From a study's rule base to a scikit-fuzzy `ControlSystem` that gives the same results."""

import operator
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.formatting import listing
from wearwise.fuzzy import Shape, System, Variable
from wearwise.fuzzy.operators import BY_VALUES
from wearwise.fuzzy.shapes import Polygon, as_exact
from wearwise.study.rulebases import spikes
from wearwise.study.rulebases.averages import GEOMETRIC, LOGARITHMS, as_values
from wearwise.study.rulebases.exporting import category_codes, system_of, title_of, with_conditions
from wearwise.study.rulebases.portability import ANYTHING
from wearwise.text import quoted

# A vertical edge becomes a slope over this share of the range.
EDGE = 1e-9
DEFUZZIFIERS = {"centroid": "centroid", "mean_of_maxima": "mom"}


def bounded_product(first: Any, second: Any) -> Any:
    return np.fmax(first + second - 1, 0)


CONJUNCTIONS = {"min": np.fmin, "product": np.multiply, "bounded_product": bounded_product}


@dataclass(frozen=True)
class ControlRuleBase:
    """A rule base as scikit-fuzzy holds it."""

    title: str
    system: Any
    """A `skfuzzy.control.ControlSystem`, whose labels are the study's names."""
    notes: tuple[str, ...]
    """Where it must be used differently from the study, or gives slightly different results."""


def export_control_system(
    document: object, repair_of: str | None = None, *, points: int = 1001
) -> ControlRuleBase:
    """Convert a rule base of a study, or of a study file's structure, for scikit-fuzzy.

    Each universe has `points` even samples, and the corners of its sets. What scikit-fuzzy would
    compute differently raises `InputError`, which names it.
    """
    from skfuzzy import control  # late, because it loads much of scipy and matplotlib

    if points < 2:
        raise InputError(f"A universe needs at least 2 points, not {points}.")
    source = system_of(document, repair_of)
    categories = category_codes(document, repair_of)
    # Given a category's name, scikit-fuzzy takes every other set of that input to be false.
    system = with_conditions(source, but_not_on=categories)
    inputs = {each.name: _sampled(control.Antecedent, each, points) for each in system.inputs}
    if by_values := _averages_values(system):
        system = as_values(system)
        values = {word: shape.corners[0] for word, shape in system.outputs[0].sets.items()}
        outputs = {
            o.name: spikes.spiked(control.Consequent, o.name, values) for o in system.outputs
        }
    else:
        if obstacles := list(_obstacles(system)):
            raise InputError(" ".join(["scikit-fuzzy cannot hold this rule base.", *obstacles]))
        method = DEFUZZIFIERS[system.operators.defuzzifier]
        outputs = {
            each.name: _sampled(control.Consequent, each, points, defuzzify_method=method)
            for each in system.outputs
        }
    weight = 1 / len(system.rules) if by_values else 1
    rules = [
        control.Rule(
            reduce(operator.and_, (inputs[name][word] for name, word in rule.conditions.items())),
            [outputs[name][word] % weight for name, word in rule.conclusions.items()],
            label=f"Rule {number}",
            and_func=CONJUNCTIONS[system.operators.conjunction],
        )
        for number, rule in enumerate(system.rules, 1)
    ]
    notes = [LOGARITHMS] * (source.operators.defuzzifier == GEOMETRIC) + [spikes.NOTE] * by_values
    notes += [
        f"Give {quoted(name)} the name of a category, or its code: {codes}."
        for name, codes in categories.items()
    ]
    notes += _notes(system)
    return ControlRuleBase(title_of(repair_of), _assembled(rules), tuple(notes))


def _assembled(rules: list[Any]) -> Any:
    """`ControlSystem(rules)`, which itself sorts all rules anew for each: a minute for 250."""
    from networkx import compose_all
    from skfuzzy.control import ControlSystem

    system = ControlSystem()
    system.graph = compose_all(rule.graph for rule in rules)
    for rule in rules:
        with suppress(Exception):  # as scikit-fuzzy does: this only serves its drawing, `view_n`
            system.add_rule_n(rule)
    return system


def _averages_values(system: System) -> bool:
    return system.operators.defuzzifier in BY_VALUES or all(
        map(as_exact, _answers(system).values())
    )


def _answers(system: System) -> dict[str, Shape]:
    """The sets that some rule concludes."""
    sets = system.outputs[0].sets
    return {word: sets[word] for rule in system.rules for word in rule.conclusions.values()}


def _sampled(kind: Any, variable: Variable, points: int, **options: str) -> Any:
    """An `Antecedent` or a `Consequent`. Exact answers are left out: no rule uses them."""
    universe = _universe(variable, points)
    sampled = kind(universe, variable.name, **options)
    for word, shape in variable.sets.items():
        if not (options and as_exact(shape)):
            sampled[word] = shape.membership(universe)
    return sampled


def _universe(variable: Variable, points: int) -> Floats:
    """scikit-fuzzy joins samples by lines, so with its corners a straight-sided set is exact."""
    low, high = variable.low, variable.high
    edge = EDGE * (high - low)
    marks = {low, high}
    for shape in variable.sets.values():
        marks.update(shape.landmarks)
        if isinstance(shape, Polygon):
            _, left, left_top, right_top, right = shape.formula
            marks.update([left - edge] * (left == left_top), [right + edge] * (right == right_top))
        elif shape.landmarks:  # a smooth set may be far narrower than the even samples' step
            first, last = shape.cut(1e-6)
            marks.update(np.linspace(first, last, points // 2 + 2))
    inside = np.array(sorted(mark for mark in marks if low <= mark <= high))
    even = np.linspace(low, high, points)
    # An even sample that misses a corner only by rounding would make a step of no width.
    nearest = np.searchsorted(inside, even - edge / 2).clip(max=len(inside) - 1)
    return np.union1d(inside, even[np.abs(inside[nearest] - even) > edge / 2])


def _obstacles(system: System) -> Iterator[str]:
    for role, only in (("implication", "min"), ("aggregation", "max")):
        if (chosen := getattr(system.operators, role)) != only:
            yield f"The {role} is {chosen.replace('_', ' ')}, but it has only {only}."
    if exact := [quoted(word) for word, shape in _answers(system).items() if as_exact(shape)]:
        yield f"It cannot mix exact answers ({listing(exact)}) with fuzzy ones."


def _notes(system: System) -> Iterator[str]:
    mentioned = {name for rule in system.rules for name in rule.conditions}
    if unused := [quoted(each.name) for each in system.inputs if each.name not in mentioned]:
        yield f"No rule mentions {listing(unused, 'or')}, so scikit-fuzzy takes no input for that."
    if ANYTHING in mentioned:
        yield f"scikit-fuzzy needs an input: give {quoted(ANYTHING)} any value."
    if system.operators.defuzzifier == "mean_of_maxima":
        yield (
            "scikit-fuzzy takes the mean of the samples at the maximum, so its results are "
            "approximate. More points bring them closer."
        )
