import itertools
import random

import numpy as np
import pytest

from wearwise.study import Study, check_study
from wearwise.study.systems import ageing_system

OUTAGE = {"duration": 8, "cost": 100}
HALVES = {"Low": [0, 0, 10], "High": [0, 10, 10]}
APART = {"Low": [0, 0, 4], "High": [6, 10, 10]}


def drawn(kind, **numbers):
    return {
        "kind": "random",
        "mean_time_between_changes": 50,
        "distribution": {"kind": kind, **numbers},
    }


def cycle(*steps):
    return {"kind": "cycle", "steps": [{"duration": time, "value": value} for time, value in steps]}


ANYWHERE = drawn("uniform", low=0, high=10)


def factor(name, sets, process=ANYWHERE, nominal=0):
    return {"name": name, "range": [0, 10], "nominal": nominal, "sets": sets, "process": process}


def study(factors, conditions, **operators):
    rules = [{"state": "New", "if": each, "then": "T"} for each in conditions]
    return {
        "name": "Test",
        "mission": 1000,
        "states": [{"name": "New", "failure_rate": 0}, {"name": "Old", "failure_rate": 0.1}],
        "factors": factors,
        "ageing": {"sets": {"T": 100}, "rules": rules, "operators": operators},
        "actions": {"inspection": OUTAGE, "corrective_replacement": OUTAGE},
    }


def gaps(document):
    errors = (each.message for each in check_study(document) if each.severity == "error")
    return [message.partition("when ")[2].removesuffix(".") for message in errors]


def one_factor(sets, process, nominal=0):
    return study([factor("x", sets, process, nominal)], [{"x": level} for level in sets])


@pytest.mark.parametrize(
    ("process", "expected"),
    [
        (ANYWHERE, ["“x” is from 4 to 6"]),
        (None, ["", "“x” is from 4 to 6"]),
        (drawn("uniform", low=0, high=4), []),
        (drawn("triangular", low=0, mode=1, high=4.5), ["“x” is from 4 to 4.5"]),
        (drawn("uniform", low=4, high=4), ["“x” is 4"]),
        (drawn("discrete", values=[1, 5, 20], weights=[1, 0, 1]), []),
        (drawn("discrete", values=[1, 6, 9], weights=[1, 1, 1]), ["“x” is 6"]),
        ({"kind": "constant", "value": 3}, []),
        (cycle((600, 1), (400, 9), (50, 5)), []),
        (cycle((600, 1), (399, 9), (50, 5)), ["“x” is 5"]),
    ],
)
def test_only_what_can_occur_needs_a_rule(process, expected):
    assert gaps(one_factor(APART, process)) == expected


@pytest.mark.parametrize(
    ("process", "expected"),
    [
        (ANYWHERE, []),
        (drawn("uniform", low=0, high=11), ["“x” is 10"]),
        (drawn("lognormal", mean=3, sd=1), ["“x” is 10"]),
        (drawn("normal", mean=3, sd=1), ["“x” is 0 or 10"]),
    ],
)
def test_a_single_point_counts_only_where_clamped_values_collect(process, expected):
    touching = {"Low": [0, 2, 5], "High": [5, 8, 10]}
    assert gaps(one_factor(touching, process, nominal=2)) == expected


@pytest.mark.parametrize(
    ("rule", "named"), [(1, "10 kA (Good)"), (2, "30 kA (Medium)"), (3, "50 kA (Heavy)")]
)
def test_a_level_without_a_rule_is_not_left_to_its_neighbours(breaker, rule, named):
    del breaker["ageing"]["rules"][rule]
    assert gaps(breaker) == [f"“Interrupted current” is {named}"]


def test_the_nominal_value_needs_a_rule_even_if_it_never_occurs():
    document = one_factor(APART, {"kind": "constant", "value": 1}, nominal=5)
    [error] = [each for each in check_study(document) if each.severity == "error"]
    assert (
        error.message == "No rule of the state “New” applies at the nominal values, when “x” is 5."
    )
    assert (error.location, error.state) == (("ageing", "rules"), "New")


def test_cycles_in_step_avoid_combinations_that_cycles_out_of_step_meet():
    def with_second(process):
        factors = [factor("x", HALVES, cycle((10, 0), (10, 10))), factor("y", HALVES, process)]
        return study(factors, [{"x": "Low", "y": "Low"}, {"x": "High", "y": "High"}])

    assert gaps(with_second(cycle((10, 0), (10, 10)))) == []
    assert gaps(with_second(cycle((11, 0), (9, 10)))) == ["“x” is 10 (High) and “y” is 0 (Low)"]


def test_a_gap_is_named_by_the_factors_that_matter_to_it():
    steps = {"Low": [0, 0, 4, 6], "High": [4, 6, 10, 10]}
    grid = [dict(zip("xyz", levels, strict=True)) for levels in itertools.product(steps, repeat=3)]
    kept = [each for each in grid if (each["x"], each["z"]) != ("High", "Low")]
    document = study([factor(name, steps) for name in "xyz"], kept)
    assert gaps(document) == ["“x” is from 6 to 10 (High) and “z” is from 0 to 4 (Low)"]


def test_repair_counts_are_whole_and_end_at_the_replacement(breaker):
    levels = breaker["repair"]["factors"][0]["sets"]
    levels |= {"Low": [0, 0, 2.2], "High": [2.8, 6, 6]}
    assert check_study(breaker) == []
    levels["High"] = [4, 6, 6]
    assert gaps(breaker) == ["“Repairs done” is from 3 to 4"]
    assert gaps(breaker | {"replace_after_repairs": 3}) == []
    assert gaps(breaker | {"replace_after_repairs": 4}) == ["“Repairs done” is 3"]


def test_a_state_repaired_by_mistake_needs_its_rules_complete(breaker):
    rule = {
        "state": "Heavily worn",
        "if": {"Repairs done": "Low"},
        "outcome": "Worn",
        "then": "Low",
    }
    breaker["repair"]["rules"].append(rule)
    assert gaps(breaker) == []
    assert gaps(breaker | {"miss_probability": 0.1}) == ["“Repairs done” is 6 (High)"]


@pytest.mark.parametrize(("names", "silent"), [("xy", False), ("xyz", True)])
def test_the_bounded_product_can_silence_a_full_grid(names, silent):
    """At the centre all memberships are 1/2: two just reach 0 there, and three fall short."""
    grid = [
        dict(zip(names, levels, strict=True))
        for levels in itertools.product(HALVES, repeat=len(names))
    ]
    factors = [factor(name, HALVES) for name in names]
    assert gaps(study(factors, grid)) == []
    assert bool(gaps(study(factors, grid, conjunction="bounded_product"))) == silent


def test_random_rule_bases_agree_with_inference_in_every_cell():
    chance = random.Random(1)
    # Corners are even numbers, so each stretch between them holds an odd one.
    rows = np.array([[0, 0, 0], *itertools.product([1, 3, 5, 7, 9], repeat=3)], float)
    verdicts = []
    for _ in range(60):
        factors = [
            factor(name, {level: sorted(chance.choices(range(-4, 16, 2), k=4)) for level in "abc"})
            for name in "xyz"
        ]
        conditions = [
            {name: chance.choice("abc") for name in chance.sample("xyz", chance.randint(1, 3))}
            for _ in range(chance.randint(3, 14))
        ]
        document = study(factors, conditions)
        silent = np.isnan(ageing_system(Study.model_validate(document)).infer_many(rows)).any()
        assert bool(gaps(document)) == silent
        verdicts.append(silent)
    assert 5 < sum(verdicts) < 55
