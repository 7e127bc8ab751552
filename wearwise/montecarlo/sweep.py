"""One pass over a list of intervals, as a round of pieces."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from wearwise.montecarlo.model import Model
from wearwise.montecarlo.results import Point
from wearwise.montecarlo.tally import BLOCK, Tally, points_of, tally
from wearwise.plans import Plan, Round

# Enough pieces for a chart to sharpen and for cores to share, none much over half a second.
_FEWEST_PIECES = 10
_EVENTS_PER_PIECE = 20_000_000


def sweep(
    model: Model,
    intervals: Sequence[float],
    seed: int,
    histories: range,
    *,
    label: str,
    share: float,
    preview: Callable[[list[Point], int], Any] | None = None,
) -> Plan[list[Point]]:
    """The plan that simulates these histories at each interval, in the clock's unit.

    `preview` is given provisional points, and the number of histories behind them.
    """
    blocks = math.ceil(len(histories) / BLOCK)
    affordable = int(_EVENTS_PER_PIECE / (model.effort(intervals) * BLOCK))
    size = BLOCK * max(1, min(blocks // _FEWEST_PIECES, affordable))
    pieces = [
        partial(tally, model, intervals, seed, histories[start : start + size])
        for start in range(0, len(histories), size)
    ]

    def provisional(tallies: list[Tally]) -> Any:
        done = sum(each[0] for each in tallies)
        return preview and preview(points_of(model, intervals, tallies), done)

    tallies = yield Round(label, pieces, share, provisional if preview else None)
    return points_of(model, intervals, tallies)
