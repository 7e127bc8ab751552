"""Upload or paste, preview, save: one view's worth, for any kind of table."""

from datetime import timedelta
from pathlib import PurePath
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from accounts.access import user_of
from accounts.models import Project
from assessments.imports.forms import UploadForm
from assessments.imports.models import Upload
from assessments.imports.preview import Importer, Preview
from assessments.pages import NameForm
from wearwise.errors import InputError

__all__ = ["Importer", "begin_with", "import_page"]

KEPT_FOR = timedelta(days=1)


def import_page(request: HttpRequest, project: Project, importer: Importer[Any]) -> HttpResponse:
    """The page that uploads, previews and saves a table.

    The caller checks the user's right to import.
    """
    context = {"project": project, "importer": importer, **importer.context}
    if "upload" not in request.GET:
        return _upload(request, project, context)
    try:
        upload = Upload.objects.get(
            pk=request.GET["upload"], project=project, user=user_of(request)
        )
    except (Upload.DoesNotExist, ValidationError):
        return _gone(request, importer)
    preview = Preview(importer, bytes(upload.content), request.POST)
    name_form = NameForm(request.POST or {"name": PurePath(upload.name).stem})
    if "save" in request.POST and not preview.problem:
        name = upload.name
        if importer.named:
            name = name_form.cleaned_data["name"] if name_form.is_valid() else ""
        try:
            if name:
                return _save(request, upload, preview, name)
        except InputError as error:
            preview.problem = str(error)
    context |= {"upload": upload, "preview": preview, "name_form": name_form}
    return render(request, "imports/preview.html", context)


def _upload(request: HttpRequest, project: Project, context: dict[str, Any]) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if not form.is_valid():
        return render(request, "imports/upload.html", context | {"form": form})
    return _keep(request, project, request.path, form)


def begin_with(
    request: HttpRequest, project: Project, address: str, text: str
) -> HttpResponse | None:
    """Go to the preview at `address`, with cells that were pasted elsewhere. None if unreadable."""
    form = UploadForm({"text": text})
    return _keep(request, project, address, form) if form.is_valid() else None


def _keep(request: HttpRequest, project: Project, address: str, form: UploadForm) -> HttpResponse:
    Upload.objects.filter(created__lt=timezone.now() - KEPT_FOR).delete()
    upload = Upload.objects.create(project=project, user=user_of(request), **form.cleaned_data)
    return redirect(f"{address}?upload={upload.pk}")


@transaction.atomic
def _save(request: HttpRequest, upload: Upload, preview: Preview[Any], name: str) -> HttpResponse:
    # Only the request that deletes the upload imports it, however often the button is pressed.
    if not Upload.objects.filter(pk=upload.pk).delete()[0]:
        return _gone(request, preview.importer)
    return redirect(preview.importer.save(preview.value, name, preview.options.cleaned_data))


def _gone(request: HttpRequest, importer: Importer[Any]) -> HttpResponse:
    messages.info(request, "That upload has been imported already, or has expired.")
    if request.headers.get("HX-Request"):
        return HttpResponse(headers={"HX-Redirect": importer.cancel_url})
    return redirect(importer.cancel_url)
