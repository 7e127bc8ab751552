"""The one Celery task, and what a Celery worker does as it starts and stops."""

import logging
from contextlib import ExitStack
from typing import Any

from celery import shared_task, signals

from jobs.broker import ECHO_TASK, WORK_TASK, call, queue_name
from jobs.kinds import warm_up
from jobs.outages import detail_of, outage_behind
from jobs.presence import hearing, present
from jobs.working import Shift

logger = logging.getLogger(__name__)

_while_running = ExitStack()


@shared_task(name=WORK_TASK)
def work(worker: str) -> None:
    """Work for a slice of time, then queue the next, so that a worker can stop in between."""
    try:
        if Shift(worker).work_a_slice():
            call([worker])
    except Exception as error:
        if not (outage := outage_behind(error)):
            raise
        logger.error("Work must wait. %s (%s)", outage.cause, detail_of(error))


@shared_task(name=ECHO_TASK)
def echo(worker: str) -> None:
    """Does nothing. A worker sends it to itself, to learn whether messages still reach it."""


@signals.task_received.connect
def note_message(**_: Any) -> None:
    hearing.confirm()  # on receipt, since every slot may be busy for a long time


@signals.worker_init.connect
def prepare(sender: Any, **_: Any) -> None:
    sender.app.amqp.queues.select([queue_name(sender.hostname)])  # and no other
    warm_up(plans_only=True)


@signals.worker_ready.connect
def arrive(sender: Any, **_: Any) -> None:
    _while_running.enter_context(present(sender.hostname, sender.controller.concurrency))


@signals.worker_shutdown.connect
def leave(**_: Any) -> None:
    _while_running.close()
