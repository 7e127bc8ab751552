"""The updated study, and that no record is ever counted twice."""

import numpy as np
import pytest

from tests.wearwise.learning.fleets import Truth, document_of, records_of, study_of
from wearwise.advice.doubt import learnt_time_factor
from wearwise.examples import example_document, example_names
from wearwise.learning import LearningOptions, learn, wording
from wearwise.learning.wear import wear_of
from wearwise.study import parse_study
from wearwise.study.pools import members_of

TRUTH = Truth(watched=50_000)
HOPEFUL = {"times": (25_000, 15_000)}


def figures(learning):
    numbers = [n for s in learning.states for n in (s.time, s.spread, s.failure_rate) if n]
    return [end for n in numbers for own in (n.expert, n.both) for end in own.model_dump().values()]


@pytest.fixture(scope="module")
def first():
    return learn(study_of(TRUTH, **HOPEFUL), records_of(TRUTH, 6, seed=1))


def test_learning_the_same_records_again_changes_nothing(first):
    again = learn(parse_study(first.document), records_of(TRUTH, 6, seed=1))
    assert figures(again) == pytest.approx(figures(first))
    assert again.document == first.document


def test_more_records_give_what_all_of_them_would_have_given_at_once(first):
    records = records_of(TRUTH, 12, seed=1)
    at_once = learn(study_of(TRUTH, **HOPEFUL), records)
    assert figures(learn(parse_study(first.document), records)) == pytest.approx(figures(at_once))


def test_an_edit_made_after_seeing_the_records_is_no_further_evidence(first):
    study = parse_study(first.document)
    assert learnt_time_factor(study, study.states[0]) < 1.2
    document = first.model_dump()["document"]
    document["ageing"]["sets"][document["ageing"]["rules"][0]["then"]] = [19_000, 20_000, 21_000]
    again = learn(parse_study(document), records_of(TRUTH, 6, seed=1))
    assert figures(again) == pytest.approx(figures(first))
    assert any("“Good” was changed after" in note for note in again.notes)


@pytest.mark.parametrize("name", example_names())
def test_all_of_a_states_rules_move_by_one_multiplier(name):
    study = parse_study(example_document(name))
    wear = wear_of(study)
    times, life = tuple(wear.times * np.resize([0.6, 1.4], len(wear.times))), wear.times.sum()
    truth = Truth(times, (0.3,) * len(times), (0,) * len(wear.rates), life / 6, 2 * life)
    learning = learn(
        study, records_of(truth, 5, seed=1), LearningOptions(spread=0.3, ignore_failures=True)
    )
    learnt = parse_study(learning.document)
    wanted = [state.time.both.value for state in learning.states[:-1]]
    assert wear_of(learnt).times == pytest.approx(wanted, rel=0.003)
    multipliers = {}
    for old, new in zip(study.ageing.rules, learnt.ageing.rules, strict=True):
        ratio = np.sum(learnt.ageing.sets[new.then]) / np.sum(study.ageing.sets[old.then])
        assert ratio == pytest.approx(multipliers.setdefault(old.state, ratio))


def test_a_pool_is_one_prior_as_wide_as_its_disagreement():
    document, other = (
        document_of(TRUTH, times=(30_000, 10_000)),
        document_of(TRUTH, times=(10_000, 10_000)),
    )
    states = [{k: v for k, v in state.items() if k != "action"} for state in other["states"]]
    document["pool"] = {"opinions": [{"name": "B", "states": states, "ageing": other["ageing"]}]}
    learning = learn(parse_study(document), records_of(TRUTH, 6, seed=1))
    time = learning.states[0].time
    assert time.expert.low < 10_000 < 30_000 < time.expert.high
    assert [(each.name, each.verdicts[0]) for each in learning.experts] == [
        ("Expert A", "conflict"),
        ("B", "conflict"),
    ]
    assert "the pool of experts said" in wording.time_sentences(parse_study(document), learning)[0]
    for member in members_of(parse_study(learning.document)):
        assert wear_of(member.study).times[0] == pytest.approx(time.both.value, rel=0.003)
