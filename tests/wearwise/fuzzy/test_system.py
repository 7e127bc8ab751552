import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import reduce
from itertools import product

import numpy as np
import pytest
from skfuzzy import control, trimf

from wearwise.errors import InputError
from wearwise.fuzzy import (
    Gaussian,
    Linear,
    Operators,
    Rule,
    Singleton,
    System,
    Trapezoid,
    Triangle,
    Variable,
)

CORNERS = {"low": (0, 0, 5), "medium": (0, 5, 10), "high": (5, 10, 10)}
LEVELS = {name: Triangle(*corners) for name, corners in CORNERS.items()}
A, B, C, Y = (Variable(name, 0, 10, LEVELS) for name in "abcy")
RULES = [
    Rule({"a": "low", "b": "low"}, {"y": "low"}),
    Rule({"a": "medium"}, {"y": "medium"}),
    Rule({"a": "high", "b": "high"}, {"y": "high"}, connective="or"),
    Rule({"a": "low", "b": "low"}, {"y": "medium"}, negated={"b"}),
]
SYSTEM = System([A, B], [Y], RULES)
T_NORMS = {
    "min": min,
    "product": lambda a, b: a * b,
    "bounded_product": lambda a, b: max(a + b - 1, 0),
}
S_NORMS = {
    "max": max,
    "algebraic_sum": lambda a, b: a + b - a * b,
    "bounded_sum": lambda a, b: min(a + b, 1),
}


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_mamdani_inference_agrees_with_scikit_fuzzy():
    xs = np.linspace(0, 10, 1001)
    a, b, y = control.Antecedent(xs, "a"), control.Antecedent(xs, "b"), control.Consequent(xs, "y")
    for variable, (name, corners) in product((a, b, y), CORNERS.items()):
        variable[name] = trimf(xs, corners)
    rules = [
        control.Rule(a["low"] & b["low"], y["low"]),
        control.Rule(a["medium"], y["medium"]),
        control.Rule(a["high"] | b["high"], y["high"]),
        control.Rule(a["low"] & ~b["low"], y["medium"]),
    ]
    theirs = control.ControlSystemSimulation(control.ControlSystem(rules))
    rows = np.random.default_rng(1).uniform(0, 10, (20, 2))
    for row, [ours] in zip(rows, SYSTEM.infer_many(rows), strict=True):
        theirs.inputs({"a": row[0], "b": row[1]})
        theirs.compute()
        assert ours == pytest.approx(theirs.output["y"], abs=1e-5)


@pytest.mark.parametrize(("conjunction", "disjunction"), [*zip(T_NORMS, S_NORMS, strict=True)])
def test_random_rules_fire_as_their_definition_says(conjunction, disjunction):
    random = np.random.default_rng(2)
    values = {str(n): Singleton(n) for n in range(7)}
    rules = []
    for _ in range(150):
        conditions = {n: str(random.choice(list(LEVELS))) for n in "abc" if random.random() < 0.7}
        rules.append(
            Rule(
                conditions,
                {name: str(random.integers(7)) for name in "yz" if random.random() < 0.7},
                weight=random.choice([1, 0.5]),
                connective="or" if conditions and random.random() < 0.3 else "and",
                negated={name for name in conditions if random.random() < 0.2},
            )
        )
    operators = Operators(conjunction=conjunction, disjunction=disjunction)
    system = System([A, B, C], [Variable(name, 0, 7, values) for name in "yz"], rules, operators)
    for row in [(0, 5, 10), *random.uniform(0, 10, (5, 3))]:
        facts = dict(zip("abc", row, strict=True))
        strengths = []
        for rule in rules:
            degrees = [
                abs((name in rule.negated) - LEVELS[word].membership(facts[name]))
                for name, word in rule.conditions.items()
            ]
            if rule.connective == "or":
                strengths.append(rule.weight * reduce(S_NORMS[disjunction], degrees))
            else:
                strengths.append(rule.weight * reduce(T_NORMS[conjunction], degrees, 1))
        assert system.explain(facts).strengths == pytest.approx(strengths)
        for name, found in system.infer(facts).items():
            concluded = [int(rule.conclusions.get(name, 0)) for rule in rules]
            weights = np.multiply(strengths, [name in rule.conclusions for rule in rules])
            assert found == pytest.approx(np.average(concluded, weights=weights))


@pytest.mark.parametrize(
    "operators", [{}, {"implication": "product"}, {"aggregation": "sum"}, {"samples": 101}]
)
def test_a_row_gives_the_same_bits_alone_in_a_batch_and_on_any_thread(operators):
    system = replace(SYSTEM, operators=Operators(**operators))
    rows = np.random.default_rng(3).uniform(0, 10, (2503, 2))
    together = system.infer_many(rows)
    with ThreadPoolExecutor(2) as pool:
        parts = list(pool.map(system.infer_many, np.array_split(rows, 357)))
    assert np.array_equal(np.vstack(parts), together)
    assert np.array_equal(system.infer_many(np.asfortranarray(rows)[::-1])[::-1], together)
    assert system.infer({"a": rows[7, 0], "b": rows[7, 1]}) == {"y": together[7, 0]}


def test_sugeno_consequents_are_functions_of_the_inputs():
    planes = Variable("y", 0, 1, {"flat": Singleton(1), "tilted": Linear(3, {"a": 2, "b": -1})})
    rules = [Rule({"a": "low"}, {"y": "flat"}), Rule({"a": "medium"}, {"y": "tilted"})]
    explanation = System([A, B], [planes], rules).explain({"a": 4, "b": 5})
    assert explanation.outputs["y"].value == pytest.approx(0.2 * 1 + 0.8 * 6)
    assert np.allclose(explanation.outputs["y"].spikes, [(1, 0.2), (6, 0.8)])


def test_an_explanation_shows_the_rules_and_the_aggregate():
    explanation = SYSTEM.explain({"a": 4, "b": 0})
    assert explanation.memberships["a"] == pytest.approx({"low": 0.2, "medium": 0.8, "high": 0})
    assert np.allclose(explanation.fired, [(1, 0.8), (0, 0.2)])
    output = explanation.outputs["y"]
    assert np.interp([0, 2, 5, 10], output.xs, output.memberships) == pytest.approx(
        [0.2, 0.4, 0.8, 0]
    )
    assert output.value == SYSTEM.infer({"a": 4, "b": 0})["y"]


def test_a_fuzzy_fact_matches_a_set_by_the_height_of_their_intersection():
    matches = SYSTEM.explain({"a": Triangle(1, 2, 4), "b": Trapezoid(1, 1, 2, 2)})
    assert matches.memberships["a"] == pytest.approx({"low": 2 / 3, "medium": 4 / 7, "high": 0})
    assert matches.memberships["b"] == pytest.approx({"low": 0.8, "medium": 0.4, "high": 0})
    assert matches.strengths[3] == pytest.approx(0.4)
    bells = System([Variable("a", 0, 10, {"bell": Gaussian(6, 2)})], [Y], [])
    assert bells.explain({"a": Gaussian(3, 1)}).memberships["a"]["bell"] == pytest.approx(
        math.exp(-0.5)
    )
    assert SYSTEM.infer({"a": Singleton(3), "b": 4}) == SYSTEM.infer({"a": 3, "b": 4})


def test_only_a_clamping_system_counts_outside_values_as_the_nearest_end():
    assert math.isnan(SYSTEM.infer({"a": -1, "b": -1})["y"])
    clamping = replace(SYSTEM, clamp=True)
    assert clamping.infer({"a": -1, "b": Triangle(-3, -2, -1)})["y"] == pytest.approx(5 / 3)


def test_a_system_may_have_no_inputs_rules_or_rows():
    system = System([], [Y], [Rule({}, {"y": "medium"})])
    assert system.infer_many(np.empty((3, 0))) == pytest.approx(np.full((3, 1), 5))
    assert system.explain({}).fired == ((0, 1),)
    assert SYSTEM.infer_many(np.empty((0, 2))).shape == (0, 1)
    assert math.isnan(System([A], [Y], []).explain({"a": 1}).outputs["y"].value)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: SYSTEM.infer({"a": 1}), "“b” needs a value"),
        (lambda: SYSTEM.infer({"a": 1, "b": 1, "q": 1}), "no input named “q”"),
        (lambda: SYSTEM.infer_many([[1, math.nan]]), "“b” must be a finite number"),
        (lambda: SYSTEM.infer_many([1, 2]), "each of the 2 inputs"),
        (lambda: System([A, A], [Y], []), "Two inputs are named “a”"),
        (lambda: System([A], [Y], RULES), "Rule 1 mentions “b”, which is no input"),
        (lambda: System([A], [Y], [Rule({}, {"y": "vast"})]), "“vast”, which is no set of “y”"),
        (lambda: System([], [Variable("y", 0, 1, {"l": Linear(0, {"a": 1})})], []), "no input"),
        (lambda: Rule({}, {}, weight=2), "between 0 and 1"),
        (lambda: Variable("x", 1, 1, {}), "from 1 to 1"),
        (lambda: Operators(samples=1), "between 2 and"),
        (lambda: Operators(conjunction="max"), "must be one of min"),
    ],
)
def test_mistakes_are_named(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()
