"""What a worksheet shows: its ranking, the sets behind that, and a comparison with another."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_GET, require_http_methods

from accounts.models import Role
from assessments.base import assessment_for
from assessments.fmsa import edits
from assessments.fmsa.forms import ScaleForm
from assessments.fmsa.models import Worksheet
from assessments.fmsa.views.frame import FMSA, render_page
from assessments.pages import page_of
from wearwise.fmsa import Scale, check_shapes, compare_worksheets, report, score_rows
from wearwise.fmsa.scoring import ranked

_CHANGED_MEANWHILE = (
    "Someone changed the sets after you opened this page, so yours were not saved. "
    "The chart shows theirs. Save again to replace them with yours."
)


@require_GET
def ranking(request: HttpRequest, worksheet_id: int) -> HttpResponse:
    sheet = assessment_for(request, Worksheet, worksheet_id)
    stored = list(sheet.rows.all())
    rows = [row.as_row() for row in stored]
    scores = score_rows(rows, sheet.scale)
    page = page_of(request, ranked(scores))
    context = {
        "verdict": report.verdict(rows, scores),
        "chart": report.ranking_chart(rows, scores),
        "page": page,
        "lines": [(stored[index], rows[index], score) for index, score in page],
    }
    return render_page(request, sheet, "ranking", context)


@require_GET
def shapes(request: HttpRequest, worksheet_id: int) -> HttpResponse:
    sheet = assessment_for(request, Worksheet, worksheet_id)
    rows = sheet.all_rows()
    checks = check_shapes(rows, sheet.scale)
    context = {
        "verdicts": [(check.holds, report.shapes_verdict(check)) for check in checks],
        "table": report.shapes_table(rows, score_rows(rows, sheet.scale), checks),
    }
    return render_page(request, sheet, "shapes", context)


@require_http_methods(["GET", "POST"])
def sets(request: HttpRequest, worksheet_id: int) -> HttpResponse:
    saving = request.method == "POST"
    sheet = assessment_for(request, Worksheet, worksheet_id, *([Role.ANALYST] if saving else []))
    was = request.POST.get("was", edits.scale_mark(sheet.scale))
    restoring = "restore" in request.POST
    form = ScaleForm(sheet.scale, request.POST if saving else None)
    if restoring or form.is_valid():
        try:
            edits.set_scale(sheet, Scale() if restoring else form.scale, was)
        except edits.ChangedMeanwhile as conflict:
            was = conflict.theirs
            form.add_error(None, _CHANGED_MEANWHILE)
        else:
            messages.success(request, "Saved the sets and bands. Every FMPN now follows them.")
            return redirect(FMSA.url("sets", sheet.pk))
    context = {
        "form": form,
        "was": was,
        "edited": sheet.scale != Scale(),
        "chart": report.sets_chart(sheet.scale),
        "grade_sets": zip(report.grade_set_charts(sheet.scale), form.grade_sets, strict=True),
        "tables": [report.bands_table(sheet.scale), report.grade_sets_table(sheet.scale)],
    }
    return render_page(request, sheet, "sets", context)


@require_GET
def compare(request: HttpRequest, worksheet_id: int) -> HttpResponse:
    sheet = assessment_for(request, Worksheet, worksheet_id)
    others = list(
        Worksheet.objects.filter(project=sheet.project).exclude(pk=sheet.pk).order_by("-updated")
    )
    context: dict[str, Any] = {"others": others}
    if others:
        other = next((one for one in others if str(one.pk) == request.GET.get("with")), others[0])
        pairs = compare_worksheets(sheet.all_rows(), other.all_rows(), sheet.scale)
        names = sheet.name, other.name if other.name != sheet.name else f"{other.name} (the other)"
        context |= {
            "other": other,
            "verdict": report.comparison_verdict(pairs, other.name),
            "chart": any(pair.change is not None for pair in pairs)
            and report.comparison_chart(pairs, *names),
            "page": page_of(request, pairs),
        }
    return render_page(request, sheet, "compare", context)
