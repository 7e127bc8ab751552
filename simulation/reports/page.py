"""The report page and its downloads, which members and the readers of a shared link see alike."""

from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.cache import patch_vary_headers

from simulation.reports.approving import approval_form
from simulation.reports.assembly import OUT_OF_DATE, report_of
from simulation.reports.forms import PriceForm
from simulation.reports.picking import picking
from simulation.runs.models import Run
from ui.downloads import download
from wearwise.report.files import WRITERS


def price_form(request: HttpRequest, run: Run) -> PriceForm:
    return PriceForm(run.snapshot.currency, run.snapshot.clock, request.GET)


def report_page(
    request: HttpRequest, run: Run, template: str, context: dict[str, Any]
) -> HttpResponse:
    """The whole page, or for htmx only the part that follows the interval picked.

    `context` must have a "download_url". With "can_approve", the page gets the form for that.
    """
    prices = price_form(request, run)
    report = report_of(run, prices.tried)
    page = picking(report, request.GET.get("interval", ""))
    if request.headers.get("HX-Target") == "picked":
        response = render(request, "reports/picked.html", page)
    else:
        query = (
            "" if report.tried_price is None else f"?{urlencode({'price': prices['price'].data})}"
        )
        page |= {
            "report": report,
            "subject": report.study.name,
            "report_kind": "Inspection interval report",
            "out_of_date": OUT_OF_DATE in report.standing,
            "page_url": request.path,
            "price_form": prices,
            "price_query": query,
            "approval_form": approval_form(run, report) if context.get("can_approve") else None,
            **context,
            "download_url": context["download_url"] + query,
        }
        response = render(request, template, page)
    patch_vary_headers(response, ["HX-Target"])
    return response


def report_download(request: HttpRequest, run: Run) -> HttpResponse:
    suffix, prices = request.GET.get("format", "pdf"), price_form(request, run)
    if suffix not in WRITERS:
        raise Http404("The formats are pdf, xlsx and csv.")
    if not prices.is_valid():
        raise Http404(f"The price of downtime: {prices.errors['price'][0]}")
    report = report_of(run, prices.tried)
    return download(WRITERS[suffix](report), f"{report.study.name}, run {run.number}.{suffix}")
