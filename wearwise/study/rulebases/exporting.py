"""From a study, or a draft of one, to a `.fis` file."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from pydantic import ValidationError

from wearwise.errors import InputError
from wearwise.formatting import listing
from wearwise.fuzzy import Linear, Rule, Shape, Singleton, System, Trapezoid, Variable, format_fis
from wearwise.fuzzy.fis.writing import is_sugeno
from wearwise.fuzzy.shapes import Polygon, as_exact
from wearwise.study import schema
from wearwise.study.rulebases.averages import GEOMETRIC, LOGARITHMS, as_values
from wearwise.study.rulebases.portability import ANYTHING, file_names, with_shoulders
from wearwise.study.rulebases.sets import finished_shapes
from wearwise.study.structure import draft_of
from wearwise.study.systems import ageing_system_from, repair_system_from, shape_of
from wearwise.text import quoted


@dataclass(frozen=True)
class RuleBaseFile:
    """The text of a `.fis` file, with the title of the rule base that it holds."""

    title: str
    text: str
    notes: tuple[str, ...]
    """What may keep MATLAB or Octave from running it, and how to read its results."""


def title_of(repair_of: str | None) -> str:
    return "Ageing" if repair_of is None else f"Repair of {repair_of}"


def export_rule_base(document: object, repair_of: str | None = None) -> RuleBaseFile:
    """A rule base as a `.fis` file. `document` is a study, or the structure of a study file."""
    system, notes = system_of(document, repair_of), []
    if system.operators.defuzzifier == GEOMETRIC:
        system, notes = as_values(system), [LOGARITHMS]
    system = with_conditions(_portable(_of_one_kind(system)))
    notes += [
        f"A file has no categories, so {quoted(name)} takes a code: {codes}."
        for name, codes in category_codes(document, repair_of).items()
    ]
    return RuleBaseFile(title_of(repair_of), format_fis(system), (*notes, *_obstacles(system)))


def system_of(document: object, repair_of: str | None) -> System:
    """One rule base of a study or a draft, as a fuzzy system with at least one rule."""
    system = _system(draft_of(document), repair_of)
    if not system.rules:
        raise InputError("There are no rules yet.")
    return system


def category_codes(document: object, repair_of: str | None) -> dict[str, str]:
    """For each categorical factor of a finished rule base, its categories' codes in words."""
    draft = draft_of(document)
    return {
        factor["name"]: listing(
            f"{shape.corners[0]:.15g} for {quoted(word)}"
            for word, shape in finished_shapes(factor["sets"]).items()
            if as_exact(shape)
        )
        for factor in (draft if repair_of is None else draft["repair"])["factors"]
        if factor["categorical"]
    }


def with_conditions(system: System, but_not_on: Container[str] = ()) -> System:
    """Give each rule without conditions one that always holds, since other tools need one.

    It is a set of the first input outside `but_not_on`, or else of an input of its own.
    """
    if all(rule.conditions for rule in system.rules):
        return system
    inputs = {each.name: each for each in system.inputs}
    hosts = (each for each in system.inputs if each.name not in but_not_on)
    first = next(hosts, Variable(ANYTHING, 0, 1, {}))
    low, high = first.low, first.high
    always = with_shoulders(Trapezoid(low, low, high, high), low, high, high - low)
    inputs[first.name] = replace(first, sets={**first.sets, ANYTHING: always})
    return replace(
        system,
        inputs=[*inputs.values()],
        rules=[
            replace(rule, conditions=rule.conditions or {first.name: ANYTHING})
            for rule in system.rules
        ],
    )


def _system(draft: Mapping[str, Any], repair_of: str | None) -> System:
    def variables(factors: list[dict[str, Any]]) -> list[schema.Variable]:
        return [schema.Variable(name=f["name"], range=f["range"], sets=f["sets"]) for f in factors]

    try:
        if repair_of is None:
            if not draft["ageing"]["rules"]:
                return System([], [], [])
            states = [state["name"] for state in draft["states"]]
            ageing = _ageing(draft["ageing"])
            return ageing_system_from(states, variables(draft["factors"]), ageing)
        rules = [rule for rule in draft["repair"]["rules"] if rule["state"] == repair_of]
        repair = schema.Repair.model_validate(draft["repair"] | {"factors": [], "rules": rules})
        factors = variables(draft["repair"]["factors"])
        return repair_system_from(repair.model_copy(update={"factors": factors}), repair_of)[0]
    except ValidationError:
        raise InputError("A range, a set or a rule is still unfinished.") from None


def _ageing(draft: Mapping[str, Any]) -> schema.Ageing:
    """Exact answers need no range, but a file must have one."""
    if draft["range"] is None:
        ageing = schema.Ageing.model_validate({**draft, "range": (0, 1)})
        values = [as_exact(shape_of(each)) for each in ageing.sets.values()]
        if all(values):
            longest = max([1, *(value.constant for value in values if value)])
            return ageing.model_copy(update={"range": (0, longest)})
    return schema.Ageing.model_validate(draft)


def _of_one_kind(system: System) -> System:
    """Leave out unused sets that would mix exact values with fuzzy sets, which MATLAB cannot."""
    sets = {
        word: Singleton(exact.constant) if exact and not isinstance(shape, Linear) else shape
        for word, shape in system.outputs[0].sets.items()
        for exact in [as_exact(shape)]
    }
    kinds = {
        as_exact(sets[word]) is None for rule in system.rules for word in rule.conclusions.values()
    }
    kept = {word: shape for word, shape in sets.items() if (as_exact(shape) is None) in kinds}
    return replace(system, outputs=[replace(output, sets=kept) for output in system.outputs])


def _portable(system: System) -> System:
    inputs = file_names(each.name for each in system.inputs)
    outputs = file_names(each.name for each in system.outputs)
    levels = {each.name: file_names(each.sets) for each in system.inputs}
    answers = file_names(system.outputs[0].sets)

    def portable(variable: Variable, name: str, words: dict[str, str]) -> Variable:
        low, high = variable.low, variable.high
        sets: dict[str, Shape] = {
            words[word]: Linear(
                shape.constant, {inputs[n]: c for n, c in shape.coefficients.items()}
            )
            if isinstance(shape, Linear)
            else with_shoulders(shape, low, high, high - low)
            for word, shape in variable.sets.items()
        }
        return Variable(name, low, high, sets)

    return System(
        inputs=[portable(each, inputs[each.name], levels[each.name]) for each in system.inputs],
        outputs=[portable(each, outputs[each.name], answers) for each in system.outputs],
        rules=[
            Rule(
                {inputs[name]: levels[name][word] for name, word in rule.conditions.items()},
                {outputs[name]: answers[word] for name, word in rule.conclusions.items()},
            )
            for rule in system.rules
        ],
        operators=system.operators,
        name=file_names([system.name])[system.name],
    )


def _obstacles(system: System) -> Iterator[str]:
    fuzzy = [shape for shape in system.outputs[0].sets.values() if not as_exact(shape)]
    operators = system.operators
    used = {operators.conjunction}
    if not is_sugeno(system):
        used |= {operators.implication, operators.aggregation}  # type: ignore[arg-type]
        if len(fuzzy) < len(system.outputs[0].sets):
            yield "It mixes exact answers with fuzzy ones, which only Wearwise can evaluate."
        if operators.defuzzifier == "centre_average":
            yield "It takes the centre average of fuzzy sets, which only Wearwise can evaluate."
    if used & {"bounded_product", "bounded_sum"}:
        yield "It uses a bounded operator, which Octave has and MATLAB lacks."
    for shape in [*fuzzy, *(shape for each in system.inputs for shape in each.sets.values())]:
        _, left, left_top, right_top, right = shape.formula
        if isinstance(shape, Polygon) and (left == left_top or right_top == right):
            yield "A set has a vertical edge inside its range, which Octave does not allow."
            break
