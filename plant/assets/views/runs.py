"""An asset's runs and their reports."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from accounts.access import user_of
from accounts.models import SHARERS, Role
from jobs.models import Job
from plant.assets import reporting
from plant.assets.access import asset_for, asset_run_for
from plant.assets.models import AssetRun, StoredAsset
from plant.assets.reading import Reading, current_fingerprint
from plant.assets.standing import reported_run
from plant.assets.starting import start_run
from plant.assets.views.asset import asset_file
from simulation.reports import sharing
from simulation.runs.forms import SeedForm
from simulation.runs.pages import deletion_page, page_of_runs
from simulation.runs.summaries import BaseSummary
from wearwise.assets.report import charts
from wearwise.assets.report.decision import decision_of
from wearwise.errors import InputError
from wearwise.formatting import count


class Summary(BaseSummary[AssetRun]):
    @property
    def recommendation(self) -> str:
        return self.run.headline

    @property
    def settings(self) -> tuple[str, str]:
        return count(len(self.run.study_ids), "mode"), f"Seed {self.run.seed}"


@require_GET
def run_list(request: HttpRequest, asset_id: int) -> HttpResponse:
    return _list_page(request, asset_for(request, asset_id), SeedForm())


@require_POST
def start(request: HttpRequest, asset_id: int) -> HttpResponse:
    stored, form = asset_for(request, asset_id, Role.ANALYST), SeedForm(request.POST)
    if form.is_valid():
        try:
            return redirect(start_run(stored, user_of(request), **form.settings()))
        except InputError as error:
            form.add_error(None, str(error))
    return _list_page(request, stored, form)


def _list_page(request: HttpRequest, stored: StoredAsset, form: SeedForm) -> HttpResponse:
    reading = Reading(stored)
    listed = page_of_runs(request, stored.runs.defer("job__input"), "assets:runs", stored.pk)
    summaries = [Summary(run, reading.fingerprint) for run in listed["page"]]
    context = {"asset": stored, "reading": reading, "form": form, "summaries": summaries}
    return render(request, "assets/runs.html", context | listed)


@require_GET
def detail(request: HttpRequest, asset_run_id: int) -> HttpResponse:
    run = asset_run_for(request, asset_run_id)
    context: dict[str, Any] = {"asset": run.asset, "run": run}
    if Summary(run, current_fingerprint(run.asset)).out_of_date:
        context["out_of_date"] = reporting.out_of_date_note(run)
    if run.job.is_done:
        asset, advice = run.snapshot, run.advice
        context["decision"] = decision_of(asset, advice)
        context["advice_charts"] = {
            "modes": charts.modes_chart(asset, advice.objective, dict(enumerate(advice.by_mode))),
            "stops": charts.stops_chart(asset, advice.objective, advice.by_base, advice.plan),
        }
    return render(request, "assets/run.html", context)


@require_GET
def run_file(request: HttpRequest, asset_run_id: int) -> HttpResponse:
    """The asset as the run used it."""
    run = asset_run_for(request, asset_run_id)
    return asset_file(request, run.document, f"{run.snapshot.name}, run {run.number}")


@require_http_methods(["GET", "POST"])
def delete(request: HttpRequest, asset_run_id: int) -> HttpResponse:
    run = asset_run_for(request, asset_run_id, Role.ANALYST)
    runs_url = reverse("assets:runs", args=[run.asset_id])
    return deletion_page(request, run, runs_url, "assets/frame.html", {"asset": run.asset})


@require_GET
def latest_report(request: HttpRequest, asset_id: int) -> HttpResponse:
    stored = asset_for(request, asset_id)
    if run := reported_run(stored, current_fingerprint(stored)):
        return redirect(run.report_url())
    under_way = stored.runs.filter(job__status__in=Job.ACTIVE).first()
    context = {"asset": stored, "reading": Reading(stored), "under_way": under_way}
    return render(request, "assets/no_report.html", context)


@require_GET
def report(request: HttpRequest, asset_run_id: int) -> HttpResponse:
    run = asset_run_for(request, asset_run_id)
    return _report_page(request, run) if run.job.is_done else redirect(run)


@require_POST
def approve(request: HttpRequest, asset_run_id: int) -> HttpResponse:
    run = _finished(asset_run_for(request, asset_run_id, Role.MANAGER))
    form = reporting.approval_form(run, run.advice.plan, request.POST)
    if form.is_valid():
        try:
            reporting.approve(run, form, user_of(request))
        except InputError as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, "Your decision is recorded in the report.")
            return redirect(run.report_url() + "#main")
    return _report_page(request, run, approval_form=form)


@require_GET
def download(request: HttpRequest, asset_run_id: int) -> HttpResponse:
    return reporting.report_download(request, _finished(asset_run_for(request, asset_run_id)))


@require_POST
def share(request: HttpRequest, asset_run_id: int) -> HttpResponse:
    run = asset_run_for(request, asset_run_id, *SHARERS)
    return sharing.share_report(request, run, run.snapshot.name)


@require_POST
def revoke(request: HttpRequest, asset_run_id: int) -> HttpResponse:
    return sharing.revoke_link(request, asset_run_for(request, asset_run_id, *SHARERS))


def _report_page(request: HttpRequest, run: AssetRun, **further: Any) -> HttpResponse:
    stored, fingerprint = run.asset, current_fingerprint(run.asset)
    newest = reported_run(stored, fingerprint)
    context = {
        "asset": stored,
        "run": run,
        "approve_url": run.report_url("approve"),
        "download_url": run.report_url("download"),
        "can_approve": not run.is_out_of_date(fingerprint) and stored.project.role == Role.MANAGER,
        "decisions": stored.approvals.defer("outlook"),
        "newer": newest if newest and newest.pk > run.pk else None,
        **sharing.share_context(request, run, stored.project),
    }
    return reporting.report_page(request, run, "assets/report.html", context | further)


def _finished(run: AssetRun) -> AssetRun:
    if not run.job.is_done:
        raise Http404("This run has no result.")
    return run
