"""The advice under the further policies: hidden failures, discounting, limits, the kind of task."""

import math

import pytest
from scipy import integrate, stats

from tests.wearwise.advice.test_advice import better_policy, case, quick
from tests.wearwise.montecarlo.builders import STUDIES, chain, outages
from wearwise.advice import Advice, adopt, advise, doubt, reprice
from wearwise.robustness import analyse
from wearwise.study import load_document, parse_study

POLICIES = STUDIES.parent / "policies"


def policy_case(name, **changes):
    return parse_study(load_document(POLICIES / f"{name}.json") | changes)


@pytest.fixture
def certain(monkeypatch):
    """No doubt about any answer, so that closed forms apply."""
    monkeypatch.setattr(doubt, "reach", lambda shares: 0 * shares)


def with_spread(study, *spreads):
    document = study.model_dump(mode="json")
    for state, spread in zip(document["states"], spreads, strict=False):
        state["spread"] = spread
    return parse_study(document)


def test_discounted_age_replacement_has_its_closed_form_in_the_long_run(certain):
    study = chain([0, 1], [3200], objective="cost", discount_rate=0.2)
    on_age = next(x for x in advise(with_spread(study, 0.5)).strategies if x.kind == "on_age")
    life, force = stats.gamma(4, scale=800), math.log1p(0.2) / 1600

    def cost_a_year(age):
        failing, _ = integrate.quad(lambda time: math.exp(-force * time) * life.pdf(time), 0, age)
        lasting = math.exp(-force * age) * life.sf(age)
        return force * 1600 * (1000 * failing + 100 * lasting) / (1 - failing - lasting)

    true = cost_a_year(on_age.policy.replace_at_age)
    assert on_age.outlook.cost_a_year.expected == pytest.approx(true, rel=0.02)
    assert true <= 1.02 * min(map(cost_a_year, range(600, 3000, 100)))


def test_the_pf_interval_of_exponential_stays_has_its_closed_form(certain):
    study = chain([1e-4, 0, 1 / 500], [2000, 1000], ["none", "replace", "replace"])
    pf = quick(with_spread(study, 1, 1)).pf_interval
    assert (pf.state, pf.typical.expected) == ("S1", pytest.approx(1500))
    assert pf.unwarned == pytest.approx(1e-4 / (1e-4 + 1 / 2000), rel=0.01)
    assert (1 - math.exp(-pf.shortest / 1000)) ** 2 == pytest.approx(0.1, abs=0.02)
    assert quick(chain([1e-3])).pf_interval is None


def test_a_limit_on_a_proof_test_gives_the_longest_interval_that_meets_it(certain):
    study = chain([1e-5], mission=1e5, hidden_failures=True, max_unavailability=0.009)
    advice = advise(study)
    # The unavailability is about half the rate times the interval: 0.8 % at a year.
    assert (advice.interval, advice.strategy) == (1600, "failure_finding")
    assert advice.headline == "Test every year"
    assert advice.at(1600).hidden_a_year.expected == pytest.approx(0.008 * 1600, rel=0.05)
    assert (advice.limit.met, advice.limit.binds, advice.objective) == (True, True, "cost")
    assert advice.window[1] == 1600
    assert "and not the least downtime" in advice.limit.sentence
    assert advice.at(None).hidden_a_year.expected == 1600


def test_a_protective_device_is_never_left_untested_in_silence():
    unpriced = quick(policy_case("hidden", downtime_cost=0))
    assert (unpriced.objective, unpriced.strategy) == ("unavailability", "failure_finding")
    assert any("no price and no limit" in each for each in unpriced.cautions)
    study = policy_case("hidden", downtime_cost=1e-4)
    cheap = quick(study)
    assert (cheap.interval, cheap.headline) == (None, "Testing does not pay at this price")
    assert any("do not follow this advice" in each for each in cheap.cautions)
    assert "do not follow" not in str(reprice(study, cheap, 2).cautions)


def test_a_limit_on_failures_makes_the_advice_the_cheapest_that_meets_it():
    free = quick(case("bearing"))
    most = free.failures_a_year.expected / 3
    advice = quick(case("bearing", max_failures_a_year=most))
    within = [x.cost_a_year.expected for x in advice.curve if x.failures_a_year.expected <= most]
    assert advice.failures_a_year.expected <= most
    assert advice.cost_a_year.expected <= 1.01 * min(within)
    dearer = advice.cost_a_year.expected - free.cost_a_year.expected
    assert advice.limit.extra_cost_a_year == pytest.approx(dearer, rel=0.05)
    assert advice.sentence.endswith("Today’s interval does not meet it.")
    assert not quick(case("bearing", max_failures_a_year=5)).limit.binds


def test_a_limit_that_no_interval_meets_is_said_and_a_policy_that_does_is_named():
    advice = advise(case("two-states", max_failures_a_year=0.02))
    assert not advice.limit.met
    assert "no interval meets it" in advice.sentence
    assert better_policy(advice).outlook.failures_a_year.expected <= 0.02
    assert "would meet the limit" in better_policy(advice).sentence


def test_stopping_to_inspect_does_not_pass_for_coming_closer_to_a_limit_on_failures():
    durations = outages() | {"inspection": {"duration": 8, "cost": 50}}
    advice = advise(chain([1e-3], durations=durations, max_failures_a_year=0.1))
    assert (advice.interval, advice.limit.met) == (None, False)


def test_a_long_quiet_start_and_a_brief_warning_call_for_another_pace():
    document = chain(
        [0, 0, 0.1], [8000, 300], ["none", "replace", "replace"], objective="cost"
    ).model_dump(mode="json")
    document["actions"] = outages() | {"inspection": {"duration": 0, "cost": 10}}
    document["actions"]["preventive_replacement"]["cost"] = 600
    document["actions"]["corrective_replacement"]["cost"] = 3000
    document = with_spread(parse_study(document), 0.2, 0.3).model_dump(mode="json")
    better = better_policy(advise(parse_study(document)))
    assert better.policy.first_interval_factor >= 8
    adopted = advise(parse_study(adopt(document, better.policy)))
    assert adopted.at(better.outlook.interval) == better.outlook


def test_an_age_limit_with_nothing_to_inspect_for_is_the_advice():
    study = case("two-states", replace_at_age=3200)
    advice = advise(study)
    assert advice.headline == "Replace after 2 years of running, with no inspections"
    assert advice.strategy == "on_age"
    assert advice.strategies[-1].kind == "run_to_failure"
    assert advice.strategies[-1].extra > 0.1


def test_all_options_together_survive_storing_repricing_and_the_analysis(cli, tmp_path):
    study = policy_case(
        "hidden", discount_rate=0.1, replace_at_age=50_000, max_unavailability=0.015
    )
    advice = advise(study)
    assert reprice(study, Advice.model_validate_json(advice.model_dump_json()), 2) == advice
    analysis = analyse(study, trials=96)
    assert advice.at(analysis.robust.interval).meets_limit
    assert "can break the limit" in analysis.sensitivity.sentence
    (tmp_path / "valve.json").write_text(study.model_dump_json())
    printed = " ".join(cli("advise", tmp_path / "valve.json").out.split())
    for sentence in advice.limit.sentence, advice.strategy_sentence, advice.pf_interval.sentence:
        assert sentence in printed


def test_a_learnt_time_has_the_doubt_that_the_records_left_until_it_is_edited():
    document = chain([0, 1], [(500, 1000, 1500)], objective="cost").model_dump(mode="json")
    learnt = {"source": "90 records", "time_factor": 1.01, "adopted_times": [[500, 1000, 1500]]}
    document["states"][0]["learnt"] = learnt | {"failure_rate": {"value": 0, "low": 0, "high": 0}}
    settled = quick(parse_study(document))
    document["ageing"]["sets"]["T0"][0] = 501
    edited = quick(parse_study(document))
    assert "“S0” (90 records)" in str(settled.assumptions)
    assert "90 records" not in str(edited.assumptions)
    narrow, wide = (x.failures_a_year.high / x.failures_a_year.low for x in (settled, edited))
    assert narrow < 1.2 < 1.5 < wide
