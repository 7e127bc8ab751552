"""The health endpoint, for a container's health check and for monitoring."""

import logging

from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from jobs.health import broker_is_reachable, live_workers

logger = logging.getLogger(__name__)


@login_not_required
@never_cache
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """Only a lost database is a failure. Without a broker or workers, pages work and runs wait."""
    broker = broker_is_reachable()
    try:
        workers = live_workers()
    except DatabaseError as error:
        logger.error("The database cannot be reached: %s", error)
        report = {"status": "down", "database": False, "broker": broker, "workers": None}
        return JsonResponse(report, status=503)
    status = "ok" if broker and workers else "degraded"
    return JsonResponse({"status": status, "database": True, "broker": broker, "workers": workers})
