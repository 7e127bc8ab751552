"""The report, for the members of its project."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_GET, require_POST

from accounts.access import user_of
from accounts.models import Role
from elicitation.studies.access import study_for
from jobs.models import Job
from simulation.reports import approving
from simulation.reports.assembly import report_of
from simulation.reports.page import price_form, report_download, report_page
from simulation.reports.sharing import share_context
from simulation.reports.summary import reported_run_ids
from simulation.runs.access import run_for
from simulation.runs.freshness import current_fingerprint
from simulation.runs.models import Run
from wearwise.errors import InputError


@require_GET
def latest(request: HttpRequest, study_id: int) -> HttpResponse:
    study = study_for(request, study_id)
    fingerprint = current_fingerprint(study)
    if run_id := reported_run_ids({study.pk: fingerprint}).get(study.pk):
        return redirect("reports:detail", run_id)
    under_way = study.runs.filter(job__status__in=Job.ACTIVE).first()
    context = {"study": study, "ready": fingerprint is not None, "under_way": under_way}
    return render(request, "reports/none.html", context)


@require_GET
def detail(request: HttpRequest, run_id: int) -> HttpResponse:
    run = run_for(request, run_id)
    if not run.job.is_done:
        return redirect(run)
    return _page(request, run)


@require_POST
def approve(request: HttpRequest, run_id: int) -> HttpResponse:
    run = run_for(request, run_id, Role.MANAGER)
    if not (run.job.is_done and run.has_advice):
        raise Http404("This run has no advice to approve.")
    report = report_of(run, price_form(request, run).tried)
    form = approving.approval_form(run, report, request.POST)
    if form.is_valid():
        try:
            approving.approve(run, report, form, user_of(request))
        except InputError as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, "Your decision is recorded in the report.")
            # Without a fragment of its own, the browser would keep the form's.
            return redirect(reverse("reports:detail", args=[run.pk]) + "#main")
    return _page(request, run, approval_form=form)


def _page(request: HttpRequest, run: Run, **further: Any) -> HttpResponse:
    current = not run.is_out_of_date(current_fingerprint(run.study))
    finished = Run.objects.finished().filter(study=run.study)
    context = {
        "study": run.study,
        "run": run,
        "page_url": reverse("reports:detail", args=[run.pk]),
        "approve_url": reverse("reports:approve", args=[run.pk]),
        "can_approve": current and run.has_advice and run.study.project.role == Role.MANAGER,
        "decisions": run.study.approvals.all(),
        "download_url": reverse("reports:download", args=[run.pk]),
        "newer": finished.filter(pk__gt=run.pk, revision__gte=run.revision).first(),
        **share_context(request, run, run.study.project),
    }
    return report_page(request, run, "reports/detail.html", context | further)


@require_GET
def download(request: HttpRequest, run_id: int) -> HttpResponse:
    run = run_for(request, run_id)
    if not run.job.is_done:
        raise Http404("This run has no result.")
    return report_download(request, run)
