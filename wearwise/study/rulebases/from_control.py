"""From a scikit-fuzzy `ControlSystem` into a study, or a draft of one."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from wearwise.errors import InputError
from wearwise.fuzzy import Linear, Operators, Rule, Shape, System, Variable
from wearwise.study import limits
from wearwise.study.rulebases.importing import ImportedRuleBase, import_system
from wearwise.study.rulebases.sampled_sets import gap_between_samples, shape_through
from wearwise.study.rulebases.sets import finished_shape
from wearwise.study.rulebases.spikes import unspiked
from wearwise.study.rulebases.to_control import CONJUNCTIONS
from wearwise.study.structure import draft_of
from wearwise.text import quoted

DEFUZZIFIERS = {
    "centroid": "centroid",
    "mom": "mean_of_maxima",
    "som": "smallest_of_maxima",
    "lom": "largest_of_maxima",
    "bisector": "bisector",
}
# A smaller gap between a set and the lines through its samples is not worth a note.
NOTABLE_GAP = 0.001

_DEGREES = list(product((0.0, 0.13, 0.5, 0.77, 1.0), repeat=2))


def import_control_system(
    document: Mapping[str, Any], system: Any, repair_of: str | None = None
) -> ImportedRuleBase:
    """Replace the rules of the states that a `skfuzzy.control.ControlSystem` speaks of.

    `document` is the structure of a study file, and is left as it is. What a study cannot hold
    raises `InputError`, which names it.
    """
    from skfuzzy import control  # late, because it loads much of scipy and matplotlib

    if isinstance(system, control.ControlSystemSimulation):
        system = system.ctrl
    if not isinstance(system, control.ControlSystem):
        raise InputError(f"Expected a ControlSystem, not a {type(system).__name__}.")
    # In the order in which they were added. `system.rules` fails on some that we refuse by name.
    rules = [node for node in system.graph if isinstance(node, control.Rule)]
    if not rules:
        raise InputError("The system has no rules.")
    draft = draft_of(document)
    base = draft["ageing" if repair_of is None else "repair"]
    factors = (draft if repair_of is None else base)["factors"]
    sets = _SetReader([base["sets"], *(factor["sets"] for factor in factors)])
    outputs = list(system.consequents)
    by_values = all(_acts_like(output.accumulation_method, np.add) for output in outputs)
    converted = [each for n, rule in enumerate(rules, 1) for each in _rules(n, rule, by_values)]
    if not by_values:
        _require_mamdani(rules, outputs)
    read = System(
        inputs=[sets.variable(each) for each in system.antecedents],
        outputs=[
            _exact(each, rules, base) if by_values else sets.variable(each) for each in outputs
        ],
        rules=converted,
        operators=_operators(rules, outputs, base["operators"]["conjunction"]),
    )
    if any("or" in _connectives(rule.antecedent) for rule in rules):
        sets.notes.append("A rule with OR became one for each alternative. That keeps the results.")
    imported = import_system(document, read, repair_of, source="system")
    return replace(imported, notes=(*imported.notes, *sets.notes))


class _SetReader:
    """Turns sampled variables into shapes, preferring those that the study already has."""

    def __init__(self, vocabularies: list[Mapping[str, Any]]) -> None:
        self.notes: list[str] = []
        self._vocabularies = vocabularies

    def variable(self, sampled: Any) -> Variable:
        name, xs = str(sampled.label), np.asarray(sampled.universe, dtype=float)
        if xs.ndim != 1 or len(xs) < 2 or not (np.isfinite(xs).all() and (np.diff(xs) > 0).all()):
            raise InputError(f"The universe of {quoted(name)} must be two or more rising numbers.")
        sets = {}
        for label, term in sampled.terms.items():
            degrees = np.asarray(term.mf, dtype=float)
            which = f"The set {quoted(str(label))} of {quoted(name)}"
            if not degrees.any():
                raise InputError(f"{which} is 0 at every sample, so its shape cannot be known.")
            shape = shape_through(xs, degrees, self._known_as(str(label)))
            if shape is None:
                raise InputError(
                    f"{which} is no triangle, trapezoid or Gaussian of height 1, which are the "
                    "shapes that a study holds."
                )
            if (gap := gap_between_samples(shape, xs, degrees)) > NOTABLE_GAP:
                self.notes.append(
                    f"{which} is taken as the {type(shape).__name__} through its samples. Between "
                    f"them scikit-fuzzy draws straight lines, which differ by up to {gap:.2g}."
                )
            sets[str(label)] = shape
        return Variable(name, float(xs[0]), float(xs[-1]), sets)

    def _known_as(self, word: str) -> Iterator[Shape]:
        for vocabulary in self._vocabularies:
            shape = finished_shape(vocabulary.get(word))
            if shape and not isinstance(shape, Linear):
                yield shape


def _exact(output: Any, rules: list[Any], base: Mapping[str, Any]) -> Variable:
    """An output with exact answers. Its range has no effect, so the study's own is kept."""
    conclusions = [each for rule in rules for each in rule.consequent]
    sets = unspiked(output, [each for each in conclusions if each.term.parent is output])
    low, high = base.get("range") or (0, 1)
    return Variable(str(output.label), low, high, sets)


def _require_mamdani(rules: list[Any], outputs: list[Any]) -> None:
    for output in outputs:
        if not _acts_like(output.accumulation_method, np.fmax):
            raise InputError(
                f"The accumulation method of {quoted(str(output.label))} is not the maximum. "
                "scikit-fuzzy applies it within each set, which a study cannot."
            )
    for number, rule in enumerate(rules, 1):
        if weights := [each.weight for each in rule.consequent if each.weight != 1]:
            raise InputError(
                f"Rule {number} has a weight of {weights[0]:g}. A study's rules have none."
            )


def _rules(number: int, rule: Any, by_values: bool) -> list[Rule]:
    """A study's rules have only AND, so each alternative of an OR becomes a rule."""
    splits_exactly = not by_values and _acts_like(rule.or_func, np.fmax)
    if "or" in _connectives(rule.antecedent) and not splits_exactly:
        raise InputError(
            f"Rule {number} uses OR. A study can split it into several rules only where that "
            "keeps the results: with the maximum for OR and for accumulation."
        )
    return [
        Rule(_conditions(number, terms), {str(each.term.parent.label): str(each.term.label)})
        for terms in _alternatives(number, rule.antecedent)
        for each in rule.consequent
    ]


def _connectives(clause: Any) -> set[str]:
    if not hasattr(clause, "kind"):
        return set()
    return {clause.kind} | _connectives(clause.term1) | _connectives(clause.term2)


def _alternatives(number: int, clause: Any) -> list[list[Any]]:
    """The clause as an OR of ANDs of terms. Every conjunction distributes over the maximum."""
    if not hasattr(clause, "kind"):
        return [[clause]]
    if clause.kind == "not":
        raise InputError(f"Rule {number} uses NOT, which a study's rules cannot.")
    first, second = _alternatives(number, clause.term1), _alternatives(number, clause.term2)
    if clause.kind == "or":
        return first + second
    if len(first) * len(second) > limits.RULES:
        raise InputError(f"Rule {number} has more alternatives than a study can have rules.")
    return [one + other for one, other in product(first, second)]


def _conditions(number: int, terms: list[Any]) -> dict[str, str]:
    conditions = {}
    for term in terms:
        name = str(term.parent.label)
        if hasattr(term.parent, "accumulation_method"):
            raise InputError(
                f"Rule {number} depends on the output {quoted(name)}. A study's rules depend only "
                "on factors."
            )
        if name in conditions:
            raise InputError(
                f"Rule {number} joins two sets of {quoted(name)} by AND. A study's rule names one "
                "level of each factor."
            )
        conditions[name] = str(term.label)
    return conditions


def _operators(rules: list[Any], outputs: list[Any], present_conjunction: str) -> Operators:
    conjunctions = {
        _conjunction(number, rule)
        for number, rule in enumerate(rules, 1)
        if "and" in _connectives(rule.antecedent)
    }
    methods = {output.defuzzify_method.lower() for output in outputs}
    for things, found in (("AND functions", conjunctions), ("defuzzifiers", methods)):
        if len(found) > 1:
            raise InputError(
                f"The system has several {things} ({', '.join(sorted(found))}), but a study's "
                "rule base has one."
            )
    method = methods.pop()
    chosen: dict[str, Any] = {
        "conjunction": next(iter(conjunctions), present_conjunction),
        "defuzzifier": DEFUZZIFIERS.get(method, method),
    }
    return Operators(**chosen)


def _conjunction(number: int, rule: Any) -> str:
    for name, function in CONJUNCTIONS.items():
        if _acts_like(rule.and_func, function):
            return name
    raise InputError(
        f"The AND function of rule {number} is not the minimum, the product or the bounded "
        "product, which are those that a study has."
    )


def _acts_like(function: Callable[..., Any], known: Any) -> bool:
    """By its values, since `min`, `np.minimum` and a lambda are all the same norm."""
    return all(abs(function(*pair) - known(*pair)) < 1e-12 for pair in _DEGREES)
