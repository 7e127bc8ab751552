"""What the pages of one set of life data share."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from assessments.lifedata.models import DataSet
from assessments.pages import Kind, page_context

LIFE_DATA = Kind(
    app="lifedata",
    title="Life data",
    noun="data set",
    intro="Where failure records exist, fit a life to them, give a study its failure rates, and "
    "check the study against them.",
    blank=False,
)
PAGES = {"fits": "Fits", "fuzzy": "Fuzzy reliability", "use": "Use in a study", "rows": "Data"}


def render_page(
    request: HttpRequest, data_set: DataSet, page: str, context: dict[str, Any]
) -> HttpResponse:
    links = [
        {"label": label, "url": LIFE_DATA.url(name, data_set.pk), "current": name == page}
        for name, label in PAGES.items()
    ]
    shared = page_context(request, LIFE_DATA, data_set) | {"pages": links}
    return render(request, f"lifedata/{page}.html", shared | context)
