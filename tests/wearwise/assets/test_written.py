"""A given plan, with the studies as written."""

import json

import numpy as np
import pytest

from tests.wearwise.assets.builders import DATA, YEAR, asset, pump_set, study, wearing
from tests.wearwise.assets.event_loop import History
from wearwise.assets import parse_asset, simulate_plan
from wearwise.errors import InputError
from wearwise.examples import example_document
from wearwise.montecarlo import simulate
from wearwise.study import Study, parse_study

FIGURES = ("unavailability", "cost", "failures", "hidden")


def assert_agrees(result, name, value, error):
    allowed = 4.5 * np.hypot(getattr(result, f"{name}_se"), error) + 0.001 * value
    assert abs(getattr(result, name) - value) <= allowed, name


@pytest.mark.parametrize("row", json.loads((DATA / "assets/pump-set.expected.json").read_text()))
def test_the_pump_set_agrees_with_an_independent_simulator(row):
    result = simulate_plan(parse_asset(pump_set()), row["base"], row["every"], trials=8000)
    for name in ("unavailability", "cost"):
        assert_agrees(result, name, row[name], row[f"{name}_se"])
    assert_agrees(result, "failures", row["failures"], result.failures_se * 0.3)
    assert sum(each.cost for each in (*result.modes, result.stops)) == pytest.approx(result.cost)


def tangled(**further):
    """Long outages, so that every rule about them shows in the figures."""
    repaired = [((9000, 2500), 0.3, 1e-5, "none"), (4000, 0.5, 5e-5, "repair")]
    worn = (None, None, 4e-4, "replace")
    seal = study("Seal", [*repaired, worn], [(30, 50), (90, 400), (150, 900), (500, 5000)])
    shaft = study(
        "Shaft",
        [((12000, 3000), 0.2, 0, "none"), worn],
        [(50, 80), (0, 0), (260, 3000), (400, 7000)],
    )
    rotor = study("Rotor", [*repaired, worn], [(70, 30), (120, 200), (200, 1500), (700, 4000)])
    alarm = study(
        "Alarm",
        [(6000, 0.6, 8e-5, "none"), (None, None, 2e-4, "none")],
        [(10, 20), (0, 0), (40, 100), (170, 600)],
        hidden_failures=True,
        downtime_cost=3,
    )
    modes = [("Pump", seal), ("Pump", shaft), ("Motor", rotor), ("Motor", alarm)]
    return (
        asset(modes, mission=3 * YEAR, downtime_cost=4, stop={"duration": 25, "cost": 100})
        | further
    )


def with_policies(document):
    for mode, age in zip(document["modes"], (7000, None, None, 9500), strict=True):
        mode["study"] |= {"discount_rate": 0.3} | ({"replace_at_age": age} if age else {})
    return document


@pytest.mark.parametrize(
    ("document", "base", "every"),
    [
        (tangled(work="at_once"), 2000, [1, 2, 1, 3]),
        (tangled(), 700, [2, 3, 0, 4]),
        (with_policies(tangled(work="at_once")), 1500, [2, 1, 2, 4]),
    ],
    ids=["at once", "in turn, with skipped stops", "age limits and discounting"],
)
def test_it_agrees_with_a_plain_event_loop(document, base, every):
    plain = np.array([History(document, base, every, seed).figures for seed in range(1000)])
    result = simulate_plan(parse_asset(document), base, every, trials=10_000)
    for name, column in zip(FIGURES, plain.T, strict=True):
        assert_agrees(result, name, column.mean(), column.std() / len(column) ** 0.5)


def clockwork(name, stay, action, hours, cost):
    """It never fails, and an inspection takes an hour and costs 1."""
    states = [(stay, 0, 0, "none"), (None, None, 0, action)]
    return study(name, states, [(1, 1), (hours, cost), (hours, cost), (0, 0)])


def exactly(modes, base, every, mission, **further):
    stop = {"duration": 2, "cost": 10}
    document = asset(modes, mission=mission, downtime_cost=0, stop=stop, **further)
    result = simulate_plan(parse_asset(document), base, every, trials=2)
    return round(result.unavailability * mission, 6), result.cost


def test_a_part_is_replaced_once_at_the_first_callers_figures_and_its_repairs_are_dropped():
    modes = [
        ("A", clockwork("Repaired", 50, "repair", 7, 70)),
        ("A", clockwork("First", 50, "replace", 5, 500)),
        ("A", clockwork("Second", 50, "replace", 9, 9000)),
        ("B", clockwork("Apart", 50, "replace", 3, 30)),
    ]
    assert exactly(modes, 100, [1, 1, 1, 1], 150) == (2 + 3 + 5 + 1 + 3, 10 + 4 + 500 + 30)
    assert exactly(modes, 100, [1, 1, 1, 1], 150, work="at_once") == (2 + 3 + 5, 544)
    assert exactly(modes, 100, [1, 0, 1, 0], 150) == (2 + 2 + 9, 10 + 2 + 9000)
    assert exactly(modes, 100, [1, 1, 1, 1], 104) == (4, 544), "cut off, but paid in full"
    assert exactly(modes, 100, [1, 1, 1, 1], 100) == (0, 0)


def test_a_stop_is_skipped_where_nothing_is_due_and_on_the_end_of_an_outage():
    idle = [(name, clockwork(name, 10_000, "replace", 0, 0)) for name in "AB"]
    assert exactly(idle, 100, [2, 3], 650) == (4 * 2 + 5, 4 * 10 + 5)
    # Each stop takes 3 h, so those at 6, 12 and 18 h fall on the end of the one before.
    assert exactly(idle, 3, [1, 0], 20) == (3 * 3, 3 * 11)


def test_factors_of_one_name_follow_one_course():
    first, second = (clockwork(name, (9000, 1500), "replace", 10, 0) for name in "AB")
    other = {**second["factors"][0], "name": "Other"}
    # Standing first, it would give the load another stream of chance if streams went by place.
    second["factors"] = [other, *second["factors"]]
    second["ageing"]["rules"] = [
        rule | {"if": rule["if"] | {"Other": level}}
        for rule in second["ageing"]["rules"]
        for level in ("Low", "High")
    ]
    both = parse_asset(asset([("A", first), ("B", second)], work="at_once"))
    alone = parse_asset(asset([("A", first)]))
    twins = simulate_plan(both, 1000, [1, 1], trials=50)
    assert twins.modes[0].replacements > 10
    assert twins.unavailability == pytest.approx(
        simulate_plan(alone, 1000, [1], trials=50).unavailability
    )


def single_studies():
    yield from (example_document(name) for name in ("slurry-pump", "contactor"))
    for name in ("age-limit", "discounted", "hidden", "spread"):
        yield json.loads((DATA / "policies" / f"{name}.json").read_text())
    own = tangled()["modes"][0]["study"] | {"miss_probability": 0.2, "replace_after_repairs": 2}
    own["states"][1] |= {"repair_duration": 11, "repair_cost": 77}
    yield own


@pytest.mark.parametrize("document", list(single_studies()), ids=lambda document: document["name"])
def test_an_asset_of_one_mode_equals_its_study_on_the_calendar_schedule(document):
    own = parse_study({**document, "schedule": "calendar"})
    interval = round(own.mission / 23)
    free = {"duration": 0, "cost": 0}
    whole = asset(
        [("All", document)], mission=own.mission, downtime_cost=own.downtime_cost, stop=free
    )
    result = simulate_plan(parse_asset(whole), interval, [1], trials=200)
    (point,) = simulate(own, [interval], trials=200).intervals
    assert (result.unavailability + result.hidden, result.cost, result.failures) == pytest.approx(
        (point.unavailability, point.cost, point.failures), rel=1e-6
    )


def test_the_studies_own_schedules_prices_and_missions_do_not_apply():
    plain = wearing("A", 5000, 2000)
    paced = plain | {"mission": 7000, "downtime_cost": 999, "first_interval_factor": 3}
    results = [
        simulate_plan(parse_asset(asset([("A", each)])), 1000, [1], trials=3000, threads=threads)
        for each, threads in ((plain, 1), (paced, 2))
    ]
    assert results[0] == results[1]


def test_the_assets_discount_rate_replaces_those_of_its_studies():
    own, other = (wearing("A", 5000, 2000, discount_rate=rate) for rate in (0.1, 0.5))
    documents = asset([("A", own)]), asset([("A", other)], discount_rate=0.1)
    first, second = (simulate_plan(parse_asset(each), 1000, [1], trials=50) for each in documents)
    assert first == second


def test_every_field_of_a_study_has_a_known_meaning_in_an_asset():
    """A new field must be honoured, or refused by name, before it is added here."""
    words = "format name component description calendar_unanswered indicators words"
    replaced = "mission objective downtime_cost schedule first_interval_factor"
    honoured = (
        "clock currency states factors ageing repair actions current_interval miss_probability "
        "replace_after_repairs retired_at_end replace_at_age hidden_failures discount_rate "
        "max_unavailability max_failures_a_year pool"
    )
    for_single_units = "stay_correlation"
    known = f"{words} {replaced} {honoured} {for_single_units}".split()
    assert {name for name in Study.model_fields if not name.endswith("_words")} <= set(known)


@pytest.mark.parametrize(
    ("base", "every", "message"),
    [
        (0, [1, 1, 1, 1], "above 0"),
        (float("nan"), [1, 1, 1, 1], "finite"),
        (100, [1, 1], "4 modes, and the plan 2 numbers"),
        (100, [1, -1, 1, 1], "“Seal wear .* from 0"),
        (0.01, [1, 1, 1, 1], "too short"),
    ],
)
def test_a_bad_plan_is_refused(base, every, message):
    with pytest.raises(InputError, match=message):
        simulate_plan(parse_asset(pump_set()), base, every)
