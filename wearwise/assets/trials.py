"""An asset's yearly figures under each reading of its experts' answers."""

import math
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wearwise.advice import doubt
from wearwise.advice.footing import SLACK, life_of_plan
from wearwise.advice.planning import fleet_of
from wearwise.arrays import Floats
from wearwise.assets.model import machine_of, stackable, study_within, walk_histories
from wearwise.assets.schema import Asset
from wearwise.assets.walk.machine import COST, DISCOUNTED_SPAN, DOWNTIME, HIDDEN, SPAN
from wearwise.assets.walk.stacks import stacked
from wearwise.errors import InputError
from wearwise.montecarlo.component import Component
from wearwise.montecarlo.limits import MOST_SEED
from wearwise.montecarlo.model import Model
from wearwise.study import Study, fingerprint, limits
from wearwise.study.groups import groups_of

Plans = Sequence[Sequence[float]]
"""For each plan, the intervals of the modes in hand. An infinite one is never."""

BATCH = 4
"""This many readings share their conditions and, in a pool, their expert."""
FEWEST_LIVES = 4
"""A shorter horizon than this, in lives of the slowest mode, does not show the long run."""
_LIVES = 12
# Where stops are frequent and lives long, the horizon is cut: first gently, then whatever it takes.
_USUAL_STOPS, _MOST_STOPS = 2_000, 30_000
_MOST_EFFORT_A_PATH = 200_000
_FEWEST_BATCHES, _MOST_HISTORIES = 8, 200
_HISTORIES_APART = 1 << 12


class Sample(NamedTuple):
    """The histories that some plans all meet."""

    horizon: float
    """The longest that one may last, in the clock's unit."""
    batches: int
    histories: int
    """For each reading."""
    stage: int = 0
    """Samples of different stages have no history in common."""


class DoubtedMode:
    """One study's readings, in batches that are ready for the walk."""

    def __init__(self, study: Study, readings: int, seed: int) -> None:
        # Two modes with one study share its doubt. Different studies are doubted independently.
        seed = (seed + zlib.crc32(fingerprint(study).encode())) % MOST_SEED
        self.study, self.fleet = study, fleet_of(study, readings, seed)
        self.life = max(life_of_plan(expert.model) for expert in self.fleet.groups)
        shares = _even_shares(readings // BATCH, seed)
        owners = np.searchsorted(np.cumsum(self.fleet.weights)[:-1], shares)
        self.models: list[Model] = []
        self.components: list[Component] = []
        for batch, owner in enumerate(owners):
            own = self.fleet.groups[owner].readings
            given = stackable(own.model.component)
            self.models.append(own.model)
            self.components.append(
                stacked([own.component(given, batch * BATCH + each) for each in range(BATCH)])
            )


@dataclass(frozen=True)
class _Group:
    """The units that are alike in every factor that differs across the fleet."""

    share: float
    modes: Sequence[DoubtedMode]


class AssetTrials:
    """An asset on the footing of the advice. It is read-only once built, so threads share it."""

    def __init__(self, asset: Asset, readings: int, seed: int) -> None:
        self.asset, self.seed, self.batches = asset, seed, readings // BATCH
        made: dict[str, DoubtedMode] = {}
        self._groups = []
        for share, studies in _groups_of(asset):
            keys = [fingerprint(study) for study in studies]
            for key, study in zip(keys, studies, strict=True):
                made[key] = made.get(key) or DoubtedMode(study, readings, seed)
            self._groups.append(_Group(share, [made[key] for key in keys]))
        self._stop_durations = self._doubted_stop("duration", readings) * asset.clock.hour
        self._stop_costs = self._doubted_stop("cost", readings)

    def mode(self, position: int) -> DoubtedMode:
        """In the first group of the fleet. Most assets have only one."""
        return self._groups[0].modes[position]

    def life(self, positions: Sequence[int]) -> float:
        """About how long the slowest of these modes lasts unattended."""
        return max(group.modes[each].life for group in self._groups for each in positions)

    def horizon(self, positions: Sequence[int], shortest: float) -> float:
        """How long to follow these modes, if they are stopped about every `shortest`."""
        mission = self.asset.mission
        if not self.asset.long_run:
            return float(mission)
        life, paths = self.life(positions), max(map(self._path_effort, positions))
        wanted = np.clip(_USUAL_STOPS * shortest, FEWEST_LIVES * life, _LIVES * life)
        affordable = max(_MOST_EFFORT_A_PATH / paths, mission) if paths else math.inf
        return float(math.ceil(min(wanted, _MOST_STOPS * shortest, affordable)))

    def sample(
        self, positions: Sequence[int], gaps: Sequence[float], events: float, stage: int = 0
    ) -> Sample:
        """As many histories as take about `events` for each mode, over plans with these gaps."""
        horizon = self.horizon(positions, min(gaps))
        length = horizon * (0.6 if self.asset.long_run else 1)
        unplanned = sum(
            max(model.lives_per_mission for model in self.mode(each).models) for each in positions
        )
        walking = sum(
            1 + length / gap + 2 * unplanned * length / self.asset.mission for gap in gaps
        )
        drawing = horizon * float(np.mean([self._path_effort(each) for each in positions])) / 4
        affordable = events / (BATCH * walking + drawing) / len(self._groups)
        batches = int(np.clip(affordable, min(_FEWEST_BATCHES, self.batches), self.batches))
        histories = int(np.clip(round(affordable / batches), 1, _MOST_HISTORIES))
        return Sample(horizon, batches, histories, stage)

    def yearly(
        self, positions: Sequence[int], plans: Plans, sample: Sample, batches: range
    ) -> Floats:
        """(readings, plans, modes + 1, columns) The walk's totals as figures a year.

        Times are in working hours, and a discounted cost is the steady one of equal worth.
        """
        return np.concatenate(
            [
                np.sum(
                    [
                        group.share * self._yearly(group, positions, plans, sample, batch)
                        for group in self._groups
                    ],
                    axis=0,
                )
                for batch in batches
            ]
        )

    def _yearly(
        self, group: _Group, positions: Sequence[int], plans: Plans, sample: Sample, batch: int
    ) -> Floats:
        asset, modes = self.asset, [group.modes[position] for position in positions]
        machine = machine_of(asset, positions)._replace(
            mission=float(sample.horizon),
            slack=SLACK,
            enough=sample.horizon / 2 if asset.long_run else math.inf,
        )
        own = slice(batch * BATCH, (batch + 1) * BATCH)
        machines = stacked([machine] * BATCH)._replace(
            stop_duration=self._stop_durations[own],  # type: ignore[arg-type]
            stop_cost=self._stop_costs[own],  # type: ignore[arg-type]
        )
        components = stacked([mode.components[batch] for mode in modes], axis=1)
        models = [mode.models[batch] for mode in modes]
        first = (sample.stage * self.batches + batch) * _HISTORIES_APART
        histories = range(first, first + sample.histories)
        sums, _ = walk_histories(asset, models, machines, components, plans, self.seed, histories)
        yearly = sums[..., :SPAN] / sums[..., [SPAN]] * asset.clock.year
        yearly[..., COST] = sums[..., COST] / sums[..., DISCOUNTED_SPAN] * asset.clock.year
        yearly[..., [DOWNTIME, HIDDEN]] /= asset.clock.hour
        return np.asarray(yearly)

    def _path_effort(self, position: int) -> float:
        """For each unit of time."""
        return max(model.ageing.effort for model in self.mode(position).models) / self.asset.mission

    def _doubted_stop(self, key: str, readings: int) -> Floats:
        value, low, high = (getattr(self.asset.stop, key + end) for end in ("", "_low", "_high"))
        shares = _even_shares(readings, self.seed + len(key))
        return doubt.doubted(value, low, high, 1 + doubt.OUTAGE_DOUBT, shares)


def _groups_of(asset: Asset) -> list[tuple[float, list[Study]]]:
    """Each group's share of the fleet, and its studies. A shared factor is alike in all of them."""
    studies = [study_within(asset, mode.study) for mode in asset.modes]
    factors = {each.name: each for study in studies for each in study.factors}
    differing = [each for each in factors.values() if each.process.kind == "fleet"]
    if (count := math.prod(len(each.sets) for each in differing)) > limits.GROUPS:
        raise InputError(
            f"The factors that differ across the fleet make {count:,} groups of units; the limit "
            f"is {limits.GROUPS}."
        )
    groups = []
    for group in groups_of(studies[0].model_copy(update={"factors": tuple(differing)})):
        fixed = {each.name: each for each in group.study.factors}
        own = [tuple(fixed.get(each.name, each) for each in study.factors) for study in studies]
        pairs = zip(studies, own, strict=True)
        groups.append((group.share, [s.model_copy(update={"factors": f}) for s, f in pairs]))
    return groups or [(1, studies)]


def _even_shares(count: int, seed: int) -> Floats:
    """Evenly spaced between 0 and 1, in a random order."""
    return (np.random.default_rng(seed).permutation(count) + 0.5) / count
