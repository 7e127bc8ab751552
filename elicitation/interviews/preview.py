"""A quick look at the advice and its curve, while the interviews go on."""

import time
from dataclasses import replace
from typing import Any

from django.core.cache import cache
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from elicitation.studies.access import study_for
from elicitation.studies.progress import progress_of
from elicitation.studies.rows import document_of
from wearwise.advice.planning import advice_plan
from wearwise.advice.results import Advice
from wearwise.documents import Band, Chart, Layer, Line, Marker, Points, Window
from wearwise.errors import InputError
from wearwise.montecarlo import warm_up
from wearwise.plans import run_plan
from wearwise.report.advice.charts import decision_chart
from wearwise.report.advice.policies import pace_sentence
from wearwise.report.advice.words import outlook_figures
from wearwise.study import Study, fingerprint, parse_study
from wearwise.study.schema import Variable

# The preview runs in the web server, which a large study must not keep busy.
PATIENCE_SECONDS = 5
_compiled_kinds: set[object] = set()


@never_cache
@require_GET
def preview(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id)
    document = document_of(stored)
    context: dict[str, Any] = {"study": stored}
    if progress_of(stored, document).ready:
        study = parse_study(document)
        advice = _outcome(stored.pk, study)
        if advice is None:
            context["waiting"] = True
        elif isinstance(advice, str):
            context["refusal"] = advice
        else:
            context |= {
                "advice": advice,
                "remark": _remark(study, advice),
                "chart": _chart(study, advice),
            }
    return render(request, "interviews/preview.html", context)


def _outcome(study_id: int, study: Study) -> Advice | str | None:
    """None while another request simulates this study: each new page would otherwise add one."""
    # Kept by fingerprint, so that a change of mere words costs no simulation.
    key, turn = f"preview-{fingerprint(study)}", f"previewing-{study_id}"
    outcome: Advice | str | None = cache.get(key)
    if outcome is None and cache.add(turn, True):
        try:
            outcome = _simulate(study)
            cache.set(key, outcome, 3600)
        finally:
            cache.delete(turn)
    return outcome


def _simulate(study: Study) -> Advice | str:
    """The advice, or why there is none."""

    def watch(label: str, share: float) -> None:
        if time.thread_time() > deadline:
            raise InputError("This study is too large for a quick preview. Start a run instead.")

    try:
        _compile_for(study)
        deadline = time.thread_time() + PATIENCE_SECONDS
        advice = run_plan(advice_plan(study, quick=True), threads=1, on_progress=watch)
        return advice.model_copy(update={"samples": (), "groups": ()})  # to keep the cache small
    except InputError as error:
        return str(error)


def _compile_for(study: Study) -> None:
    """Beforehand, so that compiling is not held against the study; once for each kind of rules."""
    factors: tuple[Variable, ...] = (*study.factors, *study.repair.factors)
    sets = (study.ageing.sets, study.repair.sets, *(factor.sets for factor in factors))
    shapes = (frozenset(map(type, each.values())) for each in sets)
    kind = (study.ageing.operators, study.repair.operators, bool(study.repair.rules), *shapes)
    if kind not in _compiled_kinds:
        warm_up(study)
        _compiled_kinds.add(kind)


def _remark(study: Study, advice: Advice) -> str:
    """The interval's working hours, and what it comes to in a year."""
    figures = outlook_figures(study, advice, advice.at(advice.interval)).items
    choice, cost, downtime, _ = figures
    outcome = f"About {cost.value} and {downtime.value} of downtime a year."
    hours = f"{choice.note}." if choice.note and advice.interval else ""
    parts = (hours, pace_sentence(study, advice.interval), outcome)
    return " ".join(filter(None, parts))


def _chart(study: Study, advice: Advice) -> Chart:
    """Without labels, a legend or inner ticks, for which the side panel has no room."""
    chart = decision_chart(study, advice)
    layers: list[Layer] = []
    for layer in chart.layers:
        if isinstance(layer, Line | Band | Points):
            layers.append(replace(layer, legend=False))
        elif isinstance(layer, Window) or (isinstance(layer, Marker) and layer.x and layer.y):
            layers.append(replace(layer, label=""))
    ticks = list((chart.x.ticks or {}).items())
    axis = replace(chart.x, ticks=dict(ticks[:: len(ticks) - 1])) if ticks[2:] else chart.x
    return replace(chart, x=axis, layers=layers, height=190)
