"""Start the web application and, unless REDIS_URL is set, a worker inside it."""

import argparse
import errno
import os
import socket
from contextlib import ExitStack, suppress

from django.core.management import call_command

from portal import database, datafolder
from portal.bootstrap import set_up_django
from wearwise.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=int, default=8000, help="0 takes any free one (default 8000)"
    )
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="the address to listen on (default 127.0.0.1: this computer alone)",
    )


def run(args: argparse.Namespace) -> None:
    with suppress(KeyboardInterrupt), ExitStack() as stack:
        if not (os.environ.get("REDIS_URL") and os.environ.get("DATABASE_URL")):
            stack.enter_context(datafolder.locked())
        listener = stack.enter_context(_listen(args.host, args.port))
        print(
            "Starting Wearwise. The first start compiles the simulation, and takes longer.",
            flush=True,
        )
        set_up_django()
        database.require_usable()
        stack.enter_context(database.checkpointed())
        database.migrate()
        call_command("clearsessions")

        from portal.server import serve

        serve(listener)


def _listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError(f"The port must be between 0 and 65535, not {port}.")
    if host not in ("127.0.0.1", "localhost", "::1") and not os.environ.get("WEARWISE_URL"):
        raise InputError(
            f"To listen on {host}, set WEARWISE_URL to the address that people will type, "
            "such as https://wearwise.example.com."
        )
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is in use by another program. Choose another, with "
                f"`--port {port + 1}` or `make run PORT={port + 1}`."
            ) from error
        raise InputError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from error
    # Connections inherit this. Without it each response waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
