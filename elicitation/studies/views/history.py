"""Who changed what, and the named versions."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_GET, require_http_methods

from accounts.models import Role
from elicitation.studies.access import study_for
from elicitation.studies.forms import VersionForm
from elicitation.studies.models import StoredStudy
from elicitation.studies.places import INTERVIEWS
from elicitation.studies.rows import document_of
from elicitation.studies.versions import restore_version, save_version
from wearwise.errors import InputError
from wearwise.readback.comparison import compare_documents
from wearwise.study.forms import StudyDocument

PRESENT = "present"


@require_GET
def history(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id)
    page = Paginator(stored.changes.select_related("user"), 50).get_page(request.GET.get("page"))
    named = list(stored.versions.defer("document"))
    entries = [(change, [v for v in named if v.revision == change.revision]) for change in page]
    context = {"study": stored, "page": page, "entries": entries}
    return render(request, "studies/history.html", context)


@require_http_methods(["GET", "POST"])
def versions(request: HttpRequest, study_id: int) -> HttpResponse:
    saving = request.method == "POST"
    stored = study_for(request, study_id, *([Role.ANALYST] if saving else []))
    form = VersionForm(request.POST if saving else None)
    if form.is_valid():
        try:
            version = save_version(stored, request.user, form.cleaned_data["name"])
        except InputError as error:
            form.add_error("name", str(error))
        else:
            messages.success(request, f"Kept the study as “{version.name}”.")
            return redirect("studies:versions", study_id)
    named = stored.versions.select_related("user").defer("document")
    context = {"study": stored, "form": form, "versions": named}
    return render(request, "studies/versions.html", context)


@require_GET
def compare(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id)
    named = {str(v.pk): v.name for v in stored.versions.defer("document")}
    choices = {PRESENT: "The study as it is now"} | named
    old = request.GET.get("old", next(iter(named), PRESENT))
    new = request.GET.get("new", PRESENT)
    if old not in choices or new not in choices:
        raise Http404("There is no such version.")
    context = {
        "study": stored,
        "choices": choices,
        "old": old,
        "new": new,
        "differences": _differences(_document(stored, old), _document(stored, new)),
    }
    return render(request, "studies/compare.html", context)


@require_http_methods(["GET", "POST"])
def restore(request: HttpRequest, study_id: int, version_id: int) -> HttpResponse:
    stored = study_for(request, study_id, Role.ANALYST)
    version = get_object_or_404(stored.versions, pk=version_id)
    if request.method == "POST":
        kept = restore_version(version, request.user)
        messages.success(
            request, f"Restored “{version.name}”. What it replaced is the version “{kept.name}”."
        )
        return redirect("studies:versions", study_id)
    differences = _differences(document_of(stored), version.document)
    context = {"study": stored, "version": version, "differences": differences}
    return render(request, "studies/restore.html", context)


def _document(stored: StoredStudy, choice: str) -> StudyDocument:
    return document_of(stored) if choice == PRESENT else stored.versions.get(pk=choice).document


def _differences(old: StudyDocument, new: StudyDocument) -> list[tuple[str, list[object]]]:
    """The changes under the title of each interview that has any."""
    changes = compare_documents(old, new)
    groups: list[tuple[str, list[object]]] = [
        (interview.title, [change for change in changes if change.interview == interview.key])
        for interview in INTERVIEWS
    ]
    return [group for group in groups if group[1]]
