"""A quick look at the curve and the best interval, while the interviews go on."""

import time
from typing import Any

from django.core.cache import cache
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from elicitation.studies.access import study_for
from elicitation.studies.progress import progress_of
from elicitation.studies.rows import document_of
from wearwise.documents import Axis, Chart, Line, Marker, Window
from wearwise.errors import InputError
from wearwise.formatting import working_time
from wearwise.montecarlo import Result, warm_up
from wearwise.montecarlo.search import curve_plan
from wearwise.plans import run_plan
from wearwise.report.decision import short_mission
from wearwise.report.terms import with_unit
from wearwise.study import Study, fingerprint, parse_study

TRIALS = 400
# The preview runs in the web server, which a large study must not keep busy.
PATIENCE_SECONDS = 5


@never_cache
@require_GET
def preview(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id)
    document = document_of(stored)
    context: dict[str, Any] = {"study": stored}
    if progress_of(stored, document).ready:
        study = parse_study(document)
        result = _outcome(stored.pk, study)
        if result is None:
            context["waiting"] = True
        elif not isinstance(result, Result):
            context["refusal"] = result
        else:
            context |= {
                "result": result,
                "doubt": short_mission(result),
                "clock": study.clock,
                "working_time": working_time(result.optimum.interval, study.clock),
                "chart": _chart(study, result),
            }
    return render(request, "interviews/preview.html", context)


def _outcome(study_id: int, study: Study) -> Result | str | None:
    """None while another request simulates this study: each new page would otherwise add one."""
    # Kept by fingerprint, so that a change of mere words costs no simulation.
    key, turn = f"preview-{fingerprint(study)}", f"previewing-{study_id}"
    outcome: Result | str | None = cache.get(key)
    if outcome is None and cache.add(turn, True):
        try:
            outcome = _simulate(study)
            cache.set(key, outcome, 3600)
        finally:
            cache.delete(turn)
    return outcome


def _simulate(study: Study) -> Result | str:
    """The result, or why there is none."""

    def watch(label: str, share: float) -> None:
        if time.thread_time() > deadline:
            raise InputError("This study is too large for a quick preview. Start a run instead.")

    try:
        warm_up(study)  # so that compiling is not held against the study
        deadline = time.thread_time() + PATIENCE_SECONDS
        return run_plan(curve_plan(study, None, TRIALS), threads=1, on_progress=watch)
    except InputError as error:
        return str(error)


def _chart(study: Study, result: Result) -> Chart:
    objective, optimum = result.objective, result.optimum
    values = [point.value(objective) for point in result.intervals]
    best = result.at(optimum.interval).value(objective)
    label = "Unavailability" if objective == "unavailability" else with_unit("Cost", study.currency)
    # Very short intervals cost so much that they would flatten the part that matters.
    top = 1.05 * min(max(values), max(3 * best, values[-1]))
    return Chart(
        f"{label} against the inspection interval",
        optimum.sentence,
        Axis(f"Interval ({study.clock.unit})"),
        Axis(label, range=(0, top) if top else None, percent=objective == "unavailability"),
        [
            Window("", *optimum.window),
            Line(label, [point.interval or 0 for point in result.intervals], values, legend=False),
            Marker("", optimum.interval, best),
        ],
        height=190,
    )
