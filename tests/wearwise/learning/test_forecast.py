"""Forecasts against components that are simulated and then sifted by their history."""

from dataclasses import replace

import numpy as np
import pytest

from tests.wearwise.learning.fleets import Truth, course, study_of
from wearwise.inspections import UnitRecord
from wearwise.learning import Forecaster

# Quick through the first state, after an earlier life that must not matter.
HISTORY = [
    UnitRecord("A", 400, state=1),
    UnitRecord("A", 1000, "failure"),
    UnitRecord("A", 10_000, state=0),
    UnitRecord("A", 14_000, state=1),
]


@pytest.mark.parametrize("correlation", [0, 0.85])
def test_a_forecast_agrees_with_like_components(correlation):
    truth, random = Truth(correlation=correlation), np.random.default_rng(1)
    lives = [course(truth, 1, random, 1000) for _ in range(40_000)]
    worn, bad, failure = np.array([[*ends[:2], failure] for ends, failure in lives]).T
    like = (worn > 10_000) & (worn < 14_000) & (bad > 14_000) & (failure > 18_000)
    study = study_of(truth).model_copy(update={"stay_correlation": correlation})
    forecaster, error = Forecaster(study, HISTORY, ["A"]), 4 * 0.5 / like.sum() ** 0.5
    assert forecaster.states([18_000])[0, 2] == pytest.approx(
        (bad[like] < 18_000).mean(), abs=error
    )
    failing = (failure[like] < 22_000).mean()
    assert forecaster.failing([18_000], [22_000])[0] == pytest.approx(failing, abs=error)
    states, left = forecaster.draws([18_000], 20_000)
    assert (states == 2).mean() == pytest.approx((bad[like] < 18_000).mean(), abs=error)
    still = bad[like & (bad > 18_000)] - 18_000
    assert left[states == 1].mean() == pytest.approx(still.mean(), rel=0.06)
    assert ("do not allow" in forecaster.note) == (correlation == 0)


def test_a_hidden_failure_may_have_happened_since_the_last_inspection():
    truth, records = Truth(), [UnitRecord("A", 5000, state=2)]
    for hidden, exposed in ((False, 1000), (True, 3000)):
        forecaster = Forecaster(study_of(replace(truth, hidden=hidden)), records, ["A"])
        assert forecaster.failing([7000], [8000])[0] == pytest.approx(1 - np.exp(-3e-4 * exposed))


def test_a_unit_without_records_has_the_long_run_shares():
    states = Forecaster(study_of(Truth()), [], ["A"]).states([123_456])
    assert states[0] == pytest.approx([17 / 27, 10 / 27, 0])


def test_an_impossible_history_is_marked_and_spoils_no_other_forecast():
    study = study_of(Truth(spreads=(0.04, 0.04)))
    old = [UnitRecord("B", 0, "installed"), UnitRecord("B", 90_000, state=0)]
    usual = [UnitRecord("A", 0, "installed"), UnitRecord("A", 18_000, state=1)]
    both, now = Forecaster(study, old + usual, ["B", "A"]), np.array([90_000, 20_000])
    failing = both.failing(now, now + 8000)
    assert both.surprising.tolist() == [True, False]
    assert 0 < failing[0] < 0.1
    assert failing[1] == Forecaster(study, usual, ["A"]).failing([20_000], [28_000])[0]
    assert (both.draws(now, 50)[0] == [[0], [1]]).all()


def test_no_units_give_empty_forecasts():
    forecaster = Forecaster(study_of(Truth()), [], [])
    assert forecaster.states([]).shape == (0, 3)
    assert forecaster.draws([], 5)[0].shape == (0, 5)
