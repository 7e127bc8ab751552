"""Taking one answer, or one press of a button, from the browser's queue.

The browser sends a request again until it hears back, so each has an id and counts once. With it
comes the stamp of the value that the analyst saw: if someone else has changed that value since,
nothing is stored, and the analyst is shown both.
"""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from typing import Any, Self

from django.http import HttpRequest

from elicitation.interviews.calendars import CALENDARS, UNANSWERED, choose_calendar
from elicitation.interviews.kinds import NAME, Kind, about_input
from elicitation.interviews.kinds import RefusedInput as RefusedInput
from elicitation.interviews.sheet import Action, Field, Sheet, stamp_of
from elicitation.studies.edits import Edit, editing
from elicitation.studies.hearing import Unread, forget_unread, note_unread
from elicitation.studies.models import Change, StoredStudy
from elicitation.studies.rows import read
from elicitation.studies.storable import check_text
from wearwise.errors import InputError
from wearwise.phrases import Unclear

Reply = dict[str, Any]
Build = Callable[[Sheet], object]

LONGEST_QUOTE = 160


@dataclass(frozen=True)
class Submission:
    """One request from the browser's queue."""

    key: str
    request_id: str
    """The id of the page that made it, a colon, and a count."""
    stamp: str
    revision: int
    """Of the study when the analyst saw the stamped value."""
    texts: Mapping[str, Any]
    query: Mapping[str, Any]

    @classmethod
    def from_request(cls, request: HttpRequest) -> Self:
        post = request.POST
        revision = post.get("revision", "")
        return cls(
            key=post.get("key", ""),
            request_id=check_text(post.get("id", ""))[:64],
            stamp=post.get("stamp", ""),
            revision=int(revision) if revision.isdecimal() and len(revision) < 10 else 0,
            texts=post,
            query=request.GET,
        )


class _NoCalendar(Unclear):
    """An answer in days or years came before anyone said how the equipment runs."""


def save(
    request: HttpRequest, stored: StoredStudy, build: Build, follow_up: Callable[[Edit], None]
) -> Reply:
    """The reply's `outcome` is saved, refused, conflict, confirm or gone.

    `follow_up` changes whatever depends on the answer, within the same edit.
    """
    try:
        submission = Submission.from_request(request)
        if "calendar" in submission.texts and read(stored, UNANSWERED):
            # By itself, so that it stands even if the answer then raises another question.
            with editing(stored, request.user, f"{submission.request_id}c"[:64]) as edit:
                choose_calendar(edit, submission.texts["calendar"])
        with editing(stored, request.user, submission.request_id) as edit:
            reply = _apply(edit, build, submission)
            follow_up(edit)
    except InputError as error:
        reply = {"outcome": "refused", "message": str(error), "input": getattr(error, "name", "")}
        question = error.__cause__ if isinstance(error, RefusedInput) else error
        if not isinstance(question, Unclear):
            return reply
        _note_unread(request, stored, build, submission)
        reply |= _question(question, stored)
    return reply | {"revision": stored.revision}


def _question(unclear: Unclear, stored: StoredStudy) -> Reply:
    """What static/js/interviews/question.js shows."""
    calendars = CALENDARS if isinstance(unclear, _NoCalendar) else {}
    return {
        "offers": [{"label": offer.label, "text": offer.text} for offer in unclear.offers],
        "calendars": [{"label": one.name, "key": key} for key, one in calendars.items()],
        "pieces": unclear.pieces,
        "form": unclear.form,
        "operations": read(stored, "clock", "kind") == "operations",
    }


def _note_unread(
    request: HttpRequest, stored: StoredStudy, build: Build, submission: Submission
) -> None:
    """Remember the words, so that the older value is not taken for their meaning."""
    with editing(stored, request.user) as edit:
        if isinstance(field := _control(edit, build, submission), Field):
            text = submission.texts.get("text", "")
            text = (text.partition(";")[2] if field.kind.widget == "odds" else text).strip("; ")
            match = request.resolver_match
            url = f"{request.get_full_path()}#{field.key}"
            interview = (match.url_name if match else None) or ""
            note_unread(edit, Unread(field.key, field.title, text, interview, url))


def _read(edit: Edit, kind: Kind, text: str) -> Any:
    if kind.on_calendar and text.strip() and read(edit.rows.study, UNANSWERED):
        check_text(text)
        raise _NoCalendar(
            "First, how does the equipment run? For other hours, see “Getting started”."
        )
    return kind.read(text)


def _apply(edit: Edit, build: Build, submission: Submission) -> Reply:
    changes = edit.rows.study.changes
    if submission.request_id and changes.filter(request_id=submission.request_id).exists():
        return {"outcome": "saved"}
    if "withdraw" in submission.texts:
        forget_unread(edit, submission.key)
        return {"outcome": "saved"}
    match _control(edit, build, submission):
        case Field() as field:
            return _answer(edit, build, field, submission)
        case Action() as action:
            return _act(edit, action, submission)
    return {"outcome": "gone", "message": "This has been removed from the study meanwhile."}


def _control(edit: Edit, build: Build, submission: Submission) -> Field | Action | None:
    sheet = Sheet(edit.rows, submission.query, submission.key)
    build(sheet)
    return sheet.controls.get(submission.key)


def _answer(edit: Edit, build: Build, field: Field, submission: Submission) -> Reply:
    value = _read(edit, field.kind, submission.texts.get("text", ""))
    rival = None if value == field.value else _rival(edit, field, submission)
    if rival:
        return {
            "outcome": "conflict",
            "by": str(rival.user or "Someone"),
            "theirs": field.kind.in_words(field.value),
            "mine": field.kind.in_words(value),
            "stamp": field.stamp,
        }
    if field.holds(value) and not field.assumed:
        forget_unread(edit, field.key)
        return {"outcome": "saved", "stamp": field.stamp}
    field.write(edit, value)
    if field.kind is not NAME and not edit.is_recorded:
        edit.record(_in_words(field, value))
    unread = forget_unread(edit, field.key)
    if unread and unread.text != submission.texts.get("text", "").strip():
        edit.record(f"the words first typed were “{_brief(unread.text)}”")
    saved = _control(edit, build, submission)
    return {"outcome": "saved", "stamp": saved.stamp if saved else ""}


def _act(edit: Edit, action: Action, submission: Submission) -> Reply:
    if _rival(edit, action, submission):
        return {
            "outcome": "refused",
            "message": "This was changed on another page meanwhile. Look at it, then try again.",
            "current": {"stamp": action.stamp},
        }
    values = {}
    for one in action.inputs:
        with about_input(one.name):
            values[one.name] = _read(edit, one.kind, submission.texts.get(f"input-{one.name}", ""))
    if action.confirm and (confirmation := action.confirm()):
        # Consent is to these very consequences: if they have changed, it is asked again.
        question = asdict(confirmation)
        if submission.texts.get("consent") != stamp_of(question):
            return {"outcome": "confirm", "consent": stamp_of(question), **question}
    action.run(edit, **values)
    return {"outcome": "saved"}


def _rival(edit: Edit, control: Field | Action, submission: Submission) -> Change | None:
    """If the control's value has moved, the latest change that came from another page."""
    if control.stamp == submission.stamp:
        return None
    since = edit.rows.study.changes.filter(revision__gt=submission.revision)
    page, colon, _ = submission.request_id.partition(":")
    return (since.exclude(request_id__startswith=page + colon) if colon else since).first()


def _in_words(field: Field, value: Any) -> str:
    old, new = (_brief(field.kind.in_words(one)) for one in (field.value, value))
    title = field.title if field.title.endswith("?") else f"{field.title}:"
    if value is None:
        return f"{title} cleared (it was {old})"
    return f"{title} {new}" + ("" if field.value in (None, value) else f" instead of {old}")


def _brief(text: str) -> str:
    return text if len(text) <= LONGEST_QUOTE else f"{text[:LONGEST_QUOTE]}…”"
