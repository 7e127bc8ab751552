"""Importing Open-PSA files."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from accounts.access import project_for
from accounts.models import Role
from assessments.base import NAME_LENGTH
from assessments.faulttrees.analyses import quick_analysis, start_analysis
from assessments.faulttrees.views import store_new
from ui.forms import NumberField
from wearwise.errors import InputError
from wearwise.faulttree import FaultTree
from wearwise.faulttree.openpsa.reading import DEFAULT_MISSION_TIME, SeveralTopsError, parse_tree
from wearwise.text import check_size, quoted


class SeveralFilesInput(forms.FileInput):
    allow_multiple_selected = True


class SeveralFilesField(forms.FileField):
    widget = SeveralFilesInput({"accept": ".xml,.opsa"})

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        one_file = super().clean
        return [one_file(file) for file in data or [None]]


class ImportForm(forms.Form):
    uploads = SeveralFilesField(
        label="Open-PSA files",
        help_text="If the model is spread over several files, choose them together.",
    )
    name = forms.CharField(
        max_length=NAME_LENGTH, required=False, help_text="Blank for the name in the file."
    )
    mission_time = NumberField(
        unit="h",
        min_value=0,
        initial=DEFAULT_MISSION_TIME,
        help_text="Where a file gives failure rates, probabilities are worked out at this time.",
    )


@require_http_methods(["GET", "POST"])
def import_tree(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request, project_id, Role.ANALYST)
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    if form.is_valid():
        try:
            tree = _read(request, form.cleaned_data["uploads"], form.cleaned_data["mission_time"])
        except InputError as error:
            form.add_error("uploads", str(error))
        else:
            stored = store_new(request, project, tree, form.cleaned_data["name"])
            if quick_analysis(tree) is None:
                start_analysis(stored)
            return redirect(stored)
    context = {"project": project, "form": form}
    return render(request, "faulttrees/import.html", context, status=422 if form.errors else 200)


def _read(request: HttpRequest, uploads: list[Any], mission_time: float) -> FaultTree:
    check_size(sum(upload.size for upload in uploads))
    files = [(upload.name, upload.read()) for upload in uploads]
    try:
        return parse_tree(files, mission_time=mission_time)
    except SeveralTopsError as several:
        tree = parse_tree(files, top=several.tops[0], mission_time=mission_time)
        messages.warning(
            request,
            f"The model has {len(several.tops)} top events. These results are for the first, "
            f"{quoted(several.tops[0])}. Choose another under Settings.",
        )
        return tree
