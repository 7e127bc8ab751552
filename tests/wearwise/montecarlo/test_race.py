"""Spending histories where the decision is: the race, stratified luck, and the strips."""

import math

import numpy as np
import pytest

from benchmarks.studies import three_factors
from tests.wearwise.montecarlo.builders import chain, stored
from wearwise.montecarlo import optimise, simulate
from wearwise.montecarlo.component import CORRECTIVE, COUNTS, SET_OF_HISTORIES
from wearwise.montecarlo.limits import check_request
from wearwise.montecarlo.model import Model
from wearwise.montecarlo.race import Race
from wearwise.plans import run_plan
from wearwise.study import parse_study
from wearwise.study.systems import ageing_system


def test_the_best_have_every_history_and_the_rest_agree_with_a_full_run():
    study = stored("circuit-breaker")
    found = optimise(study, threads=1)
    full = simulate(study, [point.interval for point in found.intervals])
    assert found == optimise(study, threads=3)
    for objective, best in found.best.items():
        least = full.at(full.best[objective]).value(objective)
        assert full.at(best).value(objective) <= 1.001 * least
    assert sum(point.trials is not None for point in found.intervals) > len(found.intervals) / 2
    for point, own in zip(found.intervals, full.intervals, strict=True):
        assert point == own or point.interval not in found.best.values()
        assert abs(point.cost - own.cost) <= 3 * point.cost_se
        assert sum(point.time_in_state) + point.unavailability == pytest.approx(1)


def test_pairing_drops_an_interval_that_separate_errors_could_not():
    # Inspections find nothing and take no time, so each history fails alike at every interval.
    race = Race(Model(chain([0.01], schedule="calendar")), 1, 0)
    run_plan(race.advance([10, 20], 100, "", 1))
    dearer, cheaper = race.points()
    assert dearer.cost - cheaper.cost < cheaper.cost_se
    assert race.contenders([10, 20], most=2) == {20}


def test_stratified_histories_keep_the_mean_and_lower_its_variance():
    model = Model(chain([1e-3]))

    def failures(strata, first):
        ((_, conditions),) = model.batches(1, range(first, first + 11))
        totals = model.totals(
            model.component._replace(strata=strata), conditions, [math.inf], 1, first
        )
        return totals[0, COUNTS + CORRECTIVE] / 11

    plain, even = (
        np.array([failures(x, n * SET_OF_HISTORIES) for n in range(500)]) for x in (1, 11)
    )
    assert even.mean() == pytest.approx(1, abs=4.5 * even.std() / math.sqrt(500))
    assert even.var() < plain.var() / 2


@pytest.mark.parametrize(
    "options",
    [{"gaussian": True}, {"aggregation": "algebraic_sum"}, {"defuzzifier": "mean_of_maxima"}],
    ids=str,
)
def test_three_factors_with_other_operators_are_accepted_and_age_as_they_should(options):
    study = parse_study(three_factors(**options))
    check_request(study, None, 5000)
    ageing, conditions = Model(study).ageing, np.random.default_rng(1).uniform(5, 45, (300, 3))
    quick, exact = (
        ageing._rates(conditions, [0, 1, 2]),
        1 / ageing_system(study).infer_many(conditions),
    )
    assert not ageing.slow
    assert quick == pytest.approx(exact, rel=0.01)
    assert quick.mean(axis=0) == pytest.approx(exact.mean(axis=0), rel=5e-4)
