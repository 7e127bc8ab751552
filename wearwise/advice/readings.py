"""Readings of the expert's answers: equally likely studies, any one of which may be the truth."""

import zlib
from functools import cached_property

import numpy as np

from wearwise.advice import doubt
from wearwise.advice.footing import SLACK, spreads_of
from wearwise.arrays import Floats
from wearwise.montecarlo.component import REPAIR, Component
from wearwise.montecarlo.model import Model
from wearwise.montecarlo.stays import equally_likely_stays
from wearwise.study.schema import CAUSES

_STAY_QUANTILES = 512
# Three equally likely spreads stand for the doubt about one, since each needs a table.
_SPREAD_SHARES = np.array([0.138, 0.5, 0.862])


class Readings:
    """A Latin hypercube over the doubt. An answer's draws depend on the seed and its name alone.

    All of a state's times move together, since an expert who is hopeful about one is likely to
    be so about the others. Everything else moves by itself.
    """

    def __init__(self, model: Model, count: int, seed: int) -> None:
        self.model, self.count, self.seed = model, count, seed
        self.hazards, self.thresholds = self._drawn_hazards(), self._drawn_thresholds()
        self._durations = self._drawn_outages("duration") * model.study.clock.hour
        self._costs = self._drawn_outages("cost")
        self._repair_durations = self._drawn_repairs("duration") * model.study.clock.hour
        self._repair_costs = self._drawn_repairs("cost")
        self._help_odds, self._miss_odds = (
            doubt.ODDS_FACTOR ** doubt.reach(self._shares(name)) for name in ("repair", "miss")
        )

    def component(self, given: Component, reading: int) -> Component:
        """`given`, which may have a policy of its own, under one reading."""
        return self.components(given, range(reading, reading + 1))[0]

    def components(self, given: Component, chosen: range) -> list[Component]:
        """Likewise under each of several readings."""
        common = given._replace(redrawn=np.ones_like(given.redrawn), downtime_cost=0.0, slack=SLACK)
        outcomes = _tilted(given.outcomes, self._help_odds[chosen])
        misses = given.miss_probability * self._miss_odds[chosen]
        misses /= misses + 1 - given.miss_probability
        return [
            common._replace(
                hazards=self.hazards[reading],
                thresholds=self.thresholds[reading],
                durations=self._durations[reading],
                costs=self._costs[reading],
                repair_durations=self._repair_durations[reading],
                repair_costs=self._repair_costs[reading],
                outcomes=own,
                miss_probability=miss,
            )
            for reading, own, miss in zip(chosen, outcomes, misses.tolist(), strict=True)
        ]

    @cached_property
    def spreads(self) -> list[float]:
        return spreads_of(self.model)

    def _shares(self, name: str) -> Floats:
        order = np.random.default_rng([self.seed, zlib.crc32(name.encode())]).permutation(
            self.count
        )
        return (order + 0.5) / self.count

    def _drawn_hazards(self) -> Floats:
        """(readings, states)"""
        rates = np.column_stack(
            [
                doubt.doubted(
                    state.failure_rate,
                    state.failure_rate_low,
                    state.failure_rate_high,
                    doubt.RATE_FACTOR,
                    self._shares(f"rate {index}"),
                )
                for index, state in enumerate(self.model.study.states)
            ]
        )
        if self.model.component.counts_operations:
            return np.asarray(-np.log1p(-rates.clip(max=1 - 1e-9)))
        return rates

    def _drawn_outages(self, key: str) -> Floats:
        """(readings, causes)"""
        columns = []
        for cause in CAUSES:
            outage = getattr(self.model.study.actions, cause)
            value, low, high = (getattr(outage, key + end) for end in ("", "_low", "_high"))
            shares = self._shares(f"{cause} {key}")
            columns.append(doubt.doubted(value, low, high, 1 + doubt.OUTAGE_DOUBT, shares))
        return np.column_stack(columns)

    def _drawn_repairs(self, key: str) -> Floats:
        """(readings, states) A state's own figure has no stated bounds."""
        usual = self._drawn_outages(key)[:, REPAIR]
        doubted = doubt.doubted(
            1, None, None, 1 + doubt.OUTAGE_DOUBT, self._shares(f"repair {key}")
        )
        own = [getattr(state, f"repair_{key}") for state in self.model.study.states]
        return np.column_stack([usual if each is None else each * doubted for each in own])

    def _drawn_thresholds(self) -> Floats:
        """(readings, states, quantiles) A longer typical time is more progress to make."""
        study, ageing = self.model.study, self.model.ageing
        thresholds = np.ones((self.count, len(study.states), _STAY_QUANTILES))
        multiples = np.ones((self.count, len(study.states)))
        unmeasured = []  # Records measure a time in the real conditions, whatever those are.
        for index, (words, spread) in enumerate(zip(ageing.set_shares, self.spreads, strict=True)):
            factor = doubt.spread_factor(study.states[index])
            spreads = doubt.doubted(spread, None, None, factor, _SPREAD_SHARES).tolist()
            stays = np.array([equally_likely_stays(each, _STAY_QUANTILES) for each in spreads])
            thresholds[:, index] = stays[(self._shares(f"spread {index}") * len(stays)).astype(int)]
            shares = self._shares(f"time {index}")
            if learnt := doubt.learnt_time_factor(study, study.states[index]):
                multiples[:, index] = doubt.doubted(1, None, None, learnt, shares)
                continue
            unmeasured.append(index)
            for word, weight in words.items():
                own = doubt.time_multiples(study.ageing.sets[word], study.ageing.range, shares)
                multiples[:, index] *= own**weight
        for index in range(len(study.factors)):
            depths = doubt.reach(self._shares(f"factor {index}"))[:, None]
            lower, higher = (
                ageing.slowing(index, share) for share in (-doubt.RANGE_SHIFT, doubt.RANGE_SHIFT)
            )
            slowing = np.where(depths < 0, lower, higher) ** abs(depths)
            multiples[:, unmeasured] *= slowing[:, unmeasured]
        thresholds *= multiples[:, :, None]
        return thresholds


def _tilted(outcomes: Floats, odds: Floats) -> Floats:
    """A repair's cumulative outcomes, with the odds that it helps times each of `odds`."""
    helps = np.tri(len(outcomes), dtype=bool)[:, None, :]
    weights = np.where(helps, odds[:, None, None, None], 1)
    tilted = np.cumsum(np.diff(outcomes, prepend=0) * weights, axis=-1)
    return np.ascontiguousarray(tilted / (tilted[..., -1:] + 1 - outcomes[..., -1:]))
