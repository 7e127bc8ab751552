"""A link that lets someone without an account read one report."""

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST

from accounts.access import user_of
from accounts.models import Role
from simulation.reports.models import ShareLink
from simulation.reports.page import report_download, report_page
from simulation.runs.access import run_for
from simulation.runs.models import Run

SHARERS = (Role.ANALYST, Role.MANAGER)


@require_POST
def share(request: HttpRequest, run_id: int) -> HttpResponse:
    run = run_for(request, run_id, *SHARERS)
    if run.job.is_done:
        ShareLink.objects.get_or_create(run=run, defaults={"created_by": user_of(request)})
    return redirect("reports:detail", run.pk)


@require_POST
def revoke(request: HttpRequest, run_id: int) -> HttpResponse:
    run = run_for(request, run_id, *SHARERS)
    ShareLink.objects.filter(run=run).delete()
    messages.success(request, "The link is revoked. It no longer opens this report.")
    return redirect("reports:detail", run.pk)


@login_not_required
@never_cache
@require_GET
def shared(request: HttpRequest, token: str) -> HttpResponse:
    if (run := _shared_run(token)) is None:
        return _gone(request)
    context = {"download_url": reverse("reports:shared_download", args=[token])}
    return report_page(request, run, "reports/shared.html", context)


@login_not_required
@never_cache
@require_GET
def shared_download(request: HttpRequest, token: str) -> HttpResponse:
    if (run := _shared_run(token)) is None:
        return _gone(request)
    return report_download(request, run)


def _shared_run(token: str) -> Run | None:
    if not token.isprintable():  # PostgreSQL refuses to compare a NUL
        return None
    return Run.objects.finished().filter(share_link__token=token).select_related("job").first()


def _gone(request: HttpRequest) -> HttpResponse:
    return render(request, "reports/gone.html", status=404)
