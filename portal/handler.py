"""Django's ASGI handler, with limits on a request's size and on how many are served at once."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from typing import Any

from asgiref.sync import sync_to_async
from django.conf import settings
from django.core.handlers.asgi import ASGIHandler
from django.db import close_old_connections
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.template.loader import render_to_string

from jobs.outages import DISK_FULL, outage_behind
from portal.error_pages import outage_page

logger = logging.getLogger(__name__)

# Each request holds a thread and a database connection.
REQUESTS_AT_ONCE = 12

Receive = Callable[[], Awaitable[Any]]


class Handler(ASGIHandler):
    def __init__(self) -> None:
        # The views are synchronous. Run with their middleware in one thread, a request changes
        # threads once, and not twice for each middleware.
        self.load_middleware(is_async=False)
        self._turns = asyncio.Semaphore(REQUESTS_AT_ONCE)

    async def handle(self, scope: Any, receive: Receive, send: Any) -> None:
        # Django stores the whole body before any view, or the login check, can refuse it.
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        if int(dict(scope["headers"]).get(b"content-length", 0)) > limit:
            page = render_to_string("413.html", {"limit": limit})
            await self.send_response(HttpResponse(page, status=413), send)
            return
        try:
            await super().handle(scope, _cut_off_at(limit, receive), send)
        except OSError as error:  # a large body is stored in a temporary file
            if outage_behind(error) is not DISK_FULL:
                raise
            logger.error("The disk for temporary files is full, so an upload was refused.")
            await self.send_response(outage_page(DISK_FULL), send)

    async def get_response_async(self, request: HttpRequest) -> HttpResponseBase:
        async with self._turns:
            responding = asyncio.ensure_future(sync_to_async(self._respond)(request))
            try:
                return await asyncio.shield(responding)
            except asyncio.CancelledError:
                # The client has gone, but a thread cannot be stopped: it keeps its turn to the end.
                await asyncio.wait([responding])
                raise

    def _respond(self, request: HttpRequest) -> HttpResponseBase:
        try:
            return _with_room(self.get_response, request)
        finally:
            close_old_connections()  # now, since a stream's response may stay open for hours


def _with_room(
    respond: Callable[[HttpRequest], HttpResponseBase], request: HttpRequest
) -> HttpResponseBase:
    """CPython keeps frames in blocks of 16 kB, and maps and unmaps one at each call that crosses
    an edge. A deep template can do that thousands of times. This function's oversized frame makes
    CPython take one large block, in whose spare half the whole request then fits.
    """
    return respond(request)


_with_room.__code__ = _with_room.__code__.replace(co_stacksize=1 << 15)


def _cut_off_at(limit: int, receive: Receive) -> Receive:
    """Drop a request whose body, of undeclared length, grows beyond the limit."""
    received = 0

    async def counting() -> Any:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        return message if received <= limit else {"type": "http.disconnect"}

    return counting
