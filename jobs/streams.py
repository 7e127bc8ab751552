"""Server-sent events. In a process, all streams of one subject share one poll of the database."""

import asyncio
import contextvars
import logging
import time
from collections.abc import AsyncIterator, Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from typing import Protocol

from django.db import connections

from jobs.outages import Outage, detail_of, outage_behind
from jobs.watching import Snapshot

logger = logging.getLogger(__name__)

POLL_SECONDS = 0.1
KEEP_ALIVE_SECONDS = 15
# The browser then connects again, and so its access is checked again.
STREAM_SECONDS = 60
RECONNECT = "retry: 1000\n\n"

# These threads hold the only database connections, however many streams are open.
READERS = 2
_readers = ThreadPoolExecutor(READERS, thread_name_prefix="job-stream")
_feeds: dict[Hashable, "Feed"] = {}


class Watching(Protocol):
    """Reads a subject's state, such as a job's. The event "end" is the last."""

    def read(self) -> Snapshot: ...
    def during(self, outage: Outage) -> Snapshot: ...


class Feed:
    """Polls one subject for as long as anyone listens."""

    def __init__(self, watcher: Watching, poll_seconds: float) -> None:
        self.poll_seconds = poll_seconds
        self.snapshot: Snapshot = {}
        self.is_closed = False
        self.listeners: set[asyncio.Event] = set()
        # An empty context, since the feed outlives the request that began it.
        self.task = asyncio.create_task(self._poll(watcher), context=contextvars.Context())

    def tell_listeners(self) -> None:
        for listener in self.listeners:
            listener.set()

    async def _poll(self, watcher: Watching) -> None:
        loop = asyncio.get_running_loop()
        while "end" not in self.snapshot:
            started = time.monotonic()
            snapshot = await loop.run_in_executor(_readers, _read, watcher)
            if snapshot and snapshot != self.snapshot:
                self.snapshot = snapshot
                self.tell_listeners()
            # A busy server, or a costly preview, is given more room.
            await asyncio.sleep(min(1.0, max(self.poll_seconds, 2 * (time.monotonic() - started))))


def _read(watcher: Watching) -> Snapshot | None:
    try:
        return watcher.read()
    except Exception as error:  # usually the database, which may be back by the next poll
        logger.warning("A page's updates cannot be read: %s", detail_of(error))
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


async def stream(
    key: Hashable, watcher: Callable[[], Watching], poll_seconds: float = POLL_SECONDS
) -> AsyncIterator[str]:
    """The state of the subject that `key` names, then each change, until it ends."""
    feed = _feeds[key] = _feeds.get(key) or Feed(watcher(), poll_seconds)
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
            del _feeds[key]
