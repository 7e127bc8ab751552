import itertools

import pytest

from tests.wearwise.montecarlo.builders import chain, outages, stored
from wearwise.montecarlo import simulate
from wearwise.plans import run_plan
from wearwise.robustness import policies
from wearwise.robustness.variants import Bench

GRID = (150.0, 300.0, 600.0)


def small(actions=("none", "none", "replace"), most_repairs=None):
    """Repairs are quick, but wear out; so it pays to replace after a few."""
    count = {
        "name": "Repairs",
        "range": (0, 4),
        "sets": {"Few": (0, 0, 4), "Many": (0, 4, 4)},
        "source": {"kind": "repair_count"},
    }
    rules = [
        {"state": "S1", "if": {"Repairs": "Few"}, "outcome": "S0", "then": "Very high"},
        {"state": "S1", "if": {"Repairs": "Many"}, "outcome": "S2", "then": "Very high"},
    ]
    return chain(
        [0, 1e-4, 0.01],
        [500, 400],
        actions,
        20_000,
        outages(1, 2, 40, 200),
        repair={"factors": [count], "rules": rules},
        replace_after_repairs=most_repairs,
    )


def search(study, grid):
    result = simulate(study, grid, trials=1000)
    bench = Bench(study, result.optimum.interval, grid, range(500), 1)
    return run_plan(policies.policies_plan(bench, result, grid, 1))


@pytest.mark.parametrize("limit", [200, 0])
def test_the_search_matches_brute_force(limit, monkeypatch):
    monkeypatch.setattr(policies, "EXHAUSTIVE_LIMIT", limit)
    plain = "none", "replace"
    least, actions, most_repairs = min(
        (
            (point.unavailability, actions, most_repairs)
            for actions in itertools.product(plain, (*plain, "repair"), plain)
            for most_repairs in (None, 1, 2, 3, 4)
            for point in simulate(small(actions, most_repairs), GRID, trials=1000).intervals
        ),
        key=lambda each: each[0],
    )
    found = search(small(), GRID)
    best = found.alternatives[0]
    assert (found.beaten, found.exhaustive) == (True, bool(limit))
    assert (best.unavailability, best.replace_after_repairs) == (least, most_repairs)
    assert best.actions[:2] == actions[:2] == ("none", "repair")
    assert not search(small(best.actions, most_repairs), GRID).beaten


def test_an_action_without_a_duration_or_a_cost_is_not_proposed():
    document = stored("circuit-breaker").model_dump()
    document["states"][2]["action"] = "none"
    del document["actions"]["preventive_replacement"]
    found = search(stored("circuit-breaker", **document), GRID)
    assert all("replace" not in each.description.lower() for each in found.alternatives)
    assert found.tried == 2
