"""The editable worksheet, and what can be done to one of its rows."""

from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from accounts.access import project_for, user_of
from accounts.models import Role
from assessments.base import assessment_for
from assessments.fmsa import edits
from assessments.fmsa.models import Worksheet, WorksheetRow
from assessments.fmsa.views.frame import render_page
from assessments.pages import ROWS_A_PAGE, page_of
from elicitation.studies.places import PRIMER
from ui.pages import confirm
from wearwise.errors import InputError
from wearwise.fmsa import Score, score_rows
from wearwise.fmsa.rows import GRADES, TEXTS
from wearwise.formatting import number
from wearwise.text import quoted

# Thirteen columns do not fit a screen, so related texts stand one above the other.
_STACKS = (
    ("component", "function"),
    ("failure_mode", "effect"),
    ("root_cause", "symptom"),
    ("detection_method", "location", "frequency"),
)


@require_GET
def worksheet(request: HttpRequest, worksheet_id: int) -> HttpResponse:
    sheet = assessment_for(request, Worksheet, worksheet_id)
    wanted = request.GET.get("row", "")[:9]
    holding = (int(wanted) - 1) // ROWS_A_PAGE + 1 if wanted.isdecimal() else 1
    page = page_of(request, _filtered(request, sheet), max(holding, 1))
    scores = score_rows([row.as_row() for row in page], sheet.scale)
    lines = [
        {
            "row": row,
            "stacks": [[(key, TEXTS[key], row.text_of(key)) for key in keys] for keys in _STACKS],
            "grades": [(grade, row.text_of(grade.key)) for grade in GRADES],
            **_shown(score),
        }
        for row, score in zip(page, scores, strict=True)
    ]
    headings = [[TEXTS[key] for key in keys] for keys in _STACKS]
    context = {"page": page, "lines": lines, "headings": headings}
    return render_page(request, sheet, "worksheet", context)


@require_POST
def save_cell(request: HttpRequest, row_id: int) -> HttpResponse:
    row = _editable_row(request, row_id)
    key, typed, was = (request.POST.get(name, "") for name in ("field", "value", "was"))
    try:
        saved = edits.set_cell(row, key, typed, was)
    except InputError as error:
        return JsonResponse({"problem": str(error)}, status=422)
    except edits.ChangedMeanwhile as conflict:
        return JsonResponse({"theirs": conflict.theirs}, status=409)
    (score,) = score_rows([saved.as_row()], row.worksheet.scale)
    return JsonResponse({"stored": saved.text_of(key), **_shown(score)})


@require_POST
def add_row(request: HttpRequest, worksheet_id: int) -> HttpResponse:
    sheet = assessment_for(request, Worksheet, worksheet_id, Role.ANALYST)
    below = request.POST.get("below", "")[:18]
    row = get_object_or_404(sheet.rows, pk=below) if below.isdecimal() else None
    try:
        return redirect(edits.add_row(sheet, row))
    except InputError as error:
        messages.error(request, str(error))
        return redirect(sheet)


@require_http_methods(["GET", "POST"])
def delete_row(request: HttpRequest, row_id: int) -> HttpResponse:
    row = _editable_row(request, row_id)
    if request.method == "POST":
        edits.delete_row(row)
        return redirect(row)
    title = row.as_row().title
    return confirm(
        request,
        title=f"Delete row {row.position}?",
        question=f"{quoted(title, 200) if title else 'The row'} will be deleted, with its grades.",
        consequences=["The study started from it stays."] if row.study_id else [],
        cancel_url=row.get_absolute_url(),
        layout="ui/project.html",
        context={"project": row.worksheet.project},
    )


@require_POST
def start_study(request: HttpRequest, row_id: int) -> HttpResponse:
    row = _editable_row(request, row_id)
    try:
        study = edits.start_study(row, user_of(request))
    except InputError as error:
        messages.error(request, str(error))
        return redirect(row.get_absolute_url().partition("#")[0])
    messages.success(request, "The study has the row’s component, symptoms and detection method.")
    return redirect(PRIMER.url(study.pk))


def _editable_row(request: HttpRequest, row_id: int) -> WorksheetRow:
    row = get_object_or_404(WorksheetRow.objects.select_related("worksheet"), pk=row_id)
    row.worksheet.project = project_for(request, row.worksheet.project_id, Role.ANALYST)
    return row


def _filtered(request: HttpRequest, sheet: Worksheet) -> QuerySet[WorksheetRow]:
    rows = sheet.rows.all()
    if words := request.GET.get("find", "").replace("\0", "").strip()[:200]:
        rows = rows.filter(Q(*((f"{key}__icontains", words) for key in TEXTS), _connector=Q.OR))
    if request.GET.get("ungraded"):
        rows = rows.filter(
            Q(*((f"{grade.key}__isnull", True) for grade in GRADES), _connector=Q.OR)
        )
    return rows


def _shown(score: Score | None) -> dict[str, str]:
    return (
        {"mpn": number(score.mpn), "fmpn": number(score.fmpn)}
        if score
        else {"mpn": "–", "fmpn": "–"}
    )
