import copy
import math
import random

import pytest

from wearwise.examples import example_document, example_names
from wearwise.montecarlo import simulate
from wearwise.readback.comparison import compare_documents
from wearwise.readback.sentences import review_items
from wearwise.study import InvalidStudy, Study, check_study, parse_study
from wearwise.study.checks.reversals import find_reversals

CURRENT = "factors.0"
DISTRIBUTION = "factors.0.process.distribution"
OUTAGE = {"duration": 8, "cost": 100}


def found(document, severity="error"):
    findings = (each for each in check_study(document) if each.severity == severity)
    return [(".".join(map(str, each.location)), each.message) for each in findings]


def formula(constant, slope):
    return {"kind": "linear", "constant": constant, "coefficients": {"Interrupted current": slope}}


@pytest.mark.parametrize("name", example_names())
def test_the_examples_have_no_findings_and_parse_as_the_schema_reads_them(name):
    document = example_document(name)
    assert check_study(document) == []
    assert parse_study(document) == Study.model_validate(document)


@pytest.mark.parametrize(
    ("path", "value", "place", "words"),
    [
        ("format", "wearwise-study/2", "format", "reads the format “wearwise-study/1”"),
        ("name", " ", "name", "needs a name"),
        ("name", "x" * 201, "name", "the limit is 200"),
        ("name", "a\0b", "name", "cannot be stored"),
        ("misson", 1, "misson", "Did you mean “mission”?"),
        ("mission", True, "mission", "not true"),
        ("mission", math.nan, "mission", "not NaN"),
        ("mission", math.inf, "mission", "not infinity"),
        ("mission", 10**400, "mission", "too large"),
        ("mission", "24,000", "mission", "A number belongs here"),
        ("mission", 0, "mission", "more than 0"),
        ("clock.hours_per_day", None, "clock.hours_per_day", "not an empty value"),
        ("ageing.rules.1.then", "High ", "ageing.rules.1.then", "The spaces differ."),
        ("schedule", "Calender", "schedule", "Did you mean “calendar”?"),
        ("miss_probability", 1.5, "miss_probability", "at most 1"),
        ("replace_after_repairs", 1.5, "replace_after_repairs", "a whole number"),
        ("states.0.failure_rate", -1, "states.0.failure_rate", "0 or more"),
        ("states.1.failure_rate_low", 1, "states.1.failure_rate_low", "above the failure rate"),
        ("states.2.name", "Worn", "states.2.name", "Another state is called “Worn”"),
        ("actions.repair.cost_high", 199, "actions.repair.cost_high", "below the cost, 200"),
        (f"{CURRENT}.range", [50, 10], f"{CURRENT}.range", "must rise"),
        (f"{CURRENT}.sets.Good", [30, 10, 10], f"{CURRENT}.sets.Good", "rising order"),
        (f"{CURRENT}.sets.Good", [10, 30], f"{CURRENT}.sets.Good", "not a list of 2"),
        (f"{CURRENT}.sets.Good", formula(1, 1), f"{CURRENT}.sets.Good", "not a factor’s level"),
        (f"{DISTRIBUTION}.mode", 60, f"{DISTRIBUTION}.mode", "between 10 and 50 kA"),
        (f"{DISTRIBUTION}.kind", "triangle", f"{DISTRIBUTION}.kind", "Did you mean “triangular”"),
        (
            DISTRIBUTION,
            {"kind": "discrete", "values": [10], "weights": [0]},
            f"{DISTRIBUTION}.weights",
            "more than 0",
        ),
        (
            DISTRIBUTION,
            {"kind": "discrete", "values": [10], "weights": [1, 1]},
            f"{DISTRIBUTION}.weights",
            "one weight",
        ),
        (
            f"{CURRENT}.process",
            {"kind": "cycle", "steps": []},
            f"{CURRENT}.process.steps",
            "at least one step",
        ),
        (
            f"{CURRENT}.process.mean_time_between_changes",
            1e-9,
            f"{CURRENT}.process.mean_time_between_changes",
            "the limit is 200,000",
        ),
        ("ageing.rules.1.then", "high", "ageing.rules.1.then", "Did you mean “High”?"),
        (
            "ageing.rules.1.if",
            {"Interupted current": "Good"},
            "ageing.rules.1.if.Interupted current",
            "Did you mean “Interrupted current”?",
        ),
        (
            "ageing.rules.1.if",
            {"Interrupted current": "Mild"},
            "ageing.rules.1.if.Interrupted current",
            "Choose from “Good”, “Medium”, “Heavy”",
        ),
        ("ageing.sets.Small", 0, "ageing.sets.Small", "more than 0"),
        ("ageing.sets.Small", [0, 0, 0], "ageing.sets.Small", "more than 0"),
        ("ageing.sets.Small", [7000, 8000, 9000], "ageing.sets.Small", "outside the range"),
        (
            "ageing.sets.Small",
            formula(4000, -100),
            "ageing.sets.Small",
            "falls to -1,000 when “Interrupted current” is 50 kA",
        ),
        ("ageing.operators.samples", 6, "ageing.sets.Very small", "between two samples"),
        ("repair.rules.0.outcome", "Wron", "repair.rules.0.outcome", "Did you mean “Worn”?"),
        ("repair.rules", [], "repair.rules", "is repaired, but no rule"),
        ("repair.sets", {"Low": -0.1, "High": 1}, "repair.sets.Low", "between 0 and 1"),
        ("repair.sets", {"Low": 0, "High": 0}, "repair.rules", "has any likelihood"),
    ],
)
def test_one_fault_gives_one_error_at_its_place(breaker, put, path, value, place, words):
    put(breaker, path, value)
    [(location, message)] = found(breaker)
    assert location == place
    assert words in message


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        (f"{CURRENT}.nominal", 5, "5 kA lies outside"),
        (f"{DISTRIBUTION}.high", 60, "60 kA lies outside"),
        # Two standard deviations each way leave out 4.55 %.
        (DISTRIBUTION, {"kind": "normal", "mean": 30, "sd": 10}, "About 4.6 %"),
        (f"{CURRENT}.sets.Extreme", [60, 70, 80], "never applies"),
        ("states.1.failure_rate", 1e-7, "fails less often"),
        ("states.1.action", "none", "repair rules are not used"),
        ("ageing.sets.High", [3200, 4800, 7000, 8000], "cut off"),
        ("ageing.sets.Unused", 0, "more than 0"),
        ("ageing.sets.High", formula(7000, -240), "Only the other rules keep the time above 0"),
        ("current_interval", 24000, "brings no inspection"),
    ],
)
def test_a_likely_slip_is_only_a_warning(breaker, put, path, value, words):
    put(breaker, path, value)
    [finding] = check_study(breaker)
    assert finding.severity == "warning"
    assert words in finding.message
    assert 0 < simulate(parse_study(breaker), [3000], trials=10).intervals[0].unavailability < 1


def test_structure_and_meaning_are_reported_together_with_names(breaker, put):
    put(breaker, "states.1.failure_rate", "often")
    put(breaker, "actions.repair")
    put(breaker, "ageing.rules.0")
    with pytest.raises(InvalidStudy) as refusal:
        parse_study(breaker)
    assert [(each.place, each.interview) for each in refusal.value.findings] == [
        ("State “Worn” › failure rate", "parameters"),
        ("Outages › repair › duration", "parameters"),
        ("Outages › repair › cost", "parameters"),
        ("Ageing › rules", "ageing"),
    ]
    assert str(refusal.value).startswith("The study has 4 errors:\n- State “Worn” › failure rate")


def test_rules_on_the_last_state_are_refused_and_twins_are_pointed_out(breaker):
    rules = breaker["ageing"]["rules"]
    rules += [rules[1], rules[2] | {"then": "Small"}, {"state": "Heavily worn", "then": "Small"}]
    assert [place for place, _ in found(breaker)] == ["ageing.rules.6.state"]
    repeat, contradiction = (message for _, message in found(breaker, "warning"))
    assert repeat == "This repeats rule 2."
    assert contradiction.startswith("This contradicts rule 3")


def test_a_missing_outcome_is_not_taken_for_unchanged(breaker, put):
    put(breaker, "repair.rules.1.outcome")
    assert [place for place, _ in found(breaker)] == ["repair.rules.1.outcome"]


def test_a_peak_at_zero_is_a_zero_time_only_for_defuzzifiers_that_take_the_peak(breaker, put):
    put(breaker, "ageing.sets.Small", [0, 0, 2400])
    assert found(breaker) == []
    put(breaker, "ageing.operators.defuzzifier", "mean_of_maxima")
    assert [place for place, _ in found(breaker)] == ["ageing.sets.Small"]


def test_exact_times_need_no_range_but_fuzzy_ones_do(breaker, put):
    put(breaker, "ageing.range")
    assert [place for place, _ in found(breaker)] == ["ageing.range"]
    put(
        breaker,
        "ageing.sets",
        {"Very small": 400, "Small": 1200, "Medium": 2600, "High": formula(6000, -50)},
    )
    assert check_study(breaker) == []


def test_the_operations_clock_takes_probabilities_and_whole_intervals(breaker, put):
    put(breaker, "states.2.failure_rate", 1)
    put(breaker, "current_interval", 100.5)
    assert found(breaker) == []
    put(breaker, "clock.kind", "operations")
    assert [place for place, _ in found(breaker)] == ["current_interval", "states.2.failure_rate"]


def test_one_state_needs_no_factor_no_ageing_and_no_repair():
    actions = {"inspection": OUTAGE, "corrective_replacement": OUTAGE}
    states = [{"name": 1, "failure_rate": "1e-3"}]
    document = {"name": "Fuse", "mission": 1000, "states": states, "actions": actions}
    assert check_study(document) == []
    assert parse_study(document).states[0].name == "1"


def test_a_grid_of_millions_and_a_flood_of_faults_meet_stated_limits(breaker):
    [factor] = breaker["factors"]
    levels = {f"L{n}": [10, 10, 50, 50] for n in range(10)}
    wide = breaker | {
        "factors": [factor, *({**factor, "name": f"F{n}", "sets": levels} for n in range(6))]
    }
    assert "3,000,000 combinations; the limit is 1,000,000" in found(wide)[0][1]
    assert found(breaker | {"states": [{}] * 21})[0] == (
        "states",
        "There are 21 states; the limit is 20.",
    )
    flood = check_study(breaker | {"ageing": {"rules": [{}] * 600}})
    assert len(flood) == 1001
    assert flood[-1].message == "Only the first 1,000 findings are listed."


GARBAGE = [
    None,
    True,
    -1,
    0,
    2.5,
    1e300,
    math.nan,
    "",
    "Worn",
    [],
    [[]],
    [1, 2],
    [0, 0, 0],
    {},
    {1: 2},
    {"kind": "linear"},
    {"kind": "cycle"},
    b"x",
]


@pytest.mark.parametrize("value", [*GARBAGE, object()], ids=lambda value: type(value).__name__)
def test_anything_but_a_study_gets_findings(value):
    assert check_study(value)[0].severity == "error"


def test_a_damaged_study_is_judged_and_read_back_without_a_crash(pump, put, paths):
    pump["ageing"]["sets"]["Long"] = {
        "kind": "linear",
        "constant": 7000,
        "coefficients": {"Solids": -9},
    }
    pump["factors"][0]["sets"]["Dense"] = {"kind": "gaussian", "mean": 45, "sd": 9}
    chance = random.Random(1)
    accepted = 0
    for _ in range(120):
        damaged = copy.deepcopy(pump)
        for _ in range(chance.randint(1, 2)):
            path, _ = chance.choice(list(paths(damaged)))
            put(damaged, path, copy.deepcopy(chance.choice(GARBAGE)))
        assert len({item.digest for item in review_items(damaged)}) > 5
        compare_documents(pump, damaged), find_reversals(damaged)
        if not found(damaged):
            accepted += 1
            point = simulate(parse_study(damaged), [4000], trials=2, threads=1).intervals[0]
            assert 0 <= point.unavailability <= 1
    assert 0 < accepted < 60
