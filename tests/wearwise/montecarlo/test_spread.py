import math

import numpy as np
import pytest
from scipy import stats

from tests.wearwise.montecarlo.builders import STUDIES, assert_near, chain, outages
from wearwise.montecarlo import first_failures, optimise, simulate
from wearwise.montecarlo.model import Model
from wearwise.study import load_document, load_study, parse_study
from wearwise.study.systems import ageing_system

CASES = STUDIES.parent / "advice"
AT_ONCE = 1e6


def spread_out(study, *spreads):
    states = [
        s.model_copy(update={"spread": v}) for s, v in zip(study.states, spreads, strict=False)
    ]
    return study.model_copy(update={"states": (*states, *study.states[len(states) :])})


@pytest.mark.parametrize("spread", [0.1, 0.5, 1, 2])
def test_a_stay_is_gamma_distributed(spread):
    study = spread_out(
        chain([0, AT_ONCE], [100], mission=1e4, durations=outages(corrective=1e4)), spread
    )
    stays = first_failures(study, None, trials=3000)
    law = stats.gamma(spread**-2, scale=100 * spread**2)
    shares = np.linspace(0.1, 0.9, 9)
    found = (stays[:, None] <= law.ppf(shares)).mean(axis=0)
    assert (abs(found - shares) < 4.5 * np.sqrt(shares * (1 - shares) / 3000)).all()


def test_an_exponential_delay_time_model_has_its_closed_form():
    # Each inspection and each failure leaves a sound unit, so every interval is alike.
    defect, delay, interval, intervals = 1 / 1000, 1 / 200, 300, 40
    mission = intervals * interval + 1e-6
    study = chain([0, delay], [1 / defect], ["none", "replace"], mission, schedule="calendar")
    (point,) = simulate(spread_out(study, 1), [interval], trials=40_000).intervals
    both = defect + delay
    defective = defect / both * (1 - math.exp(-both * interval))
    assert_near(point.replacements, point.replacements_se, intervals * defective)
    failures = defect * delay / both * interval - delay / both * defective
    assert_near(point.failures, point.failures_se, intervals * failures)


@pytest.mark.parametrize("outcome", ["S0", None])
def test_a_repair_draws_the_stay_again_unless_it_changes_nothing(outcome):
    rules = [{"state": "S0", "outcome": outcome, "then": "Very high"}]
    study = chain(
        [0, AT_ONCE],
        [100],
        ["repair", "none"],
        1e4,
        outages(corrective=1e4),
        repair={"rules": rules},
    )
    # An exponential stay has no memory, so only a stay that is not drawn again would fail late.
    stays = first_failures(spread_out(study, 1), 50, trials=4000)
    assert_near(stays.mean(), 100 / math.sqrt(4000), 100)


def test_a_spread_of_zero_is_the_thesis_even_with_scatter():
    plain, scattered = (chain([0, 0.01], [(100, 200, 300)], scatter=on) for on in (False, True))
    assert simulate(spread_out(scattered, 0), [150]) == simulate(plain, [150])


@pytest.mark.parametrize("defuzzifier", ["centre_average", "mean_of_maxima", "geometric_average"])
def test_scatter_is_the_same_under_every_defuzzifier(defuzzifier):
    document = load_document(CASES / "bearing-centre-average.json")

    def thresholds(name):
        document["ageing"]["operators"] = {"defuzzifier": name}
        return Model(parse_study(document)).component.thresholds

    assert thresholds(defuzzifier)[0].std() > 0.15
    assert thresholds(defuzzifier) == pytest.approx(thresholds("centroid"))


def test_the_geometric_blend_is_not_swamped_by_a_vague_answer():
    document = load_document(CASES / "swamped.json")
    document["ageing"]["operators"] = {"defuzzifier": "geometric_average"}
    system = ageing_system(parse_study(document))
    light, heavy = (system.infer({"Load": load})["Good"] for load in (0, 100))
    assert (light, heavy) == pytest.approx((10_282, 400), abs=1)
    assert system.infer({"Load": 90})["Good"] == pytest.approx(light**0.1 * heavy**0.9)


def test_the_curve_keeps_a_spike_that_the_search_saw():
    result = optimise(load_study(CASES / "tap-changer.json"), trials=500)
    assert max(p.cost for p in result.intervals if 20_000 < p.interval < 23_000) > 700_000
