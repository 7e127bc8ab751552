"""What each unit's own history says about its present component."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from wearwise.arrays import Floats, Integers
from wearwise.inspections import UnitRecord
from wearwise.learning.gamma import ABOVE, ABOVE_SUMMED, stays_beyond
from wearwise.learning.lives import Life, by_unit, lives_of, since_renewal
from wearwise.learning.spells import Cutter, Spell
from wearwise.learning.walks import UNKNOWN_GROUP, Walks, grid_for, laws_of, speeds_of
from wearwise.learning.wear import Setting, Wear
from wearwise.study.schema import Study

# A history less likely than this says more against the study than about the unit.
_INCREDIBLE = 1e-30
_FEWEST_CELLS, _MOST_CELLS, _MOST_CELLS_A_KIND = 2, 16, 5


class _Outlook(NamedTuple):
    """Chances given the history. A walk is one unit as one kind in one group."""

    states: Floats
    """(walks, states) At the last time. They add up to a unit's chance of no failure."""
    spent: Floats
    possible: np.ndarray
    """(spells,) Whether the history can be believed."""


class Prospects:
    """Spells that run on to times which are chosen later."""

    def __init__(
        self, setting: Setting, spells: Sequence[Spell], groups: Sequence[int], most_cells: int = 0
    ) -> None:
        onward = (0.0, 0, len(setting.study.states) - 1, -1, -1)
        opened = [Spell(spell.start, [*spell.points, onward, onward]) for spell in spells]
        self.walks, self.count = Walks(setting, opened, groups), len(spells)
        self._most_cells = most_cells

    def outlook(self, wear: Wear, correlation: float, working: Floats, until: Floats) -> _Outlook:
        """At `until`, given no failure by `working`. Both are (spells,), on the spells' axes."""
        walks, setting = self.walks, self.walks.setting
        times, ends = walks.points.times.copy(), walks.points.first[1:]
        times[ends - 2] = np.maximum(working, times[ends - 3])
        times[ends - 1] = np.maximum(until, times[ends - 2])
        laws, kinds = laws_of(setting, wear, correlation)
        most = self._most_cells or (_MOST_CELLS_A_KIND if len(kinds) > 1 else _MOST_CELLS)
        grid = grid_for(setting, wear, correlation, _FEWEST_CELLS, most)
        found = walks.take(laws, len(kinds), grid, times)
        owners = self.owners(len(kinds))
        largest = np.full(self.count, -np.inf)
        np.maximum.at(largest, owners, found.scales)
        weights = np.outer(setting.shares[walks.groups], kinds).ravel()
        weights *= np.exp(found.scales - largest[owners])
        totals = np.bincount(owners, weights * found.before, self.count)
        weights /= totals.clip(min=1e-300)[owners]
        return _Outlook(found.states * weights[:, None], found.spent, totals > _INCREDIBLE)

    def owners(self, kinds: int) -> Integers:
        """(walks,) The spell of each."""
        return self.walks.spells.repeat(kinds)

    def summed(self, outlook: _Outlook) -> Floats:
        """(spells, states)"""
        owners = self.owners(len(outlook.states) // max(len(self.walks.spells), 1))
        return np.column_stack([np.bincount(owners, each, self.count) for each in outlook.states.T])


class Forecaster:
    """Forecasts for many units at once, from the study's answers and each unit's records.

    Times are in the clock's unit, on the axis of the unit's records, with the shape (units,).
    `groups` names the group of each unit for which it is known. The expert's doubt is left out.
    """

    def __init__(
        self,
        study: Study,
        records: Iterable[UnitRecord],
        units: Sequence[str],
        groups: Mapping[str, str] | None = None,
    ) -> None:
        self._setting = setting = Setting(study)
        self._correlation = study.stay_correlation if len(study.states) > 2 else 0.0
        self._cutter, own = Cutter(setting), by_unit(records)
        lives = (
            [*lives_of(since_renewal(own[unit]))][-1] if unit in own else Life(None, 0.0)
            for unit in units
        )
        spells = [self._cutter.spells_of(life)[-1] for life in lives]
        self._unseen = np.array([unit not in own for unit in units], bool)
        self._origins = np.array([spell.points[0][0] for spell in spells], float)
        self._spells = [self._cutter.settled(spell) for spell in spells]
        self._groups = group_numbers(setting, units, groups)
        self._prospects = Prospects(setting, self._spells, self._groups)
        self.surprising = np.zeros(len(units), bool)
        """Set by each forecast: the units whose history the study makes next to impossible.

        Such a unit is taken to be in its last known state now, for an unknown time already.
        """

    @property
    def note(self) -> str:
        """A sentence on whether a unit's own pace is allowed for."""
        if self._correlation:
            return (
                "The forecasts allow for a unit that is quick through one state being quick "
                f"through the next (a correlation of {self._correlation:.2g})."
            )
        return (
            "The forecasts do not allow for a unit that is quick through one state being quick "
            "through the next. They will if adopted records show it."
        )

    def states(self, now: ArrayLike) -> Floats:
        """(units, states) The chance of each state, if the component has not failed."""
        prospects, outlook = self._outlook(now, now, hidden=False)
        chances = prospects.summed(outlook)
        return np.asarray(chances / chances.sum(axis=1, keepdims=True))

    def failing(self, now: ArrayLike, until: ArrayLike) -> Floats:
        """(units,) The chance that the present component fails after `now` and by `until`.

        Where failures are hidden, it includes a failure since the last inspection.
        """
        prospects, outlook = self._outlook(now, until, self._setting.study.hidden_failures)
        return np.asarray(1 - prospects.summed(outlook).sum(axis=1)).clip(0, 1)

    def draws(self, now: ArrayLike, count: int, seed: int = 1) -> tuple[Integers, Floats]:
        """(units, count) States at `now`, and the time left in each: infinite in the last."""
        prospects, outlook = self._outlook(now, now, hidden=False)
        wear, random = self._setting.wear, np.random.default_rng(seed)
        kinds, multiples, spreads = speeds_of(wear, self._correlation)
        owners, shape = prospects.owners(len(kinds)), (prospects.count, count)
        totals = prospects.summed(outlook).sum(axis=1)
        # Each unit's chances add up to 1, so one sorted search serves them all.
        ladder = np.cumsum(outlook.states / totals[owners, None])
        shares = np.arange(shape[0])[:, None] + 1e-9 + (1 - 2e-9) * random.random(shape)
        walks, states = np.divmod(ladder.searchsorted(shares), len(wear.rates))
        groups, kind = prospects.walks.groups[walks // len(kinds)], walks % len(kinds)
        spent, efforts = outlook.spent[walks, states], random.exponential(size=shape)
        left = np.full(shape, np.inf)
        for state, spread in enumerate(spreads.tolist()):
            for which, among in ((ABOVE, spent >= 0), (ABOVE_SUMMED, spent < 0)):
                own = among & (states == state)
                mean = wear.times[state] * multiples[kind[own], state]
                mean *= self._setting.ratios[groups[own], state]
                so_far = abs(spent[own]) / mean
                left[own] = mean * (stays_beyond(spread, which, so_far, efforts[own]) - so_far)
        return states, left

    def _outlook(
        self, now: ArrayLike, until: ArrayLike, hidden: bool
    ) -> tuple[Prospects, _Outlook]:
        present = np.broadcast_to(np.asarray(now, float), self._origins.shape)
        origins = np.where(self._unseen, present, self._origins)
        working = np.zeros(len(origins)) if hidden else present - origins
        model, prospects = (self._setting.wear, self._correlation), self._prospects
        outlook = prospects.outlook(*model, working, np.asarray(until, float) - origins)
        self.surprising = odd = ~outlook.possible
        if odd.any():
            spells = [
                _forgotten(spell) if is_odd else spell
                for spell, is_odd in zip(self._spells, odd, strict=True)
            ]
            origins, working = np.where(odd, present, origins), np.where(odd, 0, working)
            prospects = Prospects(self._setting, spells, self._groups)
            outlook = prospects.outlook(*model, working, np.asarray(until, float) - origins)
        return prospects, outlook


def group_numbers(
    setting: Setting, units: Iterable[str], groups: Mapping[str, str] | None
) -> list[int]:
    """Each unit's place among the setting's groups, or `UNKNOWN_GROUP`."""
    numbers = {name: index for index, name in enumerate(setting.group_names)}
    return [numbers.get((groups or {}).get(unit, ""), UNKNOWN_GROUP) for unit in units]


def _forgotten(spell: Spell) -> Spell:
    state = next((point[3] for point in reversed(spell.points) if point[3] >= 0), 0)
    return Spell((-np.inf, 0.0), [(0.0, state, state, state, -1)])
