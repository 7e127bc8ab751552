"""The part of the report page in which a reader tries another interval."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from wearwise.advice.results import Advice
from wearwise.report import Report, curves
from wearwise.report.advice import words
from wearwise.report.advice.charts import curve_charts
from wearwise.report.decision import alternative_sentence, key_figures
from wearwise.report.terms import length_in_full

NEVER = "never"
OVER_THE_LIMIT = ", over the limit"


@dataclass(frozen=True)
class Choice:
    """An option in a list of intervals."""

    interval: float | None
    label: str
    x: float | None = None
    """Where it lies on the charts."""

    @property
    def value(self) -> str:
        return value_of(self.interval)


def value_of(interval: float | None) -> str:
    """An interval as a form or an address holds it."""
    return NEVER if interval is None else repr(float(interval)).removesuffix(".0")


def advice_choices(setting: words.Setting, advice: Advice) -> list[Choice]:
    """Every interval that the advice tried, and last running to failure."""
    scale = words.scale_of(setting, advice)
    remarks = {setting.current_interval or 0: ", today’s", advice.interval: ", the advice"}
    return [
        Choice(
            each.interval,
            words.choice_name(each.interval, setting.clock)
            + remarks.get(each.interval, "")
            + ("" if each.meets_limit else OVER_THE_LIMIT),
            each.interval and scale.at(each.interval),
        )
        for each in advice.curve
    ]


def picking(report: Report, typed: str) -> dict[str, Any]:
    """The context for the interval tried that is nearest to the one typed."""
    if report.advice is None:
        return _on_the_result(report, typed)
    study, advice = report.study, report.advice
    choices = advice_choices(study, advice)
    outlook = advice.at(_nearest(choices, typed, advice.interval))
    charts = curve_charts(study, advice, None if outlook.interval == advice.interval else outlook)
    return {
        "choices": choices,
        "picked_value": value_of(outlook.interval),
        "picked_sentence": words.comparison_sentence(study, advice, outlook),
        "picked_figures": words.outlook_figures(study, advice, outlook),
        "curves": list(charts.items()),
    }


def _on_the_result(report: Report, typed: str) -> dict[str, Any]:
    study, result, best = report.study, report.result, report.result.recommended.interval
    points = {each.interval: each for each in (*result.intervals, result.current) if each}
    remarks = {study.current_interval or 0: ", today’s", best: ", recommended"}
    choices = [
        Choice(
            interval, length_in_full(interval, study.clock) + remarks.get(interval, ""), interval
        )
        for interval in sorted(filter(None, points))
    ]
    choices.append(Choice(None, "No inspections" + remarks.get(None, "")))
    point = points.get(_nearest(choices, typed, best), result.run_to_failure)
    marked = None if point.interval == best else point
    charts = [
        ("unavailability", curves.unavailability_chart(study, result, marked)),
        ("cost", curves.cost_chart(study, result, marked)),
    ]
    return {
        "choices": choices,
        "picked_value": value_of(point.interval),
        "picked_sentence": alternative_sentence(study, result, point),
        "picked_figures": key_figures(study, point),
        "curves": charts[::-1] if result.deciding_objective == "cost" else charts,
    }


def _nearest(choices: Iterable[Choice], typed: str, default: float | None) -> float | None:
    if typed == NEVER:
        return None
    try:
        wanted = float(typed)
    except ValueError:
        return default
    if not math.isfinite(wanted):
        return default
    intervals = [choice.interval for choice in choices if choice.interval]
    return min(intervals, key=lambda interval: abs(interval - wanted), default=None)
