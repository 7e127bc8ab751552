import json

import numpy as np
import pytest

from tests.wearwise.montecarlo.builders import STUDIES, chain, outages, stored
from wearwise.advice import advise
from wearwise.montecarlo.limits import MOST_INSPECTIONS
from wearwise.robustness import Robustness, analyse
from wearwise.study import load_study
from wearwise.study.schema import OBJECTIVES

# One worker runs them all, so that `breaker` is analysed once.
pytestmark = pytest.mark.xdist_group("robustness")

GRID = list(range(500, 7001, 500))


@pytest.fixture(scope="module")
def breaker():
    return analyse(stored("circuit-breaker"), intervals=GRID, trials=500)


@pytest.fixture(scope="module")
def two_states():
    study = load_study(STUDIES.parent / "advice" / "two-states.json")
    return study, analyse(study, trials=160)


def scenarios(analysis, kind):
    return next(each.scenarios for each in analysis.comparisons if each.kind == kind)


def wearing(time, actions=("none", "replace"), rate=0.02):
    durations = outages(inspection=1, preventive=5, corrective=100)
    return chain([0, rate], [time], actions, 10_000, durations)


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


def test_the_examined_interval_and_its_curve_are_the_advice_s(two_states):
    study, analysis = two_states
    advice = advise(study)
    assert analysis.interval == advice.interval
    yearly = analysis.nominal.cost[-1] * study.clock.year / study.mission
    assert yearly == pytest.approx(advice.at(None).cost_a_year.expected, rel=0.01)
    assert analysis.policies.beaten


def test_sensitivity_predicts_what_editing_the_answer_does():
    study = stored("circuit-breaker")

    def downtime(**sets):
        edited = study.ageing.model_copy(
            update={"sets": study.ageing.sets | sets, "range": (0, 6400)}
        )
        return advise(study.model_copy(update={"ageing": edited})).at(None).downtime_a_year.expected

    analysis, as_given = analyse(study, intervals=[50_000], trials=480), downtime()
    for name, level in ("Small", "Heavy"), ("High", "Good"):
        influence = next(
            each for each in analysis.sensitivity.influences if f"({level})" in each.label
        )
        share = 1 - float(influence.low.setting.removesuffix(" % shorter")) / 100
        edited = downtime(**{name: tuple(share * corner for corner in study.ageing.sets[name])})
        assert influence.low.change == pytest.approx(edited / as_given - 1, abs=0.01)


def test_an_answer_that_cannot_matter_ranks_last(breaker):
    influences = breaker.sensitivity.influences
    costs = [each for each in influences if each.location[-1] == "cost"]
    assert len(costs) == 4
    assert all(each.regret == each.change == 0 for each in influences[influences.index(costs[0]) :])
    assert all(each in influences[-5:] for each in costs)


def test_a_planted_dominant_answer_ranks_first():
    document = stored("circuit-breaker").model_dump()
    document["actions"]["corrective_replacement"] |= {"duration_low": 40, "duration_high": 800}
    analysis = analyse(stored("circuit-breaker", **document), intervals=GRID, trials=20)
    top = analysis.sensitivity.influences[0]
    assert (top.location, top.stated) == (("actions", "corrective_replacement", "duration"), True)
    assert top.high.best < analysis.interval


def test_bands_nest(breaker):
    for objective in OBJECTIVES:
        lows = [band.low.values(objective) for band in breaker.uncertainty.bands]
        highs = [band.high.values(objective) for band in breaker.uncertainty.bands]
        assert lows[0] == highs[0]
        assert (np.diff([*reversed(lows), *highs[1:]], axis=0) > 0).all()


def test_regret_counts_each_reading_s_best_though_it_was_not_among_those_given():
    study = wearing((400, 1000, 1600), rate=0.005)
    alone, among_all = analyse(study, intervals=[1000], trials=48), analyse(study, trials=48)
    assert among_all.interval < 200
    for narrow, wide in zip(alone.uncertainty.bands, among_all.uncertainty.bands, strict=True):
        assert narrow.worst_regret[-1] == pytest.approx(wide.worst_regret[-1], rel=0.02)
        assert min(narrow.worst_regret) > 2 * min(wide.worst_regret)


def test_no_sentence_claims_a_bound(two_states):
    assert "in one reading of twenty" in two_states[1].robust.sentence
    assert "at most" not in two_states[1].robust.sentence


def test_a_steep_curve_brings_a_warning_and_a_gentle_one_none(breaker):
    steep = analyse(wearing(1000, actions=["replace", "replace"]), intervals=[700], trials=160)
    assert "10 % late as a rule" in steep.robust.warning
    assert breaker.robust.warning == ""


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
    analysis = analyse(study, trials=2)
    assert study.mission / analysis.intervals[0] <= MOST_INSPECTIONS
