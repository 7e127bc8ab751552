import itertools
import json
import random

import numpy as np
import pytest
from hypothesis import given

from tests.strategies import studies
from tests.wearwise.montecarlo.builders import stored
from wearwise.montecarlo import examine, optimise, paths, simulate
from wearwise.montecarlo.model import Model
from wearwise.montecarlo.tally import added, tallies
from wearwise.study import parse_study


@given(studies())
def test_any_valid_study_accounts_for_all_its_time_and_money(study):
    assert parse_study(study.model_dump(mode="json")) == study
    result = simulate(study, [150, 900], trials=50)
    for point in (*result.intervals, result.run_to_failure):
        assert sum(point.time_in_state) + point.unavailability == pytest.approx(1)
        assert sum(point.downtime.values()) == pytest.approx(point.unavailability)
        actions = study.actions
        assert point.cost == pytest.approx(
            point.inspections * actions.inspection.cost
            + point.repairs * actions.repair.cost
            + point.replacements * actions.preventive_replacement.cost
            + point.failures * actions.corrective_replacement.cost
            + point.unavailability * study.mission * study.downtime_cost
        )
    assert result.run_to_failure.inspections == 0


@given(studies())
def test_the_view_over_time_adds_up_to_the_means(study):
    (point,) = simulate(study, [700], trials=20).intervals
    detail = examine(study, 700, trials=20)
    assert np.mean(detail.unavailability) == pytest.approx(point.unavailability, abs=1e-9)
    assert np.mean(detail.state_probabilities, axis=1) == pytest.approx(
        point.time_in_state, abs=1e-9
    )
    assert detail.cost_edges[0] - 1e-5 <= point.cost <= detail.cost_edges[-1] + 1e-5
    assert sum(detail.cost_shares) == pytest.approx(1)


@given(studies())
def test_the_search_ends_with_a_verdict_on_any_study(study):
    result = optimise(study, trials=20)
    for objective, optimum in result.optima.items():
        assert optimum.window[0] <= optimum.interval <= optimum.window[1]
        values = [point.value(objective) for point in result.intervals]
        assert result.at(optimum.interval).value(objective) == min(values)


def test_threads_and_batches_do_not_change_the_numbers(monkeypatch):
    study = stored("slurry-pump")
    alone = optimise(study, trials=1100, threads=1)
    monkeypatch.setattr(paths, "_BATCH_SEGMENTS", 100)
    assert optimise(study, trials=1100, threads=3) == alone
    assert optimise(study, trials=1100, seed=2) != alone


def test_tallies_add_up_the_same_in_any_grouping_and_order():
    model, intervals = Model(stored("circuit-breaker")), [900.0, 3100.0]
    whole = tallies(model, intervals, 1, range(2100))
    cuts = [0, 250, 1000, 1500, 2000, 2100]
    parts = [tallies(model, intervals, 1, range(*ends)) for ends in itertools.pairwise(cuts)]
    random.Random(1).shuffle(parts)
    parts = json.loads(json.dumps(parts))
    assert [added(own) for own in zip(*parts, strict=True)] == whole


def test_an_interval_has_the_same_numbers_in_any_company():
    study = stored("circuit-breaker")
    found = optimise(study, trials=500)
    (again,) = simulate(study, [found.optimum.interval], trials=500).intervals
    assert again == found.at(found.optimum.interval)


def test_a_sample_life_ages_at_the_rules_speed_and_starts_anew():
    detail = examine(stored("circuit-breaker-heavy"), None, trials=2)
    assert detail.thresholds == pytest.approx((400, 400 + 46_400 / 9))
    life = detail.lives[0]
    assert np.interp([200, 1000], life.times[:6], life.ages[:6]) == pytest.approx(
        [200, 400 + 46_400 / 9 / 2]
    )
    failure = life.events[0]
    assert (failure.kind, failure.state) == ("corrective_replacement", 2)
    assert np.interp(failure.time + 40 + 100, life.times, life.ages) == pytest.approx(100)
