"""Sums over histories that come out the same however the work is divided.

Floating-point addition depends on its order. So histories are summed in fixed blocks, and the
blocks' sums are added as whole numbers, which is exact in any order and any grouping.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from wearwise.arrays import Floats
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
"""Of one interval: the number of histories, then the kernel's moments in fixed point."""


def tallies(
    model: Model,
    intervals: Sequence[float],
    seed: int,
    histories: range,
    each: Floats | None = None,
) -> list[Tally]:
    """Simulate `histories`, which must begin at a multiple of `BLOCK`, at each interval.

    `each` is as for `Model.moments`.
    """
    blocks = []
    for start in range(0, len(histories), BLOCK):
        block = histories[start : start + BLOCK]
        own = None if each is None else each[start : start + BLOCK]
        moments = np.hstack(list(model.moments(intervals, seed, block, own))) * _FIXED_POINT
        blocks.append([[len(block), *map(int, row)] for row in moments.tolist()])
    return [added(parts) for parts in zip(*blocks, strict=True)]


def means_of(own: Sequence[Tally]) -> Floats:
    """(2, tallies, totals) The means of the histories' totals, and of their squares."""
    table = np.array(own, dtype=float)
    return np.array(np.hsplit(table[:, 1:] / (_FIXED_POINT * table[:, :1]), 2))


def points_of(
    model: Model, by_interval: Mapping[float, Tally], luck: Floats | float = 0
) -> list[Point]:
    """The points, with `luck` (intervals, totals) taken off their means."""
    means, squares = means_of(list(by_interval.values()))
    histories = np.array([[own[0]] for own in by_interval.values()])
    trials = histories.max()
    variances = squares - means**2
    variances[variances < _ROUNDING * squares] = 0
    errors = np.sqrt(variances / np.maximum(histories - 1, 1))
    means -= luck
    for table in means, errors:
        table[:, DOWNTIME] /= model.study.mission
        table[:, DOWNTIMES:] /= model.study.mission
    causes = (*CAUSES, HIDDEN_CAUSE) if model.study.hidden_failures else CAUSES
    return [
        Point.model_validate(
            {"interval": None if interval == RUN_TO_FAILURE else interval}
            | {"trials": None if own[0] == trials else own[0]}
            | _named(mean, causes, "")
            | _named(error, causes, "_se")
        )
        for (interval, own), mean, error in zip(
            by_interval.items(), means.tolist(), errors.tolist(), strict=True
        )
    ]


def added(parts: Sequence[Tally]) -> Tally:
    return parts[0] if len(parts) == 1 else list(map(sum, zip(*parts, strict=True)))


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
