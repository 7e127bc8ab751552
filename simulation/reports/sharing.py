"""Links that let someone without an account read one report."""

from datetime import timedelta
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST

from accounts.access import project_for, user_of
from accounts.links import absolute_url, is_local
from accounts.models import SHARERS
from simulation.reports.models import ShareLink
from simulation.reports.page import report_download, report_page
from simulation.runs.access import run_for
from simulation.runs.models import Run
from ui.lists import Order, browse, containing

ORDERS = {
    "newest": Order("Newest first", ["-pk"]),
    "expiry": Order("First to expire", [F("expires_at").asc(nulls_last=True), "pk"]),
    "study": Order("By study", ["run__study__name", "-pk"]),
}


class ExpiryForm(forms.Form):
    days = forms.TypedChoiceField(
        choices=[
            (1, "In a day"),
            (7, "In a week"),
            (30, "In 30 days"),
            (90, "In 90 days"),
            (365, "In a year"),
            (0, "Never"),
        ],
        coerce=int,
        required=False,
        empty_value=None,
    )


def share_context(request: HttpRequest, run: Run) -> dict[str, Any]:
    """The context of reports/share_button.html and reports/share_card.html."""
    link = ShareLink.objects.live().filter(run=run).select_related("created_by").first()
    return {
        "can_share": run.study.project.can_share,
        "link": link,
        "link_url": link and absolute_url(request, link.get_absolute_url()),
        "is_local": is_local(request),
        "expiry_form": ExpiryForm(),
    }


@require_POST
def share(request: HttpRequest, run_id: int) -> HttpResponse:
    """Make the report's link if it has no live one, and set its expiry if `days` is given."""
    run = run_for(request, run_id, *SHARERS)
    form = ExpiryForm(request.POST)
    if not form.is_valid():
        messages.error(request, "Choose when the link expires from the list.")
    elif run.job.is_done:
        links = ShareLink.objects.filter(run=run)
        links.exclude(pk__in=links.live()).delete()  # An address that has ended never works again.
        ShareLink.objects.get_or_create(run=run, defaults={"created_by": user_of(request)})
        if (days := form.cleaned_data["days"]) is not None:
            links.update(expires_at=timezone.now() + timedelta(days=days) if days else None)
    return redirect("reports:detail", run.pk)


@require_POST
def revoke(request: HttpRequest, run_id: int) -> HttpResponse:
    run = run_for(request, run_id, *SHARERS)
    ShareLink.objects.filter(run=run).delete()
    messages.success(request, "The link is revoked. It no longer opens the report.")
    if "from_list" in request.POST:
        return redirect("shared_links", run.study.project_id)
    return redirect("reports:detail", run.pk)


@require_GET
def links(request: HttpRequest, project_id: int) -> HttpResponse:
    """The list of a project's live links."""
    project = project_for(request, project_id, *SHARERS)
    live = ShareLink.objects.live().filter(run__study__project=project)
    listed = browse(
        request,
        live.select_related("run__study", "created_by").defer("run__study__answers"),
        search=containing("run__study__name", "created_by__name"),
        orders=ORDERS,
    )
    rows = [(link, absolute_url(request, link.get_absolute_url())) for link in listed.page]
    context = {"project": project, "listed": listed, "rows": rows, "current_tab": "People"}
    return render(request, "reports/links.html", context)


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
    live = ShareLink.objects.live().filter(token=token)
    return Run.objects.finished().filter(share_link__in=live).select_related("job").first()


def _gone(request: HttpRequest) -> HttpResponse:
    return render(request, "reports/gone.html", status=404)
