"""A project's assets, and starting one: from studies, a worksheet's rows, a file or the example."""

from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET, require_http_methods

from accounts.access import project_for, user_of
from accounts.models import Project, Role
from assessments.base import assessment_for
from assessments.fmsa.edits import start_study
from assessments.fmsa.models import Worksheet, WorksheetRow
from elicitation.studies.models import StoredStudy
from plant.assets.edits import join_studies
from plant.assets.forms import ImportForm, NameForm
from plant.assets.importing import import_asset, import_files
from plant.assets.models import StoredAsset
from plant.assets.standing import standing_plan
from simulation.panels.secrecy import withheld_from
from ui.lists import Order, browse, containing
from wearwise.assets.checks import MOST_MODES
from wearwise.errors import InputError
from wearwise.examples import example_asset
from wearwise.formatting import listing
from wearwise.study.limits import FILE_BYTES, NAME_LENGTH
from wearwise.text import UNSTORABLE, check_size, quoted

LONGEST_PART_OFFERED = 40
ORDERS = {
    "name": Order("By name", ["name", "pk"]),
    "changed": Order("Last changed first", ["-changed_at", "-pk"]),
}


@dataclass
class Candidate:
    """A row of assets/candidates.html: something that can be ticked to become a mode."""

    key: int
    title: str
    note: str
    part: str
    ticked: bool = False
    error: str = ""


@require_GET
def index(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request, project_id)
    listed = browse(request, project.assets.all(), search=containing("name"), orders=ORDERS)
    closed = set(project.assets.filter(modes__study__in=withheld_from(user_of(request))))
    rows = [(each, each.modes.count(), each in closed, standing_plan(each)) for each in listed.page]
    return render(request, "assets/list.html", {"project": project, "listed": listed, "rows": rows})


@require_http_methods(["GET", "POST"])
def create(request: HttpRequest, project_id: int) -> HttpResponse:
    project, user = project_for(request, project_id, Role.ANALYST), user_of(request)
    studies = {study.pk: study for study in project.studies.all()}
    candidates = [Candidate(pk, study.name, "", _part_of(study)) for pk, study in studies.items()]
    form, upload = NameForm(), ImportForm()
    if "example" in request.POST:
        return redirect(import_asset(project, user, example_asset(), "Created from an example"))
    if "import" in request.POST:
        upload = ImportForm(request.POST, request.FILES)
        if upload.is_valid():
            try:
                return redirect(_import(request, project, upload))
            except InputError as error:
                upload.add_error("file", str(error))
    elif request.method == "POST":
        form = NameForm(request.POST)
        if chosen := _chosen(request, form, candidates):
            modes = [(each.part, studies[each.key]) for each in chosen]
            stored = join_studies(project, user, form.cleaned_data["name"], modes)
            return redirect("assets:edit", stored.pk)
    else:
        for candidate in candidates:
            candidate.ticked = str(candidate.key) == request.GET.get("study")
    context = {"project": project, "form": form, "upload": upload, "candidates": candidates}
    return render(request, "assets/create.html", context | {"example": example_asset()})


@require_http_methods(["GET", "POST"])
def from_worksheet(request: HttpRequest, worksheet_id: int) -> HttpResponse:
    """Rows that differ only in how they are monitored are one mode."""
    sheet, user = assessment_for(request, Worksheet, worksheet_id, Role.ANALYST), user_of(request)
    causes: dict[Any, list[WorksheetRow]] = {}
    for row in sheet.rows.exclude(failure_mode="").select_related("study"):
        causes.setdefault((row.component, row.failure_mode, row.root_cause), []).append(row)
    leading = [next((row for row in own if row.study), own[0]) for own in causes.values()]
    rows = {row.pk: row for row in leading}
    candidates = [
        Candidate(row.pk, row.as_row().title, _row_note(row, own), row.component[:NAME_LENGTH])
        for row, own in zip(leading, causes.values(), strict=True)
    ]
    form = NameForm(
        request.POST if request.method == "POST" else None, initial={"name": sheet.name}
    )
    if request.method == "POST" and (chosen := _chosen(request, form, candidates)):
        what = f"Started the asset from {quoted(sheet.name, 200)}"
        try:
            with transaction.atomic():
                modes = [(each.part, start_study(rows[each.key], user)) for each in chosen]
                name = form.cleaned_data["name"]
                stored = join_studies(sheet.project, user, name, modes, what)
        except InputError as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, "Each mode has a study, with its row’s symptoms.")
            return redirect("assets:edit", stored.pk)
    context = {"project": sheet.project, "sheet": sheet, "form": form, "candidates": candidates}
    return render(request, "assets/from_worksheet.html", context | {"current_tab": "FMSA"})


def _part_of(study: StoredStudy) -> str:
    """Its component, unless that is a description rather than a name."""
    component: str = study.answers.get("component", "")
    return component if len(component) <= LONGEST_PART_OFFERED else ""


def _row_note(row: WorksheetRow, same_cause: list[WorksheetRow]) -> str:
    numbers = ", ".join(str(each.position) for each in same_cause)
    study = f"has the study {quoted(row.study.name, 200)}" if row.study else "gets a new study"
    return f"Row{'s' * (len(same_cause) > 1)} {numbers}; {study}"


def _chosen(request: HttpRequest, form: NameForm, candidates: list[Candidate]) -> list[Candidate]:
    """Those that were ticked, or none if anything is wrong. Each keeps what was typed."""
    ticked = set(request.POST.getlist("mode"))
    for each in candidates:
        each.ticked = str(each.key) in ticked
        each.part = request.POST.get(f"part-{each.key}", each.part).strip()
        if each.ticked and not each.part:
            each.error = "Name the part that this mode wears out."
        elif each.ticked and (len(each.part) > NAME_LENGTH or UNSTORABLE.search(each.part)):
            each.error = f"Name the part in up to {NAME_LENGTH} ordinary characters."
    chosen = [each for each in candidates if each.ticked]
    if len(chosen) < len(ticked):
        form.add_error(None, "Something that you ticked has changed or gone. Check the list.")
    elif not 1 <= len(chosen) <= MOST_MODES:
        form.add_error(None, f"Tick from 1 to {MOST_MODES} modes.")
    return chosen if form.is_valid() and not any(each.error for each in chosen) else []


def _import(request: HttpRequest, project: Project, form: ImportForm) -> StoredAsset:
    check_size(sum(file.size or 0 for file in form.uploads), FILE_BYTES)
    files = [(file.name or "", file.read()) for file in form.uploads]
    before = dict(project.studies.values_list("pk", "name"))
    stored = import_files(project, user_of(request), files)
    modes = {mode.study_id: quoted(str(mode), 200) for mode in stored.modes.all()}
    if reused := [name for pk, name in modes.items() if pk in before]:
        messages.info(request, f"The asset uses what the project had already: {listing(reused)}.")
    names = {quoted(name, 200) for name in before.values()}
    if twice := [name for pk, name in modes.items() if pk not in before and name in names]:
        said = f"The file’s answers differ, so these now appear twice: {listing(twice)}."
        messages.warning(request, said)
    return stored
