"""The one Celery task, and what a Celery worker does as it starts and stops."""

from contextlib import ExitStack
from typing import Any

from celery import shared_task, signals

from jobs.broker import WORK_TASK, call, queue_name
from jobs.kinds import warm_up
from jobs.presence import present
from jobs.working import Shift

_while_running = ExitStack()


@shared_task(name=WORK_TASK)
def work(worker: str) -> None:
    """Work for a slice of time, then queue the next, so that a worker can stop in between."""
    if Shift(worker).work_a_slice():
        call([worker])


@signals.worker_init.connect
def prepare(sender: Any, **_: Any) -> None:
    sender.app.amqp.queues.select_add(queue_name(sender.hostname))
    warm_up(plans_only=True)


@signals.worker_ready.connect
def arrive(sender: Any, **_: Any) -> None:
    _while_running.enter_context(present(sender.hostname, sender.controller.concurrency))


@signals.worker_shutdown.connect
def leave(**_: Any) -> None:
    _while_running.close()
