"""Validation of the further policies, and of the limits that turn a reading into a state."""

import pytest

from wearwise.examples import example_document
from wearwise.study import check_study, fingerprint, parse_study
from wearwise.study.indicators import indicators_with_limits, state_of_reading


def breaker(states=({}, {}, {}), **fields):
    document = example_document("circuit-breaker") | fields
    for state, changes in zip(document["states"], states, strict=True):
        state |= changes
    return document


def with_limits(*ends, name="Gap"):
    states = [{"limits": {name: {"low": low, "high": high}}} for low, high in ends]
    return breaker(states, indicators=[{"name": "Gap"}, {"name": "Colour"}])


@pytest.mark.parametrize(
    ("ends", "states"),
    [
        ([(None, 2), (2, 5), (5, None)], {-1: 0, 2: 1, 4.9: 1, 5: 2, 1e9: 2}),
        ([(7, 9), (5, 6), (0, 4)], {10: None, 7: 0, 6.5: None, 5: 1, 0: 2}),
        ([(8, None), (3, 8), (None, 3)], {8.1: 0, 8: 1, 3: 2, float("nan"): None}),
    ],
)
def test_a_reading_gives_a_state_and_a_border_the_worse_one(ends, states):
    assert not check_study(with_limits(*ends))
    study = parse_study(with_limits(*ends))
    assert {reading: state_of_reading(study, "Gap", reading) for reading in states} == states
    assert indicators_with_limits(study) == ["Gap"]
    assert fingerprint(study) == fingerprint(parse_study(breaker()))


@pytest.mark.parametrize(
    ("document", "severity", "words"),
    [
        (with_limits((0, 3), (2, 5), (5, 9)), "error", "“As new” and “Worn” overlap"),
        (with_limits((0, 1.5), (2, 5), (5, 9)), "warning", "between 1.5 and 2 means no state"),
        (with_limits((0, 2), (5, 9), (2, 5)), "warning", "neither rise nor fall"),
        (with_limits((2, 0), (2, 5), (5, 9)), "error", "lowest reading, 2, is above"),
        (with_limits((None, None), (2, 5), (5, 9)), "error", "Give the lowest reading"),
        (with_limits((0, 2), (2, 5), (5, 9), name="gap"), "error", "Did you mean “Gap”?"),
        (breaker(first_interval_factor=2, schedule="calendar"), "error", "keep their dates"),
        (breaker([{}, {}, {"interval_factor": 0.5}]), "warning", "is replaced, so"),
        (breaker([{}, {"interval_factor": 0}, {}]), "error", "0.01 or more"),
        (breaker([{"repair_cost": 5}, {}, {}]), "warning", "not repaired"),
        (breaker(replace_at_age=0.01), "error", "Check its unit"),
        (breaker(replace_at_age=1e6, retired_at_end=True), "warning", "retired before"),
        (breaker(hidden_failures=True, max_failures_a_year=1), "error", "by testing less"),
        (breaker(discount_rate=7), "error", "at most 1"),
        (breaker(discount_rate=0.7), "warning", "7 % is written as 0.07"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_named(document, severity, words):
    finding = check_study(document)[0]
    assert (finding.severity, words in finding.message) == (severity, True), finding


def test_the_outages_that_a_policy_calls_for_are_needed():
    document = breaker([{}, {"repair_duration": 1, "repair_cost": 2}, {"action": "none"}])
    del document["actions"]["repair"], document["actions"]["preventive_replacement"]
    assert not check_study(document)
    assert "preventive replacement" in check_study(document | {"replace_at_age": 900})[0].message
