"""Runs, and so versions, of one study on the same charts."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from elicitation.studies.access import study_for
from simulation.reports.assembly import version_names
from simulation.runs.models import Run
from wearwise.documents.palette import SERIES
from wearwise.readback.comparison import compare_documents
from wearwise.report.comparison import Compared, comparison_chart, comparison_table
from wearwise.study.schema import OBJECTIVES

MOST_COMPARED = len(SERIES)
MOST_CHANGES_SHOWN = 20


@require_GET
def compare(request: HttpRequest, study_id: int) -> HttpResponse:
    study = study_for(request, study_id)
    runs = list(Run.objects.finished().filter(study=study).select_related("job"))
    ticked = [run for run in runs if str(run.pk) in request.GET.getlist("run")]
    if not request.GET:
        ticked = runs[:2]
    chosen = sorted(ticked[:MOST_COMPARED], key=lambda run: run.pk)
    names = version_names(study, runs)
    context = {
        "study": study,
        "runs": [(run, names[run.pk], run in chosen) for run in runs],
        "left_out": len(ticked) - len(chosen),
        "most": MOST_COMPARED,
        "versions_not_run": study.versions.exclude(name__in=set(names.values())).defer("document"),
        **_comparison(chosen, names),
    }
    return render(request, "reports/compare.html", context)


def _comparison(runs: list[Run], names: dict[int, str]) -> dict[str, Any]:
    if not runs:
        return {}
    entries = [
        Compared(
            f"{run}: {names[run.pk]}" if names[run.pk] else str(run),
            run.snapshot,
            run.result,
            run.advice,
        )
        for run in runs
    ]
    differences = []
    for run in runs[1:]:
        changes = compare_documents(runs[0].document, run.document)
        unshown = max(0, len(changes) - MOST_CHANGES_SHOWN)
        differences.append((run, changes[:MOST_CHANGES_SHOWN], unshown))
    objectives = dict.fromkeys([runs[-1].result.deciding_objective, *OBJECTIVES])
    return {
        "charts": [(objective, comparison_chart(entries, objective)) for objective in objectives],
        "recommendations": comparison_table(entries),
        "first": runs[0],
        "differences": differences,
    }
