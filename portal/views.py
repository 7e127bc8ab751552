"""The home page and a project's page."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from accounts.access import project_for


@require_GET
def home(request: HttpRequest) -> HttpResponse:
    return render(request, "base.html")


@require_GET
def project(request: HttpRequest, project_id: int) -> HttpResponse:
    return render(request, "base.html", {"project": project_for(request, project_id)})
