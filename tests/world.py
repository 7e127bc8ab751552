"""A project with the rows behind every route, made by the modules of tests/routes."""

import pkgutil
from dataclasses import dataclass
from importlib import import_module
from urllib.parse import urlencode

from django.db import transaction
from django.urls import URLResolver, get_resolver, reverse

from accounts.models import Project, Role, User
from assessments.imports.models import Upload
from elicitation.studies.edits import create_study
from elicitation.studies.models import StoredStudy
from tests import routes
from wearwise.examples import example_document

DECLARATIONS = {
    module.name: import_module(f"tests.routes.{module.name}")
    for module in pkgutil.iter_modules(routes.__path__)
}


@dataclass
class World:
    project: Project
    study: StoredStudy
    analyst: User
    expert: User
    manager: User


def new_world():
    project = Project.objects.create(name="Substation")
    people = {}
    for role in Role:
        people[role.value], _ = User.objects.get_or_create(username=role.value, name=role.label)
        project.memberships.create(user=people[role.value], role=role)
    study = create_study(project, people["analyst"], example_document("circuit-breaker"))
    return World(project, study, **people)


def furnish(world, declaration):
    """Make the rows that one module's routes need, and return each route with its path."""
    arguments = {"project_id": world.project.pk, "study_id": world.study.pk}
    if hasattr(declaration, "arguments"):
        arguments |= declaration.arguments(world)
    wanted = arguments_by_route()
    paths = []
    for route in declaration.ROUTES:
        kwargs = {name: value for name, value in arguments.items() if name in wanted[route.name]}
        query = f"?{urlencode(route.query, doseq=True)}" if route.query else ""
        paths.append((route, reverse(route.name, kwargs=kwargs | route.kwargs) + query))
    return paths


def furnish_everything():
    """A project for each module of tests/routes. Returns the paths that an analyst may GET."""
    furnished = [furnish(world := new_world(), module) for module in DECLARATIONS.values()]
    # No address names an upload that waits for its import.
    content = bytes(range(256))
    Upload.objects.create(project=world.project, user=world.analyst, name="x.xlsx", content=content)
    return [path for paths in furnished for route, path in paths if "analyst" in route.get]


def every_route(resolver=None, namespace=""):
    for entry in (resolver or get_resolver()).url_patterns:
        if isinstance(entry, URLResolver):
            inner = f"{namespace}{entry.namespace}:" if entry.namespace else namespace
            yield from every_route(entry, inner)
        else:
            yield f"{namespace}{entry.name or entry.pattern}", entry


def arguments_by_route():
    return {name: set(entry.pattern.regex.groupindex) for name, entry in every_route()}


def visit(client, method, path, data=None):
    """One request, read to its end and then undone."""
    with transaction.atomic():
        response = client.post(path, data) if method == "post" else client.get(path)
        response.body = b"".join(response)
        transaction.set_rollback(True)
    return response
