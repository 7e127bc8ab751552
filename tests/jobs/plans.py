"""Small plans with known answers."""

from functools import partial

from jobs.kinds import register
from wearwise.errors import InputError
from wearwise.plans import Round


def squares(request):
    """Three rounds: the second is empty, and the third is made from the first."""
    pieces = [partial(pow, number, 2) for number in range(request["count"])]
    values = yield Round("Squaring", pieces, 0.75, preview=lambda some: {"seen": len(some)})
    yield Round("Nothing to do", [], 0)
    total, _ = yield Round("Summing", [partial(sum, values), lambda: None], 0.25)
    return {"values": values, "total": total}


def squares_total(count):
    return (count - 1) * count * (2 * count - 1) // 6


def faulty(fault):
    def piece():
        if fault == "input":
            raise InputError("The tree has a loop at gate <G1>.")
        return {1, 2} if fault == "not JSON" else 1 / 0

    yield Round("Going wrong", [piece])


register("squares", squares, render_preview=lambda job: f"<p>\n{job.preview['seen']} seen</p>")
register("faulty", faulty)
