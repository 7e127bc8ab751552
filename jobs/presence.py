"""A worker's sign of life, which is also all the recovery that there is.

At each beat the worker looks for free pieces and calls itself to them. That makes up for a lost
message, an emptied broker and a dead colleague alike.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.db import connection
from django.db.models.functions import Now

from jobs.broker import wake_workers
from jobs.heartbeat import Heartbeat
from jobs.models import Worker

FORGOTTEN_AFTER = timedelta(days=1)


@contextmanager
def present(name: str, slots: int) -> Iterator[None]:
    """Be known as a live worker, and keep looking for work."""

    def beat() -> None:
        if not Worker.objects.filter(name=name).update(slots=slots, seen_at=Now()):
            Worker.objects.create(name=name, slots=slots, seen_at=Now())
        wake_workers(only=name)

    with Heartbeat(beat) as heartbeat:
        heartbeat.beat_now()
        yield
    Worker.objects.filter(name=name).delete()
    Worker.objects.filter(seen_at__lt=Now() - FORGOTTEN_AFTER).delete()
    connection.close()
