import numpy as np
import pytest
from hypothesis import given, settings

from tests.strategies import studies
from tests.wearwise.montecarlo.builders import chain, stored
from wearwise.montecarlo.model import Model
from wearwise.montecarlo.repairs import outcome_probabilities
from wearwise.plans import run_plan
from wearwise.robustness.answers import answers_of
from wearwise.robustness.comparisons import comparisons_plan, replay_plan
from wearwise.robustness.crisp import crisp_levels, crisp_study
from wearwise.robustness.time_answers import time_answers
from wearwise.robustness.variants import Bench, Variant
from wearwise.study import check_study
from wearwise.study.schema import Variable

SPREADS = [0.3, 0.3]


def test_the_crisp_case_study_has_the_thesis_rules():
    study = stored("circuit-breaker")
    assert [end for _, _, end in crisp_levels(study.factors[0])][:2] == pytest.approx([20, 40])
    effective = outcome_probabilities(crisp_study(study), "Worn")[:, 1]
    assert effective == pytest.approx([2 / 3] * 4 + [1 / 3] * 3)


def test_a_level_can_be_strongest_twice_or_never():
    sets = {"Wide": (-20, 0, 30), "Narrow": (4, 5, 6), "Hidden": (-90, 50, 60)}
    levels = crisp_levels(Variable(name="x", range=(0, 8), sets=sets))
    assert [name for name, _, _ in levels] == ["Wide", "Narrow", "Wide"]


@pytest.mark.parametrize("few", [(0, 0, 2, 2), (0, 0, 2, 3)])
def test_a_value_on_a_vertical_edge_keeps_its_level(few):
    levels = crisp_levels(Variable(name="x", range=(0, 6), sets={"Few": few, "Many": (3, 3, 6, 6)}))
    found = [name for value in range(7) for name, start, end in levels if start <= value <= end]
    assert found == ["Few"] * 3 + ["Many"] * 4


def test_both_replayed_lives_change_state_at_the_thresholds_drawn():
    study = Variant(stored("circuit-breaker")).changed(("factors", 0, "nominal"), 19).study
    replay = run_plan(replay_plan(Bench(study, None, (), range(2), 1)))
    for life in replay.fuzzy, replay.crisp:
        assert all(np.isclose(life.ages, threshold).any() for threshold in replay.thresholds)


def test_an_edited_time_set_gives_the_time_asked_for():
    study = stored("circuit-breaker-heavy")
    answer = next(each for each in answers_of(study, SPREADS) if "(Heavy)" in each.label)
    variant = answer.apply(Variant(study), 0.75)
    assert variant.study.ageing.sets["Small"] == (0, 600, 1200, 1800)
    assert 1 / Model(variant.study).ageing.typical == pytest.approx([400, 900])


@settings(max_examples=10)
@given(studies())
def test_every_variant_of_a_valid_study_is_valid(study):
    for answer in answers_of(study, [0.3] * (len(study.states) - 1)):
        assert answer.span[0] <= answer.span[1]
        for value in answer.span:
            document = answer.apply(Variant(study), value).study.model_dump(mode="json")
            assert [each for each in check_study(document) if each.severity == "error"] == []
    for comparison in run_plan(comparisons_plan(Bench(study, 500, (500.0,), range(5), 1), 1)):
        assert np.isfinite([each.curve.cost for each in comparison.scenarios]).all()
        assert len(comparison.scenarios) >= 2


def test_repairs_that_the_best_interval_never_meets_make_no_difference_at_best():
    bench = Bench(stored("circuit-breaker"), None, (500.0, 6000.0), range(20), 1)
    repairs = next(each for each in run_plan(comparisons_plan(bench, 1)) if each.kind == "repairs")
    assert "is the same as that with repairs that always do" in repairs.sentence


def test_a_replay_cut_short_does_not_claim_a_life_beyond_the_mission():
    replay = run_plan(replay_plan(Bench(stored("circuit-breaker"), 0.5, (0.5,), range(2), 1)))
    assert "first replaced later than" in replay.sentence


def test_a_time_that_several_rules_share_is_asked_about_by_name():
    shared = Variant(stored("circuit-breaker")).changed(("ageing", "rules", 0, "then"), "Small")
    questions = [answer.question for answer in answers_of(shared.study, SPREADS)]
    assert "How long is “Small”, as used for “As new” and “Worn”?" in questions
    assert "How long does the component stay “Worn” when Interrupted current is Good?" in questions


def derived_study(**effect):
    """Normally 1000 h and 400 h. Heat halves both, and the second state's time is derived."""
    heat = {"name": "Heat", "range": (0, 1), "sets": {"Cool": 0, "Hot": 1}, "nominal": 0}
    heat |= {
        "process": {"kind": "constant", "value": 1},
        "effects": {"Hot": {"ratio": 0.5} | effect},
    }
    rules = [
        {"state": "S0", "if": {"Heat": "Cool"}, "then": "A"},
        {"state": "S1", "if": {"Heat": "Cool"}, "then": "B"},
        {"state": "S0", "if": {"Heat": "Hot"}, "then": "C", "derived": not effect},
        {"state": "S1", "if": {"Heat": "Hot"}, "then": "D", "derived": True},
    ]
    ageing = {"sets": {"A": 1000, "B": 400, "C": 500, "D": 200}, "rules": rules}
    return chain([0, 0, 1], factors=[heat], ageing=ageing)


@pytest.mark.parametrize(
    ("effect", "times_when_doubled"),
    [
        ({}, [[1000, 200], [500, 400], [1000, 400]]),
        ({"state": "S0"}, [[500, 100], [500, 400], [1000, 400]]),
    ],
)
def test_derived_times_follow_an_edit_and_are_no_answers_themselves(effect, times_when_doubled):
    study = derived_study(**effect)
    edited = [each.apply(Variant(study), 2).study for each in time_answers(study)]
    assert [(1 / Model(x).ageing.typical).round().tolist() for x in edited] == times_when_doubled


@pytest.mark.parametrize("by", [0.5, 2])
def test_a_repair_s_odds_move_by_the_factor_asked_for(by):
    study = stored("circuit-breaker")
    answer = next(each for each in answers_of(study, SPREADS) if "leads to" in each.label)
    before, after = (
        outcome_probabilities(each, "Worn")[:, 1]
        for each in (study, answer.apply(Variant(study), by).study)
    )
    assert after / (1 - after) == pytest.approx(by * before / (1 - before))
