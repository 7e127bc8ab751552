"""What every interview has in common: its four parts, and the saving of its answers."""

from collections.abc import Callable, Mapping
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.urls import URLPattern, path
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from accounts.models import Role
from elicitation.interviews.kinds import WORDS
from elicitation.interviews.options import further_questions
from elicitation.interviews.rules.deriving import keep_derived
from elicitation.interviews.saving import save
from elicitation.interviews.sheet import Field, Sheet
from elicitation.studies.access import study_for
from elicitation.studies.edits import Edit
from elicitation.studies.places import INTERVIEWS, PRIMER, Interview
from elicitation.studies.progress import Stage, progress_of
from elicitation.studies.questions import QUESTIONS
from elicitation.studies.rows import StudyRows
from ui.navigation import Step

PARTS = {"objectives": "Objectives", "questions": "Questions", "model": "Model", "review": "Review"}
PRIMER_PARTS = PARTS | {"objectives": "Fuzzy sets", "model": "Component"}


def interview_path(interview: Interview, build: Callable[[Sheet], Mapping[str, Any]]) -> URLPattern:
    """The route to templates/interviews/<key>.html, with what `build` gives as its context.

    `build` also runs for each answer, under the study's lock. So it gives whatever is slow, such
    as a chart, as a function for the template to call.
    """

    def declare(sheet: Sheet) -> dict[str, Any]:
        questions = _questions(sheet, interview)
        said = [question for question in questions if question.value]
        further = further_questions(sheet, interview.key)
        return {"questions": questions, "said": said, "further": further, **build(sheet)}

    def page(request: HttpRequest, rows: StudyRows) -> str:
        sheet = Sheet(rows, request.GET)
        context = _frame(sheet, interview, request.GET.get("part", "")) | declare(sheet)
        return render_to_string(f"interviews/{interview.key}.html", context, request)

    @never_cache
    @require_http_methods(["GET", "POST"])
    def view(request: HttpRequest, study_id: int) -> HttpResponse:
        if request.method == "GET":
            return HttpResponse(page(request, StudyRows.load(study_for(request, study_id))))
        stored, edits = study_for(request, study_id, Role.ANALYST), []

        def follow_up(edit: Edit) -> None:
            keep_derived(edit)
            edits.append(edit)

        reply = save(request, stored, declare, follow_up)
        if reply["outcome"] == "saved" and "with-page" in request.POST:
            # From the rows in hand, which spares the browser a request and us a second reading.
            rows = edits[-1].rows
            rows.study.project = stored.project
            reply["page"] = page(request, rows)
        return JsonResponse(reply)

    return path(f"studies/<int:study_id>/interviews/{interview.key}/", view, name=interview.key)


def _questions(sheet: Sheet, interview: Interview) -> list[Field]:
    return [
        sheet.field(sheet.study, ("words", question.key), question.text, WORDS, hint=question.hint)
        for question in QUESTIONS[interview.key]
    ]


def _frame(sheet: Sheet, interview: Interview, part: str) -> dict[str, Any]:
    study = sheet.study
    progress = progress_of(study, sheet.document)
    stage = progress.steps[interview.number]
    if part not in PARTS:
        part = "model" if stage.begun else "objectives"
    labels = PRIMER_PARTS if interview == PRIMER else PARTS
    parts = [Step(label, f"{stage.url}?part={key}", key == part) for key, label in labels.items()]
    if interview == INTERVIEWS[-1]:
        after = Step("Overview", study.get_absolute_url())
    else:
        following = progress.steps[interview.number + 1]
        after = Step(following.interview.title, f"{following.url}?part=objectives")
    at = list(PARTS).index(part)
    return {
        "study": study,
        "sheet": sheet,
        "interview": interview,
        "interviews": [_step(other, other is stage) for other in progress.steps],
        "progress": progress,
        "part": part,
        "parts": parts,
        "back": parts[at - 1] if at else None,
        "onward": [*parts, after][at + 1],
    }


def _step(stage: Stage, is_current: bool) -> Step:
    interview = stage.interview
    return Step(interview.title, stage.url, is_current, stage.done, mark=str(interview.number))
