"""A real Celery worker in a thread of the web server, for an installation without Redis."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from celery import current_app

from jobs.broker import call
from jobs.connections import release_connection
from jobs.models import Piece
from jobs.presence import present
from wearwise.cores import usable_cores

NAME = "embedded@localhost"
START_SECONDS = 30


@contextmanager
def embedded_worker() -> Iterator[None]:
    """Work on jobs until the block is left. The caller holds the lock on the data folder."""
    # Whatever is still leased in this name was held by a server that has since died.
    Piece.objects.filter(worker=NAME).update(renewed_at=None)
    release_connection()
    ready = threading.Event()
    worker = current_app.WorkController(
        hostname=NAME,
        pool_cls="threads",
        # Two at least, so that one long piece cannot hold up every other job.
        concurrency=max(2, usable_cores()),
        ready_callback=lambda _: ready.set(),
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
    )
    thread = threading.Thread(target=worker.start, name="celery", daemon=True)
    thread.start()
    if not ready.wait(START_SECONDS):
        raise RuntimeError("The embedded Celery worker did not start; the log says why.")
    try:
        with present(NAME, worker.concurrency):
            yield
    finally:
        worker.stop()
        call([NAME])  # ends the consumer's wait for a message
        thread.join()
