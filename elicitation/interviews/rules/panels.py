"""Parts of a page that load by themselves, so that no answer waits for an inference."""

from collections.abc import Callable, Mapping
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import URLPattern, path
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from elicitation.studies.access import study_for
from elicitation.studies.rows import StudyRows
from wearwise.errors import InputError

Build = Callable[[StudyRows, Mapping[str, Any]], Mapping[str, Any]]


def panel_path(name: str, build: Build) -> URLPattern:
    """The route to templates/interviews/rules/<name>.html, for every role.

    `build` takes the draft and the query. The message of its InputError is shown instead.
    """

    @never_cache
    @require_GET
    def view(request: HttpRequest, study_id: int) -> HttpResponse:
        rows = StudyRows.load(study_for(request, study_id))
        try:
            context = build(rows, request.GET)
        except InputError as error:
            return render(request, "interviews/rules/waiting.html", {"reason": str(error)})
        return render(request, f"interviews/rules/{name}.html", context)

    return path(f"studies/<int:study_id>/{name.replace('_', '-')}/", view, name=name)
