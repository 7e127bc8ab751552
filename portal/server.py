"""Runs the web server, with the embedded worker beside it where there is no Redis."""

import gc
import signal
import socket
from contextlib import nullcontext

import uvicorn
from django.conf import settings
from django.urls import get_resolver

from accounts import first_account
from jobs.connections import WORKER_CONNECTIONS, release_connection
from jobs.embedded import embedded_worker
from jobs.kinds import warm_up
from jobs.streams import READERS, end_streams
from portal import database
from portal.asgi import application
from portal.handler import REQUESTS_AT_ONCE
from portal.listings.upkeep import upkeep

WEB_CONNECTIONS = REQUESTS_AT_ONCE + READERS + 1  # the last is for the upkeep


class _Server(uvicorn.Server):
    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        # uvicorn stops in good order on the other signals, but not when its terminal is closed.
        if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
            signal.signal(signal.SIGHUP, self.handle_exit)
        await super().startup(sockets)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        end_streams()  # an open one never ends by itself
        await super().shutdown(sockets)


def serve(listener: socket.socket) -> None:
    config = uvicorn.Config(
        application,
        lifespan="off",
        log_config=None,
        server_header=False,
        timeout_graceful_shutdown=2,
    )
    get_resolver().check()  # imports every view, which the first visitor would otherwise wait for
    warm_up()  # even with separate workers: the interviews simulate their previews here
    worker = nullcontext() if settings.REDIS_URL else embedded_worker()
    connections = WEB_CONNECTIONS + (0 if settings.REDIS_URL else WORKER_CONNECTIONS)
    with database.pooled(connections), worker, upkeep():
        # What is loaded by now stays, and each full collection would pause a request to scan it.
        gc.collect()
        gc.freeze()
        print(_greeting(listener), flush=True)
        release_connection()
        _Server(config).run([listener])


def _greeting(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    address = settings.PUBLIC_URL or f"http://{f'[{host}]' if ':' in host else host}:{port}"
    lines = [f"Data folder: {settings.DATA_DIR}"]
    if first_account.is_needed():
        lines.append(f"Create the first account: {address}{first_account.path()}")
    lines.append(f"Wearwise is ready at {address}/ (Ctrl-C stops it)")
    return "\n".join(lines)
