"""Rule bases that average single values, in the form that other tools can compute, and back.

The centre average and the geometric average count each answer as one number. So each is a Sugeno
system: of those numbers, or of their natural logarithms. An output that is a logarithm is called
`ln(NAME)`.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from wearwise.errors import InputError
from wearwise.fuzzy import Linear, Operators, Rule, Shape, Singleton, System, Variable
from wearwise.fuzzy.fis.writing import is_sugeno
from wearwise.fuzzy.shapes import as_exact
from wearwise.study.rulebases.portability import known_names
from wearwise.study.rulebases.sets import finished_shapes
from wearwise.text import quoted

GEOMETRIC, CENTRE = "geometric_average", "centre_average"
LOGARITHMS = (
    "The geometric average is carried as an ordinary average of logarithms. So each output is a "
    "natural logarithm: take exp() of it."
)
_LOGARITHM = re.compile(r"ln\((.+)\)")


def as_values(system: System) -> System:
    """The Sugeno system with the same results, or their logarithms for a geometric average."""
    geometric = system.operators.defuzzifier == GEOMETRIC
    shared = system.outputs[0]
    used = {word for rule in system.rules for word in rule.conclusions.values()}
    values = {}
    for word, shape in shared.sets.items():
        if word not in used:
            continue
        if not _is_value(shape):
            blend = "geometric average" if geometric else "average"
            raise InputError(
                f"The {blend} of the linear answer {quoted(word)} cannot be carried across."
            )
        value = _value_of(shape, shared.low, shared.high, system.operators)
        if geometric and not value > 0:
            raise InputError(
                f"A geometric average needs logarithms, but {quoted(word)} is not above 0."
            )
        values[word] = math.log(value) if geometric else value
    names = {each.name: f"ln({each.name})" if geometric else each.name for each in system.outputs}
    low, high = math.floor(min(values.values())), math.floor(max(values.values())) + 1
    sets = {word: Singleton(value) for word, value in values.items()}
    outputs = [Variable(name, low, high, sets) for name in names.values()]
    return _with_outputs(system, outputs, Operators(conjunction=system.operators.conjunction))


def from_values(system: System, base: Mapping[str, Any]) -> System:
    """Undo `as_values`. `base` is the ageing or repair part of the study that takes the system.

    A value that is what the study's set of that name stands for becomes that set again.
    """
    matches = [_LOGARITHM.fullmatch(output.name) for output in system.outputs]
    geometric = all(matches)
    if not is_sugeno(system) or system.operators.defuzzifier == "weighted_sum":
        return system
    if not geometric and base["operators"]["defuzzifier"] != CENTRE:
        return system
    defuzzifier = GEOMETRIC if geometric else CENTRE
    blend = {"conjunction": system.operators.conjunction, "defuzzifier": defuzzifier}
    operators = Operators(**base["operators"] | blend)
    span = base.get("range", (0, 1))  # a repair's likelihoods have none of their own
    known = {word: each for word, each in finished_shapes(base["sets"]).items() if _is_value(each)}
    outputs = []
    for output, match in zip(system.outputs, matches, strict=True):
        sets = _exponentials(output) if geometric else dict(output.sets)
        values = {word: each.value for word, each in sets.items() if isinstance(each, Singleton)}
        low, high = span or (0, max([1, *values.values()]))
        for word, name in known_names(values, known).items():
            if math.isclose(_value_of(known[name], low, high, operators), values[word]):
                sets[word] = known[name]
        outputs.append(Variable(match[1] if match and geometric else output.name, low, high, sets))
    return _with_outputs(system, outputs, operators)


def _exponentials(output: Variable) -> dict[str, Shape]:
    sets: dict[str, Shape] = {}
    for word, shape in output.sets.items():
        exact = as_exact(shape)
        if not exact or any(exact.coefficients.values()) or abs(exact.constant) > 100:
            raise InputError(
                f"{quoted(output.name)} is a logarithm, so {quoted(word)} must be a constant "
                "between -100 and 100."
            )
        sets[word] = Singleton(float(f"{math.exp(exact.constant):.12g}"))
    return sets


def _is_value(shape: Shape) -> bool:
    """Whether it stands for one number, and not for a function of the factors."""
    return not (isinstance(shape, Linear) and any(shape.coefficients.values()))


def _value_of(shape: Shape, low: float, high: float, operators: Operators) -> float:
    """The one number that a set stands for: the result when its rule alone fires."""
    if exact := as_exact(shape):
        return exact.constant
    output = Variable("value", low, high, {"set": shape})
    return System([], [output], [Rule({}, {"value": "set"})], operators).infer({})["value"]


def _with_outputs(system: System, outputs: list[Variable], operators: Operators) -> System:
    """The system with other outputs, each in the place of the one that it stands for."""
    names = {old.name: new.name for old, new in zip(system.outputs, outputs, strict=True)}
    rules = [
        replace(rule, conclusions={names[name]: word for name, word in rule.conclusions.items()})
        for rule in system.rules
    ]
    return replace(system, outputs=outputs, rules=rules, operators=operators)
