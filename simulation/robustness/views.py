"""The pages of the robustness analysis."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_GET, require_POST

from accounts.access import user_of
from accounts.models import Role
from elicitation.studies.access import study_for
from elicitation.studies.places import interview_of, url_of
from elicitation.studies.progress import progress_of
from elicitation.studies.rows import document_of
from jobs.models import Job
from simulation.robustness.models import Analysis
from simulation.robustness.starting import analyse_study
from simulation.runs.access import run_for
from simulation.runs.freshness import current_fingerprint, fingerprint_of
from wearwise.errors import InputError
from wearwise.formatting import quantity
from wearwise.report.robustness import sections_of
from wearwise.report.robustness.answers import change_label, change_text, range_text, worth_asking


@require_GET
def page(request: HttpRequest, study_id: int) -> HttpResponse:
    """The analysis of the present run, or the offer to start it."""
    stored = study_for(request, study_id)
    document = document_of(stored)
    analyses = Analysis.objects.filter(run__study=stored).select_related("run")
    present = analyses.filter(run__fingerprint=fingerprint_of(document) or "").first()
    newer_runs = stored.runs.finished().filter(pk__gt=present.run_id if present else 0)
    if present and not newer_runs.filter(fingerprint=present.run.fingerprint).exists():
        return redirect(present)
    progress = progress_of(stored, document)
    finished = analyses.filter(job__status=Job.Status.DONE).order_by("-pk").first()
    if finished and progress.ready and not present:
        return redirect(finished)  # which says that it is out of date, and offers a new one
    context = {"study": stored, "progress": progress, "earlier": analyses}
    return render(request, "robustness/start.html", context)


@require_POST
def start(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id, Role.ANALYST)
    try:
        return redirect(analyse_study(stored, user_of(request)))
    except InputError as error:
        messages.error(request, str(error))
        return redirect("robustness:page", study_id)


@require_GET
def detail(request: HttpRequest, run_id: int) -> HttpResponse:
    run = run_for(request, run_id)
    analysis = get_object_or_404(Analysis.objects.select_related("job"), run=run)
    context: dict[str, Any] = {
        "study": run.study,
        "run": run,
        "job": analysis.job,
        "out_of_date": run.is_out_of_date(current_fingerprint(run.study)),
    }
    if analysis.job.is_done:
        robustness = analysis.robustness
        sections = sections_of(run.snapshot, robustness)
        shown = next(
            (each for each in sections if each.key == request.GET.get("part")), sections[0]
        )
        context |= {"sections": sections, "shown": shown, "blocks": shown.blocks}
        if shown.key == "sensitivity":
            # The page links each question, so it takes the chart alone from the section.
            context["blocks"] = shown.blocks[:1]
            context["questions"] = [
                {
                    "text": each.question,
                    "range": range_text(each),
                    "change": f"{change_label(robustness)}: {change_text(each)}",
                    "loss": quantity(each.regret, robustness.regret_unit, 2),
                    "interview": interview_of(each.location),
                    "url": url_of(run.study_id, each.location, run.document),
                }
                for each in worth_asking(robustness)
            ]
    return render(request, "robustness/detail.html", context)
