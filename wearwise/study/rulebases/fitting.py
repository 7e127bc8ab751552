"""Fitting a system's sets, rules and operators into what a study can hold."""

import math
from dataclasses import astuple
from typing import Any, get_args

from wearwise.errors import InputError
from wearwise.fuzzy import (
    Gaussian,
    Linear,
    Rule,
    Shape,
    Singleton,
    System,
    Trapezoid,
    Triangle,
    Variable,
)
from wearwise.fuzzy.fis.vocabulary import spell_shape
from wearwise.fuzzy.fis.writing import is_sugeno
from wearwise.fuzzy.operators import BY_VALUES
from wearwise.fuzzy.shapes import as_exact
from wearwise.study import schema
from wearwise.study.rulebases.averages import GEOMETRIC
from wearwise.study.rulebases.portability import ANYTHING, with_shoulders
from wearwise.text import quoted


def fitted_set(variable: Variable, word: str, factor_names: dict[str, str]) -> Any:
    """A set as a study file writes it."""
    shape = with_shoulders(variable.sets[word], variable.low, variable.high, 0)
    match shape:
        case Singleton(value):
            return value
        case Gaussian(mean, sd):
            return {"kind": "gaussian", "mean": mean, "sd": sd}
        case Linear(constant, coefficients) if coefficients.keys() <= factor_names.keys():
            named = {factor_names[name]: value for name, value in coefficients.items()}
            return {"kind": "linear", "constant": constant, "coefficients": named}
        case Triangle() | Trapezoid() if all(map(math.isfinite, astuple(shape))):
            return list(astuple(shape))
    raise InputError(
        f"The set {quoted(word)} of {quoted(variable.name)} is a {spell_shape(shape, [])[0]}. "
        "A study holds finite triangles and trapezoids, Gaussians, and exact or linear answers."
    )


def same_within(first: Shape, second: Shape, low: float, high: float) -> bool:
    """Whether two sets differ at most in how they are written, or outside the range."""

    def essence(shape: Shape) -> object:
        if exact := as_exact(shape):
            return exact.constant, {name: c for name, c in exact.coefficients.items() if c}
        return with_shoulders(shape, low, high, 0).formula

    return essence(first) == essence(second)


def fitted_conditions(system: System, number: int, rule: Rule) -> list[dict[str, str]]:
    """The conditions of the study's rules that stand for one of the file's: several, for OR."""
    if rule.negated or rule.negated_conclusions:
        raise InputError(f"Rule {number} uses NOT, which a study's rules cannot.")
    if rule.weight != 1:
        raise InputError(
            f"Rule {number} has a weight of {rule.weight:g}. A study's rules have none."
        )
    alternatives = [dict(rule.conditions)]
    if rule.connective == "or" and len(rule.conditions) > 1:
        operators = system.operators
        exact = operators.defuzzifier in BY_VALUES or any(
            as_exact(output.sets[rule.conclusions[output.name]])
            for output in system.outputs
            if output.name in rule.conclusions
        )
        if exact or (operators.disjunction, operators.aggregation) != ("max", "max"):
            raise InputError(
                f"Rule {number} uses OR. A study can split it into several rules only where "
                "that keeps the results: in a Mamdani system with max for OR and for aggregation."
            )
        alternatives = [{name: word} for name, word in rule.conditions.items()]
    return [
        {name: word for name, word in each.items() if word != ANYTHING} for each in alternatives
    ]


def fitted_operators(system: System, present_defuzzifier: str) -> dict[str, str]:
    """The study's operators that must be set so that it gives the system's results."""
    allowed = {
        "conjunction": schema.TNorm,
        "implication": schema.TNorm,
        "aggregation": schema.SNorm,
        "defuzzifier": schema.Defuzzifier,
    }
    chosen = {name: getattr(system.operators, name) for name in allowed}
    sugeno = is_sugeno(system)
    for name, choices in allowed.items():
        if chosen[name] not in get_args(choices) and not (sugeno and name == "aggregation"):
            listed = ", ".join(get_args(choices))
            message = f"The {name} is {chosen[name]}, but a study's is one of {listed}."
            raise InputError(message.replace("_", " "))
    if not sugeno:
        return chosen
    # Exact answers are averaged alike under every defuzzifier but the geometric one.
    if GEOMETRIC not in (chosen["defuzzifier"], present_defuzzifier):
        return {"conjunction": chosen["conjunction"]}
    blend = GEOMETRIC if chosen["defuzzifier"] == GEOMETRIC else "centroid"
    return {"conjunction": chosen["conjunction"], "defuzzifier": blend}
