"""Starting a study: blank, from a file, from an example or from another study."""

from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from accounts.access import project_for
from accounts.models import Project, Role
from elicitation.review.reviews import carry_objections
from elicitation.studies import edits
from elicitation.studies.access import study_for
from elicitation.studies.forms import BlankForm, ImportForm
from elicitation.studies.models import StoredStudy
from elicitation.studies.places import PRIMER
from elicitation.studies.rows import document_of
from wearwise.errors import InputError
from wearwise.examples import example_document, example_names
from wearwise.formatting import count
from wearwise.study import read_document
from wearwise.study.beginning import new_study
from wearwise.study.limits import FILE_BYTES, NAME_LENGTH
from wearwise.text import check_size


@require_http_methods(["GET", "POST"])
def create(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request, project_id, Role.ANALYST)
    blank, upload = BlankForm(), ImportForm()
    if "example" in request.POST:
        if request.POST["example"] not in example_names():
            raise Http404("There is no such example.")
        return redirect(edits.create_example(project, request.user, request.POST["example"]))
    if "import" in request.POST:
        upload = ImportForm(request.POST, request.FILES)
        if upload.is_valid():
            try:
                return redirect(_import(request, project, upload.cleaned_data["file"]))
            except InputError as error:
                upload.add_error("file", str(error))
    elif request.method == "POST":
        blank = BlankForm(request.POST)
        if blank.is_valid():
            document = new_study(blank.cleaned_data)
            stored = edits.create_study(project, request.user, document)
            return redirect(PRIMER.url(stored.pk))
    context = {
        "project": project,
        "blank": blank,
        "upload": upload,
        "examples": [(name, example_document(name)) for name in example_names()],
    }
    return render(request, "studies/create.html", context)


def _import(request: HttpRequest, project: Project, file: "UploadedFile[bytes]") -> StoredStudy:
    check_size(file.size or 0, FILE_BYTES)
    document = read_document(file.read(), file.name or "")
    return edits.create_study(
        project, request.user, document, f"Imported the study from {file.name}"
    )


@require_POST
def duplicate(request: HttpRequest, study_id: int) -> HttpResponse:
    original = study_for(request, study_id, Role.ANALYST)
    document = document_of(original)
    document["name"] = f"Copy of {original.name}"[:NAME_LENGTH]
    what = f"Created the study as a copy of “{original.name}”"
    with transaction.atomic():
        copy = edits.create_study(original.project, request.user, document, what)
        objections = carry_objections(original, copy)
    came = f" It has the {count(objections, 'objection')} to these answers too."
    told = "This is the copy. Runs and agreements stay with the original."
    messages.success(request, told + (came if objections else ""))
    return redirect(copy)
