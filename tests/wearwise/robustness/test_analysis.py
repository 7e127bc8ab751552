import json

import numpy as np
import pytest

from tests.wearwise.montecarlo.builders import STUDIES, chain, outages, stored
from wearwise.montecarlo import simulate
from wearwise.robustness import Robustness, analyse
from wearwise.robustness.analysis import robustness_plan
from wearwise.study.schema import OBJECTIVES

# One worker runs them all, so that `breaker` is analysed once.
pytestmark = pytest.mark.xdist_group("robustness")

GRID = list(range(500, 7001, 500))


@pytest.fixture(scope="module")
def breaker():
    return analyse(stored("circuit-breaker"), intervals=GRID, trials=500)


def scenarios(analysis, kind):
    return next(each.scenarios for each in analysis.comparisons if each.kind == kind)


def wearing(time, rate_bounds=None, **fields):
    durations = outages(inspection=1, preventive=5, corrective=100)
    study = chain([0, 0.02], [time], ["none", "replace"], 10_000, durations, **fields)
    if rate_bounds:
        bounds = dict(zip(("failure_rate_low", "failure_rate_high"), rate_bounds, strict=True))
        states = study.states[0], study.states[1].model_copy(update=bounds)
        study = study.model_copy(update={"states": states})
    return study


def test_the_thesis_comparisons(breaker):
    assert [each.best for each in scenarios(breaker, "levels")] == [5000, 3000, 1500]

    always, never = (np.array(each.curve.unavailability) for each in scenarios(breaker, "repairs"))
    assert (always[:8] < 0.99 * never[:8]).all()
    assert always[8:] == pytest.approx(never[8:], rel=0.001)

    fuzzy, crisp = scenarios(breaker, "crisp")
    gaps = np.abs(np.divide(crisp.curve.unavailability, fuzzy.curve.unavailability) - 1)
    assert gaps[GRID.index(3500)] == pytest.approx(0.12, abs=0.015)
    assert np.delete(gaps, GRID.index(3500)).max() < 0.055
    assert (fuzzy.best, crisp.best) == (3500, 3000)


def test_the_replay_shares_its_conditions(breaker):
    fuzzy, crisp = breaker.replay.fuzzy, breaker.replay.crisp
    assert fuzzy.times[:20] == crisp.times[:20]
    speeds = np.diff(crisp.ages[2:20]) / np.diff(crisp.times[2:20])
    assert set(speeds.round(2)) <= {1, round(5155.6 / 2628.6, 2), round(5155.6 / 1200, 2)}
    assert fuzzy.ages[:20] != crisp.ages[:20]


def test_the_nominal_curve_is_that_of_an_ordinary_run(breaker):
    run = simulate(stored("circuit-breaker"), GRID, trials=500)
    assert breaker.nominal.cost == tuple(p.cost for p in (*run.intervals, run.run_to_failure))


def test_an_answer_that_cannot_matter_ranks_last(breaker):
    influences = breaker.sensitivity.influences
    costs = [each for each in influences if each.location[-1] == "cost"]
    assert len(costs) == 4
    assert all(each.regret == each.change == 0 for each in influences[influences.index(costs[0]) :])
    assert all(each in influences[-5:] for each in costs)


def test_a_planted_dominant_answer_ranks_first():
    document = stored("circuit-breaker").model_dump()
    document["actions"]["inspection"] |= {"duration_low": 8, "duration_high": 400}
    analysis = analyse(stored("circuit-breaker", **document), intervals=GRID, trials=20)
    top = analysis.sensitivity.influences[0]
    assert (top.location, top.stated) == (("actions", "inspection", "duration"), True)
    assert top.high.best is None


def test_bands_nest_round_the_nominal_curve(breaker):
    for objective in OBJECTIVES:
        lows = [band.low.values(objective) for band in breaker.uncertainty.bands]
        highs = [band.high.values(objective) for band in breaker.uncertainty.bands]
        ladder = [*reversed(lows), breaker.nominal.values(objective), *highs]
        assert (np.diff(ladder, axis=0) > 0).all()


def test_bands_collapse_when_every_answer_is_exact():
    analysis = analyse(wearing(1000, (0.02, 0.02)), intervals=[300, 900, 1100], trials=50)
    assert all(band.low == analysis.nominal == band.high for band in analysis.uncertainty.bands)
    assert analysis.robust.interval == analysis.interval
    assert analysis.uncertainty.carried == ()


def test_a_band_of_no_width_is_said_as_one_value():
    study = chain([0, 0.01], [(100, 200, 300)], ["none", "replace"])
    sentence = analyse(study, intervals=[200], trials=4).uncertainty.sentence
    assert "lies at 0 %, and the mission’s cost between" in sentence.replace("\u00a0", " ")


def test_a_fuzzy_rate_gives_the_curves_of_its_cut():
    analysis = analyse(wearing(1000, (0.005, 0.08)), intervals=[1100], trials=200)
    core, half, _ = analysis.uncertainty.bands
    assert core.low == core.high
    for curve, rate in (half.low, 0.01), (half.high, 0.04):
        study = chain([0, rate], [1000], ["none", "replace"], 10_000, outages(1, 0, 5, 100))
        (point,) = simulate(study, [1100], trials=200).intervals
        assert curve.unavailability[0] == pytest.approx(point.unavailability)


def test_the_search_finds_extremes_inside_a_cut():
    # Inspected every 1000 h, a time just under 1000 h is best; both ends of the cut are bad.
    (core, *_) = analyse(
        wearing((500, 600, 1400, 1500)), intervals=[1000], trials=100
    ).uncertainty.bands
    ends = [simulate(wearing(time), [1000], trials=100).intervals[0] for time in (600, 1400)]
    assert core.low.unavailability[0] < 0.5 * min(end.unavailability for end in ends)


def test_the_robust_interval_has_the_least_worst_regret_by_brute_force():
    grid = [25, 50, 100, 200, 500, 1000]
    analysis = analyse(wearing((400, 1000, 1600)), intervals=grid, trials=200)
    regrets = []
    for time in range(700, 1301, 25):  # the regret peaks at multiples of the shortest interval
        result = simulate(wearing(float(time)), grid, trials=200)
        values = np.array([p.unavailability for p in (*result.intervals, result.run_to_failure)])
        regrets.append((values - values.min()) * 1600)
    worst = np.max(regrets, axis=0)
    assert analysis.interval == 1000
    assert analysis.robust.interval == grid[worst.argmin()] != 1000
    assert analysis.robust.worst_regret == pytest.approx(worst.min(), rel=0.05)


def test_a_cliff_brings_a_warning_and_a_gentle_curve_none(breaker):
    assert "10 % late, every 3,850 h" in breaker.robust.warning
    gentle = analyse(wearing((100, 1000, 1900), scatter=True), intervals=[30, 40], trials=100)
    assert gentle.robust.warning == ""


def test_a_study_with_nothing_to_vary_is_analysed():
    analysis = analyse(chain([0.01], durations=outages(1, corrective=5)), trials=20)
    assert (analysis.interval, analysis.comparisons, analysis.replay) == (None, (), None)
    assert not analysis.policies.beaten


def test_the_command_prints_json_or_sentences(cli):
    arguments = "robustness", STUDIES / "circuit-breaker.json", "--intervals=3500", "--trials=2"
    output = json.loads(cli(*arguments, "--json").out)
    del output["seconds"]
    assert Robustness.model_validate(output).sensitivity.sentence in cli(*arguments).out


def test_its_own_grid_keeps_within_the_limits_however_many_lives_a_mission_holds():
    study = chain([0, 0.5], [(80, 100, 120)], ["none", "replace"], 3e6, outages(1, 0, 2, 20))
    plan = robustness_plan(study, trials=2, result=simulate(study, [100], trials=2))
    (as_given,) = next(plan).pieces
    assert min(as_given()["unavailability"]) == pytest.approx(3 / 103, rel=0.001)
