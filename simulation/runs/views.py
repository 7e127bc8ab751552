"""The pages of a study's runs."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from accounts.access import user_of
from accounts.models import Role
from elicitation.studies.access import study_for
from elicitation.studies.models import StoredStudy
from elicitation.studies.progress import progress_of
from elicitation.studies.rows import document_of
from simulation.runs.access import run_for
from simulation.runs.forms import StartForm
from simulation.runs.freshness import current_fingerprint, fingerprint_of
from simulation.runs.headlines import fill_headlines
from simulation.runs.models import Run
from simulation.runs.pages import deletion_page, page_of_runs
from simulation.runs.preview import charts_of
from simulation.runs.starting import start_run
from simulation.runs.summaries import Summary
from wearwise.errors import InputError
from wearwise.report.advice.decision import advised_decision
from wearwise.report.advice.tables import groups_table
from wearwise.report.decision import decide
from wearwise.report.tables import intervals_table
from wearwise.report.written import no_advice_note, optimum_sentence
from wearwise.study import InvalidStudy


@require_GET
def run_list(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id)
    return _list_page(request, stored, StartForm(stored))


@require_POST
def start(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id, Role.ANALYST)
    form = StartForm(stored, request.POST)
    if form.is_valid():
        try:
            return redirect(start_run(stored, user_of(request), **form.settings()))
        except InvalidStudy as error:
            if version := form.cleaned_data["version"]:
                form.add_error(None, f"The version “{version}” was a draft. {error}")
        except InputError as error:
            form.add_error("intervals" if form.cleaned_data["intervals"] else None, str(error))
    return _list_page(request, stored, form)


def _list_page(request: HttpRequest, stored: StoredStudy, form: StartForm) -> HttpResponse:
    document = document_of(stored)
    listed = page_of_runs(request, stored.runs.defer("job__result"), "runs:list", stored.pk)
    page = listed["page"]
    fill_headlines(run for run in page if run.job.is_done)
    fingerprint = fingerprint_of(document)
    context = {
        "study": stored,
        "progress": progress_of(stored, document),
        "form": form,
        "has_versions": stored.versions.exists(),
        "unit": "operations" if document.get("clock", {}).get("kind") == "operations" else "h",
        "summaries": [Summary(run, fingerprint) for run in page],
        **listed,
    }
    return render(request, "runs/list.html", context)


@require_GET
def detail(request: HttpRequest, run_id: int) -> HttpResponse:
    run = run_for(request, run_id)
    summary = Summary(run, current_fingerprint(run.study))
    context: dict[str, Any] = {"study": run.study, "run": run, "summary": summary}
    if run.job.is_done:
        context |= _outcome(run)
    return render(request, "runs/detail.html", context)


def _outcome(run: Run) -> dict[str, Any]:
    study, advice, result = run.snapshot, run.advice, run.result
    context = {"intervals": intervals_table(study, result), **charts_of(study, advice, result)}
    if advice is None:
        return context | {
            "decision": decide(study, result),
            "no_advice": no_advice_note(study, result),
        }
    return context | {
        "decision": advised_decision(study, advice),
        "groups": groups_table(study, advice) if advice.groups else None,
        "written_optimum": optimum_sentence(study, advice, result),
    }


@require_http_methods(["GET", "POST"])
def delete(request: HttpRequest, run_id: int) -> HttpResponse:
    run = run_for(request, run_id, Role.ANALYST)
    runs_url = reverse("runs:list", args=[run.study_id])
    return deletion_page(request, run, runs_url, "ui/study.html", {"study": run.study})
