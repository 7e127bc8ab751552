"""The wording, on made-up curves whose savings can be worked out by hand.

The mission is ten working years of 1,600 h, so an unavailability of 0.01 is 16 h a year.
"""

import pytest

from wearwise.examples import load_example
from wearwise.montecarlo.optimum import optimum_of
from wearwise.montecarlo.results import Point, Result
from wearwise.report import decide
from wearwise.report.curves import unavailability_chart
from wearwise.report.decision import alternative_sentence
from wearwise.report.tables import options_table
from wearwise.study.schema import OBJECTIVES, Clock

NEVER = (0.03, 50_000, 8)
CURVE = {
    1000: (0.02, 30_000, 1),
    2000: (0.0104, 20_160, 2),
    3000: (0.01, 24_000, 3),
    4000: (0.02, 40_000, 6),
}


def point(interval, unavailability, cost, failures):
    means = {"unavailability": unavailability, "cost": cost, "failures": failures}
    fields = dict.fromkeys(Point.model_fields, 0) | means
    fields |= {f"{name}_se": mean / 1000 for name, mean in means.items()}
    fields |= {"downtime": {}, "downtime_se": {}, "time_in_state": (), "time_in_state_se": ()}
    return Point(**fields | {"interval": interval})


def case(curve=CURVE, never=NEVER, today=None, **changes):
    changes = {"mission": 16_000, "current_interval": today and today[0], **changes}
    study = load_example("circuit-breaker").model_copy(update=changes)
    points = [point(interval, *values) for interval, values in curve.items()]
    baseline = point(None, *never)
    optima = {name: optimum_of(points, baseline, name, study.clock) for name in OBJECTIVES}
    return study, Result(
        intervals=points,
        best={name: optimum.interval for name, optimum in optima.items()},
        optima=optima,
        objective=study.objective,
        run_to_failure=baseline,
        current=today and point(*today),
        automatic=False,
        trials=1000,
        seed=1,
    )


def test_the_decision_gives_the_interval_the_window_and_both_savings():
    assert decide(*case(today=(1000, *CURVE[1000]))).sentence == (
        "Inspect every 3,000 h (19 working months). This gives the least downtime, and any "
        "interval from 2,000 to 3,000 h is nearly as good (within 5 %). Against today’s interval "
        "of 1,000 h, it saves 600 EUR and 16 h of downtime a year, but adds 0.2 failures. Against "
        "running to failure, it saves 2,600 EUR, 32 h of downtime and 0.5 failures a year."
    )


def test_without_an_interval_today_only_running_to_failure_is_compared():
    study, result = case()
    assert "oday" not in decide(study, result).sentence
    options = [row[0] for row in options_table(study, result).rows]
    assert options == ["Recommended", "Cheapest", "Running to failure"]


def test_it_says_when_today_is_already_best():
    assert "nothing needs to change" in decide(*case(today=(3000, *CURVE[3000]))).sentence


def test_it_warns_when_today_beats_every_candidate():
    (caution,) = decide(*case(today=(2500, 0.009, 20_000, 2))).cautions
    assert caution.title == "Today’s interval does better"


def test_a_difference_within_the_noise_is_not_called_a_saving():
    decision = decide(*case(today=(1000, 0.02, 24_010, 3.001)))
    assert decision.savings[0].endswith(
        "saves 16 h of downtime a year, with no clear difference in cost or failures."
    )


@pytest.mark.parametrize(
    ("changes", "advice"),
    [
        # 384 EUR a year buy 0.64 h: 600 EUR an hour, on top of any price already in the cost.
        ({}, "2,000 h below 600 EUR and 3,000 h above 600 EUR"),
        ({"downtime_cost": 50}, "2,000 h below 650 EUR and 3,000 h above 650 EUR"),
        ({"objective": "cost"}, "2,000 h below 600 EUR and 3,000 h above 600 EUR"),
    ],
)
def test_the_trade_off_gives_the_price_of_an_hour_that_tips_it(changes, advice):
    assert advice in decide(*case(**changes)).trade_off.text


def test_the_trade_off_names_an_interval_that_beats_both_ends_between_two_prices():
    # From 1,000 h, 16 EUR a year buy 15.36 h.
    text = decide(*case(CURVE | {1000: (0.02, 20_000, 1)})).trade_off.text
    assert "1,000 h below 1 EUR, 2,000 h from 1 to 600 EUR and 3,000 h above 600 EUR" in text


def test_a_spike_at_a_short_interval_stays_on_the_chart():
    spiky = {500: (0.3, 1, 1), 700: (0.02, 1, 1), 800: (0.09, 1, 1)} | CURVE
    chart = unavailability_chart(*case(spiky))
    assert 0.09 < chart.y.range[1] < 0.3
    assert "shortest intervals run off the top" in chart.sentence


def test_there_is_no_trade_off_where_one_interval_is_best_for_both():
    assert decide(*case(CURVE | {3000: (0.01, 10_000, 3)})).trade_off is None


def test_where_inspection_does_not_pay_the_advice_is_to_run_to_failure():
    study, result = case(never=(0.005, 14_000, 8), today=(1000, *CURVE[1000]))
    decision = decide(study, result)
    assert result.recommended.interval is None
    assert decision.headline == "Run to failure: inspection does not pay"
    assert "saves 1,600 EUR and 24 h of downtime a year, but adds 0.7 failures" in decision.sentence
    assert "Safety" in decision.cautions[0].text
    assert [row[0] for row in options_table(study, result).rows] == ["Recommended", "Today"]


@pytest.mark.parametrize(("failures", "doubted"), [(0.1, True), (8, False)])
def test_a_mission_that_most_components_outlast_is_questioned(failures, doubted):
    cautions = decide(*case(never=(0.005, 14_000, failures))).cautions
    assert ("Is the mission long enough?" in [each.title for each in cautions]) == doubted


def test_inspection_may_pay_in_cost_though_not_in_downtime():
    trade_off = decide(*case(never=(0.005, 50_000, 8))).trade_off
    assert trade_off.text.startswith("The least cost comes from inspecting every 2,000 h")


@pytest.mark.parametrize(("kept", "side"), [((3000, 4000), "shorter"), ((1000, 2000), "longer")])
def test_a_best_at_the_edge_says_which_way_to_look(kept, side):
    decision = decide(*case({interval: CURVE[interval] for interval in kept}))
    assert "of the intervals tried" in decision.reason
    assert f"A {side} interval" in decision.cautions[0].text


def test_a_single_interval_is_not_called_the_least():
    assert "No other interval was tried" in decide(*case({3000: CURVE[3000]})).reason


def test_a_flat_curve_says_that_the_choice_matters_little():
    flat = {1000: (0.0102, 1, 1), 3000: (0.01, 1, 1), 9000: (0.0103, 1, 1)}
    assert "matters little: any interval from 1,000 to 9,000 h" in decide(*case(flat)).reason


def test_where_outages_take_no_time_the_cost_decides():
    instant = {interval: (0, *values[1:]) for interval, values in CURVE.items()}
    decision = decide(*case(instant, never=(0, 50_000, 8)))
    assert decision.headline.startswith("Inspect every 2,000 h")
    assert "the downtime is zero at every interval" in decision.reason
    assert decision.trade_off is None


def test_on_the_operations_clock_downtime_is_still_in_hours():
    clock = Clock(kind="operations", operations_per_hour=5)
    decision = decide(*case(clock=clock, mission=80_000))
    assert decision.headline == "Inspect every 3,000 operations (3.8 working months)"
    assert "saves 2,600 EUR, 32 h of downtime and 0.5 failures a year" in decision.sentence


def test_another_interval_is_priced_against_the_recommendation():
    study, result = case()
    assert alternative_sentence(study, result, result.at(4000)) == (
        "Against the recommendation, inspecting every 4,000 h adds 1,600 EUR, 16 h of downtime "
        "and 0.3 failures a year."
    )


def test_a_second_dip_within_five_per_cent_is_named():
    dip = "The curve dips nearly as low again at 5,000 h."
    assert decide(*case(CURVE | {5000: (0.0104, 45_000, 7)})).reason.endswith(dip)
    assert "dips" not in decide(*case(CURVE | {5000: (0.0106, 45_000, 7)})).reason
