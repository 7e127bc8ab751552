"""A finished run without a worker, for tests."""

import time
from collections.abc import Sequence

from accounts.models import User
from elicitation.studies.models import StoredStudy
from jobs.models import Job
from jobs.testing import finish
from simulation.runs.models import Run
from simulation.runs.starting import Depth, start_run

PATIENCE_SECONDS = 120


def finished_run(
    stored: StoredStudy,
    user: User | None = None,
    intervals: Sequence[float] | None = (2000, 3500, 5000),
    trials: int = 200,
    advice: Depth | None = "quick",
) -> Run:
    run = start_run(stored, user, intervals=intervals, trials=trials, reuse=False, advice=advice)
    await_finish(run.job)
    return run


def await_finish(job: Job) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while finish(job).is_active and time.monotonic() < deadline:
        time.sleep(0.05)  # beside a running server, its worker may hold the remaining pieces
    if not job.is_done:
        raise RuntimeError(f"The run failed: {job.error}")
