"""What the analyst does with a closed round."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from accounts.access import user_of
from accounts.models import Role
from elicitation.studies.access import study_for
from elicitation.studies.rows import document_of
from simulation.panels import pooling
from simulation.panels.comparing import compare
from simulation.panels.forms import ReasonForm, WeightsForm
from simulation.panels.views.asking import confirm_on_page, telling_refusals
from simulation.panels.views.page import show
from simulation.runs.freshness import problems_of
from simulation.runs.starting import start_run
from wearwise.errors import InputError


@require_POST
def names(request: HttpRequest, study_id: int) -> HttpResponse:
    """For every round at once, or one would tell who is who in another."""
    stored = study_for(request, study_id, Role.ANALYST)
    stored.rounds.update(anonymous="anonymous" in request.POST)
    return redirect("panels:page", stored.pk)


@require_POST
def compare_again(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id, Role.ANALYST)
    last = stored.rounds.first()
    document = pooling.Pooling(last).shown if last and not last.is_open else document_of(stored)
    if "pool" in document and not problems_of(document):
        compare(stored, document, again=True)
    return redirect("panels:page", stored.pk)


@require_POST
def weights(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id, Role.ANALYST)
    last = stored.rounds.first()
    if last is None or last.is_open:
        messages.error(request, "Weights are given once the round is closed.")
        return redirect("panels:page", stored.pk)
    form = WeightsForm(last, request.POST)
    if form.is_valid():
        chosen = (form.cleaned_data[key] for key in ("method", "weights", "reason"))
        try:
            if pooling.set_weights(stored, user_of(request), *chosen):
                text = "The study has these weights. Runs and approvals on others are out of date."
                messages.success(request, text)
            return redirect("panels:page", stored.pk)
        except InputError as error:
            form.add_error(None, str(error))
    return show(request, stored, weights_form=form)


@require_http_methods(["GET", "POST"])
def adopt(request: HttpRequest, study_id: int) -> HttpResponse:
    """Put the pool into the study, and run it, so that the report leads with its advice."""
    stored = study_for(request, study_id, Role.ANALYST)
    if request.method == "GET":
        return confirm_on_page(
            request,
            stored,
            title="Go back to the pool of the experts’ own answers?",
            question="The study’s own answers become the first expert’s again.",
            consequences=[
                "Any consensus, and what records have taught since the round, leaves the study.",
                "The study as it is now is kept as a version.",
            ],
            button="Use the pool, and run it",
        )
    with telling_refusals(request):
        pooling.adopt_pool(stored, user_of(request))
        run = start_run(stored, user_of(request))
        messages.success(request, "The study’s advice now rests on the pool of experts.")
        return redirect(run)
    return redirect("panels:page", stored.pk)


@require_http_methods(["GET", "POST"])
def leave(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id, Role.ANALYST)
    form = ReasonForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with telling_refusals(request), transaction.atomic():
            pooling.leave_pool(stored, user_of(request), form.cleaned_data["reason"])
            messages.success(request, "The advice rests on the study’s own answers again.")
        return redirect("panels:page", stored.pk)
    return render(request, "panels/leave.html", {"study": stored, "form": form})


@require_POST
def consensus(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id, Role.ANALYST)
    start = request.POST.get("start", "")
    with telling_refusals(request):
        return redirect(pooling.begin_consensus(stored, int(start) if start.isdecimal() else 0))
    return redirect("panels:page", stored.pk)
