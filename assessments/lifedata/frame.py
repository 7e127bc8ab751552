"""What the pages of one set of life data share."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from assessments.lifedata.models import DataSet
from assessments.pages import Kind, frame_context

LIFE_DATA = Kind(
    app="lifedata",
    title="Life data",
    noun="data set",
    intro="Where failure records exist, fit a life to them, give a study its failure rates, and "
    "check the study against them.",
    blank=False,
)
_PAGES = {"fits": "Fits", "fuzzy": "Fuzzy reliability", "use": "Use in a study", "rows": "Data"}


def render_page(
    request: HttpRequest, data_set: DataSet, page: str, context: dict[str, Any]
) -> HttpResponse:
    frame = frame_context(LIFE_DATA, data_set, LIFE_DATA.links(data_set, _PAGES, page))
    return render(request, f"lifedata/{page}.html", frame | context)
