"""The home page, a project's page, and opening an example from either."""

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET, require_POST

from accounts.access import project_for, projects_of, user_of
from accounts.membership import create_project
from accounts.models import Project, Role
from elicitation.studies.edits import create_example
from portal.summaries import examples, summaries_of
from wearwise.examples import example_names

EXAMPLES_PROJECT = "Examples"


@require_GET
def home(request: HttpRequest) -> HttpResponse:
    projects = projects_of(request)
    summaries = summaries_of(projects)
    context = {
        "projects": [(project, summaries[project.pk]) for project in projects],
        "examples": examples(),
    }
    return render(request, "portal/home.html", context)


@require_GET
def project(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request, project_id)
    context = {
        "project": project,
        "summaries": summaries_of([project])[project.pk],
        "examples": examples(),
    }
    return render(request, "portal/project.html", context)


@require_POST
def open_example(request: HttpRequest, project_id: int | None = None) -> HttpResponse:
    """Copy an example into the project or, from the home page, into one of the person's own."""
    project = None if project_id is None else project_for(request, project_id, Role.ANALYST)
    key = request.POST.get("example", "")
    if key not in example_names():
        raise Http404
    with transaction.atomic():
        study = create_example(project or _examples_project(request), user_of(request), key)
    messages.success(request, "This copy of the example is yours to change and run.")
    return redirect(study)


def _examples_project(request: HttpRequest) -> Project:
    for project in projects_of(request):
        if project.name == EXAMPLES_PROJECT and project.can_edit:
            return project
    return create_project(EXAMPLES_PROJECT, user_of(request))
