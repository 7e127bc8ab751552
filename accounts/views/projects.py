"""Creating, renaming and deleting a project."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from accounts import membership
from accounts.access import project_for, user_of
from accounts.forms import DeleteProjectForm, ProjectForm
from accounts.models import Project, Role


@require_http_methods(["GET", "POST"])
def create(request: HttpRequest) -> HttpResponse:
    form = ProjectForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        return redirect(membership.create_project(form.cleaned_data["name"], user_of(request)))
    return render(request, "accounts/create_project.html", {"form": form})


@require_http_methods(["GET", "POST"])
def change(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request, project_id, Role.ANALYST)
    renaming = ProjectForm(
        request.POST if "name" in request.POST else None,
        instance=Project.objects.get(pk=project.pk),  # a refused name stays out of the heading
    )
    deletion = DeleteProjectForm(project, request.POST if "confirmation" in request.POST else None)
    if renaming.is_valid():
        messages.success(request, "The project has been renamed.")
        return redirect(renaming.save())
    if deletion.is_valid():
        project.delete()
        messages.success(request, f"{project} has been deleted.")
        return redirect("home")
    context = {
        "project": project,
        "renaming": renaming,
        "deletion": deletion,
        "current_tab": "Studies",
    }
    return render(request, "accounts/project_settings.html", context)
