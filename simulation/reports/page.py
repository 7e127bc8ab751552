"""The report page, which members and the readers of a shared link see alike."""

import math
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.cache import patch_vary_headers

from simulation.reports.assembly import OUT_OF_DATE, report_of
from simulation.runs.models import Run
from ui.downloads import document_download
from wearwise.montecarlo.results import Point, Result
from wearwise.report import curves
from wearwise.report.decision import (
    alternative_sentence,
    key_figures,
)
from wearwise.report.terms import interval_in_full

NEVER = "never"


def report_page(
    request: HttpRequest, run: Run, template: str, context: dict[str, Any]
) -> HttpResponse:
    """The whole page, or for htmx only the part that follows the interval picked."""
    picking = _picking(run, _picked(run.result, request.GET.get("interval", "")))
    if request.headers.get("HX-Target") == "picked":
        response = render(request, "reports/picked.html", picking)
    else:
        report = report_of(run)
        page = {
            "report": report,
            "out_of_date": OUT_OF_DATE in report.standing,
            "choices": _choices(run),
        }
        response = render(request, template, page | picking | context)
    patch_vary_headers(response, ["HX-Target"])
    return response


def report_download(request: HttpRequest, run: Run) -> HttpResponse:
    report = report_of(run)
    name = f"{report.study.name}, run {run.number}"
    return document_download(request, report.document(), name, report.tables())


def _picked(result: Result, typed: str) -> Point:
    """The nearest interval that was simulated; by default, the recommended one."""
    if typed == NEVER:
        return result.run_to_failure
    try:
        interval = float(typed)
    except ValueError:
        interval = math.nan
    if not math.isfinite(interval):
        return result.recommended
    return min(_inspecting(result), key=lambda point: abs((point.interval or 0) - interval))


def _inspecting(result: Result) -> list[Point]:
    points = {point.interval or 0: point for point in (*result.intervals, result.current) if point}
    return [points[interval] for interval in sorted(points)]


def _value(point: Point) -> str:
    return NEVER if point.interval is None else repr(point.interval).removesuffix(".0")


def _choices(run: Run) -> list[tuple[str, str]]:
    study, result = run.snapshot, run.result
    remarks = {
        study.current_interval or 0: ", today’s",
        result.recommended.interval: ", recommended",
    }
    choices = []
    for point in (*_inspecting(result), result.run_to_failure):
        label = (
            interval_in_full(point.interval, study.clock) if point.interval else "No inspections"
        )
        choices.append((_value(point), label + remarks.get(point.interval, "")))
    return choices


def _picking(run: Run, point: Point) -> dict[str, Any]:
    study, result = run.snapshot, run.result
    marked = None if point.interval == result.recommended.interval else point
    charts = [
        ("unavailability", curves.unavailability_chart(study, result, marked)),
        ("cost", curves.cost_chart(study, result, marked)),
    ]
    return {
        "picked_value": _value(point),
        "picked_sentence": alternative_sentence(study, result, point),
        "picked_figures": key_figures(study, point),
        "curves": charts[::-1] if result.deciding_objective == "cost" else charts,
    }
