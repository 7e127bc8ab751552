"""What was said but not read, and which stored words the analyst has checked against a number.

Both are kept among the study's answers, but are no part of the study file.
"""

from typing import Any, NamedTuple

from elicitation.studies.edits import Edit
from elicitation.studies.examining import examined
from elicitation.studies.models import StoredStudy
from elicitation.studies.rows import read
from wearwise.phrases.stored_words import Saying, stamp_of
from wearwise.study.forms import StudyDocument

HEARING = "hearing"
_MOST_CHECKED = 2000


class Unread(NamedTuple):
    """An answer that could not be read. The study still has what it had before."""

    key: str
    """Of the field that it was typed in."""
    title: str
    text: str
    interview: str
    url: str


def unread_answers(stored: StoredStudy) -> dict[str, Unread]:
    return {
        key: Unread(key, *rest) for key, rest in (read(stored, HEARING, "unread") or {}).items()
    }


def note_unread(edit: Edit, answer: Unread) -> None:
    _keep_unread(edit, unread_answers(edit.rows.study) | {answer.key: answer})


def forget_unread(edit: Edit, key: str) -> Unread | None:
    answers = unread_answers(edit.rows.study)
    if answer := answers.pop(key, None):
        _keep_unread(edit, answers)
    return answer


def _keep_unread(edit: Edit, answers: dict[str, Unread]) -> None:
    """This is no change to the study, so a slip of the hand leaves no line in its history."""
    study = edit.rows.study
    unread = {key: list(answer[1:]) for key, answer in answers.items()}
    study.answers[HEARING] = study.answers.get(HEARING, {}) | {"unread": unread}
    study.save(update_fields=["answers"])


def mark_checked(edit: Edit, words: str, value: Any) -> None:
    """The analyst wants this value for these words, whatever they read as."""
    checked, stamp = read(edit.rows.study, HEARING, "checked") or [], stamp_of(words, value)
    if stamp not in checked:
        edit.set(edit.rows.study, (HEARING, "checked"), [*checked[-_MOST_CHECKED:], stamp])


def parted_words(stored: StoredStudy, document: StudyDocument) -> list[Saying]:
    """The stored words that do not read as the number beside them, and that nobody has checked."""
    checked = read(stored, HEARING, "checked") or ()
    return [saying for saying in examined(document).parted if saying.stamp not in checked]
