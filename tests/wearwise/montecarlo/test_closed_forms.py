import math

import numpy as np
import pytest
from scipy import stats

from tests.wearwise.montecarlo.builders import assert_near, chain, outages, stored
from wearwise.montecarlo import examine, first_failures, simulate
from wearwise.study.schema import Study

OPERATIONS = {"kind": "operations", "operations_per_hour": 5}


def at(study, interval, trials=20_000):
    return simulate(study, [interval], trials=trials).intervals[0]


def test_availability_of_a_one_state_component():
    rate, repair, mission = 0.01, 25, 1000
    study = chain([rate], mission=mission, durations=outages(corrective=repair))
    point = simulate(study, [100], trials=40_000).run_to_failure
    # The (k + 1)th failure comes after k outages and a gamma-distributed running time.
    k = np.arange(mission // repair)[:, None]
    began = mission - k * repair - np.linspace(0, repair, 2001)
    chances = stats.gamma.cdf(began, k + 1, scale=1 / rate)
    downtime = np.trapezoid(chances, dx=repair / 2000).sum()
    assert_near(point.unavailability, point.unavailability_se, downtime / mission)
    assert_near(point.failures, point.failures_se, chances[:, 0].sum())
    assert point.unavailability == pytest.approx(repair / (repair + 1 / rate), rel=0.02)


def test_the_standard_error_is_that_of_a_poisson_count():
    point = at(chain([0.01]), 300)
    assert point.failures_se == pytest.approx(math.sqrt(10 / 20_000), rel=0.03)


def test_failures_on_the_operations_clock_are_geometric():
    study = chain([0.3], mission=200, clock=OPERATIONS)
    times = first_failures(study, 7, trials=4000)
    assert (times == times.round()).all()
    for n in range(1, 6):
        expected = 0.3 * 0.7 ** (n - 1)
        assert_near((times == n).mean(), math.sqrt(expected * (1 - expected) / 4000), expected)
    point = at(study, 7)
    assert_near(point.failures, point.failures_se, 199 * 0.3)


def test_outages_on_the_operations_clock_are_in_hours():
    study = chain([0], clock=OPERATIONS, durations=outages(inspection=2), downtime_cost=7)
    point = at(study, 90, trials=2)
    assert (point.inspections, point.unavailability) == (10, pytest.approx(0.1))
    assert point.cost == pytest.approx(10 * (1 + 2 * 7))


def test_each_operation_fails_at_the_rate_of_the_state_it_began_in():
    times = first_failures(chain([0.2, 0.9], [2.5], clock=OPERATIONS), None, trials=4000)
    assert_near((times <= 3).mean(), 0.008, 1 - 0.8**3)
    assert_near((times == 4).mean(), 0.008, 0.8**3 * 0.9)


@pytest.mark.parametrize(
    ("schedule", "duration", "inspections", "downtime"),
    [
        ("restart", 30, 7, 210),
        ("calendar", 30, 9, 270),  # the tenth falls on the mission's end, so never starts
        ("calendar", 100, 5, 500),  # an outage that ends on a multiple skips that multiple
        ("restart", 180, 4, 600),  # the last is cut off after 60 h, and costs in full
    ],
)
def test_schedules(schedule, duration, inspections, downtime):
    point = at(chain([0], schedule=schedule, durations=outages(inspection=duration)), 100, 2)
    assert (point.cost, point.cost_se) == (inspections, 0)
    assert point.unavailability == pytest.approx(downtime / 1000)


def test_a_state_change_at_the_instant_of_an_inspection_comes_first():
    study = chain([0, 0], [(100, 300, 500)], ["none", "replace"])
    assert at(study, 300, 2).replacements == 3
    assert at(study, 100, 2).replacements == 3
    assert at(study, 299.999, 2).replacements == 1


def test_an_action_begun_before_the_end_costs_in_full():
    point = at(chain([0], [], ["replace"], durations=outages(20, preventive=50)), 990, 2)
    assert point.cost == 101
    assert point.downtime["inspection"] == pytest.approx(0.01)
    assert point.downtime["preventive_replacement"] == 0


def test_nothing_ages_during_an_outage():
    point = at(chain([0, 0], [450], durations=outages(inspection=100)), 100, 2)
    assert point.time_in_state == pytest.approx((0.45, 0.05))


def test_a_missed_state_is_found_after_a_geometric_number_of_inspections():
    study = chain([0, 0], [50], ["none", "replace"], mission=10_050, miss_probability=0.25)
    point = at(study, 100)
    assert_near(point.replacements, point.replacements_se, 100 * 0.75)


def test_replacing_after_two_repairs():
    repair = {"rules": [{"state": "S0", "outcome": None, "then": "High"}]}
    point = at(chain([0], [], ["repair"], repair=repair, replace_after_repairs=2), 100, 2)
    assert (point.repairs, point.replacements) == (6, 3)


def test_scatter_draws_thresholds_from_the_set():
    study = chain([0, 1e6], [(100, 200, 600)], scatter=True)
    times = first_failures(study, None, trials=3000)
    assert stats.kstest(times, stats.triang(0.2, 100, 500).cdf).pvalue > 0.001
    unscattered = first_failures(chain([0, 1e6], [(100, 200, 600)]), None, trials=10)
    assert unscattered == pytest.approx(300, abs=1e-3)


def test_scatter_leaves_exact_answers_alone():
    assert at(chain([0.001, 0.1], [300], scatter=True), 70) == at(chain([0.001, 0.1], [300]), 70)


def test_a_cycle_is_followed_exactly():
    document = stored("circuit-breaker").model_dump()
    steps = [{"duration": 1000, "value": 10}, {"duration": 500, "value": 99}]
    document["factors"][0]["process"] = {"kind": "cycle", "steps": steps}
    for state, rate in zip(document["states"], (0, 0, 1e9), strict=True):
        state["failure_rate"] = rate
    good, heavy = 46_400 / 9, 1200
    left = 1 - 1600 / good - 500 / heavy
    (time, _) = first_failures(Study.model_validate(document), None, trials=2)
    assert time == pytest.approx(2500 + left * heavy)


def test_state_probabilities_over_time():
    detail = examine(chain([0.002, 0], [500], durations=outages(corrective=5000)), None)
    edges = np.minimum(detail.bin_edges, 500)
    alive = np.exp(-0.002 * (edges[:-1] + edges[1:]) / 2)
    first, second = np.array(detail.state_probabilities)
    assert np.abs(first + second - alive).max() < 4.5 * 0.5 / math.sqrt(detail.trials)
    assert first[150:] == pytest.approx(0, abs=1e-9)
    assert second[:150] == pytest.approx(0, abs=1e-9)
    assert first + second + detail.unavailability == pytest.approx(1)
