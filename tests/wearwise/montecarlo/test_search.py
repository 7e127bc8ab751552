import numpy as np
import pytest

from tests.wearwise.montecarlo.builders import chain, outages, stored
from wearwise.errors import InputError
from wearwise.montecarlo import optimise, simulate
from wearwise.montecarlo.intervals import parse_intervals


@pytest.mark.parametrize("name", ["circuit-breaker", "circuit-breaker-heavy", "slurry-pump"])
def test_the_search_is_as_good_as_a_dense_grid(name):
    study = stored(name)
    found = optimise(study, trials=2000)
    dense = simulate(study, np.arange(200, 9000, 40), trials=2000)
    for objective, optimum in found.optima.items():
        best = dense.at(dense.best[objective])
        reached = found.at(optimum.interval).value(objective)
        assert reached <= best.value(objective) + 2 * best.error(objective)
        assert optimum.confirmed


def test_the_case_study_optimum_and_window():
    optimum = optimise(stored("circuit-breaker")).optimum
    assert optimum.verdict == "optimum"
    assert optimum.interval == pytest.approx(3550, abs=100)
    grid = simulate(stored("circuit-breaker"), np.arange(2500, 4500, 10)).optimum
    assert optimum.window == pytest.approx(grid.window, abs=40)


def test_an_optimum_far_below_the_life_is_found():
    # Cheap inspections must catch a short last state: the best interval is about a hundredth of
    # the life.
    durations = outages(inspection=0.02, preventive=1, corrective=200)
    study = chain([0, 0.002], [(1000, 3000, 5000)], ["none", "replace"], 30_000, durations, True)
    found = optimise(study, trials=2000)
    assert found.optimum.interval == pytest.approx(np.sqrt(2 * 0.02 * 3000 / 0.4), rel=0.3)


@pytest.mark.parametrize(
    ("time", "clock", "best"),
    [(5555.6, "time", 5956), (1234.5, "time", 1635), (23_456.2, "operations", 23_857)],
)
def test_a_narrow_dip_where_a_brief_last_state_begins_is_found(time, clock, best):
    actions, durations = ["none", "none", "replace"], outages(8, 0, 16, 100)
    study = chain([0, 0, 0.125], [400, time], actions, 10**5, durations, clock={"kind": clock})
    assert optimise(study, trials=250).recommended.interval == best


def test_inspection_does_not_pay_without_wear():
    optimum = optimise(chain([0.01], durations=outages(2, corrective=10)), trials=500).optimum
    assert optimum.verdict == "inspection_does_not_pay"
    assert optimum.sentence.startswith("Inspection does not pay")


def test_free_inspections_put_the_best_at_the_edge():
    study = chain([0, 0.02], [(100, 300, 500)], ["none", "replace"], scatter=True)
    study = study.model_copy(
        update={"actions": chain([0], durations=outages(0, 0, 1, 900)).actions}
    )
    result = simulate(study, [5, 10, 20])
    assert (result.optimum.verdict, result.optimum.interval) == ("edge", 5)
    assert "a shorter one may be better" in result.optimum.sentence


def test_a_flat_curve_is_called_flat():
    optimum = simulate(stored("slurry-pump"), [2500, 3000, 3500]).optimum
    assert (optimum.verdict, optimum.window) == ("flat", (2500, 3500))


def test_a_price_on_downtime_moves_the_cheapest_interval():
    intervals = range(500, 7001, 500)
    result = simulate(stored("circuit-breaker", downtime_cost=1000, objective="cost"), intervals)
    assert result.optimum.interval == 3500


def test_todays_interval_is_reported_beside_the_intervals_asked_for():
    result = simulate(stored("circuit-breaker", current_interval=1234), [1000], trials=10)
    assert [point.interval for point in result.intervals] == [1000]
    assert result.current.interval == 1234


@pytest.mark.parametrize(
    ("text", "intervals"),
    [
        ("500:2000:500", [500, 1000, 1500, 2000]),
        ("0.1:0.3:0.1", [0.1, 0.2, 0.3]),
        ("100:250:100", [100, 200]),
        ("500,1000", [500, 1000]),
        ("1000, 500", [500, 1000]),
        ("1,5; 2,5", [1.5, 2.5]),
        ("10,000", [10_000]),
    ],
)
def test_typed_intervals(text, intervals):
    assert parse_intervals(text) == intervals


@pytest.mark.parametrize(
    "text", ["", "1:2", "5:1:1", "1:5:0", "1:1e12:1", "a:b:c", "1 000 2 000", "3,500", "3 500"]
)
def test_unusable_intervals_are_refused(text):
    with pytest.raises(InputError):
        parse_intervals(text)


@pytest.mark.parametrize(
    ("study", "intervals", "options", "message"),
    [
        (chain([0]), [10], {"trials": 10**9}, "to 10,000,000"),
        (chain([0]), [10], {"seed": -1}, "seed must be"),
        (chain([0]), [1e-9], {}, "limit is 200,000 inspections"),
        (chain([0]), [float("nan")], {}, "finite number above 0"),
        (chain([0]), [float("inf")], {}, "finite number above 0"),
        (chain([0]), range(1, 5000), {}, "1 to 1,000 intervals"),
        (chain([0]), [0.01], {"trials": 10**7}, "limit is 100,000,000,000"),
        (chain([1e9]), [10], {}, "limit is 200,000"),
        (chain([0], clock={"kind": "operations"}), [2.5], {}, "whole number of operations"),
    ],
)
def test_hostile_sizes_are_refused_with_the_limit(study, intervals, options, message):
    with pytest.raises(InputError, match=message):
        simulate(study, intervals, **options)
