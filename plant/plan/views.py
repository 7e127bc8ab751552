"""The project's plan: one page, and its files."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from accounts.access import project_for
from accounts.models import Project
from plant.plan.assembly import fleets_of, project_plan
from plant.units.downloads import work_download
from simulation.panels.secrecy import refuse_if_withheld
from ui.downloads import download
from wearwise.documents import to_pdf
from wearwise.workplan import budget, report


@require_GET
def page(request: HttpRequest, project_id: int) -> HttpResponse:
    project = _project_for(request, project_id)
    plan = project_plan(project, *fleets_of(project))
    context = {
        "project": project,
        "plan": plan,
        "summary": report.summary(plan),
        "years": [*budget.years_blocks(plan), *budget.detail_blocks(plan)],
        "assumptions": report.assumptions(plan),
        "urgent": report.urgent_blocks(plan),
        "remedies": sum(item.remedies for item in plan.items),
        "has_units": any(item.units for item in plan.items),
    }
    return render(request, "plan/project.html", context)


@require_GET
def files(request: HttpRequest, project_id: int) -> HttpResponse:
    project = _project_for(request, project_id)
    fleets, notes = fleets_of(project)
    match request.GET.get("format", "pdf"):
        case "pdf":
            document = report.document(project_plan(project, fleets, notes))
            return download(to_pdf(document), f"Plan, {project.name}.pdf")
        case "xlsx":
            tables = report.workbook_tables(project_plan(project, fleets, notes))
            return work_download(request, project.name, fleets, tables)
    return work_download(request, project.name, fleets)


def _project_for(request: HttpRequest, project_id: int) -> Project:
    project = project_for(request, project_id)
    refuse_if_withheld(request, project.studies.values_list("pk", flat=True))
    return project
