"""The page on which a study learns from its records."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_GET, require_POST

from accounts.access import user_of
from accounts.models import Role
from elicitation.review.status import review_status
from elicitation.studies.access import study_for
from elicitation.studies.progress import progress_of
from elicitation.studies.rows import document_of
from plant.learning.forms import LessonForm
from plant.learning.lessons import adopt, lessons_of, start_lesson
from plant.learning.models import Lesson
from plant.units.histories import NO_METER, NO_STATE, WAITS, evidence_of
from simulation.runs.freshness import fingerprint_of
from wearwise.errors import InputError
from wearwise.formatting import count
from wearwise.learning import report, wording
from wearwise.learning.notes import source_of
from wearwise.study import fingerprint

_WHY_LEFT_OUT = {
    WAITS: "the states have changed since, and must be matched on the Units page",
    NO_STATE: "the reading is within no state’s limits",
    NO_METER: "a date and a meter cannot be put on one axis",
}


@require_GET
def page(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id)
    document = document_of(stored)
    progress, lesson = progress_of(stored, document), lessons_of(study_id).first()
    evidence = evidence_of(stored)
    units = len({record.unit for record in evidence.records})
    context: dict[str, Any] = {
        "study": stored,
        "progress": progress,
        "lesson": lesson,
        "job": lesson and lesson.job,
        "held": units and f"{count(len(evidence.records), 'record')} of {count(units, 'unit')}",
        "left_out": [
            f"{count(number, 'record')}: {_WHY_LEFT_OUT.get(reason, reason)}."
            for reason, number in evidence.left_out.items()
        ],
        "form": LessonForm(initial=lesson.options if lesson else {}),
    }
    if lesson and lesson.job.is_done:
        context |= _taught(lesson, fingerprint_of(document), evidence.digest)
    return render(request, "learning/page.html", context)


def _taught(lesson: Lesson, present: str | None, records_digest: str) -> dict[str, Any]:
    study, learning = lesson.snapshot, lesson.learning
    adopted = present == lesson.adopted_fingerprint
    edited = not adopted and present != lesson.fingerprint
    changed = ["study"] * edited + ["records"] * (records_digest != lesson.records_digest)
    return {
        "source": source_of(learning.counts),
        "summary": report.summary_of(study, learning),
        "details": report.details_of(study, learning),
        "changed": changed,
        "adopted": adopted,
        "agreed": adopted and review_status(lesson.study).complete,
        "adoptable": not (changed or adopted) and fingerprint(study) != lesson.fingerprint,
        "doubts_failures": bool(wording.failures_doubt(learning)),
    }


@require_POST
def start(request: HttpRequest, study_id: int) -> HttpResponse:
    stored, form = study_for(request, study_id, Role.ANALYST), LessonForm(request.POST)
    try:
        if not form.is_valid():
            raise InputError("Choose what to assume of a state that improves.")
        start_lesson(stored, form.cleaned_data)
    except InputError as error:
        messages.error(request, str(error))
    return redirect("learning:study", study_id)


@require_POST
def adopt_lesson(request: HttpRequest, study_id: int, lesson_id: int) -> HttpResponse:
    study_for(request, study_id, Role.ANALYST)
    try:
        adopt(get_object_or_404(lessons_of(study_id), pk=lesson_id), user_of(request))
    except InputError as error:
        messages.error(request, str(error))
    return redirect("learning:study", study_id)
