"""Life data put to use in a study: a failure rate adopted, or the study checked against it."""

from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods

from accounts.access import user_of
from accounts.models import Role
from assessments.lifedata.forms import AdoptionForm, CheckForm
from assessments.lifedata.frame import data_set_for, render_page
from assessments.lifedata.models import DataSet
from elicitation.studies import edits
from elicitation.studies.models import StoredStudy
from elicitation.studies.places import url_of
from elicitation.studies.rows import StudyRows
from simulation.panels.secrecy import refuse_if_withheld
from wearwise.errors import InputError
from wearwise.lifedata.reality import RealityCheck, check_study
from wearwise.lifedata.report import SIGNIFICANCE
from wearwise.lifedata.studies import failure_rate
from wearwise.study import InvalidStudy, parse_study


@require_http_methods(["GET", "POST"])
def use(request: HttpRequest, data_set_id: int) -> HttpResponse:
    posting = request.method == "POST"
    data_set = data_set_for(request, data_set_id, *[Role.ANALYST] * posting)
    studies = list(data_set.project.studies.order_by("name", "pk"))
    chosen = request.GET.get("study")
    stored = next((each for each in studies if str(each.pk) == chosen), None)
    p_value = data_set.fits.constant_rate_p_value
    context: dict[str, Any] = {
        "studies": studies,
        "chosen": stored,
        "rate_varies": p_value is not None and p_value <= SIGNIFICANCE,
    }
    if stored:
        refuse_if_withheld(request, [stored.pk])
        if "remove" in request.POST:
            for check in data_set.checks.filter(study=stored):
                check.withdraw(user_of(request))
            messages.success(request, "The check is no longer part of the study’s report.")
            return redirect(request.get_full_path())
        rows = StudyRows.load(stored)
        adopting = posting and "check" not in request.POST
        adoption = AdoptionForm(data_set, rows, request.POST if adopting else None)
        if adoption.is_valid() and (url := _adopt(request, data_set, stored, rows, adoption)):
            return redirect(url)
        context |= {"adoption": adoption, **_checking(request, data_set, rows)}
    return render_page(request, data_set, "use", context)


def _adopt(
    request: HttpRequest,
    data_set: DataSet,
    stored: StoredStudy,
    rows: StudyRows,
    form: AdoptionForm,
) -> str | None:
    """The address of the rate in the interviews, or None with the error on the form."""
    basis, state_id = form.cleaned_data["basis"], form.cleaned_data["state"]
    method = "the exponential fit" if basis == "exponential" else "the fuzzy mean life"
    source = f"{method} of the life data “{data_set.title}” ({data_set.data.summary()})"
    try:
        low, rate, high = failure_rate(
            data_set.fits, basis, data_set.hours, rows.clock, form.cleaned_data["conversion"]
        )
        edits.adopt_failure_rate(
            stored, user_of(request), state_id, rate, low=low, high=high, source=source
        )
    except InputError as error:
        form.add_error(None, str(error))
        return None
    messages.success(request, f"Adopted the failure rate from {source}.")
    position = [state.pk for state in rows.states].index(state_id)
    return url_of(stored.pk, ("states", position, "failure_rate"))


def _checking(request: HttpRequest, data_set: DataSet, rows: StudyRows) -> dict[str, Any]:
    """An analyst's check is posted, and stays in the report. Other members can only look."""
    sent = request.POST if request.method == "POST" else request.GET
    form = CheckForm(data_set, rows, sent if "check" in sent else None)
    answers = form.cleaned_data if form.is_valid() else None
    result, problem = None, ""
    stored = data_set.checks.filter(study=rows.study).first()
    if not form.is_bound and stored and stored.mode == data_set.mode:
        answers = dict(form.initial)
    try:
        result = _check(data_set, rows, answers) if answers else None
    except InvalidStudy:
        problem = "This study cannot be simulated until its interviews are finished."
    except InputError as error:
        problem = str(error)
    if result and form.is_bound and request.method == "POST":
        settings = form.cleaned_data | {"mode": data_set.mode}
        if stored and any(getattr(stored, key) != value for key, value in settings.items()):
            stored.withdraw(user_of(request))
        kept = {
            "clock_unit": rows.clock.unit,
            "checked_by": user_of(request),
            "disagreement": result.finding if result.agreement in ("gross", "differs") else "",
        }
        stored, _ = data_set.checks.update_or_create(study=rows.study, defaults=settings | kept)
    blocks = result and [result.callout(f"the life data “{data_set.title}”"), result.chart]
    return {"check": form, "check_blocks": blocks, "check_problem": problem, "stored": stored}


def _check(data_set: DataSet, rows: StudyRows, answers: Mapping[str, Any]) -> RealityCheck:
    study = parse_study(rows.document())
    return check_study(data_set.data, study, answers["interval"], answers["conversion"])
