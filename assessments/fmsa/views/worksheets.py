"""Whole worksheets: listing, creating, importing, renaming, deleting and downloading them."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Count, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from accounts.access import project_for, user_of
from accounts.models import Role
from assessments import pages
from assessments.base import assessment_for
from assessments.fmsa.models import Worksheet, create_worksheet
from assessments.fmsa.views.frame import FMSA
from assessments.imports.flow import Importer, import_page
from wearwise.fmsa import Row
from wearwise.fmsa.columns import COLUMNS
from wearwise.fmsa.examples import CREDIT, EXAMPLES
from wearwise.fmsa.reading import rows_of
from wearwise.fmsa.report import FORMATS, export
from wearwise.fmsa.rows import GRADES
from wearwise.formatting import count


@require_GET
def index(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request, project_id)
    is_graded = Q(**{f"rows__{grade.key}__isnull": False for grade in GRADES})
    sheets = Worksheet.objects.filter(project=project).annotate(
        total=Count("rows"), graded=Count("rows", filter=is_graded)
    )

    def describe(sheet: Any) -> str:
        return _progress(sheet.total, sheet.graded)

    examples = {slug: example.name for slug, example in EXAMPLES.items()}
    return pages.list_page(
        request,
        project,
        FMSA,
        sheets,
        describe=describe,
        examples=examples,
    )


@require_POST
def create(request: HttpRequest, project_id: int) -> HttpResponse:
    project, user = project_for(request, project_id, Role.ANALYST), user_of(request)
    if example := EXAMPLES.get(request.POST.get("example", "")):
        return redirect(create_worksheet(project, user, example.name, example.rows, CREDIT))
    name = pages.posted_name(request, "New worksheet")
    return redirect(create_worksheet(project, user, name, [Row()]))


@require_http_methods(["GET", "POST"])
def upload(request: HttpRequest, project_id: int) -> HttpResponse:
    project, user = project_for(request, project_id, Role.ANALYST), user_of(request)
    importer = Importer(
        title="Import a worksheet",
        intro="An FMSA worksheet comes in whole. An FMEA sheet brings its text, and leaves the "
        "grades to fill in.",
        columns=COLUMNS,
        read=lambda table, _: rows_of(table),
        summary=_summary,
        save=lambda rows, name, _: create_worksheet(project, user, name, rows).get_absolute_url(),
        cancel_url=FMSA.url("list", project.pk),
    )
    return import_page(request, project, importer)


@require_POST
def rename(request: HttpRequest, worksheet_id: int) -> HttpResponse:
    return pages.rename(request, assessment_for(request, Worksheet, worksheet_id, Role.ANALYST))


@require_http_methods(["GET", "POST"])
def delete(request: HttpRequest, worksheet_id: int) -> HttpResponse:
    sheet = assessment_for(request, Worksheet, worksheet_id, Role.ANALYST)
    return pages.delete_page(request, FMSA, sheet)


@require_GET
def download(request: HttpRequest, worksheet_id: int, extension: str) -> HttpResponse:
    sheet = assessment_for(request, Worksheet, worksheet_id)
    if extension not in FORMATS:
        raise Http404
    content = export(extension, sheet.name, sheet.all_rows(), sheet.scale, sheet.source)
    return pages.download(sheet, extension, content)


def _summary(rows: Sequence[Row]) -> list[str]:
    return [_progress(len(rows), sum(row.grades is not None for row in rows)) + "."]


def _progress(total: int, graded: int) -> str:
    state = "all graded" if graded == total else f"{total - graded:,} still to grade"
    return f"{count(total, 'row')}, {state}" if total else "No rows"
