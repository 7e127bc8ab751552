"""The page on which the analyst settles words that were not read, or that now read differently."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from accounts.models import Role
from elicitation.interviews.calendars import take_length
from elicitation.interviews.failure_rates import take_statement
from elicitation.interviews.rules.deriving import keep_derived
from elicitation.interviews.rules.transition_times import take_time
from elicitation.studies.access import study_for
from elicitation.studies.edits import Edit, editing
from elicitation.studies.hearing import forget_unread, mark_checked, parted_words, unread_answers
from elicitation.studies.places import url_of
from elicitation.studies.progress import place_of_words
from elicitation.studies.rows import document_of
from wearwise.errors import InputError
from wearwise.phrases.stored_words import Saying


@require_http_methods(["GET", "POST"])
def words(request: HttpRequest, study_id: int) -> HttpResponse:
    if request.method == "POST":
        stored = study_for(request, study_id, Role.ANALYST)
        try:
            with editing(stored, request.user) as edit:
                _settle(edit, request.POST.dict())
                keep_derived(edit)
            messages.success(request, edit.summary or "The answer is withdrawn.")
        except InputError as error:
            messages.error(request, str(error))
        return redirect("studies:words", stored.pk)
    stored = study_for(request, study_id)
    document = document_of(stored)
    parted = [
        {
            "id": _id_of(saying),
            "saying": saying,
            "place": place_of_words(saying, document),
            "url": url_of(stored.pk, saying.location, document),
            "stored": saying.describe(saying.value),
            "offers": saying.offers(),
        }
        for saying in parted_words(stored, document)
    ]
    context = {"study": stored, "unread": unread_answers(stored).values(), "parted": parted}
    return render(request, "studies/words.html", context)


def _id_of(saying: Saying) -> str:
    return "-".join([*map(str, saying.location), saying.stamp])


def _settle(edit: Edit, post: dict[str, str]) -> None:
    if "withdraw" in post:
        forget_unread(edit, post["withdraw"])
        return
    document = edit.rows.document()
    parted = {_id_of(saying): saying for saying in parted_words(edit.rows.study, document)}
    if (saying := parted.get(post.get("saying", ""))) is None:
        raise InputError("The study has changed meanwhile. Look at it again.")
    old, text = saying.describe(saying.value), post.get("accept")
    place = place_of_words(saying, document)
    if text is None:
        mark_checked(edit, saying.words, saying.value)
        edit.record(f"{place}: kept {old} for “{saying.words}”")
        return
    labels = {offer.text: offer.label for offer in saying.offers()}
    if text not in labels:
        raise InputError("That is no longer one of the readings. Look at it again.")
    edit.record(f"{place}: “{saying.words}” is now read as {labels[text]} instead of {old}")
    if saying.kind == "rate":
        take_statement(edit, edit.rows.states[int(saying.location[1])], text)
    elif saying.kind == "time":
        take_time(edit, edit.rows.ageing_rules[int(saying.location[2])], text)
    else:
        take_length(edit, saying, text)
