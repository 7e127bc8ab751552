"""What the pages of one set of life data share."""

from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from assessments.base import assessment_for
from assessments.lifedata.models import DataSet
from assessments.pages import Kind, frame_context
from ui.navigation import Step
from wearwise.errors import InputError

LIFE_DATA = Kind(
    app="lifedata",
    title="Life data",
    noun="data set",
    intro="Where failure records exist, fit a life to them, give a study its failure rates, and "
    "check the study against them.",
    blank=False,
)
_PAGES = {"fits": "Fits", "fuzzy": "Fuzzy reliability", "use": "Use in a study", "rows": "Data"}


def data_set_for(request: HttpRequest, data_set_id: int, *roles: str) -> DataSet:
    """The data set, narrowed to the failure mode that the address names."""
    data_set = assessment_for(request, DataSet, data_set_id, *roles)
    try:
        return data_set.of_mode(request.GET.get("mode", ""))
    except InputError as error:
        raise Http404(str(error)) from None


def render_page(
    request: HttpRequest, data_set: DataSet, page: str, context: dict[str, Any]
) -> HttpResponse:
    """Render one of the set's pages. Its links and downloads keep the chosen failure mode."""
    query = f"?{urlencode({'mode': data_set.mode})}" if data_set.mode else ""
    links = LIFE_DATA.links(data_set, _PAGES, page)
    frame = frame_context(
        LIFE_DATA, data_set, [Step(link.label, link.url + query, link.current) for link in links]
    )
    frame["downloads"] = [(label, url + query) for label, url in frame["downloads"]]
    frame["modes"] = list(data_set.whole.failures_by_mode().items())
    return render(request, f"lifedata/{page}.html", frame | context)
