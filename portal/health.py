"""The health endpoint, for a container's health check and for monitoring."""

import logging
from collections.abc import Callable

from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseError
from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from jobs import outages
from jobs.health import broker_is_reachable, live_workers, storage_outage

logger = logging.getLogger(__name__)

PATH = "/health/"
# Less than this cannot take the largest upload.
NEARLY_FULL_BYTES = 100 * 2**20

View = Callable[[HttpRequest], HttpResponseBase]


def answer_before_sessions(get_response: View) -> View:
    """Middleware that answers the endpoint itself, since a caller's session is in the database."""
    return lambda request: health(request) if request.path == PATH else get_response(request)


@login_not_required
@never_cache
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """The server is down if it cannot save. Without a broker or workers, only runs wait."""
    broker = broker_is_reachable()
    try:
        workers = live_workers()
        outage = storage_outage()
    except DatabaseError as error:
        workers, outage = None, outages.outage_behind(error) or outages.UNREACHABLE
        logger.error("%s (%s)", outage.cause, outages.detail_of(error))
    warnings = {
        "disk_nearly_full": outages.free_bytes() < NEARLY_FULL_BYTES,
        "no_broker": not broker,
        "no_worker": not workers,
    }
    problem = outage.code if outage else next(filter(warnings.get, warnings), None)
    report = {
        "status": "down" if outage else "degraded" if problem else "ok",
        "problem": problem,
        "database": workers is not None,
        "broker": broker,
        "workers": workers,
    }
    return JsonResponse(report, status=503 if outage else 200)
