"""The chance of each state at some time after a spell's last record."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wearwise.arrays import Floats, Integers
from wearwise.learning.spells import Spell
from wearwise.learning.walks import Walks, grid_for, laws_of
from wearwise.learning.wear import Setting, Wear

# A history less likely than this says more against the study than about the unit.
_INCREDIBLE = 1e-30
_FEWEST_CELLS, _MOST_CELLS, _MOST_CELLS_A_KIND = 2, 16, 5


class Outlook(NamedTuple):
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

    def outlook(self, wear: Wear, correlation: float, working: Floats, until: Floats) -> Outlook:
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
        return Outlook(found.states * weights[:, None], found.spent, totals > _INCREDIBLE)

    def owners(self, kinds: int) -> Integers:
        """(walks,) The spell of each."""
        return self.walks.spells.repeat(kinds)

    def summed(self, outlook: Outlook) -> Floats:
        """(spells, states)"""
        owners = self.owners(len(outlook.states) // max(len(self.walks.spells), 1))
        return np.column_stack([np.bincount(owners, each, self.count) for each in outlook.states.T])
