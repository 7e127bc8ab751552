"""What each unit's own history says about its present component."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from wearwise.arrays import Floats, Integers
from wearwise.inspections import UnitRecord
from wearwise.learning.gamma import ABOVE, ABOVE_SUMMED, stays_beyond
from wearwise.learning.lives import Life, by_unit, lives_of, since_renewal
from wearwise.learning.prospects import Outlook, Prospects
from wearwise.learning.spells import Cutter, Spell
from wearwise.learning.walks import (
    group_numbers,
    speeds_of,
)
from wearwise.learning.wear import Setting
from wearwise.study.schema import Study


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
        self._known = np.array([spell.points[-1][0] for spell in self._spells], float)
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
        chances = self._forecast(now, now, Prospects.summed)
        return np.asarray(chances / chances.sum(axis=1, keepdims=True))

    def failing(self, now: ArrayLike, until: ArrayLike) -> Floats:
        """(units,) The chance that the present component fails after `now` and by `until`.

        Where failures are hidden, it includes a failure since the last inspection.
        """
        chances = self._forecast(now, until, Prospects.summed, self._setting.study.hidden_failures)
        return np.asarray(1 - chances.sum(axis=1)).clip(0, 1)

    def draws(self, now: ArrayLike, count: int, seed: int = 1) -> tuple[Integers, Floats]:
        """(units, count) States at `now`, and the time left in each: infinite in the last."""
        drawn = self._forecast(now, now, partial(self._draw, np.random.default_rng(seed), count))
        return drawn[..., 0].astype(np.int64), drawn[..., 1]

    def _draw(
        self, random: np.random.Generator, count: int, prospects: Prospects, outlook: Outlook
    ) -> Floats:
        """(spells, count, 2) A state and the time left in it."""
        wear = self._setting.wear
        kinds, multiples, spreads = speeds_of(self._setting, wear, self._correlation)
        owners, shape = prospects.owners(len(kinds)), (prospects.count, count)
        chances = np.where(outlook.possible[owners, None], outlook.states, 1)
        # Each unit's chances add up to 1, so one sorted search serves them all.
        ladder = np.cumsum(chances / np.bincount(owners, chances.sum(axis=1))[owners, None])
        shares = np.arange(shape[0])[:, None] + 1e-7 + (1 - 2e-7) * random.random(shape)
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
        return np.stack([states, left], axis=-1)

    def _forecast(
        self,
        now: ArrayLike,
        until: ArrayLike,
        read: Callable[[Prospects, Outlook], Floats],
        hidden: bool = False,
    ) -> Floats:
        """What `read` makes of each unit's outlook. A surprising unit is walked again, afresh."""
        present, later, _ = np.broadcast_arrays(np.asarray(now, float), until, self._origins)
        origins = np.where(self._unseen, present, self._origins)
        working = np.zeros(len(origins)) if hidden else present - origins
        model = self._setting.wear, self._correlation
        outlook = self._prospects.outlook(*model, working, later - origins)
        figures, self.surprising = read(self._prospects, outlook), ~outlook.possible
        if odd := np.flatnonzero(self.surprising).tolist():
            spells = [_forgotten(self._spells[unit]) for unit in odd]
            afresh = Prospects(self._setting, spells, [self._groups[unit] for unit in odd])
            ahead = (later - np.maximum(present, origins + self._known))[odd]
            figures[odd] = read(afresh, afresh.outlook(*model, np.zeros(len(odd)), ahead))
        return figures


def _forgotten(spell: Spell) -> Spell:
    state = next((point[3] for point in reversed(spell.points) if point[3] >= 0), 0)
    return Spell((-np.inf, 0.0), [(0.0, state, state, state, -1)])
