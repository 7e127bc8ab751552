"""The pool as a mixture, and which disagreements matter to the decision."""

from copy import deepcopy

import numpy as np
import pytest

from tests.wearwise.experts.opinions import hasty
from wearwise.advice.mixture import pooled
from wearwise.advice.planning import advice_plan, fleet_of
from wearwise.advice.policies import experts_policy
from wearwise.examples import example_document
from wearwise.experts import report
from wearwise.experts.comparing import comparison_plan
from wearwise.experts.sheets import label_of, pool_of
from wearwise.experts.topics import Topic, with_answer
from wearwise.plans import run_plan
from wearwise.study import check_study, fingerprint, parse_study, to_document
from wearwise.study.pools import members_of

FIRST = example_document("circuit-breaker") | {"objective": "cost"}
SECOND = hasty(FIRST)


def pool(weights, *others, first=FIRST):
    labels = list(map(label_of, range(len(weights))))
    return first | {"pool": pool_of(labels, weights, others)}


def advised(document):
    return run_plan(advice_plan(parse_study(document), quick=True), threads=1)


def costs(advice):
    return [each.cost_a_year.expected for each in advice.curve]


@pytest.mark.parametrize(
    ("document", "alone"),
    [
        (pool([2]), FIRST),
        (pool([1, 2, 4], FIRST, FIRST), FIRST),
        (pool([1, 0], SECOND), FIRST),
        (pool([0, 1], SECOND), SECOND),
    ],
    ids=["one expert", "like experts", "the other has no weight", "the first has no weight"],
)
def test_a_pool_that_comes_to_one_expert_gives_that_experts_advice(document, alone):
    found, expected = advised(document), advised(alone)
    assert (found.interval, found.sentence) == (expected.interval, expected.sentence)
    assert costs(found) == pytest.approx(costs(expected), rel=1e-4)
    assert found.cost_a_year.high == pytest.approx(expected.cost_a_year.high, rel=1e-4)


@pytest.mark.parametrize("weights", [(1, 1), (0.3, 0.7), (999, 1)])
def test_the_pooled_curve_is_the_weighted_mean_of_the_experts_curves(weights):
    def curve(document):
        study = parse_study(document)
        return fleet_of(study, 16, 1).means(experts_policy(study), [500, 2000, np.inf], 16, 1)

    mean = np.average([curve(FIRST), curve(SECOND)], axis=0, weights=weights)
    assert curve(pool(weights, SECOND)) == pytest.approx(mean, rel=1e-12)


def test_the_pools_range_shows_the_disagreement_that_an_average_would_hide():
    figures = np.array([[[1.0] * 10], [[5.0] * 10]])
    assert pooled(figures, [0.7, 0.3]).ravel().tolist() == pytest.approx([1] * 7 + [5] * 3)


def test_a_pool_survives_its_file_and_its_weights_are_in_the_fingerprint():
    study = parse_study(pool([1, 3], SECOND))
    assert parse_study(to_document(study)) == study
    assert [member.weight for member in members_of(study)] == [0.25, 0.75]
    assert fingerprint(study) != fingerprint(parse_study(pool([1, 2], SECOND)))


def test_answers_that_do_not_fit_the_study_are_refused_by_name():
    document = pool([1, 1], SECOND)
    document["pool"]["opinions"][0]["ageing"]["rules"].pop()
    [finding] = [each for each in check_study(document) if each.severity == "error"]
    assert "Expert B" in finding.place
    assert "No rule of the state “Worn”" in finding.message
    assert "Every weight is 0" in str(check_study(pool([0, 0], SECOND))[0])


def with_rate(document, state, factor):
    changed = deepcopy(document)
    rates = changed["states"][state]
    rates |= {key: factor * rates[key] for key in rates if key.startswith("failure_rate")}
    return changed


def test_a_disagreement_that_moves_the_decision_outranks_a_larger_one_that_does_not():
    other = with_rate(FIRST, 0, 20)
    other["ageing"] = hasty(FIRST, 0.15)["ageing"]
    study = parse_study(pool([1, 1], other))
    found = run_plan(comparison_plan(study, quick=True), threads=1)
    first, *rest = found.disagreements
    assert (first.topic, first.matters) == (Topic(kind="time", state=1), True)
    assert {each.topic.kind: each.matters for each in rest}["rate"] is False
    assert len(rest) == 2
    assert found.pool.curve == pytest.approx(np.mean([each.curve for each in found.experts], 0))
    assert "Discuss this first: how long “Worn” lasts" in report.verdict(study, found).text
    assert found.experts[0].interval != found.experts[1].interval


def test_a_questions_loss_is_what_the_pools_advice_loses_once_it_is_settled():
    """The second expert has both times short, and settling one leaves the other pooled."""
    study = parse_study(pool([1, 1], hasty(FIRST, 0.15)))
    found = run_plan(comparison_plan(study, quick=True), threads=1)
    first = found.disagreements[0]
    studies, losses = [member.study for member in members_of(study)], []
    for source in studies:
        one, other = (to_document(with_answer(each, first.topic, source)) for each in studies)
        one["current_interval"] = found.pool.interval  # so that the curve has that point
        settled = advised(pool([1, 1], other | {"repair": FIRST["repair"]}, first=one))
        losses.append(
            settled.at(found.pool.interval).cost_a_year.expected / min(costs(settled)) - 1
        )
    assert first.worst_loss == pytest.approx(max(losses), abs=0.03)
    assert first.worst_loss > 0.1


def test_it_is_said_when_the_disagreements_do_not_matter():
    study = parse_study(pool([1, 1], with_rate(FIRST, 0, 2)))
    found = run_plan(comparison_plan(study, quick=True), threads=1)
    assert [each.topic for each in found.disagreements] == [Topic(kind="rate", state=0)]
    assert report.verdict(study, found).title == "The disagreements do not matter to the decision"
