"""Serves the static files, compressed for the browsers that accept it.

ServeStatic sends only what was compressed beforehand. Wearwise has no build step and its
installation may be read-only, so each file is compressed at its first request and kept in memory.
"""

import asyncio
import gzip
import re
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles import finders
from servestatic import ServeStaticASGI

# Fonts and pictures are compressed already.
TEXT_FILES = (".css", ".js", ".json", ".svg")
_ACCEPTS_GZIP = re.compile(rb"\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))", re.IGNORECASE)


class StaticFiles:
    """An ASGI application that passes every other request to `application`."""

    def __init__(self, application: Any) -> None:
        # Browsers revalidate each file, so an upgrade never meets a stale script.
        self._plain = ServeStaticASGI(
            application, autorefresh=settings.DEBUG, max_age=0, allow_all_origins=False
        )
        self._texts: dict[str, Path] = {}
        found = [each for finder in finders.get_finders() for each in finder.list([])]
        for root in {storage.path("") for _, storage in found}:
            self._plain.add_files(root, settings.STATIC_URL)
        for name, storage in found:
            if name.endswith(TEXT_FILES) and not settings.DEBUG:
                url = f"{settings.STATIC_URL}{Path(name).as_posix()}"
                self._texts[url] = Path(storage.path(name))

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        path = self._texts.get(scope.get("path", ""))
        if path is None:
            await self._plain(scope, receive, send)
            return
        asked = dict(scope["headers"])
        compress = (
            scope["method"] == "GET"
            and b"range" not in asked
            and _ACCEPTS_GZIP.search(asked.get(b"accept-encoding", b""))
        )
        body = b""

        async def relay(message: Any) -> None:
            nonlocal body
            if message["type"] == "http.response.start":
                headers = dict(message["headers"]) | {b"vary": b"Accept-Encoding"}
                if compress and message["status"] == 200:
                    body = await asyncio.to_thread(_compressed, path)
                    headers |= {b"content-encoding": b"gzip", b"content-length": b"%d" % len(body)}
                    headers.pop(b"accept-ranges", None)
                message = message | {"headers": list(headers.items())}
            elif compress:
                message = message | {"body": body}
            await send(message)

        # Asked for the headers alone, ServeStatic still decides whether the browser's copy will do.
        await self._plain(scope | {"method": "HEAD"} if compress else scope, receive, relay)


@cache
def _compressed(path: Path) -> bytes:
    return gzip.compress(path.read_bytes(), compresslevel=6, mtime=0)
