"""What the analyst does while a round is open."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST

from accounts.access import user_of
from accounts.models import Role
from elicitation.studies.access import study_for
from elicitation.studies.models import StoredStudy
from simulation.panels import invitations
from simulation.panels.access import seat_for
from simulation.panels.forms import AskForm, AskMoreForm
from simulation.panels.invitations import locked_round
from simulation.panels.models import Round, SeedQuestion
from simulation.panels.pooling import Pooling, close_round
from simulation.panels.seeds import MOST_QUESTIONS, QuestionForm
from simulation.panels.views.page import show, show_asking
from ui.pages import confirm
from wearwise.errors import InputError
from wearwise.formatting import listing


@contextmanager
def telling_refusals(request: HttpRequest) -> Iterator[None]:
    """An InputError ends the block, and becomes a message on the next page."""
    try:
        yield
    except InputError as error:
        messages.error(request, str(error))


@require_http_methods(["GET", "POST"])
def ask(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id, Role.ANALYST)
    form = AskForm(stored.project, request.POST) if request.method == "POST" else None
    if form and form.is_valid():
        try:
            invitations.open_round(stored, user_of(request), form.first_person(), form.others())
            return redirect("panels:page", stored.pk)
        except InputError as error:
            form.add_error(None, str(error))
    return show_asking(request, stored, form)


@require_POST
def ask_more(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id, Role.ANALYST)
    if (current := _open_round(request, stored)) is None:
        return redirect("panels:page", stored.pk)
    seated = [seat.user_id for seat in current.experts]
    form = AskMoreForm(stored.project, request.POST, seated=seated)
    if form.is_valid():
        try:
            invitations.ask_more(stored, user_of(request), form.others())
            return redirect("panels:page", stored.pk)
        except InputError as error:
            form.add_error(None, str(error))
    return show(request, stored, more_form=form)


@require_http_methods(["GET", "POST"])
def seed_question(request: HttpRequest, study_id: int, question_id: int = 0) -> HttpResponse:
    """Add, change or delete a seed question."""
    stored = study_for(request, study_id, Role.ANALYST)
    question = None
    if question_id:
        question = get_object_or_404(SeedQuestion, pk=question_id, round__study=stored)
    form = QuestionForm(request.POST if request.method == "POST" else None, instance=question)
    is_deletion = question is not None and "delete" in request.POST
    if is_deletion or form.is_valid():
        try:
            with locked_round(stored, is_open=True) as current:
                _store_question(current, form, is_deletion)
        except InputError as error:
            form.add_error(None, str(error))
        else:
            if "another" in request.POST:
                messages.success(request, f"Added: {form.instance}")
                return redirect("panels:add_seed", stored.pk)
            return redirect(reverse("panels:page", args=[stored.pk]) + "#seeds")
    answers = question.answers.count() if question else 0
    context = {"study": stored, "form": form, "question": question, "answers": answers}
    return render(request, "panels/seed_question.html", context)


def _store_question(current: Round, form: QuestionForm, is_deletion: bool) -> None:
    question = form.instance
    if question.pk and question.round_id != current.pk:
        raise InputError("This question belongs to a round that is closed.")
    if is_deletion:
        question.delete()
    elif not question.pk and current.questions.count() >= MOST_QUESTIONS:
        raise InputError(f"A round has room for {MOST_QUESTIONS} seed questions.")
    else:
        question.round = current
        form.save()


@require_POST
def link(request: HttpRequest, seat_id: int) -> HttpResponse:
    seat = seat_for(request, seat_id, Role.ANALYST)
    stored = seat.round.study
    if seat.left_out or seat.is_consensus or not seat.round.is_open:
        messages.error(request, "These answers are no longer being asked for.")
    else:
        invitations.renew_link(seat, user_of(request))
        messages.success(request, f"{seat} has a new link. Any earlier one no longer works.")
    return redirect("panels:page", stored.pk)


@require_http_methods(["GET", "POST"])
def excuse(request: HttpRequest, seat_id: int) -> HttpResponse:
    seat = seat_for(request, seat_id, Role.ANALYST)
    stored = seat.round.study
    if request.method == "POST":
        with telling_refusals(request):
            invitations.excuse(seat)
        return redirect("panels:page", stored.pk)
    return confirm_on_page(
        request,
        stored,
        title=f"Go on without {seat}?",
        question="If they have begun, the record will say that they were asked and did not finish.",
        consequences=["They cannot come back into this round once they have begun."],
        button="Go on without them",
    )


@require_http_methods(["GET", "POST"])
def close(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id, Role.ANALYST)
    if request.method == "POST":
        known = [int(pk) for pk in request.POST.getlist("without") if pk.isdecimal()]
        with telling_refusals(request):
            close_round(stored, user_of(request), known, "anonymous" in request.POST)
    elif current := _open_round(request, stored):
        unfinished, questions = Pooling(current).unfinished(), current.questions.count()
        behind = [
            seat.name
            for seat in current.pooled
            if seat not in unfinished and seat.seed_answers.count() < questions
        ]
        context = {"study": stored, "unfinished": unfinished, "behind": listing(behind)}
        context |= {"has_seeds": bool(questions), "anonymous": current.anonymous}
        return render(request, "panels/close.html", context)
    return redirect("panels:page", stored.pk)


@require_http_methods(["GET", "POST"])
def abandon(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id, Role.ANALYST)
    if request.method == "POST":
        with telling_refusals(request), locked_round(stored, is_open=True) as current:
            current.delete()
            messages.success(request, "The round has been deleted.")
        return redirect(stored)
    return confirm_on_page(
        request,
        stored,
        title="Delete this round?",
        question="The study stays as it is. This cannot be undone.",
        consequences=["All that the other experts have answered in this round is deleted."],
        button="Delete the round",
    )


def _open_round(request: HttpRequest, stored: StoredStudy) -> Round | None:
    if (current := stored.rounds.filter(closed_at=None).first()) is None:
        messages.error(request, "No round is open.")
    return current


def confirm_on_page(
    request: HttpRequest,
    stored: StoredStudy,
    *,
    title: str,
    question: str,
    consequences: list[str],
    button: str,
) -> HttpResponse:
    return confirm(
        request,
        title=title,
        question=question,
        consequences=consequences,
        button=button,
        cancel_url=reverse("panels:page", args=[stored.pk]),
        layout="ui/study.html",
        context={"study": stored},
    )
