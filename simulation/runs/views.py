"""The pages of a study's runs."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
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
from simulation.runs.preview import charts_of
from simulation.runs.starting import start_run
from simulation.runs.summaries import Summary
from ui.pages import confirm
from wearwise.errors import InputError
from wearwise.report.advice.decision import advised_decision
from wearwise.report.advice.tables import groups_table
from wearwise.report.decision import decide
from wearwise.report.tables import intervals_table
from wearwise.report.written import no_advice_note, optimum_sentence
from wearwise.study import InvalidStudy

RUNS_A_PAGE = 20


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
    runs = stored.runs.select_related("job", "started_by").defer("job__preview", "job__result")
    page = Paginator(runs, RUNS_A_PAGE).get_page(request.GET.get("page"))
    fill_headlines(run for run in page if run.job.is_done)
    fingerprint = fingerprint_of(document)
    context = {
        "study": stored,
        "progress": progress_of(stored, document),
        "form": form,
        "has_versions": stored.versions.exists(),
        "unit": "operations" if document.get("clock", {}).get("kind") == "operations" else "h",
        "page": page,
        "summaries": [Summary(run, fingerprint) for run in page],
        "any_active": any(run.job.is_active for run in page),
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
    if request.method == "POST":
        run.delete()
        messages.success(request, f"{run} has been deleted.")
        return redirect("runs:list", run.study_id)
    consequence = (
        "It is still under way, and will be stopped."
        if run.job.is_active
        else "Its report goes with it, and any link that shares the report stops working."
    )
    return confirm(
        request,
        title=f"Delete run {run.number}",
        question="The study and its other runs stay as they are. This cannot be undone.",
        consequences=[consequence],
        cancel_url=run.get_absolute_url(),
        layout="ui/study.html",
        context={"study": run.study},
    )
