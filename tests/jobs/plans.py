"""Small plans with known answers, for jobs in this process and in real workers."""

import os
import signal
import time
from functools import partial
from pathlib import Path

from jobs.kinds import register
from wearwise.errors import InputError
from wearwise.plans import Round


def square(number, pause=0, gate=None):
    if gate and number >= gate["from"]:
        Path(gate["file"]).with_suffix(f".{os.getpid()}").touch()
        while not Path(gate["file"]).exists():
            time.sleep(0.02)
    time.sleep(pause)
    return {"square": number**2, "process": os.getpid()}


def squares(request):
    """Two rounds, the second made from the first. Pieces wait at `gate` until its file exists."""
    pieces = [
        partial(square, number, request.get("pause", 0), request.get("gate"))
        for number in range(request["count"])
    ]
    first = yield Round("Squaring", pieces, 0.75, preview=lambda some: {"seen": len(some)})
    values = [result["square"] for result in first]
    yield Round("Nothing to do", [], 0)
    total, _ = yield Round("Summing", [partial(sum, values), lambda: None], 0.25)
    return {"values": values, "total": total, "processes": sorted({r["process"] for r in first})}


def squares_total(count):
    return (count - 1) * count * (2 * count - 1) // 6


def faulty(fault):
    def piece():
        if fault == "input":
            raise InputError("The tree has a loop at gate <G1>.")
        if fault == "deadly":
            os.kill(os.getpid(), signal.SIGKILL)
        return {1, 2} if fault == "not JSON" else 1 / 0

    yield Round("Going wrong", [piece])


register("squares", squares, render_preview=lambda job: f"<p>\n{job.preview['seen']} seen</p>")
register("faulty", faulty)
