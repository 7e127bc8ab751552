"""A study's rule bases as fuzzy systems.

The systems clamp: a value outside a factor's range counts as the nearest end.
"""

from collections.abc import Mapping, Sequence

from wearwise import fuzzy
from wearwise.errors import InputError
from wearwise.study import schema

Outcomes = tuple[str | None, ...]
UNCHANGED = "Unchanged"
"""The name of the output for a repair that changes nothing."""


def shape_of(fuzzy_set: schema.FuzzySet) -> fuzzy.Shape:
    match fuzzy_set:
        case schema.GaussianSet():
            return fuzzy.Gaussian(fuzzy_set.mean, fuzzy_set.sd)
        case schema.LinearSet():
            return fuzzy.Linear(fuzzy_set.constant, fuzzy_set.coefficients)
        case float() | int():
            return fuzzy.Singleton(fuzzy_set)
        case [left, peak, right]:
            return fuzzy.Triangle(left, peak, right)
        case [left, left_top, right_top, right]:
            return fuzzy.Trapezoid(left, left_top, right_top, right)
    raise InputError("A set is one number (exact), three (a triangle) or four (a trapezoid).")


def variable_of(factor: schema.Variable) -> fuzzy.Variable:
    return fuzzy.Variable(factor.name, *factor.range, _shapes(factor.sets))


def ageing_system(study: schema.Study) -> fuzzy.System:
    """From the factors' values to the transition time of each state but the last."""
    return ageing_system_from([state.name for state in study.states], study.factors, study.ageing)


def ageing_system_from(
    state_names: Sequence[str], factors: Sequence[schema.Variable], ageing: schema.Ageing
) -> fuzzy.System:
    """The same from the parts of a draft. The system's rules are `ageing.rules`, in order."""
    sets = _shapes(ageing.sets)
    return fuzzy.System(
        inputs=[variable_of(factor) for factor in factors],
        outputs=[fuzzy.Variable(name, *ageing.range, sets) for name in state_names[:-1]],
        rules=[fuzzy.Rule(rule.conditions, {rule.state: rule.then}) for rule in ageing.rules],
        operators=fuzzy.Operators(**ageing.operators.model_dump()),
        name="Ageing",
        clamp=True,
    )


def repair_system(study: schema.Study, state_name: str) -> tuple[fuzzy.System, Outcomes]:
    """From the repair factors' values to the likelihood of each outcome of repairing a state.

    The outcomes are in the outputs' order. One that fires no rule gets nan, which means 0.
    """
    return repair_system_from(study.repair, state_name)


def repair_system_from(repair: schema.Repair, state_name: str) -> tuple[fuzzy.System, Outcomes]:
    rules = [rule for rule in repair.rules if rule.state == state_name]
    outcomes = tuple(dict.fromkeys(rule.outcome for rule in rules))
    sets = _shapes(repair.sets)
    system = fuzzy.System(
        inputs=[variable_of(factor) for factor in repair.factors],
        outputs=[fuzzy.Variable(outcome_name(outcome), 0, 1, sets) for outcome in outcomes],
        rules=[
            fuzzy.Rule(rule.conditions, {outcome_name(rule.outcome): rule.then}) for rule in rules
        ],
        operators=fuzzy.Operators(**repair.operators.model_dump()),
        name=f"Repair of {state_name}",
        clamp=True,
    )
    return system, outcomes


def outcome_name(outcome: str | None) -> str:
    return UNCHANGED if outcome is None else f"To {outcome}"


def _shapes(sets: Mapping[str, schema.FuzzySet]) -> dict[str, fuzzy.Shape]:
    return {name: shape_of(fuzzy_set) for name, fuzzy_set in sets.items()}
