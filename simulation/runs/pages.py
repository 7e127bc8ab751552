"""The parts of pages that all kinds of run share."""

from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from simulation.runs.models import BaseRun
from ui.pages import confirm

RUNS_A_PAGE = 20


def page_of_runs(
    request: HttpRequest, runs: QuerySet[Any], view_name: str, owner_id: int
) -> dict[str, Any]:
    """The context of runs/table.html, but for its `summaries`. The view is that of the list."""
    runs = runs.select_related("job", "started_by").defer("job__preview")
    page = Paginator(runs, RUNS_A_PAGE).get_page(request.GET.get("page"))
    return {
        "page": page,
        "any_active": any(run.job.is_active for run in page),
        "list_url": reverse(view_name, args=[owner_id]),
    }


def deletion_page(
    request: HttpRequest, run: BaseRun, runs_url: str, layout: str, context: Mapping[str, Any]
) -> HttpResponse:
    """Ask whether to delete a run or, on a POST, do so. `context` is what `layout` needs."""
    if request.method == "POST":
        run.delete()
        messages.success(request, f"{run} has been deleted.")
        return redirect(runs_url)
    consequence = (
        "It is still under way, and will be stopped."
        if run.job.is_active
        else "Its report goes with it, and any link that shares the report stops working."
    )
    return confirm(
        request,
        title=f"Delete run {run.number}",
        question="The answers and the other runs stay as they are. This cannot be undone.",
        consequences=[consequence],
        cancel_url=run.get_absolute_url(),
        layout=layout,
        context=context,
    )
