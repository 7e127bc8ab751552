"""Start a Celery worker that takes its share of runs and analyses. It needs REDIS_URL."""

import argparse
import os
import socket

from jobs.connections import WORKER_CONNECTIONS
from portal import database
from portal.bootstrap import set_up_django
from wearwise.cores import usable_cores
from wearwise.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--concurrency",
        type=int,
        default=max(2, usable_cores()),
        metavar="N",
        help="how many tasks to run at once (default: one a usable core, and at least 2)",
    )
    parser.add_argument(
        "--check", action="store_true", help="only tell whether a worker is alive on this host"
    )


def run(args: argparse.Namespace) -> int:
    if not os.environ.get("REDIS_URL"):
        raise InputError(
            "A separate worker needs REDIS_URL. Without it, `wearwise serve` has its own worker."
        )
    if args.concurrency < 1:
        raise InputError(f"The concurrency must be at least 1, not {args.concurrency}.")
    set_up_django()
    database.require_migrated()

    from jobs.models import Worker
    from portal.celery import app

    host = socket.gethostname()
    if args.check:
        alive = Worker.objects.live().filter(name__endswith=f"@{host}").count()
        print(f"Workers alive on {host}: {alive}")
        return 0 if alive else 1
    worker = app.Worker(
        hostname=f"worker-{os.getpid()}@{host}",
        pool_cls="threads",  # the kernel releases the GIL, and threads share one compiled copy
        concurrency=args.concurrency,
        quiet=True,
        without_gossip=True,
        without_heartbeat=True,
        without_mingle=True,
    )
    with database.pooled(WORKER_CONNECTIONS):
        worker.start()
    return int(worker.exitcode or 0)
