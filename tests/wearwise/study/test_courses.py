"""Seasons, fleets and categories, against the basic courses that they stand for."""

import pytest

from wearwise.montecarlo import simulate
from wearwise.study import check_study, load_study, parse_study, save_study
from wearwise.study.courses import lowered
from wearwise.study.groups import groups_of

SEASONS = {"kind": "seasons", "months": {"Heavy": [12, 1, 2], "Good": list(range(3, 12))}}
FLEET = {"kind": "fleet", "shares": {"Good": 30, "Medium": 0, "Heavy": 10}}
CATEGORIES = {"categorical": True, "sets": {"Good": 10, "Medium": 30, "Heavy": 50}}


def varying(breaker, process, **fields):
    return breaker | {"factors": [breaker["factors"][0] | {"process": process, **fields}]}


def test_seasons_are_a_cycle_of_calendar_months_from_january(breaker):
    study = parse_study(varying(breaker, SEASONS))
    steps = [(s.duration * 12 / 1600, s.value) for s in lowered(study).factors[0].process.steps]
    assert steps == [(pytest.approx(2), 50), (pytest.approx(9), 10), (pytest.approx(1), 50)]
    as_seasons, as_cycle = (simulate(one, [2000], trials=50) for one in (study, lowered(study)))
    assert as_seasons.intervals == as_cycle.intervals


def test_a_fleet_costs_what_its_groups_cost_by_their_shares(breaker):
    study = parse_study(varying(breaker, FLEET, **CATEGORIES))
    groups = groups_of(study)
    assert [group[:2] for group in groups] == [
        ("Interrupted current: Good", 0.75),
        ("Interrupted current: Heavy", 0.25),
    ]
    whole, good, heavy = (
        simulate(one, [3000], trials=3000).intervals[0]
        for one in (study, *(g.study for g in groups))
    )
    error = (whole.cost_se**2 + good.cost_se**2 + heavy.cost_se**2) ** 0.5
    assert whole.cost == pytest.approx(0.75 * good.cost + 0.25 * heavy.cost, abs=4.5 * error)
    assert groups_of(parse_study(breaker)) == []


@pytest.mark.parametrize("suffix", ["json", "yaml"])
@pytest.mark.parametrize("process", [SEASONS, FLEET])
def test_the_new_kinds_survive_a_file(breaker, tmp_path, suffix, process):
    effects = {"normal": "Good", "effects": {"Heavy": {"ratio": 0.25, "words": "1/4"}}}
    study = parse_study(varying(breaker, process, **CATEGORIES, **effects))
    save_study(study, tmp_path / f"study.{suffix}")
    assert load_study(tmp_path / f"study.{suffix}") == study


@pytest.mark.parametrize(
    ("process", "fields", "words"),
    [
        (SEASONS | {"months": {"Good": list(range(1, 12))}}, {}, "No level is given for December"),
        (SEASONS | {"months": SEASONS["months"] | {"Medium": [5]}}, {}, "two for May"),
        (SEASONS | {"months": {"Good": [*range(1, 13), 13]}}, {}, "at most 12"),
        (FLEET | {"shares": {"Goood": 1}}, {}, "Did you mean “Good”?"),
        (FLEET | {"shares": {"Good": 0}}, {}, "how many of the units"),
        (FLEET, {"normal": "Mild"}, "no level “Mild”"),
        ({"kind": "constant", "value": 20}, CATEGORIES, "none of the factor’s categories"),
        (FLEET, CATEGORIES | {"sets": {"Good": 10, "Medium": [10, 30, 50], "Heavy": 50}}, "exact"),
    ],
)
def test_a_fault_in_a_new_kind_is_named_once(breaker, process, fields, words):
    [finding] = check_study(varying(breaker, process, **fields))
    assert finding.severity == "error" and words in finding.message


def test_only_the_levels_that_occur_need_a_rule(breaker):
    rules = breaker["ageing"]["rules"]
    rules[:] = [rule for rule in rules if "Medium" not in rule["if"].values()]
    assert check_study(varying(breaker, SEASONS)) == check_study(varying(breaker, FLEET)) == []
    [gap] = check_study(varying(breaker, FLEET | {"shares": {"Medium": 1}}, **CATEGORIES))
    assert gap.message.endswith("when “Interrupted current” is Medium.")
