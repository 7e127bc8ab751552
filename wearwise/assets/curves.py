"""How the burden of one mode's part depends on that mode's interval, with the stops left out."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from wearwise.arrays import Floats
from wearwise.assets.aims import burden_of, objective_of, penalty, use_of_limits
from wearwise.assets.packages import Intervals
from wearwise.assets.trials import AssetTrials, Sample
from wearwise.assets.walk.machine import INSPECTIONS, REPAIRS, REPLACEMENTS
from wearwise.montecarlo.limits import MOST_SEARCHED_INSPECTIONS

_STEP = 1.25
_SHORTEST_LIVES = 1 / 3000
_SCAN_BATCHES, _SCAN_STEPS = 8, 3
_CLEARLY_WORSE = 1.25
# A limit is aimed at with this much to spare, since the curve's figures are rough.
_WITHIN_LIMIT = 0.96


@dataclass(frozen=True)
class ModeCurve:
    """Yearly figures at rising intervals, the last of which is infinite."""

    intervals: Floats
    burdens: Floats
    limits_used: Floats
    repairs: Floats
    """The share of inspections that call for a repair; likewise `replacements`."""
    replacements: Floats

    @classmethod
    def from_piece(cls, rows: Sequence[Sequence[float]]) -> "ModeCurve":
        intervals, *others = (np.array(row) for row in rows)
        return cls(np.append(intervals, math.inf), *others)

    def at(self, values: Floats, intervals: Floats) -> Floats:
        """One of the figures, read off between the intervals on a logarithmic scale."""
        read = np.interp(np.log(intervals), np.log(self.intervals[:-1]), values[:-1])
        return np.where(np.isinf(intervals), values[-1], read)

    def penalised(self, intervals: Floats) -> Floats:
        """The burden, made far higher where the study's limit is passed."""
        excess = self.at(self.limits_used, intervals) - _WITHIN_LIMIT
        return np.asarray(self.at(self.burdens, intervals) + penalty(excess, self.burdens))


def curve_alone(trials: AssetTrials, position: int, events: float) -> list[Any]:
    """A piece: the mode by itself, from intervals that are clearly too short up to its life."""
    asset, life = trials.asset, trials.life([position])
    windows = [window.every for window in asset.windows]
    longest = max([life, *windows])
    floor = life * _SHORTEST_LIVES
    if not asset.long_run:
        longest = min(longest, asset.mission * 0.999)
        floor = max(floor, asset.mission / MOST_SEARCHED_INSPECTIONS)
    steps = math.ceil(math.log(max(longest / floor, 1), _STEP))
    grid = np.maximum(longest / _STEP ** np.arange(steps + 1), min(floor, longest))
    if asset.clock.kind == "operations":
        grid = np.unique(grid.round().clip(min=1))[::-1]
    # A rough scan goes downwards until the burden is well past its least.
    least, reached = math.inf, len(grid)
    for index in range(0, len(grid), _SCAN_STEPS):
        sample = Sample(trials.horizon([position], life), min(_SCAN_BATCHES, trials.batches), 1)
        (burden,), (used,), *_ = _measured(trials, position, {}, [grid[index]], sample)
        if burden > _CLEARLY_WORSE * least and used < _WITHIN_LIMIT and grid[index] < life / 10:
            reached = index + 1
            break
        least = min(least, burden) if used < _WITHIN_LIMIT else math.inf
    return _curve(trials, position, {}, grid[:reached][::-1].tolist(), events)


def curve_in_part(
    trials: AssetTrials, position: int, plan: Intervals, alone: ModeCurve, events: float
) -> list[Any]:
    """A piece: the same intervals, with the part's other modes inspected as in `plan`."""
    siblings = trials.asset.parts[trials.asset.modes[position].part]
    others = {each: plan[each] for each in siblings if each != position}
    return _curve(trials, position, others, alone.intervals[:-1].tolist(), events / len(siblings))


def _curve(
    trials: AssetTrials, position: int, others: dict[int, float], grid: list[float], events: float
) -> list[Any]:
    intervals = [*grid, math.inf]
    gaps = [min([each, *others.values()]) for each in intervals]
    sample = trials.sample([position, *others], gaps, events)
    figures = _measured(trials, position, others, intervals, sample)
    return [grid, *(each.tolist() for each in figures)]


def _measured(
    trials: AssetTrials,
    position: int,
    others: dict[int, float],
    intervals: Sequence[float],
    sample: Sample,
) -> list[Any]:
    """The fields of `ModeCurve` that follow its intervals."""
    positions = sorted([position, *others])
    plans = [[others.get(each, interval) for each in positions] for interval in intervals]
    yearly = trials.yearly(positions, plans, sample, range(sample.batches))
    modes = yearly.mean(axis=0)[:, :-1]
    own = modes[:, positions.index(position)]
    inspections = own[:, INSPECTIONS].clip(min=1e-300)
    return [
        burden_of(modes.sum(axis=1), objective_of(trials.asset)),
        use_of_limits(trials.asset, position, own),
        (own[:, REPAIRS] / inspections).clip(max=1),
        (own[:, REPLACEMENTS] / inspections).clip(max=1),
    ]
