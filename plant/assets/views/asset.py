"""An asset as a whole: its overview, its answers, its history, its file and its end."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from accounts.access import user_of
from accounts.models import Role
from elicitation.review.status import review_statuses
from plant.assets import edits
from plant.assets.access import asset_for
from plant.assets.forms import AssetForm
from plant.assets.layouts import facts_of, layout_of, today_text
from plant.assets.lengths import length_of
from plant.assets.models import ModeRow
from plant.assets.reading import Reading
from plant.assets.standing import standing_plan
from ui.downloads import download
from ui.pages import confirm
from wearwise.formatting import count
from wearwise.study import format_document

CHANGES_A_PAGE = 50


@require_GET
def overview(request: HttpRequest, asset_id: int) -> HttpResponse:
    stored = asset_for(request, asset_id)
    reading = Reading(stored)
    reviews = review_statuses(reading.documents)
    context = {
        "asset": stored,
        "reading": reading,
        "standing": standing_plan(stored),
        "modes": [(m, reviews.get(m.study_id or 0), _today(m, reading)) for m in reading.modes],
        "facts": facts_of(stored.answers, reading.clock, reading.currency),
    }
    return render(request, "assets/overview.html", context)


def _today(mode: ModeRow, reading: Reading) -> str:
    own = mode.study and mode.study.answers.get("current_interval")
    today = mode.today or (length_of(own, reading.clock) if own else None)
    return today_text(today, reading.clock) if today else ""


@require_http_methods(["GET", "POST"])
def edit(request: HttpRequest, asset_id: int) -> HttpResponse:
    """Any button saves. Those that ask for another row then come back here."""
    stored = asset_for(request, asset_id, Role.ANALYST)
    reading = Reading(stored)

    def form_of(data: Any) -> AssetForm:
        layout, clock = layout_of(stored), reading.clock
        return AssetForm(stored.project, layout, stored.revision, clock, reading.currency, data)

    form = form_of(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            edits.change_asset(
                stored, user_of(request), form.layout(), form.cleaned_data["revision"]
            )
        except edits.ChangedMeanwhile as error:
            form = form_of(request.POST.dict() | {"revision": stored.revision})
            form.add_error(None, str(error))
        else:
            if (more := request.POST.get("more")) in ("modes", "windows"):
                return redirect(f"{request.path}?after={stored.revision}#{more}")
            return redirect(stored)
    return render(request, "assets/edit.html", {"asset": stored, "form": form})


@require_GET
def history(request: HttpRequest, asset_id: int) -> HttpResponse:
    stored = asset_for(request, asset_id)
    changes = stored.changes.select_related("user").defer("layout")
    page = Paginator(changes, CHANGES_A_PAGE).get_page(request.GET.get("page"))
    studies = {mode.study: None for mode in stored.modes.select_related("study") if mode.study}
    context = {"asset": stored, "page": page, "studies": list(studies)}
    return render(request, "assets/history.html", context)


@require_POST
def restore(request: HttpRequest, asset_id: int, revision: int) -> HttpResponse:
    stored = asset_for(request, asset_id, Role.ANALYST)
    edits.restore(get_object_or_404(stored.changes, revision=revision), user_of(request))
    messages.success(request, f"The asset is as revision {revision} left it.")
    return redirect("assets:history", stored.pk)


@require_GET
def export(request: HttpRequest, asset_id: int) -> HttpResponse:
    stored = asset_for(request, asset_id)
    return asset_file(request, Reading(stored).document, stored.name)


def asset_file(request: HttpRequest, document: dict[str, Any], name: str) -> HttpResponse:
    match request.GET.get("format", "json"):
        case "json":
            return download(format_document(document, "json"), f"{name}.json")
        case "yaml":
            return download(format_document(document, "yaml"), f"{name}.yaml")
    raise Http404("An asset is exported as JSON or YAML.")


@require_http_methods(["GET", "POST"])
def delete(request: HttpRequest, asset_id: int) -> HttpResponse:
    stored = asset_for(request, asset_id, Role.ANALYST)
    if request.method == "POST":
        stored.delete()
        messages.success(request, f"Deleted the asset “{stored.name}”. Its studies remain.")
        return redirect("project", stored.project_id)
    return confirm(
        request,
        title="Delete this asset?",
        question=f"Its studies stay, but “{stored.name}” cannot be brought back. You will lose:",
        button="Delete the asset",
        cancel_url=stored.get_absolute_url(),
        consequences=[
            f"Its own answers, with a history of {count(stored.changes.count(), 'change')}",
            "Its runs, reports and approvals, and any links that share them",
            "Any units that are listed under it, with their records",
        ],
        layout="assets/frame.html",
        context={"asset": stored},
    )
