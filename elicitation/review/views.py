"""The review page, its live parts, the verdicts sent from them, and the record."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.forms import Form
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from accounts.access import user_of
from accounts.models import Role
from elicitation.review import reviews
from elicitation.review.forms import (
    LONGEST_COMMENT,
    AgreementForm,
    CommentForm,
    ItemForm,
    OverrulingForm,
)
from elicitation.review.models import Verdict
from elicitation.review.record import record_of
from elicitation.review.reviews import Review
from elicitation.review.sheet import card_of, sheet
from elicitation.review.watching import POLL_SECONDS, StampWatcher, stamp_of
from elicitation.studies.access import study_for
from elicitation.studies.models import StoredStudy
from elicitation.studies.places import INTERVIEWS
from jobs.views import event_response
from ui.downloads import document_download
from wearwise.errors import InputError

_CHANGED = "This was changed just before the agreement arrived. Please read it again."
_PARTLY_CHANGED = "Some items were changed just now, and are not agreed. Please read them again."


@require_GET
@never_cache
def page(request: HttpRequest, study_id: int) -> HttpResponse:
    review = Review(study_for(request, study_id))
    context = sheet(review, user_of(request), page=request.GET.get("page", ""))
    has_cases = review.document["factors"] or review.document["repair"]["factors"]
    return _render(request, "review/page.html", context | {"with_panel": bool(has_cases)})


@require_GET
@never_cache
def live_sheet(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id)
    if request.GET.get("stamp") == stamp_of(stored.pk):
        return HttpResponse(status=204)
    context = sheet(
        Review(stored), user_of(request), _interview(request), request.GET.get("page", "")
    )
    return _render(request, "review/sheet.html", context)


@require_GET
@never_cache
def live_requests(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id)
    interview, stamp = _interview(request), stamp_of(stored.pk)
    if request.GET.get("stamp") == stamp:
        return HttpResponse(status=204)
    cards, strays = [], []
    if stored.verdicts.filter(kind=Verdict.Kind.REQUESTED).exists():
        review = Review(stored)
        status = review.status.of_interview(interview) if interview else review.status
        disputed = [standing for standing in status.standings if standing.is_disputed]
        cards = [card_of(review, user_of(request), standing) for standing in disputed]
        strays = [stray for stray in status.strays if stray.is_open]
    context = {"study": stored, "stamp": stamp, "cards": cards, "strays": strays}
    return _render(request, "review/requests.html", context)


@require_GET
def events(request: HttpRequest, study_id: int) -> HttpResponseBase:
    watcher = partial(StampWatcher, study_for(request, study_id).pk)
    return event_response(request, ("review", study_id), watcher, POLL_SECONDS)


@require_POST
def agree(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id, Role.EXPERT, Role.ANALYST)
    form = AgreementForm(request.POST)
    if not form.is_valid():
        return _refusal(request, stored, form)
    digests = set(form.cleaned_data["digests"].split())
    present = None if stored.project.can_agree else form.cleaned_data["expert_name"]
    stale = reviews.agree(stored, user_of(request), digests, present)
    if stale and stale < len(digests):
        return _answer(request, stored, _PARTLY_CHANGED, 409)
    return _answer(request, stored, _CHANGED, 409) if stale else _answer(request, stored)


@require_POST
def comment(request: HttpRequest, study_id: int) -> HttpResponse:
    """The expert's request for a change, or the analyst's reply to one."""
    stored = study_for(request, study_id, Role.EXPERT, Role.ANALYST)
    form = CommentForm(request.POST)
    if not form.is_valid():
        return _refusal(request, stored, form)
    kind = Verdict.Kind.REQUESTED if stored.project.can_agree else Verdict.Kind.REPLIED
    reviews.comment(stored, user_of(request), kind, form.cleaned_data["comment"], **form.item())
    return _answer(request, stored)


@require_POST
def withdraw(request: HttpRequest, study_id: int) -> HttpResponse:
    """Take back one's own request or agreement, even one made in an earlier role."""
    stored, user = study_for(request, study_id), user_of(request)
    if stored.project.role == Role.MANAGER and not stored.verdicts.filter(user=user).exists():
        raise PermissionDenied("You have said nothing about this study that you could withdraw.")
    form = ItemForm(request.POST)
    if not form.is_valid():
        return _refusal(request, stored, form)
    seen = {name: form.cleaned_data[name] for name in ("key", "anchor", "digest")}
    reviews.withdraw(stored, user, **seen)
    return _answer(request, stored)


@require_http_methods(["GET", "POST"])
def overrule(request: HttpRequest, study_id: int, request_id: int) -> HttpResponse:
    stored = study_for(request, study_id, Role.ANALYST, Role.MANAGER)
    objection = Review(stored).open_objection(request_id)
    if objection is None:
        messages.warning(request, "That objection has been withdrawn or overruled already.")
        return redirect("review:page", stored.pk)
    seen = {"seen": objection.latest.pk}
    form = OverrulingForm(request.POST if request.method == "POST" else None, initial=seen)
    if form.is_valid():
        try:
            last_seen = form.cleaned_data["seen"] or request_id
            reviews.overrule(stored, user_of(request), last_seen, form.cleaned_data["reason"])
        except InputError as error:
            form = OverrulingForm(request.POST.dict() | seen)
            form.add_error(None, str(error))
        else:
            messages.success(request, "The objection is overruled. The reports show it as such.")
            return redirect("review:page", stored.pk)
    context = {"study": stored, "objection": objection, "form": form}
    return render(request, "review/overrule.html", context)


@require_GET
def record(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id)
    document = record_of(Review(stored))
    if "format" in request.GET:
        return document_download(request, document, f"{stored.name} - interviews")
    return render(request, "review/record.html", {"study": stored, "record": document})


def _render(request: HttpRequest, template: str, context: dict[str, Any]) -> HttpResponse:
    return render(request, template, context | {"longest_comment": LONGEST_COMMENT})


def _interview(request: HttpRequest) -> str:
    key = request.GET.get("interview", "")
    if key and key not in {interview.key for interview in INTERVIEWS}:
        raise Http404("There is no such interview.")
    return key


def _refusal(request: HttpRequest, stored: StoredStudy, form: Form) -> HttpResponse:
    return _answer(request, stored, str(next(iter(form.errors.values()))[0]), 422)


def _answer(
    request: HttpRequest, stored: StoredStudy, problem: str = "", status: int = 200
) -> HttpResponse:
    if request.headers.get("Accept") == "application/json":
        return JsonResponse({"problem": problem}, status=status)
    if problem:
        messages.warning(request, problem)
    return redirect("review:page", stored.pk)
