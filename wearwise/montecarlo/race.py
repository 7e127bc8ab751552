"""Intervals on common histories, each simulated only for as long as it is worth knowing better."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from wearwise.arrays import Floats
from wearwise.montecarlo.component import COST, DOWNTIME
from wearwise.montecarlo.model import Model
from wearwise.montecarlo.results import Point
from wearwise.montecarlo.tally import BLOCK, Tally, added, means_of, points_of, tallies
from wearwise.plans import Plan, Round
from wearwise.study.schema import OBJECTIVES, Objective

BATCH = 10
"""Intervals are compared by their sums over this many histories, which are less to store."""
# Enough pieces for a chart to sharpen and for cores to share: none much over half a second, and
# none so small that handing it over is most of its cost.
_ENOUGH_PIECES = 10
_FEWEST_EVENTS, _MOST_EVENTS = 250_000, 20_000_000
_STANDARD_ERRORS = 2.5
# An interval leaves the race once it cannot beat the leader by more than this share.
_INDIFFERENCE = 0.001
_HEAT = ("intervals", "tallies", "batches")

Preview = Callable[[list[Point], int], Any]
"""Is given provisional points, and the most histories behind any of them."""


class Standing(NamedTuple):
    """Both objectives at one interval so far: unavailability, then cost."""

    values: list[float]
    errors: list[float]

    def value(self, objective: Objective) -> float:
        return self.values[objective == "cost"]

    def error(self, objective: Objective) -> float:
        return self.errors[objective == "cost"]


class Race:
    """Each interval has had a leading part of the same histories, so any two can be paired."""

    def __init__(self, model: Model, seed: int, first_history: int) -> None:
        self.model, self.seed, self.first_history = model, seed, first_history
        self.counts: dict[float, int] = {}
        self._tallies: dict[float, Tally] = {}
        self._earlier: dict[tuple[float, int], Tally] = {}
        """Each interval's tally as it stood at each count."""
        self._means: dict[tuple[float, int], Floats] = {}
        self._batches: dict[float, Floats] = {}
        """(objectives, batches)"""

    def advance(
        self,
        intervals: Iterable[float],
        count: int,
        label: str,
        share: float,
        preview: Preview | None = None,
        *,
        compared: bool = True,
    ) -> Plan[None]:
        """The plan that brings these intervals, in the clock's unit, up to `count` histories.

        If they are to be `compared`, that is a multiple of `BATCH`.
        """
        behind = {x: done for x in sorted(intervals) if (done := self.counts.get(x, 0)) < count}
        pieces = []
        for start, stop in pairwise([*sorted(set(behind.values())), count]):
            own = [each for each, done in behind.items() if done <= start]
            histories = range(self.first_history + start, self.first_history + stop)
            size = self._piece_size(own, len(histories))
            pieces += [
                partial(_heat, self.model, own, self.seed, histories[at : at + size], compared)
                for at in range(0, len(histories), size)
            ]
        if not pieces:
            return

        def provisional(heats: list[Any]) -> Any:
            so_far = self._with(heats)
            most = max(each[0] for each in so_far.values())
            return preview and preview(points_of(self.model, so_far), most)

        heats = yield Round(label, pieces, share, provisional if preview else None)
        self.counts |= dict.fromkeys(behind, count)
        batches: dict[float, list[list[float]]] = {each: [[], []] for each in behind}
        for heat in heats:
            for name, own, more in zip(*(heat[key] for key in _HEAT), strict=True):
                interval = name or math.inf
                total = added([self._tallies[interval], own]) if interval in self._tallies else own
                self._tallies[interval] = self._earlier[interval, total[0]] = total
                for row, values in zip(batches[interval], more, strict=True):
                    row += values
        for interval, rows in batches.items():
            before = self._batches.get(interval, np.empty((len(OBJECTIVES), 0)))
            self._batches[interval] = np.concatenate([before, rows], axis=1)

    def points(self) -> list[Point]:
        """In rising order of interval."""
        ordered = dict(sorted(self._tallies.items()))
        return points_of(self.model, ordered, self._luck(list(ordered)))

    def standings(self, intervals: Sequence[float]) -> list[Standing]:
        """The objectives of the `points` at these intervals, which are quicker to make."""
        means, squares = self._moments((each, self.counts[each]) for each in intervals)
        counts = np.array([[self.counts[each]] for each in intervals])
        errors = np.sqrt((squares - means**2).clip(min=0) / (counts - 1))
        both = np.array([means - self._luck(intervals), errors])[..., [DOWNTIME, COST]]
        return list(map(Standing, *(both / (self.model.study.mission, 1)).tolist()))

    def contenders(self, intervals: Sequence[float], most: int) -> set[float]:
        """For each objective, the leader and those that may yet beat it: `most` at the most.

        Differences are taken history by history, so the luck that two intervals share cancels.
        """
        size = min(self._batches[each].shape[1] for each in intervals)
        longest_first = sorted(intervals, reverse=True)
        chosen: set[float] = set()
        for batches in np.stack([self._batches[each][:, :size] for each in longest_first], axis=1):
            leader = int(batches.mean(axis=1).argmin())
            gaps = batches - batches[leader]
            at_best = gaps.mean(axis=1) - _STANDARD_ERRORS * gaps.std(axis=1) / math.sqrt(size - 1)
            hopeful = np.flatnonzero(at_best < -_INDIFFERENCE * batches[leader].mean())
            ranked = hopeful[gaps.mean(axis=1)[hopeful].argsort(kind="stable")]
            chosen.update(longest_first[each] for each in [leader, *ranked[: most - 1]])
        return chosen

    def _moments(self, keys: Iterable[tuple[float, int]]) -> Floats:
        """(2, keys, totals) As `means_of`, for each interval at a count."""
        wanted = list(keys)
        if new := list(set(wanted) - self._means.keys()):
            found = means_of([self._earlier[each] for each in new])
            self._means.update(zip(new, found.transpose(1, 0, 2), strict=True))
        return np.array([self._means[each] for each in wanted]).transpose(1, 0, 2)

    def _luck(self, intervals: Sequence[float]) -> Floats:
        """(intervals, totals) How far each mean is thought to be off, for its few histories.

        The nearest interval that has had the most histories shows how lucky those few were. It
        serves as a control variate, without which the curve would have steps.
        """
        means = self._moments((each, self.counts[each]) for each in intervals)[0]
        luck, most = np.zeros_like(means), max(self.counts.values())
        counts = np.array([self.counts[each] for each in intervals])
        for count in set(counts.tolist()) - {most}:
            fullest = [
                each
                for each, batches in self._batches.items()
                if self.counts[each] == most and each < math.inf
                if (each, count) in self._earlier and batches.shape[1] * BATCH >= count
            ]
            if not fullest:
                continue
            own = np.flatnonzero(counts == count)
            distances = abs(np.log(np.take(intervals, own))[:, None] - np.log(fullest))
            nearest = [fullest[index] for index in distances.argmin(axis=1)]
            then, now = (self._moments((x, n) for x in nearest)[0] for n in (count, most))
            ys = np.array([self._batches[intervals[index]] for index in own.tolist()])
            xs = np.array([self._batches[each][:, : ys.shape[2]] for each in nearest])
            luck[own] = _slopes(ys, xs).mean(axis=1, keepdims=True) * (then - now)
        # What never happens at an interval must not be made to, nor may a total fall below zero.
        luck[((luck > means) | ((means == 0) & (luck != 0))).any(axis=1)] = 0
        return np.asarray(luck)

    def _with(self, heats: Sequence[Any]) -> dict[float, Tally]:
        parts = {interval: [own] for interval, own in self._tallies.items()}
        for heat in heats:
            for interval, own in zip(heat["intervals"], heat["tallies"], strict=True):
                parts.setdefault(interval or math.inf, []).append(own)
        return {interval: added(parts[interval]) for interval in sorted(parts)}

    def _piece_size(self, intervals: Sequence[float], histories: int) -> int:
        events = self.model.effort(intervals) * histories
        pieces = max(min(events / _FEWEST_EVENTS, _ENOUGH_PIECES), events / _MOST_EVENTS, 1)
        # Only the sums of a result's own histories, which are the first, must keep to blocks.
        unit = BATCH if self.first_history else BLOCK
        return unit * math.ceil(histories / unit / int(pieces))


def _slopes(ys: Floats, xs: Floats) -> Floats:
    """Of the regressions along the last axis, kept from 0 to 1."""
    xs = xs - xs.mean(axis=-1, keepdims=True)
    squares, products = (xs * xs).sum(axis=-1), (xs * ys).sum(axis=-1)
    return np.asarray(np.divide(products, squares, out=0 * squares, where=squares > 0).clip(0, 1))


def _heat(
    model: Model, intervals: Sequence[float], seed: int, histories: range, compared: bool
) -> dict[str, Any]:
    """One piece's results, by interval. JSON has no infinity, so no inspections is None."""
    each = np.empty((len(histories) if compared else 0, len(intervals), len(OBJECTIVES)))
    own = tallies(model, intervals, seed, histories, each)
    batches = each.reshape(-1, BATCH, *each.shape[1:]).sum(axis=1).transpose(1, 2, 0)
    named = [None if interval == math.inf else interval for interval in intervals]
    return dict(zip(_HEAT, (named, own, batches.tolist()), strict=True))
