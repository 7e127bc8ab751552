"""Checks a study's structure and meaning together, and lists all that it finds."""

from collections.abc import Mapping
from typing import Any

from wearwise.study import limits
from wearwise.study.checks.blends import warn_of_blends
from wearwise.study.checks.factors import check_changes, check_factors, check_names
from wearwise.study.checks.indicators import check_limits
from wearwise.study.checks.policies import check_policies
from wearwise.study.checks.pools import check_pool
from wearwise.study.checks.rules import check_ageing, check_repair
from wearwise.study.checks.slips import warn_of_cut_times, warn_of_short_lives
from wearwise.study.findings import Finding, FindingLog, InvalidStudy, Location, label_of
from wearwise.study.forms import Draft, StudyDocument
from wearwise.study.outages import outages_in_use
from wearwise.study.schema import Study
from wearwise.study.structure import draft_of
from wearwise.study.terms import clock_of, figure

_CALENDAR = {"hours_per_day": 24, "days_per_month": 31, "months_per_year": 12.2}


def check_study(document: object) -> list[Finding]:
    """All the errors, then all the warnings, of a study file's content, however incomplete."""
    return examine(document)[1]


def parse_study(document: object) -> Study:
    """The study, or `InvalidStudy` with everything that is wrong with it."""
    draft, findings = examine(document)
    if any(finding.severity == "error" for finding in findings):
        raise InvalidStudy(findings)
    return Study.model_validate(_answered(draft))


def _answered(draft: Draft) -> StudyDocument:
    """A sound draft without the parts that it was free to leave out."""
    parts = {key: _without_none(draft[key]) for key in ("ageing", "actions")}
    return StudyDocument({**draft, **parts})


def _without_none(part: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in part.items() if value is not None}


def examine(document: object) -> tuple[Draft, list[Finding]]:
    """The document as a draft, and all its findings."""
    log = FindingLog()
    draft = draft_of(document, log)
    _check_settings(draft, log)
    _check_states(draft, log)
    _check_outages(draft, log)
    check_policies(draft, log)
    check_limits(draft, log)
    clock = clock_of(draft)
    factors = check_factors(draft["factors"], ("factors",), clock, log)
    repair_factors = check_factors(draft["repair"]["factors"], ("repair", "factors"), clock, log)
    mission = check_changes(draft, factors, log)
    check_ageing(draft, factors, mission, log)
    check_repair(draft, repair_factors, log)
    warn_of_short_lives(draft, log)
    if log.is_sound("ageing"):
        warn_of_cut_times(draft, log)
        if all(factors.values()):
            warn_of_blends(draft, factors, log)
    check_pool(draft, log, check_study)
    return draft, log.findings(draft)


def _check_settings(draft: Draft, log: FindingLog) -> None:
    if draft["name"] is not None and not draft["name"].strip():
        log.error(("name",), "The study needs a name.")
    if draft["calendar_unanswered"]:
        log.error(
            ("clock",),
            "Say how the equipment runs: round the clock, two shifts, day shift or other. "
            "Without that, “a year” has no length.",
        )
    check_names(draft["indicators"], ("indicators",), "indicator", log)
    for key, most in _CALENDAR.items():
        if (draft["clock"][key] or 0) > most:
            log.warn(("clock", key), f"The {label_of(key)} is more than a calendar holds.")
    interval, mission = draft["current_interval"], draft["mission"]
    if interval and draft["clock"]["kind"] == "operations" and not interval.is_integer():
        log.error(("current_interval",), "An interval is a whole number of operations.")
    if interval and mission and interval >= mission:
        message = "Today’s interval is no shorter than the mission, so it brings no inspection."
        log.warn(("current_interval",), message)
    if draft["repair"]["operators"]["defuzzifier"] == "geometric_average":
        message = "The geometric average is for transition times only: a likelihood may be 0."
        log.error(("repair", "operators", "defuzzifier"), message)
    for base in ("ageing", "repair"):
        if (draft[base]["operators"]["samples"] or 0) > limits.SAMPLES:
            log.error((base, "operators", "samples"), f"The limit is {limits.SAMPLES:,} samples.")


def _check_states(draft: Draft, log: FindingLog) -> None:
    states = draft["states"]
    if not states:
        log.error(("states",), "There must be at least one degradation state.")
    check_names(states, ("states",), "state", log)
    before = None
    for index, state in enumerate(states):
        at = ("states", index)
        _check_bounds(state, "failure_rate", at, log)
        if draft["clock"]["kind"] == "operations":
            for key in ("failure_rate", "failure_rate_low", "failure_rate_high"):
                if (state[key] or 0) >= 1:
                    message = "Here this is the probability per operation, so it must be below 1."
                    log.error((*at, key), message)
        rate = state["failure_rate"]
        if rate is not None and before is not None and rate < before:
            message = "This state fails less often than the one before it. Is that meant?"
            log.warn((*at, "failure_rate"), message)
        before = rate
    if states and all(state["failure_rate"] == 0 for state in states):
        message = "No state can fail, so inspections have nothing to prevent."
        log.warn(("states", len(states) - 1, "failure_rate"), message)
    has_purpose = draft["hidden_failures"] or draft["replace_at_age"]
    if len(states) > 1 and not has_purpose and all(state["action"] == "none" for state in states):
        message = "No state calls for a repair or a replacement, so inspections change nothing."
        log.warn(("states", len(states) - 1, "action"), message)


def _check_outages(draft: Draft, log: FindingLog) -> None:
    in_use = outages_in_use(draft)
    for cause, outage in draft["actions"].items():
        if outage is not None:
            _check_bounds(outage, "duration", ("actions", cause), log)
            _check_bounds(outage, "cost", ("actions", cause), log)
        elif cause in in_use:
            for key in ("duration", "cost"):
                message = f"The study calls for a {label_of(cause)}, so its {key} is needed."
                log.error(("actions", cause, key), message)


def _check_bounds(part: Draft, key: str, at: Location, log: FindingLog) -> None:
    value, low, high = part[key], part[f"{key}_low"], part[f"{key}_high"]
    if value is None:
        if low is not None and high is not None and low > high:
            log.error((*at, f"{key}_low"), f"This is above the high bound, {figure(high)}.")
        return
    if low is not None and low > value:
        log.error((*at, f"{key}_low"), f"This is above the {label_of(key)}, {figure(value)}.")
    if high is not None and high < value:
        log.error((*at, f"{key}_high"), f"This is below the {label_of(key)}, {figure(value)}.")
