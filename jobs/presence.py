"""A worker's sign of life, which is also all the recovery that there is.

At each beat the worker looks for free pieces and calls itself to them. That makes up for a lost
message, an emptied broker and a dead colleague alike. A worker that Redis's messages no longer
reach gives no sign of life, since it could not be called to work.
"""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.db.models.functions import Now

from jobs.broker import ECHO_TASK, call, wake_workers
from jobs.heartbeat import Heartbeat
from jobs.models import Worker, lease_seconds

logger = logging.getLogger(__name__)

FORGOTTEN_AFTER = timedelta(days=1)


class Hearing:
    """Whether a message has reached this process's worker within the last lease."""

    def __init__(self) -> None:
        self.confirm()

    def confirm(self) -> None:
        self._confirmed_at = time.monotonic()

    @property
    def is_lost(self) -> bool:
        return time.monotonic() - self._confirmed_at > lease_seconds()


hearing = Hearing()


@contextmanager
def present(name: str, slots: int) -> Iterator[None]:
    """Be known as a live worker, and keep looking for work."""

    def beat() -> None:
        if settings.REDIS_URL:
            call([name], ECHO_TASK)
            if hearing.is_lost:
                logger.warning("No message from Redis reaches this worker, so it takes no work.")
                return
        if not Worker.objects.filter(name=name).update(slots=slots, seen_at=Now()):
            Worker.objects.create(name=name, slots=slots, seen_at=Now())
        wake_workers(only=name)

    hearing.confirm()
    with Heartbeat(beat) as heartbeat:
        heartbeat.beat_now()
        yield
    with suppress(DatabaseError):  # the row then grows old by itself
        Worker.objects.filter(name=name).delete()
        Worker.objects.filter(seen_at__lt=Now() - FORGOTTEN_AFTER).delete()
    connection.close()
