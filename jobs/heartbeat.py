"""A thread that does something to the database several times within each lease."""

import logging
import threading
from collections.abc import Callable
from typing import Self

from django.db import connection

from jobs.models import heartbeat_seconds
from jobs.outages import detail_of, outage_behind

logger = logging.getLogger(__name__)


class Heartbeat:
    def __init__(self, beat: Callable[[], None]) -> None:
        self._beat = beat
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="job-heartbeat", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._thread.join()

    def beat_now(self) -> None:
        try:
            self._beat()
        except Exception as error:  # the database may be back by the next beat
            outage = outage_behind(error)
            cause = f"{outage.cause} " if outage else ""
            logger.warning("A heartbeat failed. %s(%s)", cause, detail_of(error))
        finally:
            connection.close()

    def _run(self) -> None:
        while not self._stopping.wait(heartbeat_seconds()):
            self.beat_now()
