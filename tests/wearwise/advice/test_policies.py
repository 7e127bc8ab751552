import itertools
from functools import partial

import pytest

from tests.wearwise.montecarlo.builders import chain, outages, stored
from wearwise.advice import adopt, advise, rivals
from wearwise.errors import InputError
from wearwise.montecarlo import simulate
from wearwise.plans import Round, run_plan
from wearwise.study import parse_study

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


@pytest.mark.parametrize("limit", [200, 0])
def test_the_search_matches_brute_force(limit, monkeypatch):
    monkeypatch.setattr(rivals, "EXHAUSTIVE_LIMIT", limit)

    def least(study):
        return min(point.unavailability for point in simulate(study, GRID, trials=250).intervals)

    def scoring(candidates, share):
        return (yield Round("", [partial(least, each.applied_to(small())) for each in candidates]))

    plain = "none", "replace"
    best = min(
        least(small(actions, most_repairs))
        for actions in itertools.product(["none"], (*plain, "repair"), plain)
        for most_repairs in (None, 1, 2, 3, 4)
    )
    search = rivals.PolicySearch(small(), scoring)
    run_plan(search.plan(1))
    assert search.exhaustive == bool(limit)
    assert search.scores[search.rivals()[0]] == best
    assert search.rivals()[0].actions[:2] == ("none", "repair")


def test_a_better_policy_can_be_adopted_and_is_then_not_beaten():
    study = small(("none", "none", "none"))
    (better,) = (each for each in advise(study).alternatives if each.policy)
    document = study.model_dump(mode="json")
    adopted = advise(parse_study(adopt(document, better.policy)))
    assert document == study.model_dump(mode="json")
    assert not any(each.policy for each in adopted.alternatives)
    promised = better.outlook.downtime_a_year.expected
    assert adopted.downtime_a_year.expected == pytest.approx(promised, rel=0.03)
    with pytest.raises(InputError, match="states have changed"):
        adopt(document | {"states": document["states"][:2]}, better.policy)


def test_an_action_without_a_duration_or_a_cost_is_not_proposed():
    document = stored("circuit-breaker").model_dump()
    document["states"][2]["action"] = "none"
    del document["actions"]["preventive_replacement"]
    advice = advise(stored("circuit-breaker", **document))
    assert all("replace" not in each.policy.actions for each in advice.samples)
    assert "on_age" not in [each.kind for each in advice.strategies]
