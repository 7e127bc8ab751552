"""The report's words for the simulation's quantities."""

from wearwise.documents.palette import AMBER, GREEN, RED, SKY, VIOLET
from wearwise.formatting import calendar_time, clock_time, count, duration, exact
from wearwise.montecarlo.optimum import without_inspections
from wearwise.montecarlo.results import HIDDEN_CAUSE, Point, Result
from wearwise.study.schema import Clock, Objective, Study

CAUSE_NAMES = {
    "inspection": "Inspection",
    "repair": "Repair",
    "preventive_replacement": "Preventive replacement",
    "corrective_replacement": "Replacement after failure",
    HIDDEN_CAUSE: "Hidden failure",
}
CAUSE_COLOURS = dict(zip(CAUSE_NAMES, (SKY, GREEN, VIOLET, RED, AMBER), strict=True))
BURDENS: dict[Objective, str] = {"unavailability": "downtime", "cost": "cost"}
# An interval is an instruction, so it is never rounded.
ALL_FIGURES = 12


def causes_of(study: Study) -> dict[str, str]:
    """The names of the reasons for which this study's component can be out of service."""
    return {
        cause: name
        for cause, name in CAUSE_NAMES.items()
        if cause != HIDDEN_CAUSE or study.hidden_failures
    }


def uninspected(setting: object) -> str:
    """What having no inspections comes to: "running to failure", unless a study says otherwise."""
    if not isinstance(setting, Study):
        return "running to failure"
    # Worded so that it is not taken for another policy, which replaces at another age.
    return "relying on the age limit" if setting.replace_at_age else without_inspections(setting)


def interval_text(interval: float, clock: Clock) -> str:
    """An interval in the clock's unit, unrounded: "3,500 h"."""
    return clock_time(interval, clock, ALL_FIGURES)


def interval_label(name: str, interval: float, clock: Clock) -> str:
    """A marker's label on a chart. It leaves out "operations", which would not fit on a phone."""
    return f"{name}: {interval_text(interval, clock) if clock.kind == 'time' else exact(interval)}"


def interval_in_full(interval: float, clock: Clock) -> str:
    """An interval with its working time: "3,500 h (22 working months)"."""
    return duration(interval, clock, ALL_FIGURES)


def length_in_full(length: float, clock: Clock) -> str:
    """A length with its time on the calendar: "3,500 h (about 26 months)"."""
    text = interval_text(length, clock)
    return f"{text} ({calendar_time(length, clock)})" if length >= clock.day else text


def window_text(window: tuple[float, float], clock: Clock) -> str:
    return f"{exact(window[0])} to {interval_text(window[1], clock)}"


def policy_text(point: Point, study: Study) -> str:
    """A policy in a sentence: "inspecting every 3,500 h" or "running to failure"."""
    if point.interval is None:
        return uninspected(study)
    return f"inspecting every {interval_text(point.interval, study.clock)}"


def where_simulated(result: Result) -> str:
    """Which intervals had all of the result's histories, to follow their number."""
    if any(point.trials is not None for point in result.intervals):
        return "at the best intervals, and fewer at those that are clearly worse"
    return "at each interval"


def mission_text(study: Study) -> str:
    return calendar_time(study.mission, study.clock)


def year_note(clock: Clock) -> str:
    year = count(clock.year / clock.hour, "working hour")
    if clock.kind == "operations":
        year += f", or {count(clock.year, 'operation')}"
    return f"A year is {year}."
