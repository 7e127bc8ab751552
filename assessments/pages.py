"""The pages that every kind of assessment shares: list, frame, rename, delete and download."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.models import Project
from assessments.base import NAME_LENGTH, AnyAssessment, Assessment
from ui import downloads
from ui.lists import Order, browse, containing
from ui.navigation import Step
from ui.pages import confirm
from ui.tags.components import FORMAT_LABELS
from wearwise.text import quoted

ROWS_A_PAGE = 25
_ORDERS = {
    "changed": Order("Last changed first", ["-updated", "-pk"]),
    "name": Order("By name", [Lower("name"), "pk"]),
}
_FORMAT_LABELS = FORMAT_LABELS | {"xml": "Open-PSA model (XML)"}


@dataclass(frozen=True)
class Kind:
    """A kind of assessment.

    Its app has the URLs list, create, import, rename, delete and download.
    """

    app: str
    title: str
    noun: str
    intro: str
    downloads: tuple[str, ...] = ("pdf", "xlsx", "csv")
    blank: bool = True
    """Whether one can start with nothing to import."""

    def url(self, name: str, *arguments: object) -> str:
        return reverse(f"{self.app}:{name}", args=arguments)

    def links(self, item: Assessment, pages: Mapping[str, str], current: str) -> list[Step]:
        """The links to an item's pages, which are given as labels by URL name."""
        return [
            Step(label, self.url(name, item.pk), name == current) for name, label in pages.items()
        ]


class NameForm(forms.Form):
    name = forms.CharField(max_length=NAME_LENGTH)


def posted_name(request: HttpRequest, default: str) -> str:
    form = NameForm(request.POST)
    return form.cleaned_data["name"] if form.is_valid() else default


def list_page(
    request: HttpRequest,
    project: Project,
    kind: Kind,
    items: QuerySet[AnyAssessment],
    *,
    describe: Callable[[AnyAssessment], str],
    examples: Mapping[str, str],
) -> HttpResponse:
    listed = browse(request, items, search=containing("name"), orders=_ORDERS)
    context = {
        "project": project,
        "kind": kind,
        "listed": listed,
        "items": [(item, describe(item)) for item in listed.page],
        "examples": examples,
        "create_url": kind.url("create", project.pk),
        "import_url": kind.url("import", project.pk),
    }
    return render(request, "assessments/list.html", context)


def page_of(request: HttpRequest, rows: Any, default: int = 1) -> "Page[Any]":
    return Paginator(rows, ROWS_A_PAGE).get_page(request.GET.get("page", default))


def frame_context(kind: Kind, item: Assessment, links: Sequence[Step]) -> dict[str, Any]:
    """What "assessments/detail.html" needs. `links` lead to the item's pages."""
    return {
        "links": links,
        "project": item.project,
        "kind": kind,
        "item": item,
        "can_edit": item.project.can_edit,
        "list_url": kind.url("list", item.project_id),
        "rename_url": kind.url("rename", item.pk),
        "delete_url": kind.url("delete", item.pk),
        "downloads": [
            (_FORMAT_LABELS[extension], kind.url("download", item.pk, extension))
            for extension in kind.downloads
        ],
    }


def rename(request: HttpRequest, item: Assessment) -> HttpResponse:
    form = NameForm(request.POST)
    if form.is_valid():
        item.name = form.cleaned_data["name"]
        item.save(update_fields=["name", "updated"])
    else:
        messages.error(request, f"A name needs from 1 to {NAME_LENGTH} characters.")
    return redirect(item)


def delete_page(
    request: HttpRequest, kind: Kind, item: Assessment, consequences: Sequence[str] = ()
) -> HttpResponse:
    if request.method == "POST":
        item.delete()
        messages.success(request, f"Deleted {quoted(item.name, NAME_LENGTH)}.")
        return redirect(kind.url("list", item.project_id))
    return confirm(
        request,
        title=f"Delete this {kind.noun}?",
        question=f"{quoted(item.name, NAME_LENGTH)} will be deleted for everyone in the project.",
        consequences=[
            "This cannot be undone.",
            "Studies keep whatever they took from it.",
            *consequences,
        ],
        cancel_url=item.get_absolute_url(),
        layout="ui/project.html",
        context={"project": item.project},
    )


def download(item: Assessment, extension: str, content: bytes) -> HttpResponse:
    return downloads.download(content, f"{item.name}.{extension}")
