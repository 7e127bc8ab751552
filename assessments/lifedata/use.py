"""Life data put to use in a study: a failure rate adopted, or the study checked against it."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods

from accounts.access import user_of
from accounts.models import Role
from assessments.base import assessment_for
from assessments.lifedata.forms import AdoptionForm, CheckForm
from assessments.lifedata.frame import render_page
from assessments.lifedata.models import DataSet
from elicitation.studies import edits
from elicitation.studies.models import StoredStudy
from elicitation.studies.places import url_of
from elicitation.studies.rows import StudyRows
from wearwise.documents import Chart
from wearwise.errors import InputError
from wearwise.lifedata.report import SIGNIFICANCE
from wearwise.lifedata.studies import failure_rate, reality_check
from wearwise.study import InvalidStudy, parse_study


@require_http_methods(["GET", "POST"])
def use(request: HttpRequest, data_set_id: int) -> HttpResponse:
    adopting = request.method == "POST"
    data_set = assessment_for(request, DataSet, data_set_id, *[Role.ANALYST] * adopting)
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
        rows = StudyRows.load(stored)
        adoption = AdoptionForm(data_set, rows, request.POST if adopting else None)
        if adoption.is_valid() and (url := _adopt(request, data_set, stored, rows, adoption)):
            return redirect(url)
        check = CheckForm(data_set, rows, request.GET if "check" in request.GET else None)
        chart = _check(data_set, rows, check) if check.is_valid() else None
        context |= {"adoption": adoption, "check": check, "check_chart": chart}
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
    source = f"{method} of the life data “{data_set.name}” ({data_set.summary})"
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


def _check(data_set: DataSet, rows: StudyRows, form: CheckForm) -> Chart | None:
    try:
        study = parse_study(rows.document())
        answers = form.cleaned_data
        return reality_check(data_set.data, study, answers["interval"], answers["conversion"])
    except InvalidStudy:
        form.add_error(None, "This study cannot be simulated until its interviews are finished.")
    except InputError as error:
        form.add_error(None, str(error))
    return None
