"""A register's pages stand in the frame of its study or its asset."""

from collections.abc import Mapping
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from plant.units.access import RECORDERS
from plant.units.models import Register


def frame_of(register: Register) -> dict[str, Any]:
    return {
        "register": register,
        "layout": "ui/study.html" if register.study_id else "assets/frame.html",
        "study" if register.study_id else "asset": register.owner,
        "project": register.project,
        "can_record": register.project.role in RECORDERS,
    }


def render_page(
    request: HttpRequest, register: Register, name: str, context: Mapping[str, Any]
) -> HttpResponse:
    return render(request, f"units/{name}.html", {**frame_of(register), **context})


def posted(request: HttpRequest) -> Any:
    """A form's data. A POST with nothing in it is still bound."""
    return request.POST if request.method == "POST" else None
