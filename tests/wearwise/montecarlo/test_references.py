import csv
import math

import numpy as np
import pytest

from tests.wearwise.montecarlo.builders import STUDIES, assert_near, stored
from tests.wearwise.montecarlo.event_loop import EventLoop
from wearwise.montecarlo import simulate
from wearwise.montecarlo.model import Model
from wearwise.montecarlo.paths import long_run_atoms
from wearwise.montecarlo.repairs import outcome_probabilities
from wearwise.study import load_study
from wearwise.study.schema import CAUSES, Study
from wearwise.study.systems import ageing_system

POLICIES = STUDIES.parent / "policies"


@pytest.mark.parametrize("name", sorted(path.stem for path in STUDIES.glob("*.json")))
def test_the_reference_studies_agree_with_an_independent_simulator(name):
    with (STUDIES / f"{name}.expected.csv").open() as lines:
        rows = [{key: float(text) for key, text in row.items()} for row in csv.DictReader(lines)]
    result = simulate(stored(name), [row["interval"] for row in rows], trials=100_000)
    for row, point in zip(rows, result.intervals, strict=True):
        # The file gives no error for the last five. It has at least as many histories, so ours
        # stands in; and a cause too rare to be seen may be off by a few outages.
        unseen = 3 * 160 / stored(name).mission / result.trials
        for estimate, error, expected, its_error in [
            (point.unavailability, point.unavailability_se, "unavailability", "unavailability_se"),
            (point.cost, point.cost_se, "cost", "cost_se"),
            (point.failures, point.failures_se, "failures", None),
            *((point.downtime[c], max(point.downtime_se[c], unseen), c, None) for c in CAUSES),
        ]:
            combined = math.hypot(error, row.get(its_error, error))
            assert abs(estimate - row[expected]) <= 4.5 * combined + 0.001 * row[expected]


@pytest.mark.parametrize("path", sorted(POLICIES.glob("*.json")), ids=lambda path: path.stem)
def test_the_further_options_agree_with_an_independent_simulator(path):
    with path.with_suffix(".expected.csv").open() as lines:
        rows = [{key: float(text) for key, text in row.items()} for row in csv.DictReader(lines)]
    result = simulate(load_study(path), [row["interval"] for row in rows], trials=50_000)
    for row, point in zip(rows, result.intervals, strict=True):
        for key in "unavailability", "cost", "failures":
            error = getattr(point, f"{key}_se")
            combined = math.hypot(error, row.get(f"{key}_se", error))
            assert abs(getattr(point, key) - row[key]) <= 4.5 * combined + 0.001 * row[key]


def test_a_table_of_two_continuous_factors_keeps_the_mean_rate():
    document = stored("slurry-pump").model_dump()
    normal = {"kind": "normal", "mean": 22, "sd": 15}
    document["factors"][1]["process"] = document["factors"][0]["process"] | {"distribution": normal}
    study = Study.model_validate(document)
    ageing = Model(study).ageing
    assert ageing.tabulated

    def mean_rates(solids, temperatures):
        grid = np.stack(np.meshgrid(solids.values, temperatures.values, indexing="ij"), axis=-1)
        rates = 1 / ageing_system(study).infer_many(grid.reshape(-1, 2))
        return np.outer(solids.weights, temperatures.weights).ravel() @ rates

    fine = mean_rates(*map(long_run_atoms, study.factors))
    assert mean_rates(*ageing._atoms) == pytest.approx(fine, rel=2e-4)  # as the docs state


def test_the_case_study_has_the_thesis_optimum():
    result = simulate(stored("circuit-breaker"), range(500, 7001, 500))
    assert result.best == {"unavailability": 3500, "cost": 3000}


def test_repair_probabilities_of_the_case_study():
    effective = outcome_probabilities(stored("circuit-breaker"), "Worn")[:, 1]
    assert effective[[0, 5, 6]] == pytest.approx([0.6667, 0.4024, 0.3333], abs=5e-5)


@pytest.mark.parametrize("schedule", ["restart", "calendar"])
def test_every_option_agrees_with_a_literal_event_loop(schedule):
    document = stored("slurry-pump").model_dump()
    document["factors"][0]["process"] |= {
        "mean_time_between_changes": 2500,
        "distribution": {"kind": "lognormal", "mean": 22, "sd": 14},
    }
    if schedule == "restart":
        document["factors"][1]["process"] = {
            "kind": "random",
            "mean_time_between_changes": 4000,
            "distribution": {"kind": "normal", "mean": 22, "sd": 15},
        }
        document["factors"] += (document["factors"][0] | {"name": "Grit"},)
        harsh = {"Solids": "Dense", "Temperature": "Warm", "Grit": "Dense"}
        document["ageing"]["rules"] += ({"state": "Smooth", "if": harsh, "then": "Long"},)
    document["repair"]["factors"][1]["source"]["distribution"] = {
        "kind": "uniform",
        "low": 0,
        "high": 12,
    }
    options = {"miss_probability": 0.3, "replace_after_repairs": 2, "downtime_cost": 90}
    study = Study.model_validate(document | options | {"mission": 20_000, "schedule": schedule})
    assert Model(study).ageing.tabulated == (schedule == "calendar")

    (point,) = simulate(study, [1300], trials=20_000).intervals
    loop = EventLoop(study)
    histories = [loop.history(1300) for _ in range(500)]
    for name in "unavailability", "cost", "failures", "repairs", "replacements":
        values = np.array([history[name] for history in histories])
        error = math.hypot(values.std() / math.sqrt(len(values)), getattr(point, f"{name}_se"))
        assert_near(getattr(point, name), error, values.mean())
