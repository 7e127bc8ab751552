"""Checks a study's structure and meaning together, and lists all that it finds."""

from collections.abc import Mapping
from typing import Any

from wearwise.study import limits
from wearwise.study.factor_checks import check_changes, check_factors, check_names
from wearwise.study.findings import Draft, Finding, InvalidStudy, Location, Report, label_of
from wearwise.study.rule_checks import check_ageing, check_repair
from wearwise.study.schema import Study
from wearwise.study.structure import draft_of
from wearwise.study.wording import figure

_CALENDAR = {"hours_per_day": 24, "days_per_month": 31, "months_per_year": 12.2}
_OUTAGE_OF = {"repair": "repair", "replace": "preventive_replacement"}


def check_study(document: object) -> list[Finding]:
    """All the errors, then all the warnings, of a study file's content, however incomplete."""
    return _examine(document)[1]


def parse_study(document: object) -> Study:
    """The study, or `InvalidStudy` with everything that is wrong with it."""
    draft, findings = _examine(document)
    if any(finding.severity == "error" for finding in findings):
        raise InvalidStudy(findings)
    return Study.model_validate(_answered(draft))


def _answered(draft: Draft) -> Draft:
    """A sound draft without the parts that it was free to leave out."""
    parts = {key: _without_none(draft[key]) for key in ("ageing", "actions")}
    return {**draft, **parts}


def _without_none(part: Mapping[str, Any]) -> Draft:
    return {key: value for key, value in part.items() if value is not None}


def _examine(document: object) -> tuple[Draft, list[Finding]]:
    report = Report()
    draft = draft_of(document, report)
    _check_settings(draft, report)
    _check_states(draft, report)
    _check_outages(draft, report)
    factors = check_factors(draft["factors"], ("factors",), report)
    repair_factors = check_factors(draft["repair"]["factors"], ("repair", "factors"), report)
    mission = check_changes(draft, report)
    check_ageing(draft, factors, mission, report)
    check_repair(draft, repair_factors, report)
    return draft, report.findings(draft)


def _check_settings(draft: Draft, report: Report) -> None:
    if draft["name"] is not None and not draft["name"].strip():
        report.error(("name",), "The study needs a name.")
    check_names(draft["indicators"], ("indicators",), "indicator", report)
    for key, most in _CALENDAR.items():
        if (draft["clock"][key] or 0) > most:
            report.warn(("clock", key), f"The {label_of(key)} is more than a calendar holds.")
    interval, mission = draft["current_interval"], draft["mission"]
    if interval and draft["clock"]["kind"] == "operations" and not interval.is_integer():
        report.error(("current_interval",), "An interval is a whole number of operations.")
    if interval and mission and interval >= mission:
        message = "Today’s interval is no shorter than the mission, so it brings no inspection."
        report.warn(("current_interval",), message)
    for base in ("ageing", "repair"):
        if (draft[base]["operators"]["samples"] or 0) > limits.SAMPLES:
            report.error(
                (base, "operators", "samples"), f"The limit is {limits.SAMPLES:,} samples."
            )


def _check_states(draft: Draft, report: Report) -> None:
    states = draft["states"]
    if not states:
        report.error(("states",), "There must be at least one degradation state.")
    check_names(states, ("states",), "state", report)
    before = None
    for index, state in enumerate(states):
        at = ("states", index)
        _check_bounds(state, "failure_rate", at, report)
        if draft["clock"]["kind"] == "operations":
            for key in ("failure_rate", "failure_rate_low", "failure_rate_high"):
                if (state[key] or 0) >= 1:
                    message = "Here this is the probability per operation, so it must be below 1."
                    report.error((*at, key), message)
        rate = state["failure_rate"]
        if rate is not None and before is not None and rate < before:
            message = "This state fails less often than the one before it. Is that meant?"
            report.warn((*at, "failure_rate"), message)
        before = rate
    if states and all(state["failure_rate"] == 0 for state in states):
        message = "No state can fail, so inspections have nothing to prevent."
        report.warn(("states", len(states) - 1, "failure_rate"), message)
    if len(states) > 1 and all(state["action"] == "none" for state in states):
        message = "No state calls for a repair or a replacement, so inspections change nothing."
        report.warn(("states", len(states) - 1, "action"), message)


def _check_outages(draft: Draft, report: Report) -> None:
    actions = {state["action"] for state in draft["states"]}
    if "repair" in actions and draft["replace_after_repairs"] is not None:
        actions.add("replace")
    in_use = {outage for action, outage in _OUTAGE_OF.items() if action in actions}
    for cause, outage in draft["actions"].items():
        if outage is not None:
            _check_bounds(outage, "duration", ("actions", cause), report)
            _check_bounds(outage, "cost", ("actions", cause), report)
        elif cause in in_use:
            for key in ("duration", "cost"):
                message = f"The study calls for a {label_of(cause)}, so its {key} is needed."
                report.error(("actions", cause, key), message)


def _check_bounds(part: Draft, key: str, at: Location, report: Report) -> None:
    value, low, high = part[key], part[f"{key}_low"], part[f"{key}_high"]
    if value is None:
        if low is not None and high is not None and low > high:
            report.error((*at, f"{key}_low"), f"This is above the high bound, {figure(high)}.")
        return
    if low is not None and low > value:
        report.error((*at, f"{key}_low"), f"This is above the {label_of(key)}, {figure(value)}.")
    if high is not None and high < value:
        report.error((*at, f"{key}_high"), f"This is below the {label_of(key)}, {figure(value)}.")
