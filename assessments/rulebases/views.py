"""Downloading a study's rule bases as `.fis` files, and importing them after a preview."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_GET, require_POST

from accounts.models import Role
from assessments.rulebases.forms import ConfirmationForm, TargetForm, UploadForm
from elicitation.studies import edits
from elicitation.studies.access import study_for
from elicitation.studies.models import StoredStudy
from elicitation.studies.progress import findings_of
from elicitation.studies.rows import document_of
from ui.downloads import download
from wearwise.errors import InputError
from wearwise.fuzzy import parse_fis
from wearwise.readback.comparison import compare_documents
from wearwise.study.forms import StudyDocument
from wearwise.study.rulebases import ImportedRuleBase, export_rule_base, import_rule_base
from wearwise.study.rulebases.exporting import title_of
from wearwise.study.rulebases.importing import repair_named_by

MOST_LISTED = 100


@require_GET
def page(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id)
    return _page(request, stored, UploadForm(stored))


@require_GET
def download_file(request: HttpRequest, study_id: int) -> HttpResponse:
    """The ageing rules or, with `?state=ID`, those for repairing that state."""
    stored = study_for(request, study_id)
    repair_of = None
    if state_id := request.GET.get("state"):
        valid = state_id.isdecimal() and len(state_id) < 18
        repair_of = get_object_or_404(stored.states, pk=state_id if valid else None).name
    try:
        file = export_rule_base(document_of(stored), repair_of)
    except InputError as error:
        messages.error(request, f"{title_of(repair_of)} cannot be downloaded. {error}")
        return redirect("rulebases:page", stored.pk)
    return download(file.text, f"{stored.name} - {file.title}.fis")


@require_POST
def preview(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id, Role.ANALYST)
    form = UploadForm(stored, request.POST, request.FILES)
    if form.is_valid():
        try:
            return _preview(request, stored, form)
        except InputError as error:
            form.add_error("file", f"{form.cleaned_data['name']}: {error}")
    return _page(request, stored, form, status=422)


@require_POST
def confirm(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id, Role.ANALYST)
    form = ConfirmationForm(stored, request.POST)
    if not form.is_valid():
        messages.error(request, "The preview no longer fits the study. Choose the file again.")
        return redirect("rulebases:page", stored.pk)
    try:
        with edits.editing(stored, request.user) as edit:
            outdated = edit.rows.study.revision != form.cleaned_data["revision"]
            if not outdated:
                title, imported = _import(edit.rows.document(), form)
                what = f"Imported the rule base “{title}” from {form.cleaned_data['name']}"
                edit.replace(imported.document)
                edit.record(what)
        if outdated:
            return _preview(request, stored, form, outdated=True)
    except InputError as error:
        messages.error(request, f"Nothing was imported. {error}")
    else:
        messages.success(request, f"{what}.")
    return redirect("rulebases:page", stored.pk)


def _import(document: StudyDocument, form: TargetForm) -> tuple[str, ImportedRuleBase]:
    notes: list[str] = []
    system = parse_fis(form.cleaned_data["text"], notes)
    target = form.cleaned_data["target"]
    repair_of = form.states.get(target) if target else repair_named_by(system, document)
    imported = import_rule_base(document, system, repair_of)
    return title_of(repair_of), replace(imported, notes=(*notes, *imported.notes))


def _preview(
    request: HttpRequest, stored: StoredStudy, form: TargetForm, outdated: bool = False
) -> HttpResponse:
    document = document_of(stored)
    title, imported = _import(document, form)
    known = {str(finding) for finding in findings_of(document)}
    changes = compare_documents(document, imported.document)
    context = {
        "study": stored,
        "title": title,
        "carried": form.cleaned_data,
        "outdated": outdated,
        "notes": imported.notes,
        "unchanged": imported.document == document,
        "changes": changes[:MOST_LISTED],
        "unlisted": max(len(changes) - MOST_LISTED, 0),
        "findings": [
            f for f in findings_of(StudyDocument(imported.document)) if str(f) not in known
        ][:MOST_LISTED],
    }
    return render(request, "rulebases/preview.html", context, status=409 if outdated else 200)


def _page(
    request: HttpRequest, stored: StoredStudy, form: UploadForm, status: int = 200
) -> HttpResponse:
    document = document_of(stored)
    repair_rules = [rule["state"] for rule in document["repair"]["rules"]]
    bases = [_base(document, "", None, len(document["ageing"]["rules"]))] + [
        _base(document, state_id, name, repair_rules.count(name))
        for state_id, name in form.states.items()
        if name in repair_rules
    ]
    context = {"study": stored, "bases": bases, "form": form}
    return render(request, "rulebases/page.html", context, status=status)


def _base(
    document: StudyDocument, state_id: str, repair_of: str | None, rules: int
) -> dict[str, Any]:
    row = {"title": title_of(repair_of), "state_id": state_id, "rules": rules}
    try:
        return row | {"ready": True, "notes": export_rule_base(document, repair_of).notes}
    except InputError as error:
        return row | {"ready": False, "notes": [str(error)]}
