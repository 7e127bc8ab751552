import json
import math

import numpy as np
import pytest

from benchmarks.advice import WORLDS, given_plants
from tests.wearwise.montecarlo.builders import chain, outages
from wearwise.advice import Advice, advise, reprice
from wearwise.advice.difference import why_different
from wearwise.advice.planning import advice_plan
from wearwise.errors import InputError
from wearwise.examples import load_example
from wearwise.montecarlo import simulate
from wearwise.plans import run_plan
from wearwise.study import load_document, parse_study

pytestmark = pytest.mark.xdist_group("advice")

MONTH, YEAR = 720, 8640


def case(name, **changes):
    return parse_study(load_document(WORLDS.with_name(f"{name}.json")) | changes)


def quick(study):
    return run_plan(advice_plan(study, quick=True))


def better_policy(advice):
    return next((each for each in advice.alternatives if each.role == "better_policy"), None)


@pytest.fixture(scope="module")
def bearing():
    return advise(case("bearing"))


def test_plants_with_a_known_truth_lose_little_and_fall_in_the_range():
    losses, inside = [], 0
    for plant in given_plants():
        advice = advise(parse_study(plant.study))
        losses.append(plant.loss(advice.interval))
        inside += (
            advice.cost_a_year.low <= plant.true_cost(advice.interval) <= advice.cost_a_year.high
        )
    assert np.median(losses) <= 0.02
    assert np.mean(losses) <= 0.03
    assert max(losses) <= 0.15
    assert inside >= 8


def test_the_bearing_keeps_its_three_months(bearing):
    assert (bearing.interval, bearing.keeps_today, bearing.gain) == (3 * MONTH, True, None)
    assert bearing.headline == "Keep inspecting every 3 months"
    assert bearing.window[0] < 1700 < 1900 < bearing.window[1]
    assert "like units differ in “Good”" in bearing.assumptions[0]


@pytest.mark.parametrize("name", ["bearing-centre-average", "short-mission"])
def test_neither_a_defuzzifier_nor_a_short_mission_changes_that(name):
    assert quick(case(name)).interval == 3 * MONTH


def test_equipment_that_is_retired_needs_no_inspection_that_would_pay_only_later():
    advice = quick(case("short-mission", retired_at_end=True, mission=YEAR))
    assert (advice.interval, advice.long_run) == (None, False)
    assert advice.gain.over == "today"


def test_a_sudden_failure_is_not_met_by_inspecting_at_the_instant_of_wear():
    advice = advise(case("two-states"))
    assert advice.interval is None
    assert advice.cost_a_year.low > 3000
    assert better_policy(advice).policy.replace_at_age < 5600
    assert "with no inspections, could lower the cost" in advice.sentence
    assert advice.strategy == "run_to_failure"
    assert advice.strategy_sentence.startswith("The best kind of task is to replace on age.")


@pytest.mark.parametrize(("name", "words"), [("swamped", "blend"), ("range-cut", "range")])
def test_a_fault_in_the_study_stands_beside_the_advice(name, words):
    assert any(words in caution for caution in quick(case(name)).cautions)


def test_the_tap_changer_is_advised_alike_for_any_mission():
    advised = [quick(case("tap-changer", mission=years * YEAR)) for years in (28, 30, 32)]
    assert len({(each.interval, each.cost_a_year) for each in advised}) == 1
    assert advised[0].interval % MONTH == 0


def test_the_long_run_of_a_constant_failure_rate_has_its_closed_form():
    document = chain([0.01], durations=outages(1, corrective=25)).model_dump(mode="json")
    document["states"][0] |= {"failure_rate_low": 0.01, "failure_rate_high": 0.01}
    document["actions"]["corrective_replacement"] |= {"duration_low": 25, "duration_high": 25}
    advice = advise(parse_study(document))
    assert advice.interval is None
    # Each of some 46,000 lives has a coefficient of variation of 0.8.
    tolerance = 4.5 * 0.8 / math.sqrt(46_000)
    assert advice.failures_a_year.expected == pytest.approx(1600 / 125, rel=tolerance)
    assert advice.downtime_a_year.expected == pytest.approx(25 * 1600 / 125, rel=tolerance)


def test_a_stated_range_widens_the_advice_s_own(bearing):
    document = load_document(WORLDS.with_name("bearing.json"))
    document["actions"]["corrective_replacement"] |= {"cost_low": 3000, "cost_high": 90_000}
    assert (
        quick(parse_study(document)).at(None).cost_a_year.high
        > 2 * bearing.at(None).cost_a_year.high
    )


def test_threads_change_nothing_and_it_survives_being_stored(bearing):
    assert advise(case("bearing"), threads=1) == bearing
    assert Advice.model_validate_json(bearing.model_dump_json()) == bearing


def test_another_price_gives_what_a_new_run_at_that_price_would(bearing):
    assert reprice(case("bearing"), bearing, 0) == bearing
    repriced, anew = (
        reprice(case("bearing"), bearing, 2000),
        advise(case("bearing", downtime_cost=2000)),
    )
    assert repriced.interval == anew.interval != bearing.interval
    assert repriced.cost_a_year == anew.cost_a_year
    with pytest.raises(InputError, match="price of downtime"):
        reprice(case("bearing"), bearing, -1)


def test_the_frontier_names_the_cheapest_interval_at_every_price(bearing):
    assert len(bearing.frontier) > 2
    for band in bearing.frontier:
        price = (band.lowest_price + (band.highest_price or 3 * band.lowest_price)) / 2
        cheapest = min(
            bearing.curve,
            key=lambda each: each.cost_a_year.expected + price * each.downtime_a_year.expected,
        )
        assert cheapest.interval == band.interval


def test_advice_that_brings_more_failures_says_so(bearing):
    study = case("bearing", current_interval=168)
    advice = quick(study)
    assert advice.cautions[-1].startswith("Failures are expected to rise")
    assert reprice(study, advice, 0).cautions == advice.cautions
    assert not bearing.cautions


def test_a_count_of_operations_has_two_figures():
    interval = quick(load_example("contactor")).interval
    assert interval == float(f"{interval:.2g}")


def test_inspections_that_tie_on_downtime_are_advised_if_they_save_money():
    advice = advise(load_example("circuit-breaker"))
    assert advice.downtime_a_year.expected == pytest.approx(
        advice.at(None).downtime_a_year.expected, rel=0.01
    )
    assert advice.cost_a_year.expected < 0.97 * advice.at(None).cost_a_year.expected
    assert "stays about the same, and the cost should fall" in advice.sentence


def test_each_group_of_a_fleet_has_its_own_advice():
    document = load_document(WORLDS.with_name("bearing.json")) | {"current_interval": None}
    fleet = {"kind": "fleet", "shares": {"Clean": 3, "Dirty": 1}}
    document["factors"] = [
        {
            "name": "Site",
            "range": [0, 1],
            "nominal": 0,
            "sets": {"Clean": 0, "Dirty": 1},
            "process": fleet,
        }
    ]
    document["ageing"]["sets"]["Long"] = [4000, 6000, 8000]
    good, worn = document["ageing"]["rules"]
    document["ageing"]["rules"] = [
        good,
        worn | {"if": {"Site": "Dirty"}},
        worn | {"if": {"Site": "Clean"}, "then": "Long"},
    ]
    advice = quick(parse_study(document))
    clean, dirty = advice.groups
    assert clean.advice.interval > dirty.advice.interval
    for own in clean.advice, dirty.advice:
        shared = own.at(advice.interval).cost_a_year.expected
        assert own.interval == advice.interval or own.cost_a_year.expected < 0.97 * shared
    mixed = sum(
        each.share * each.advice.at(advice.interval).cost_a_year.expected for each in advice.groups
    )
    assert advice.cost_a_year.expected == pytest.approx(mixed, rel=1e-4)


def test_the_reason_for_another_optimum_is_given(bearing):
    study = case("bearing")
    reason = why_different(study, bearing, simulate(study, [2160, 30_900], trials=200))
    assert "like units wear out at the same pace" in reason
    assert why_different(study, bearing, simulate(study, [2160], trials=200)) == ""


def test_the_command_prints_json_or_words(cli, bearing):
    path = WORLDS.with_name("bearing.json")
    output = json.loads(cli("advise", path, "--json", "--seed", "1", "--threads", "1").out)
    assert (output["interval"], output["keeps_today"]) == (2160, True)
    assert output["cost_a_year"] == bearing.cost_a_year.model_dump()
    assert output["sentence"] in " ".join(cli("advise", path).out.split())
