"""The progress component's two endpoints."""

from collections.abc import Callable, Hashable
from functools import partial

from django.core.handlers.asgi import ASGIRequest
from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_GET, require_POST

from accounts.access import project_for
from accounts.models import Role
from jobs import queue
from jobs.models import Job
from jobs.streams import POLL_SECONDS, RECONNECT, Watching, as_events, stream
from jobs.watching import Watcher


def job_for(request: HttpRequest, job_id: int, *roles: str) -> Job:
    job = get_object_or_404(Job.objects.only("project"), pk=job_id)
    project_for(request, job.project_id, *roles)
    return job


@require_GET
def events(request: HttpRequest, job_id: int) -> HttpResponseBase:
    job = job_for(request, job_id)
    return event_response(request, ("job", job.pk), partial(Watcher, job.pk))


def event_response(
    request: HttpRequest,
    key: Hashable,
    watcher: Callable[[], Watching],
    poll_seconds: float = POLL_SECONDS,
) -> HttpResponseBase:
    """A stream of what the watcher reads. All the streams with one `key` share a watcher."""
    headers = {
        "Content-Type": "text/event-stream",
        "Cache-Control": "no-store",
        "X-Accel-Buffering": "no",
    }
    if isinstance(request, ASGIRequest):
        return StreamingHttpResponse(stream(key, watcher, poll_seconds), headers=headers)
    # WSGI cannot hold a stream open, so the browser's reconnecting becomes a poll.
    return HttpResponse(RECONNECT + as_events(watcher().read()), headers=headers)


@require_POST
def cancel(request: HttpRequest, job_id: int) -> HttpResponse:
    queue.cancel(job_for(request, job_id, Role.ANALYST))
    return HttpResponse(status=204, headers={"HX-Refresh": "true"})
