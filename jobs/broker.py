"""Messages only wake workers. They name no job, so one may be lost or come twice."""

import logging
from typing import Any

from celery import current_app
from django.db.models import Count

from jobs.connections import release_connection
from jobs.models import Piece, Worker

logger = logging.getLogger(__name__)

WORK_TASK = "jobs.work"
ECHO_TASK = "jobs.echo"


def queue_name(worker: str) -> str:
    """Each worker has its own queue, so that a busy one cannot prefetch an idle one's call."""
    return f"jobs.{worker}"


def impatient_connection() -> Any:
    """A connection that gives up at once, since a person may be waiting for a page."""
    options = {"max_retries": 0, "socket_connect_timeout": 1, "socket_timeout": 1}
    return current_app.connection_for_write(transport_options=options)


def wake_workers(only: str | None = None) -> None:
    """Send a task to each idle slot of every live worker, or of one, if there is work to do."""
    if not Piece.objects.free().exists():
        return
    workers = Worker.objects.live().filter(name=only) if only else Worker.objects.live()
    busy = dict(Piece.objects.held().values_list("worker").annotate(Count("lease", distinct=True)))
    call(
        [worker.name for worker in workers for _ in range(worker.slots - busy.get(worker.name, 0))]
    )


def call(workers: list[str], task: str = WORK_TASK) -> None:
    """Send one task for each name. If that fails, the workers' heartbeats make up for it."""
    if not workers:
        return
    release_connection()
    try:
        with impatient_connection() as connection:
            for worker in workers:
                current_app.send_task(
                    task,
                    args=[worker],
                    queue=queue_name(worker),
                    connection=connection,
                    retry=False,
                    ignore_result=True,
                )
    except Exception as error:  # each transport has its own
        logger.warning("The broker cannot be reached, so work must wait: %s", error)
