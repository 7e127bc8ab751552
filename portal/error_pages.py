"""Django's error pages, except that an outage of the disk or the database is named."""

import sys

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.views import defaults

from jobs.outages import Outage, outage_behind

RETRY_SECONDS = 10


def server_error(request: HttpRequest) -> HttpResponse:
    outage = outage_behind(sys.exception())
    return outage_page(outage) if outage else defaults.server_error(request)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django takes a session that cannot be saved for a bad request."""
    outage = outage_behind(exception)
    return outage_page(outage) if outage else defaults.bad_request(request, exception)


def outage_page(outage: Outage) -> HttpResponse:
    """It is rendered without the request, whose user is in the database. Scripts read X-Outage."""
    headers = {"X-Outage": outage.cause, "Retry-After": RETRY_SECONDS, "Cache-Control": "no-store"}
    page = render_to_string("503.html", {"outage": outage})
    return HttpResponse(page, status=503, headers=headers)
