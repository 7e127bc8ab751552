"""Links that let someone without an account read one report."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db.models import F
from django.db.models.functions import Coalesce
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST

from accounts.access import project_for, user_of
from accounts.links import absolute_url, is_local
from accounts.models import SHARERS, Project
from simulation.reports.models import ShareLink, ShareLinkQuerySet
from simulation.reports.page import report_download, report_page
from simulation.runs.access import run_for
from simulation.runs.models import BaseRun, Run
from simulation.runs.plan import KIND
from ui.lists import Order, browse, containing

ORDERS = {
    "newest": Order("Newest first", ["-pk"]),
    "expiry": Order("First to expire", [F("expires_at").asc(nulls_last=True), "pk"]),
    "study": Order("By name", [Coalesce("run__study__name", "subject"), "-pk"]),
}


class Reported(NamedTuple):
    """A kind of run whose report can be shared."""

    model: type[BaseRun]
    page: Callable[[HttpRequest, Any, str, dict[str, Any]], HttpResponse]
    """Like `report_page`."""
    download: Callable[[HttpRequest, Any], HttpResponse]


REPORTED = {KIND: Reported(Run, report_page, report_download)}
"""By the kind of its job. Apps above this one add theirs when Django starts."""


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


def share_context(request: HttpRequest, run: BaseRun, project: Project) -> dict[str, Any]:
    """The context of reports/share_button.html and reports/share_card.html."""
    link = _links_to(run).live().select_related("created_by").first()
    return {
        "can_share": project.can_share,
        "link": link,
        "link_url": link and absolute_url(request, link.get_absolute_url()),
        "links_url": reverse("shared_links", args=[project.pk]),
        "share_url": run.report_url("share"),
        "revoke_url": run.report_url("revoke"),
        "is_local": is_local(request),
        "expiry_form": ExpiryForm(),
    }


@require_POST
def share(request: HttpRequest, run_id: int) -> HttpResponse:
    return share_report(request, run_for(request, run_id, *SHARERS))


@require_POST
def revoke(request: HttpRequest, run_id: int) -> HttpResponse:
    return revoke_link(request, run_for(request, run_id, *SHARERS))


def share_report(request: HttpRequest, run: BaseRun, subject: str = "") -> HttpResponse:
    """Make the report's link if it has no live one, and set its expiry if `days` is given."""
    form = ExpiryForm(request.POST)
    if not form.is_valid():
        messages.error(request, "Choose when the link expires from the list.")
    elif run.job.is_done:
        links = _links_to(run)
        links.exclude(pk__in=links.live()).delete()  # An address that has ended never works again.
        made = {"created_by": user_of(request), "subject": subject}
        ShareLink.objects.get_or_create(**_key_of(run), defaults=made)
        if (days := form.cleaned_data["days"]) is not None:
            links.update(expires_at=timezone.now() + timedelta(days=days) if days else None)
    return redirect(run.report_url())


def revoke_link(request: HttpRequest, run: BaseRun) -> HttpResponse:
    _links_to(run).delete()
    messages.success(request, "The link is revoked. It no longer opens the report.")
    if "from_list" in request.POST:
        return redirect("shared_links", run.job.project_id)
    return redirect(run.report_url())


@require_GET
def links(request: HttpRequest, project_id: int) -> HttpResponse:
    """The list of a project's live links."""
    project = project_for(request, project_id, *SHARERS)
    live = ShareLink.objects.live().of_project(project)
    listed = browse(
        request,
        live.select_related("run__study", "created_by").defer("run__study__answers"),
        search=containing("run__study__name", "subject", "created_by__name"),
        orders=ORDERS,
    )
    addresses = (absolute_url(request, link.get_absolute_url()) for link in listed.page)
    runs = (link.run or _other_run(link) for link in listed.page)
    rows = [
        (link, run, run.report_url("revoke"), address)
        for link, run, address in zip(listed.page, runs, addresses, strict=True)
    ]
    context = {"project": project, "listed": listed, "rows": rows, "current_tab": "People"}
    return render(request, "reports/links.html", context)


@login_not_required
@never_cache
@require_GET
def shared(request: HttpRequest, token: str) -> HttpResponse:
    if (run := _shared_run(token)) is None:
        return _gone(request)
    context = {"download_url": reverse("reports:shared_download", args=[token])}
    return REPORTED[run.job.kind].page(request, run, "reports/shared.html", context)


@login_not_required
@never_cache
@require_GET
def shared_download(request: HttpRequest, token: str) -> HttpResponse:
    if (run := _shared_run(token)) is None:
        return _gone(request)
    return REPORTED[run.job.kind].download(request, run)


def _shared_run(token: str) -> BaseRun | None:
    if not token.isprintable():  # PostgreSQL refuses to compare a NUL
        return None
    link = ShareLink.objects.live().filter(token=token).select_related("run__job").first()
    run = link and (link.run or _other_run(link))
    return run if run and run.job.is_done else None


def _other_run(link: ShareLink) -> BaseRun:
    assert link.job is not None
    run: BaseRun = REPORTED[link.job.kind].model._default_manager.get(job=link.job)
    run.job = link.job
    return run


def _key_of(run: BaseRun) -> dict[str, Any]:
    return {"run": run} if isinstance(run, Run) else {"job": run.job}


def _links_to(run: BaseRun) -> ShareLinkQuerySet:
    return ShareLink.objects.filter(**_key_of(run))


def _gone(request: HttpRequest) -> HttpResponse:
    return render(request, "reports/gone.html", status=404)
