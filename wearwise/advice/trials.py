"""Yearly figures under each reading of the answers, simulated as rounds of pieces."""

import copy
import itertools
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import Any

import numpy as np

from wearwise.advice.figures import DOWNTIMES, HIDDEN, PRICED
from wearwise.advice.mixture import pooled
from wearwise.advice.policies import Candidate
from wearwise.advice.readings import Readings
from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.montecarlo.component import (
    CORRECTIVE,
    COST,
    COUNTS,
    DISCOUNTED_DOWNTIME,
    DISCOUNTED_TIME,
    DOWNTIME,
    HIDDEN_TIME,
    PREVENTIVE,
    SET_OF_HISTORIES,
    STATE_TIMES,
    Component,
)
from wearwise.montecarlo.course import Conditions
from wearwise.montecarlo.model import Model
from wearwise.plans import Piece, Plan, Round

Trial = tuple[Candidate, Sequence[float]]
"""A policy, and the intervals at which to try it."""

_READINGS_A_PIECE = 8
# Conditions are kept for the next policy while they are no more than about this many events.
_MOST_KEPT = 2_000_000


@dataclass(frozen=True)
class Trials:
    """One study's readings over one horizon. Every interval and policy meets the same histories."""

    readings: Readings
    horizon: float
    """The longest that a history may last, in the clock's unit."""
    long_run: bool
    _kept: dict[range, list[tuple[range, Conditions]]] = field(default_factory=dict, init=False)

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
        """(rows, intervals, chosen readings) Each reading's mean over its own histories."""
        model, seed, clock = self.model, self.readings.seed, self.model.study.clock
        given = model.with_policy(policy.applied_to(model.study))._replace(
            strata=_prime_from(histories),
            mission=self.horizon,
            enough=self.horizon / 2 if self.long_run else math.inf,
        )
        # Conditions are the dear part of a history, so the chosen readings share theirs.
        first = chosen.start * SET_OF_HISTORIES
        totals = np.zeros((len(intervals), len(chosen), STATE_TIMES + len(given.hazards)))
        components = self.readings.components(given, chosen)
        if policy.by_age:
            components = [_replaced_on_age(each) for each in components]
        for batch, conditions in self._batches(range(first, first + histories)):
            for place, component in enumerate(components):
                own = batch.start + (chosen[place] - chosen.start) * SET_OF_HISTORIES
                totals[:, place] += model.totals(component, conditions, intervals, seed, own)
        years = (totals[..., DOWNTIME] + totals[..., STATE_TIMES:].sum(axis=2)) / clock.year
        # A steady yearly sum of this size has the same present value as the costs.
        discounted_years = totals[..., DISCOUNTED_TIME] / clock.year
        years = years if model.component.discount else discounted_years
        rows = (
            totals[..., COST] / discounted_years,
            totals[..., DOWNTIME] / clock.hour / years,
            totals[..., COUNTS + CORRECTIVE] / years,
            totals[..., DISCOUNTED_DOWNTIME] / clock.hour / discounted_years,
            totals[..., HIDDEN_TIME] / clock.hour / years,
        )
        yearly = np.array(rows)
        if self.long_run and given.hidden_failures and not policy.age and intervals[-1] == math.inf:
            # Untested, it stays failed for ever, which no horizon is long enough to show.
            lost = self.readings.hazards[chosen, -1] > 0
            yearly[:, -1, lost] = 0
            yearly[[[DOWNTIMES], [PRICED], [HIDDEN]], -1, np.flatnonzero(lost)] = (
                clock.year / clock.hour
            )
        return yearly

    def _batches(self, histories: range) -> Iterable[tuple[range, Conditions]]:
        model, pieces = self.model, math.ceil(self.readings.count / _READINGS_A_PIECE)
        batches = model.batches(self.readings.seed, histories, self.horizon)
        effort = model.ageing.effort * self.horizon / model.study.mission
        if effort * len(histories) * pieces > _MOST_KEPT:
            return batches
        if histories not in self._kept:
            # Copied, since a batch is drawn into more room than it needs.
            self._kept[histories] = [(own, copy.deepcopy(x)) for own, x in batches]
        return self._kept[histories]


def _replaced_on_age(component: Component) -> Component:
    """A component whose interval acts as its age limit, so that one walk tries many ages.

    An inspection that is free, punctual and always ends in a replacement is just that.
    """
    all_but_inspections = np.array([0, 1, 1, 1])
    return component._replace(
        calendar_schedule=False,
        actions=np.full_like(component.actions, PREVENTIVE),
        durations=component.durations * all_but_inspections,
        costs=component.costs * all_but_inspections,
        first_interval_factor=1.0,
        slack=0.0,
    )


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

    def with_readings(self, count: int) -> "Fleet":
        """The same fleet with a hypercube of its own, since part of a larger one is uneven."""
        groups = [
            replace(each, readings=Readings(each.model, count, each.readings.seed))
            for each in self.groups
        ]
        return replace(self, groups=groups)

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
        """The plan that gives the yearly figures (groups, rows, intervals, readings)."""
        pieces = self._pieces(policy, intervals, histories)
        provisional = (lambda parts: preview(self._joined(parts))) if preview else None
        parts = yield Round(label, pieces, share, provisional)
        return self._joined(parts)

    def measure_each(
        self, trials: Mapping[Trial, int], label: str, share: float
    ) -> Plan[list[Floats]]:
        """Like `measure`, for several trials in one round, each with its own histories."""
        if not trials:
            return []
        pieces = [piece for trial, count in trials.items() for piece in self._pieces(*trial, count)]
        parts, each = (yield Round(label, pieces, share)), len(pieces) // len(trials)
        return [self._joined(parts[start : start + each]) for start in range(0, len(parts), each)]

    def screen(
        self, trials: Sequence[Trial], histories: int, label: str, share: float
    ) -> Plan[list[Floats | None]]:
        """For each trial, rough means (rows, intervals); None for one that cannot be simulated."""
        pieces = [partial(self._rough, *trial, histories) for trial in trials]
        results = yield Round(label, pieces, share)
        return [None if each is None else np.array(each) for each in results]

    def means(
        self, policy: Candidate, intervals: Sequence[float], readings: int, histories: int
    ) -> Floats:
        """(rows, intervals) Over the first so many readings, computed at once."""
        figures = self._joined([self._piece(policy, intervals, range(readings), histories)])
        return np.asarray(self.whole(figures).mean(axis=-1))

    def _joined(self, parts: Sequence[Any]) -> Floats:
        return pooled(np.concatenate(parts, axis=-1), self.weights)

    def _pieces(self, policy: Candidate, intervals: Sequence[float], histories: int) -> list[Piece]:
        chosen = (
            range(self.count)[start : start + _READINGS_A_PIECE]
            for start in range(0, self.count, _READINGS_A_PIECE)
        )
        return [partial(self._piece, policy, intervals, each, histories) for each in chosen]

    def _piece(
        self, policy: Candidate, intervals: Sequence[float], chosen: range, histories: int
    ) -> list[Any]:
        return [each.figures(policy, intervals, chosen, histories).tolist() for each in self.groups]

    def _rough(self, policy: Candidate, intervals: Sequence[float], histories: int) -> Any:
        try:
            return self.means(policy, intervals, self.count, histories).tolist()
        except InputError:
            return None


@cache
def _prime_from(number: int) -> int:
    """The first prime that is no less than the number."""
    candidates = itertools.count(max(number, 2))
    return next(n for n in candidates if all(n % d for d in range(2, math.isqrt(n) + 1)))
