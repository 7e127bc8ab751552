"""Run jobs without a worker, for tests."""

from jobs.models import Job
from jobs.working import Shift


def finish(job: Job) -> Job:
    """Work on `job` in this thread until it ends, as a worker would, and refresh it."""
    shift = Shift("inline", job.pk)
    while shift.work_once():
        pass
    job.refresh_from_db()
    return job
