"""Yearly figures under each reading of the answers, simulated as rounds of pieces."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from wearwise.advice.mixture import pooled
from wearwise.advice.policies import Candidate
from wearwise.advice.readings import Readings
from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.montecarlo.component import CORRECTIVE, COST, COUNTS, DOWNTIME, STATE_TIMES
from wearwise.montecarlo.model import Model, with_policy
from wearwise.plans import Plan, Round

# The rows of the yearly figures. The cost has no price on downtime; downtime is in working hours.
COSTS, DOWNTIMES, FAILURES = range(3)
# More than any run asks for, so that no two readings share a history.
_HISTORIES_APART = 1 << 20
_READINGS_A_PIECE = 8


@dataclass(frozen=True)
class Trials:
    """One study's readings over one horizon. Every interval and policy meets the same histories."""

    readings: Readings
    horizon: float
    """The longest that a history may last, in the clock's unit."""
    long_run: bool

    @property
    def model(self) -> Model:
        return self.readings.model

    def effort(self, intervals: Sequence[float]) -> float:
        """About how many events one history takes over these intervals."""
        length = self.horizon * (0.55 if self.long_run else 1)
        return self.model.effort(intervals) * length / self.model.study.mission

    def figures(
        self, policy: Candidate, intervals: Sequence[float], chosen: range, histories: int
    ) -> Floats:
        """(3, intervals, chosen readings) Each reading's mean over its own histories."""
        model, seed, clock = self.model, self.readings.seed, self.model.study.clock
        given = with_policy(model.component, policy.applied_to(model.study))._replace(
            mission=self.horizon, enough=self.horizon / 2 if self.long_run else math.inf
        )
        # Conditions are the dear part of a history, so the chosen readings share theirs.
        first = chosen.start * _HISTORIES_APART
        totals = np.zeros((len(intervals), len(chosen), STATE_TIMES + len(given.hazards)))
        components = [self.readings.component(given, reading) for reading in chosen]
        for batch, conditions in model.batches(seed, range(first, first + histories), self.horizon):
            for place, component in enumerate(components):
                own = batch.start + (chosen[place] - chosen.start) * _HISTORIES_APART
                totals[:, place] += model.totals(component, conditions, intervals, seed, own)
        years = (totals[..., DOWNTIME] + totals[..., STATE_TIMES:].sum(axis=2)) / clock.year
        rows = (
            totals[..., COST],
            totals[..., DOWNTIME] / clock.hour,
            totals[..., COUNTS + CORRECTIVE],
        )
        yearly: Floats = np.array(rows) / years
        return yearly


@dataclass(frozen=True)
class Fleet:
    """The groups of a fleet, each with its share of the units. Most studies have one group."""

    groups: Sequence[Trials]
    """In a pool, all the first expert's groups, then all the second's, and so on."""
    shares: Sequence[float]
    weights: Sequence[float] = (1,)
    """Of the pool's experts. The figures that come out are already pooled."""

    @property
    def count(self) -> int:
        return self.groups[0].readings.count

    def effort(self, intervals: Sequence[float]) -> float:
        return sum(group.effort(intervals) for group in self.groups) / len(self.weights)

    def whole(self, figures: Floats) -> Floats:
        """The figures of the fleet's average unit, from those of its groups (the first axis)."""
        return np.asarray(np.average(figures, axis=0, weights=self.shares))

    def measure(
        self,
        policy: Candidate,
        intervals: Sequence[float],
        histories: int,
        label: str,
        share: float,
        preview: Callable[[Floats], Any] | None = None,
    ) -> Plan[Floats]:
        """The plan that gives the yearly figures (groups, 3, intervals, readings)."""
        chosen = [
            range(self.count)[start : start + _READINGS_A_PIECE]
            for start in range(0, self.count, _READINGS_A_PIECE)
        ]
        pieces = [partial(self._piece, policy, intervals, each, histories) for each in chosen]
        provisional = (lambda parts: preview(self._joined(parts))) if preview else None
        parts = yield Round(label, pieces, share, provisional)
        return self._joined(parts)

    def screen(
        self,
        policies: Sequence[Candidate],
        intervals: Sequence[float],
        readings: int,
        label: str,
        share: float,
    ) -> Plan[list[Floats | None]]:
        """For each policy, rough means (3, intervals); None for one that cannot be simulated."""
        pieces = [partial(self._rough, policy, intervals, readings) for policy in policies]
        results = yield Round(label, pieces, share)
        return [None if each is None else np.array(each) for each in results]

    def means(
        self, policy: Candidate, intervals: Sequence[float], readings: int, histories: int
    ) -> Floats:
        """(3, intervals) Over the first so many readings, computed at once."""
        figures = self._joined([self._piece(policy, intervals, range(readings), histories)])
        return np.asarray(self.whole(figures).mean(axis=-1))

    def _joined(self, parts: Sequence[Any]) -> Floats:
        return pooled(np.concatenate(parts, axis=-1), self.weights)

    def _piece(
        self, policy: Candidate, intervals: Sequence[float], chosen: range, histories: int
    ) -> list[Any]:
        return [each.figures(policy, intervals, chosen, histories).tolist() for each in self.groups]

    def _rough(self, policy: Candidate, intervals: Sequence[float], readings: int) -> Any:
        try:
            return self.means(policy, intervals, readings, 1).tolist()
        except InputError:
            return None
