import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq

from tests.wearwise.learning import laboratory
from tests.wearwise.learning.fleets import Truth, groups_of, held, records_of, study_of
from wearwise.errors import InputError
from wearwise.inspections import UnitRecord, read_records
from wearwise.learning import LearningOptions, learn, report, wording
from wearwise.learning.wear import wear_of
from wearwise.study import load_study, parse_study, to_document

DATA = Path(__file__).parents[2] / "data/records"
ALONE = LearningOptions(records_alone=True)


def values(learning, key, source="both"):
    numbers = filter(None, (getattr(state, key) for state in learning.states))
    return [getattr(number, source).value for number in numbers]


def test_records_move_the_hopeful_expert_to_the_truth():
    study = load_study(DATA / "records.study.json")
    truth = json.loads((DATA / "records.truth.json").read_text())
    learning = learn(study, read_records(DATA / "records.csv", study))
    assert values(learning, "time") == pytest.approx(truth["mean_time"], rel=0.05)
    assert values(learning, "spread") == pytest.approx(truth["spread"], rel=0.1)
    assert [state.time.verdict for state in learning.states[:2]] == ["conflict"] * 2
    assert wording.time_sentences(study, learning)[0].startswith(
        "Time in “Good”: the expert said 2.4 to 3.6 years; 3,780 inspections say 1.9"
    )
    assert wear_of(parse_study(learning.document)).times == pytest.approx(
        values(learning, "time"), rel=0.003
    )
    shares = learning.shares
    found, weights = np.array(shares.found), np.array(shares.inspections)[:, None] / 3780
    assert (weights * abs(found - shares.learnt)).sum() < 0.04
    assert (weights * abs(found - shares.expert)).sum() > 0.3


@pytest.mark.parametrize("name", [*laboratory.SETS, "ontario_bridges"])
def test_a_spread_of_one_gives_the_results_of_msm(outside, name):
    expected = laboratory.expected_of(outside / "inspections", name)
    study = parse_study(laboratory.four_states(expected["state_limits"]))
    records = read_records(outside / f"inspections/{name}.csv", study)
    learning = learn(study, records, replace(ALONE, spread=1))
    size = study.clock.year if name == "ontario_bridges" else 1
    assert np.array(values(learning, "time")) / size == pytest.approx(
        expected["mean_time"], rel=0.01
    )
    if size == 1:  # msm counts the bridges' years without their leap days
        deviance = expected["minus_2_log_likelihood"]
        assert -2 * learning.log_likelihood == pytest.approx(deviance, abs=0.02)
    assert values(learning, "failure_rate") == [0] * 4


def test_real_cracks_have_small_spreads_and_forecasts_that_beat_a_markov_chain(outside):
    study = parse_study(laboratory.four_states([1, 1.25, 1.6]))
    records = read_records(outside / "inspections/alloy_a_cracks.csv", study)
    learning = learn(study, records, replace(ALONE, check=True))
    assert max(values(learning, "spread")) < 0.3
    assert learning.correlation > 0.7
    scores = {score.model: score for score in learning.check.scores}
    assert scores["own_pace"].brier < scores["learnt"].brier < 0.7 * scores["markov"].brier
    assert scores["own_pace"].covered == pytest.approx(0.9, abs=0.08)


def test_intervals_hold_the_truth_about_nine_times_in_ten():
    truth = Truth(watched=60_000)
    fleets = (learn(study_of(truth), records_of(truth, 15, seed), ALONE) for seed in range(8))
    hits = [
        hit
        for each in fleets
        for key in ("time", "spread", "failure_rate")
        for hit in held(truth, each)["records", key]
    ]
    assert 0.78 <= np.mean(hits) < 1  # 56 intervals: a standard error of 0.04


def test_the_interval_of_a_single_rate_is_the_poisson_profile():
    study = study_of(Truth(times=(), spreads=(), rates=(1e-4,)))
    events = [(0, "installed"), (700, "failure"), (1500, "failure"), (4000, "in_service")]
    rate = learn(study, [UnitRecord("A", *event) for event in events], ALONE).states[0].failure_rate

    def loss(expected):
        return expected - 2 - 2 * np.log(expected / 2) - 1.645**2 / 2

    ends = [2, brentq(loss, 0.01, 2), brentq(loss, 2, 20)]
    assert [4000 * each for each in rate.both.model_dump().values()] == pytest.approx(
        ends, rel=0.01
    )


def test_narrow_stays_are_found_from_far_away():
    truth = Truth(spreads=(0.04, 0.04), interval=1000, rates=(0, 0, 0), watched=60_000)
    study = study_of(truth, times=(20, 900_000), spreads=(1, 1))
    learning = learn(study, records_of(truth, 20, seed=1), ALONE)
    assert values(learning, "time") == pytest.approx(truth.times, rel=0.03)
    assert values(learning, "spread") == pytest.approx(truth.spreads, rel=0.5)


def test_groups_keep_their_ratio_and_add_no_spread():
    truth = Truth(harsh_ratio=0.4, watched=60_000)
    learning = learn(study_of(truth), records_of(truth, 40, seed=1), ALONE, groups=groups_of(40))
    assert values(learning, "time") == pytest.approx(0.7 * np.array(truth.times), rel=0.18)  # 3 SE
    assert values(learning, "spread") == pytest.approx(truth.spreads, rel=0.2)


@pytest.mark.parametrize("records", [[], [UnitRecord("A", 900, state=1)]], ids=["none", "one"])
def test_records_that_tell_nothing_leave_the_study_unchanged(breaker, records):
    study = parse_study(breaker)
    learning = learn(study, records, LearningOptions(advice=True, check=True))
    assert learning.document == to_document(study)
    assert all(own.both == own.expert for *_, own in wording.comparisons(learning))
    assert "too few" in report.summary_of(study, learning)[0].text


def test_a_state_that_was_never_reached_stays_as_the_expert_said():
    truth = Truth(watched=6000)
    study = study_of(truth)
    learning = learn(study, records_of(truth, 10, seed=1))
    good, worn = (state.time for state in learning.states[:2])
    assert (good.records.value, good.records.high) == (None, None)
    assert 4000 < good.records.low < 17_000
    assert (worn.records.low, worn.verdict) == (None, "too_few")
    assert worn.both.model_dump() == pytest.approx(worn.expert.model_dump(), rel=0.01)
    assert learning.document["states"][1] == to_document(study)["states"][1]
    assert report.details_of(study, learning)[0].rows[1][3] == "–"


def test_a_state_that_never_fails_does_so_only_if_the_records_show_it():
    truth = Truth(rates=(2e-5, 0, 3e-4), watched=60_000)
    learning = learn(study_of(truth, rates=(0, 0, 3e-4)), records_of(truth, 25, seed=1))
    assert values(learning, "failure_rate")[:2] == [pytest.approx(2e-5, rel=0.4), 0]


def test_a_mistyped_time_is_named_and_does_not_move_the_fit():
    study, records = study_of(Truth()), records_of(Truth(), 20, seed=1)
    typo = [UnitRecord("X", 0, "installed"), UnitRecord("X", 20 * 8640, state=0)]
    learning = learn(study, records + typo, ALONE)
    assert learning.odd == ["“X”: new, Good after 20 years"]
    assert learning.states[0].time == learn(study, records, ALONE).states[0].time


def test_inspections_alone_keep_the_failure_rates_and_warn_of_guessed_renewals():
    study = study_of(Truth())
    records = [each for each in records_of(Truth(), 20, seed=1) if each.event == "inspection"]
    learning = learn(study, records)
    assert values(learning, "failure_rate") == list(Truth().rates)
    assert "had to be guessed" in wording.cautions_of(learning)[0]


def test_records_without_failures_lower_the_rates_only_with_a_warning():
    truth = Truth(rates=(0, 0, 0), watched=60_000)
    study, records = study_of(truth, rates=(1e-5, 1e-4, 1e-3)), records_of(truth, 10, seed=1)
    assert "no failure" in wording.failures_doubt(learn(study, records))
    kept = learn(study, records, LearningOptions(ignore_failures=True))
    assert [state["failure_rate"] for state in kept.document["states"]] == [1e-5, 1e-4, 1e-3]
    assert values(kept, "time") == pytest.approx(truth.times, rel=0.15)
    assert not wording.failures_doubt(kept)


@pytest.mark.parametrize(
    ("record", "options", "message"),
    [
        (UnitRecord("A", 1, state=3), LearningOptions(), "impossible"),
        (UnitRecord("A", float("nan")), LearningOptions(), "impossible"),
        (UnitRecord("A", 1, state=0), LearningOptions(spread=0), "from 0.01 to 3"),
    ],
)
def test_nonsense_is_refused(record, options, message):
    with pytest.raises(InputError, match=message):
        learn(study_of(Truth()), [record], options)
