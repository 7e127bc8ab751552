"""What surrounds each of a worksheet's pages."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from assessments.fmsa.models import Worksheet
from assessments.pages import Kind, frame_context
from wearwise.fmsa.rows import GRADES

FMSA = Kind(
    app="fmsa",
    title="FMSA",
    noun="worksheet",
    intro="Failure mode and symptoms analysis ranks failure modes by how badly they are "
    "monitored, and so shows which deserve a study.",
)
_PAGES = {
    "worksheet": "Worksheet",
    "ranking": "Ranking",
    "sets": "Sets and bands",
    "shapes": "Other shapes",
    "compare": "Compare",
}


def render_page(
    request: HttpRequest, sheet: Worksheet, name: str, context: dict[str, Any]
) -> HttpResponse:
    frame = frame_context(FMSA, sheet, FMSA.links(sheet, _PAGES, name)) | {"grades": GRADES}
    return render(request, f"fmsa/{name}.html", frame | context)
