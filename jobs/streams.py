"""Server-sent events. All the streams of one job in a process share one poll of the database."""

import asyncio
import contextvars
import logging
import time
from collections.abc import AsyncIterator
from concurrent.futures import ThreadPoolExecutor

from django.db import connections

from jobs.outages import detail_of, outage_behind
from jobs.watching import Snapshot, Watcher

logger = logging.getLogger(__name__)

POLL_SECONDS = 0.1
KEEP_ALIVE_SECONDS = 15
# The browser then connects again, and so its access is checked again.
STREAM_SECONDS = 60
RECONNECT = "retry: 1000\n\n"

# These threads hold the only database connections, however many streams are open.
READERS = 2
_readers = ThreadPoolExecutor(READERS, thread_name_prefix="job-stream")
_feeds: dict[int, "Feed"] = {}


class Feed:
    """Polls one job for as long as anyone listens."""

    def __init__(self, job_id: int) -> None:
        self.snapshot: Snapshot = {}
        self.is_closed = False
        self.listeners: set[asyncio.Event] = set()
        # An empty context, since the feed outlives the request that began it.
        self.task = asyncio.create_task(self._poll(Watcher(job_id)), context=contextvars.Context())

    def tell_listeners(self) -> None:
        for listener in self.listeners:
            listener.set()

    async def _poll(self, watcher: Watcher) -> None:
        loop = asyncio.get_running_loop()
        while "end" not in self.snapshot:
            started = time.monotonic()
            snapshot = await loop.run_in_executor(_readers, _read, watcher)
            if snapshot and snapshot != self.snapshot:
                self.snapshot = snapshot
                self.tell_listeners()
            # A busy server, or a costly preview, is given more room.
            await asyncio.sleep(min(1.0, max(POLL_SECONDS, 2 * (time.monotonic() - started))))


def _read(watcher: Watcher) -> Snapshot | None:
    try:
        return watcher.read()
    except Exception as error:  # usually the database, which may be back by the next poll
        logger.warning("A job's progress cannot be read: %s", detail_of(error))
        connections.close_all()
        outage = outage_behind(error)
        return watcher.during(outage) if outage else None


def as_events(snapshot: Snapshot) -> str:
    return "".join(f"event: {name}\ndata: {data}\n\n" for name, data in snapshot.items())


def end_streams() -> None:
    """For a server that is stopping, and would otherwise wait for them. Call it on its loop."""
    for feed in _feeds.values():
        feed.task.cancel()
        feed.is_closed = True
        feed.tell_listeners()


async def stream(job_id: int) -> AsyncIterator[str]:
    """The job's state now, then each change, until it ends."""
    feed = _feeds[job_id] = _feeds.get(job_id) or Feed(job_id)
    changed = asyncio.Event()
    feed.listeners.add(changed)
    until = time.monotonic() + STREAM_SECONDS
    sent: Snapshot = {}
    try:
        yield RECONNECT
        while "end" not in sent and not feed.is_closed and time.monotonic() < until:
            if sent == feed.snapshot:
                changed.clear()
                try:
                    await asyncio.wait_for(changed.wait(), KEEP_ALIVE_SECONDS)
                except TimeoutError:
                    yield ": still here\n\n"
            news = {name: data for name, data in feed.snapshot.items() if sent.get(name) != data}
            sent = feed.snapshot
            if news:
                yield as_events(news)
    finally:
        feed.listeners.discard(changed)
        if not feed.listeners:
            feed.task.cancel()
            del _feeds[job_id]
