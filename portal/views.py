"""The home page, with its examples, and a project's page."""

from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET, require_POST

from accounts.access import project_for, projects_of, user_of
from accounts.membership import create_project
from accounts.models import Project
from elicitation.studies.edits import create_example
from portal.summaries import summaries_of
from wearwise.examples import example_document, example_names
from wearwise.study.forms import StudyDocument

EXAMPLES_PROJECT = "Examples"


@require_GET
def home(request: HttpRequest) -> HttpResponse:
    projects = projects_of(request)
    summaries = summaries_of(projects)
    context = {
        "projects": [(project, summaries[project.pk]) for project in projects],
        "examples": _examples(),
    }
    return render(request, "portal/home.html", context)


@require_GET
def project(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request, project_id)
    context = {
        "project": project,
        "summaries": summaries_of([project])[project.pk],
        "examples": _examples(),
    }
    return render(request, "portal/project.html", context)


@require_POST
def open_example(request: HttpRequest) -> HttpResponse:
    """Copy an example into a project of the person's own, which is made if need be."""
    key = request.POST.get("example", "")
    if key not in example_names():
        raise Http404
    with transaction.atomic():
        study = create_example(_examples_project(request), user_of(request), key)
    return redirect(study)


def _examples() -> list[tuple[str, StudyDocument]]:
    return [(name, example_document(name)) for name in example_names()]


def _examples_project(request: HttpRequest) -> Project:
    for project in projects_of(request):
        if project.name == EXAMPLES_PROJECT and project.can_edit:
            return project
    return create_project(EXAMPLES_PROJECT, user_of(request))
