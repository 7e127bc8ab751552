"""The home page, with its examples, and a project's page."""

from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET, require_POST

from accounts.access import project_for, projects_of, user_of
from accounts.membership import create_project
from accounts.models import Project
from elicitation.studies.edits import create_example
from portal.listings.projects import memberships_of
from portal.listings.studies import study_list
from portal.listings.waiting import Waiting
from wearwise.examples import example_document, example_names
from wearwise.study.forms import StudyDocument

EXAMPLES_PROJECT = "Examples"
WAITS_SHOWN = 5
PROJECTS_SHOWN = 4


@require_GET
def home(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    waiting = Waiting(user)
    studies = study_list(request, waiting)  # first, because it refreshes the tasks
    waits = waiting.first(WAITS_SHOWN)
    context = studies | {
        "waits": waits,
        "wait_count": waiting.count() if len(waits) == WAITS_SHOWN else len(waits),
        "memberships": memberships_of(user)[:PROJECTS_SHOWN],
        "project_count": user.memberships.count(),
        "examples": _examples(),
    }
    return render(request, "portal/home.html", context)


@require_GET
def project(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request, project_id)
    studies = study_list(request, Waiting(user_of(request)), project)
    context = studies | {"project": project, "examples": _examples()}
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
