"""The search for a plan, and its report."""

import io
import itertools
import json
import math

import pytest
from pypdf import PdfReader

from tests.wearwise.assets.builders import DATA, MONTH, YEAR, asset, pump_set, study, wearing
from wearwise.advice import advise
from wearwise.assets import check_asset, parse_asset, plan_asset, simulate_plan
from wearwise.assets.packages import base_and_every, packages_of, plan_text
from wearwise.assets.planning import search_plan
from wearwise.assets.report.outline import WRITERS, AssetReport
from wearwise.assets.report.tables import packages_table, plans_table
from wearwise.assets.trials import AssetTrials, Sample
from wearwise.assets.walk.machine import COST
from wearwise.assets.windows import fits_windows, overrun_chance
from wearwise.examples import example_document
from wearwise.plans import run_plan
from wearwise.study import parse_study

NEVER = math.inf


def quickly(document, threads=1):
    return run_plan(search_plan(parse_asset(document), quick=True), threads)


def pair(**further):
    modes = [
        ("Seal", wearing("Leak", 20_000, 3000)),
        ("Shaft", wearing("Crack", 60_000, 20_000, (5, 400))),
    ]
    return asset(modes, **further)


def test_the_pump_sets_plan_is_as_good_as_the_best_known(cli, tmp_path):
    best = json.loads((DATA / "assets/pump-set.expected.json").read_text())[0]
    done = cli("plan", DATA / "assets/pump-set.json", "--json", "-o", tmp_path / "plan.pdf")
    found = json.loads(done.out)
    assert found["cost"] <= 1.04 * best["cost"]
    every = ",".join(map(str, found["every"]))
    given = cli(
        "plan", DATA / "assets/pump-set.json", "--base", found["base"], "--every", every, "--json"
    )
    again = json.loads(given.out)
    assert again.keys() == found.keys()
    assert (again["cost"], again["advice"]) == (found["cost"], None)
    first_page = " ".join(PdfReader(tmp_path / "plan.pdf").pages[0].extract_text().split())
    assert "Against planning each mode alone" in first_page


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--base", "4320"], "both --base and --every"),
        (["--base", "soon", "--every", "1,1,1,1"], "--base"),
        (["--base", "4320", "--every", "1,1.5,1,1"], "whole numbers"),
        (["--trials", "1"], "number of histories"),
        (["-o", "plan.doc"], "must end in"),
    ],
)
def test_the_command_refuses_bad_options(cli, options, said):
    done = cli("plan", DATA / "assets/pump-set.json", *options)
    assert (done.code, done.out) == (1, "")
    assert said in done.err


def test_the_search_matches_brute_force():
    modes = [(mode["part"], mode["study"]) for mode in pair()["modes"]]
    modes.append(("Shaft", wearing("Rust", 40_000, 9000, (2, 150))))
    small = parse_asset(asset(modes, work="at_once", windows=[{"every": 3 * MONTH}]))
    intervals = [3 * MONTH * each for each in (1, 2, 3, 4, 6, 8)] + [NEVER]
    plans = list(itertools.product(intervals, repeat=3))
    advised = tuple(each or NEVER for each in plan_asset(small).plan.intervals)
    trials, sample = AssetTrials(small, 64, seed=5), Sample(60 * YEAR, 16, 2)
    yearly = trials.yearly(range(3), [advised, *plans], sample, range(16))
    own, *costs = yearly[..., COST].sum(axis=2).mean(axis=0)
    assert own <= 1.02 * min(costs)
    assert sum(cost <= 1.02 * min(costs) for cost in costs) < len(costs) / 20


def test_one_mode_gets_its_studys_advice():
    document = wearing(
        "Leak", 20_000, 3000, objective="cost", downtime_cost=50, schedule="calendar"
    )
    plan = quickly(asset([("Seal", document)], stop={"duration": 0, "cost": 0})).plan
    advice = advise(parse_study(document))
    assert advice.window[0] <= plan.interval <= advice.window[1]
    assert plan.cost_a_year.expected == pytest.approx(advice.cost_a_year.expected, rel=0.06)


def test_a_dearer_stop_is_shared_more_and_gains_more_over_planning_alone():
    cheap, dear = (quickly(pair(stop={"duration": 0, "cost": cost})) for cost in (0, 1500))
    assert dear.plan.interval > cheap.plan.interval
    assert dear.plan.every == (1, 1) != cheap.plan.every
    assert dear.savings[0].over == "alone"
    assert dear.savings[0].share > 0.03 > cheap.savings[0].share
    assert dear.compared("alone").every != (1, 1)
    shares = [*dear.plan.modes, dear.plan.stops]
    assert sum(each.cost for each in shares) == pytest.approx(dear.plan.cost_a_year.expected)


def test_the_same_seed_gives_the_same_advice_on_any_threads():
    assert quickly(pair(), threads=1) == quickly(pair(), threads=3)


def test_stops_fall_only_on_windows_that_are_long_enough():
    windows = [{"every": 5 * MONTH, "duration": 4}, {"every": 20 * MONTH, "duration": 12}]
    leak, crack = quickly(pair(windows=windows)).plan.intervals
    assert (leak, crack % (20 * MONTH)) == (5 * MONTH, 0)
    advice = quickly(pair(windows=windows[:1]))
    assert advice.plan.intervals[1] is None
    assert any("“Crack” cannot be inspected" in each for each in advice.cautions)
    free = advice.compared("without_windows")
    assert (all(free.every), free.fits_windows, free.extra < 0) == (True, False, True)


def test_a_plan_fits_its_windows_only_if_every_meeting_of_its_modes_does():
    tight = parse_asset(pair(windows=[{"every": MONTH, "duration": 7.5}, {"every": 4 * MONTH}]))
    assert fits_windows(tight, (2 * MONTH, 4 * MONTH))
    assert not fits_windows(tight, (2 * MONTH, 3 * MONTH)), "they meet after 6 months"
    assert not fits_windows(tight, (1.5 * MONTH, NEVER))


def test_todays_plan_is_kept_if_nearly_best_and_is_not_guessed_if_unknown():
    def with_today(*intervals):
        document = pair()
        for mode, interval in zip(document["modes"], intervals, strict=True):
            mode["current_interval"] = interval
        return quickly(document)

    unknown = with_today(1000, None)
    assert unknown.compared("today") is None
    near = [each * 1.02 for each in unknown.plan.intervals]
    kept = with_today(*near)
    assert kept.keeps_today
    assert AssetReport(parse_asset(pair()), kept).decision.reason.startswith("This is today’s")
    assert kept.plan.intervals == pytest.approx(near)
    changed = with_today(MONTH / 2, 0)
    assert (changed.keeps_today, changed.savings[0].over) == (False, "today")
    assert changed.savings[0].chance > 0.9


def alarm(**further):
    outages = [(1, 100), (0, 0), (0, 0), (1, 500)]
    return study("Alarm", [(None, None, 1e-5, "none")], outages, hidden_failures=True, **further)


def test_a_hidden_mode_is_tested_near_its_closed_form_optimum():
    document = asset([("Alarm", alarm(downtime_cost=2))], stop={"duration": 0, "cost": 0})
    each_test = (100 + 50) / 2  # in hours spent failed
    # The doubt about the rate raises its mean by a quarter.
    best = math.sqrt(2 * each_test / 1.25e-5)
    assert quickly(document).plan.interval == pytest.approx(best, rel=0.35)


def test_for_the_least_downtime_only_a_limit_gets_a_hidden_mode_tested_and_the_report_says_so():
    free, limited = (
        asset([("Alarm", own)], objective="unavailability")
        for own in (alarm(), alarm(max_unavailability=0.02))
    )
    assert "nothing makes the plan test" in " ".join(map(str, check_asset(free)))
    assert AssetReport(parse_asset(free), quickly(free)).alerts()[0].title == "Never tested: Alarm"
    assert 0.012 < quickly(limited).plan.modes[0].hidden / YEAR <= 0.02


def test_an_age_limit_is_a_task_of_the_plan():
    document = asset([("Belt", wearing("Slip", 9000, 900, replace_at_age=9 * MONTH))])
    report = AssetReport(parse_asset(document), quickly(document))
    assert report.decision.headline.endswith("replace Belt when 9 months old")
    rows = packages_table(report.asset, report.plan).rows
    assert ["When 9 months old", "Replace Belt, whatever its state", None, None] in rows


def test_the_share_of_stops_that_overrun_their_window_is_that_which_find_work():
    document = asset(
        [("Seal", wearing("Leak", 20_000, 3000))], windows=[{"every": MONTH, "duration": 4}]
    )
    plan = quickly(document).plan
    finding = plan.modes[0].replacements / plan.modes[0].inspections
    assert overrun_chance(parse_asset(document), plan, [0], 4) == pytest.approx(finding, abs=0.02)
    assert overrun_chance(parse_asset(document), plan, [0], 9) == 0


def test_a_studys_limit_binds_its_mode():
    free = quickly(pair()).plan
    limited = pair()
    limited["modes"][1]["study"]["max_failures_a_year"] = limit = free.modes[1].failures * 0.75
    plan = (advice := quickly(limited)).plan
    assert plan.modes[1].failures <= limit
    report = AssetReport(parse_asset(limited), advice)
    assert "meet the studies’ limits" in report.decision.reason
    assert "against a limit of" in report.decision.cautions[0].text
    assert plans_table(report.asset, advice).rows[-1][0].endswith("(over a limit)")
    assert plan.intervals[1] < free.intervals[1]
    limited["modes"][1]["study"]["max_failures_a_year"] = 1e-6
    report = AssetReport(parse_asset(limited), quickly(limited))
    assert report.decision.reason.startswith("No plan meets")
    assert report.alerts()[0].title == "Over a limit"


def test_a_pool_of_experts_and_a_mixed_fleet_are_weighed_by_their_shares():
    def failures(document):
        trials = AssetTrials(parse_asset(asset([("Seal", document)])), 160, seed=1)
        yearly = trials.yearly([0], [[NEVER]], Sample(200 * YEAR, 40, 1), range(40))
        return yearly[:, 0, 0, -1].mean()

    slow, quick = wearing("Leak", 30_000, 1000), wearing("Leak", 6000, 1000)
    mixed = 0.75 * failures(slow) + 0.25 * failures(quick)
    states = [{key: value for key, value in s.items() if key != "action"} for s in quick["states"]]
    opinion = {"name": "B", "weight": 1, "states": states, "ageing": quick["ageing"]}
    pool = {"own_name": "A", "own_weight": 3, "opinions": [opinion]}
    assert failures(slow | {"pool": pool}) == pytest.approx(mixed, rel=0.08)
    fleet = wearing("Leak", (30_000, 6000), 1000)
    fleet["factors"] = [
        fleet["factors"][0] | {"process": {"kind": "fleet", "shares": {"Low": 3, "High": 1}}}
    ]
    assert failures(fleet) == pytest.approx(mixed, rel=0.12)


def test_an_asset_that_is_soon_retired_needs_fewer_stops():
    soon = quickly(pair(mission=YEAR, retired_at_end=True))
    assert (soon.plan.interval, soon.long_run) == (None, False)
    assert quickly(pair(mission=YEAR)).plan.interval


def awkward_assets():
    contactor = example_document("contactor")
    yield asset([("A", contactor), ("B", contactor)], mission=960_000, objective="unavailability")
    sound = study("<b>Sound</b>", [(None, None, 0, "none")], [(0, 0)] * 4)
    yield asset([("A", sound)], stop={"duration": 0, "cost": 0}, downtime_cost=0)
    yield pair(windows=[{"every": 500 * YEAR}])
    yield asset([("A", alarm()), ("A", wearing("Old", 9000, 900, replace_at_age=5000))])


@pytest.mark.parametrize(
    "document", list(awkward_assets()), ids=["operations", "free", "rare", "aged"]
)
def test_an_awkward_asset_gets_a_plan_that_can_be_simulated_and_reported(document):
    whole, advice = parse_asset(document), quickly(document)
    simulate_plan(whole, advice.plan.interval or 1, advice.plan.every, trials=2)
    report = AssetReport(whole, advice)
    assert report.document().title == "Invented"
    lines = io.StringIO(WRITERS["csv"](report).decode("utf-8-sig")).readlines()
    assert len(lines) == len(whole.modes) + 2
    assert WRITERS["xlsx"](report)


def test_plans_that_are_too_long_to_name_get_a_table_of_their_intervals():
    document = pair()
    for mode in document["modes"]:
        mode["study"]["name"] *= 30
    report = AssetReport(parse_asset(document), quickly(document))
    plans, intervals, *_ = report.sections()[1].blocks
    assert plans.rows[0][0].startswith("Advised. Stop every")
    assert intervals.headings[1] == "Advised"
    assert f"every {intervals.rows[0][1].removeprefix('1 ')}" in report.decision.headline


def test_the_report_names_the_records_that_a_study_has_learnt_from():
    document = pair()
    advice = quickly(document)
    learnt = {
        "source": "160 records of 20 units",
        "failure_rate": {"value": 1e-6, "low": 5e-7, "high": 2e-6},
    }
    document["modes"][0]["study"]["states"][0]["learnt"] = learnt
    report = AssetReport(parse_asset(document), advice)
    assert report.decision.cautions[0].text == "Leak: 160 records of 20 units."
    assert "on the records" in report.basis()


def test_packages_read_as_a_planner_says_them():
    document = pump_set()
    for mode, name in zip(document["modes"], ("Impeller", "Seal", "Races", "Cage"), strict=True):
        mode["study"]["name"] = name
    pump = parse_asset(document)
    assert plan_text(pump, 4320, [4, 1, 1, 0]) == (
        "Inspect every 6 months: Seal and Races; every 2 years: also Impeller; never: Cage"
    )
    assert plan_text(pump, 2160, [3, 2, 2, 2]).endswith("; every 9 months: Impeller")
    hours = [(each.hours, each.most_hours) for each in packages_of(pump, 4320, [4, 1, 1, 0])]
    assert hours == [(2.5, 14.5), (7.5, 29.5)]
    assert base_and_every((1600 / 12 * 3, 1600 / 12 * 7, NEVER)) == (1600 / 12, (3, 7, 0))
