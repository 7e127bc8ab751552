"""The progress component's two endpoints."""

from django.core.handlers.asgi import ASGIRequest
from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_GET, require_POST

from accounts.access import project_for
from accounts.models import Role
from jobs import queue
from jobs.models import Job
from jobs.streams import RECONNECT, as_events, stream
from jobs.watching import Watcher


def job_for(request: HttpRequest, job_id: int, *roles: str) -> Job:
    job = get_object_or_404(Job.objects.only("project"), pk=job_id)
    project_for(request, job.project_id, *roles)
    return job


@require_GET
def events(request: HttpRequest, job_id: int) -> HttpResponseBase:
    job = job_for(request, job_id)
    headers = {
        "Content-Type": "text/event-stream",
        "Cache-Control": "no-store",
        "X-Accel-Buffering": "no",
    }
    if isinstance(request, ASGIRequest):
        return StreamingHttpResponse(stream(job.pk), headers=headers)
    # WSGI cannot hold a stream open, so the browser's reconnecting becomes a poll.
    return HttpResponse(RECONNECT + as_events(Watcher(job.pk).read()), headers=headers)


@require_POST
def cancel(request: HttpRequest, job_id: int) -> HttpResponse:
    queue.cancel(job_for(request, job_id, Role.ANALYST))
    return HttpResponse(status=204, headers={"HX-Refresh": "true"})
