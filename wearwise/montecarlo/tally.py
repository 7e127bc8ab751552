"""Sums over histories that come out the same however the work is divided.

Floating-point addition depends on its order. So histories are summed in fixed blocks, and the
blocks' sums are added as whole numbers, which is exact in any order and any grouping.
"""

from collections.abc import Sequence

import numpy as np

from wearwise.montecarlo.component import (
    CORRECTIVE,
    COST,
    COUNTS,
    DOWNTIME,
    DOWNTIMES,
    INSPECTION,
    PREVENTIVE,
    REPAIR,
    STATE_TIMES,
)
from wearwise.montecarlo.model import RUN_TO_FAILURE, Model
from wearwise.montecarlo.results import HIDDEN_CAUSE, Point
from wearwise.study.schema import CAUSES

BLOCK = 250
_FIXED_POINT = 2.0**96
# A variance this small beside the mean square is the rounding of the blocks' sums.
_ROUNDING = 1e-13

Tally = list[int]
"""The number of histories, then the kernel's moments in fixed point."""


def tally(model: Model, intervals: Sequence[float], seed: int, histories: range) -> Tally:
    """Simulate `histories`, which must begin at a multiple of `BLOCK`."""
    total: Tally = []
    for start in range(0, len(histories), BLOCK):
        block = histories[start : start + BLOCK]
        moments = model.moments(intervals, seed, block) * _FIXED_POINT
        counted = [len(block), *map(int, moments.ravel().tolist())]
        total = _added([total, counted]) if total else counted
    return total


def points_of(model: Model, intervals: Sequence[float], tallies: Sequence[Tally]) -> list[Point]:
    histories, *moments = _added(tallies)
    scaled = np.array(moments, dtype=float) / (_FIXED_POINT * histories)
    means, squares = scaled.reshape(2, len(intervals), -1)
    variances = squares - means**2
    variances[variances < _ROUNDING * squares] = 0
    errors = np.sqrt(variances / max(histories - 1, 1))
    for table in means, errors:
        table[:, DOWNTIME] /= model.study.mission
        table[:, DOWNTIMES:] /= model.study.mission
    causes = (*CAUSES, HIDDEN_CAUSE) if model.study.hidden_failures else CAUSES
    return [
        Point.model_validate(
            {"interval": None if interval == RUN_TO_FAILURE else interval}
            | _named(mean, causes, "")
            | _named(error, causes, "_se")
        )
        for interval, mean, error in zip(intervals, means.tolist(), errors.tolist(), strict=True)
    ]


def _added(tallies: Sequence[Tally]) -> Tally:
    return list(map(sum, zip(*tallies, strict=True)))


def _named(totals: list[float], causes: Sequence[str], suffix: str) -> dict[str, object]:
    named = {
        "unavailability": totals[DOWNTIME],
        "cost": totals[COST],
        "inspections": totals[COUNTS + INSPECTION],
        "repairs": totals[COUNTS + REPAIR],
        "replacements": totals[COUNTS + PREVENTIVE],
        "failures": totals[COUNTS + CORRECTIVE],
        "downtime": dict(zip(causes, totals[DOWNTIMES:], strict=False)),
        "time_in_state": totals[STATE_TIMES:],
    }
    return {name + suffix: value for name, value in named.items()}
