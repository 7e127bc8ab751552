"""Progress from within a piece, for work that cannot be cut into short ones."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from jobs.connections import release_connection
from jobs.models import Job
from jobs.replay import JobEnded

_job_id: ContextVar[int] = ContextVar("job_id")


@contextmanager
def reporting_for(job_id: int) -> Iterator[None]:
    token = _job_id.set(job_id)
    try:
        yield
    finally:
        _job_id.reset(token)


def report_progress(label: str, share: float) -> None:
    """Show how far the piece's job has come, and stop the piece if that job has ended."""
    active = Job.objects.filter(pk=_job_id.get(), status__in=Job.ACTIVE)
    is_active = active.update(label=label, progress=share)
    release_connection()
    if not is_active:
        raise JobEnded
