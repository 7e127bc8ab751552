"""The report, for the members of its project."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_GET

from accounts.links import absolute_url, is_local
from elicitation.studies.access import study_for
from simulation.reports.models import ShareLink
from simulation.reports.page import report_download, report_page
from simulation.reports.sharing import SHARERS
from simulation.reports.summary import reported_run_ids
from simulation.runs.access import run_for
from simulation.runs.freshness import current_fingerprint
from simulation.runs.models import Run


@require_GET
def latest(request: HttpRequest, study_id: int) -> HttpResponse:
    study = study_for(request, study_id)
    fingerprint = current_fingerprint(study)
    if run_id := reported_run_ids({study.pk: fingerprint}).get(study.pk):
        return redirect("reports:detail", run_id)
    return render(request, "reports/none.html", {"study": study, "ready": fingerprint is not None})


@require_GET
def detail(request: HttpRequest, run_id: int) -> HttpResponse:
    run = run_for(request, run_id)
    if not run.job.is_done:
        return redirect(run)
    link = ShareLink.objects.filter(run=run).select_related("created_by").first()
    finished = Run.objects.finished().filter(study=run.study)
    context = {
        "study": run.study,
        "run": run,
        "download_url": reverse("reports:download", args=[run.pk]),
        "newer": finished.filter(pk__gt=run.pk, revision__gte=run.revision).first(),
        "can_share": run.study.project.role in SHARERS,
        "link": link,
        "is_local": is_local(request),
        "link_url": link and absolute_url(request, link.get_absolute_url()),
    }
    return report_page(request, run, "reports/detail.html", context)


@require_GET
def download(request: HttpRequest, run_id: int) -> HttpResponse:
    run = run_for(request, run_id)
    if not run.job.is_done:
        raise Http404("This run has no result.")
    return report_download(request, run)
