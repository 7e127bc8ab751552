"""How likely a fleet's records are under a model of wear."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wearwise.arrays import Floats
from wearwise.inspections import UnitRecord
from wearwise.learning.kernel import Grid
from wearwise.learning.lives import by_unit, lives_of
from wearwise.learning.results import Counts
from wearwise.learning.spells import Cutter, Spell, is_followed
from wearwise.learning.walks import UNKNOWN_GROUP, Walks, grid_for, group_numbers, laws_of
from wearwise.learning.wear import Wear

# The fewest and the most cells in a gap, and the pairs of cells that an evaluation may then take.
_FINENESS = (
    (12, 48, 25_000),
    (6, 48, 25_000),
    *((2, n, 300_000) for n in (48, 32, 20, 14, 10, 7, 5)),
)
_FAINTEST = 1e-300


class History(NamedTuple):
    """One unit's spells that tell of the wear."""

    unit: str
    group: int
    spells: list[Spell]


def histories_of(
    cutter: Cutter,
    records: Sequence[UnitRecord],
    groups: Mapping[str, str] | None,
    ignore_failures: bool = False,
) -> tuple[list[History], Counts]:
    """In the order of the units' tags, so that the order of the records does not matter."""
    units, histories, tally = by_unit(records), [], Counter[str]()
    tags = sorted(units)
    for tag, group in zip(tags, group_numbers(cutter.setting, tags, groups), strict=True):
        own: list[Spell] = []
        for life in lives_of(units[tag]):
            life.failed &= not ignore_failures
            spells = cutter.spells_of(life)
            own += filter(is_followed, spells)
            tally["failures"] += life.failed
            tally["unplaced_failures"] += life.failed and not is_followed(spells[-1])
            tally["mid_life"] += life.new_at is None and bool(life.sights)
        tally["spells"] += len(own)
        tally["unknown_groups"] += group == UNKNOWN_GROUP and bool(cutter.setting.group_names)
        histories += [History(tag, group, own)] * bool(own)
    inspections = len({r[:2] for r in records if r.state is not None or r.event == "inspection"})
    counted = {"records": len(records), "units": len(units), "inspections": inspections}
    if cutter.trusts_lone and cutter.verdicts["lone"] > 2 * cutter.verdicts["dip"] + 2:
        # Misreadings go both ways. With so few dips, most lone findings were followed by renewals.
        doubter = Cutter(cutter.setting, cutter.improvements, trusts_lone=False)
        return histories_of(doubter, records, groups, ignore_failures)
    return histories, Counts(**counted, **tally, **cutter.assumed)


class Likelihood:
    """Units are independent. A unit whose group is unknown is in each with that group's share."""

    def __init__(self, cutter: Cutter, histories: Sequence[History]) -> None:
        self.cutter, self.setting, self.histories = cutter, cutter.setting, histories
        places: dict[tuple[object, ...], int] = {}
        distinct: list[Spell] = []
        groups, own = [], []
        for _, group, spells in histories:
            for spell in map(cutter.settled, spells):
                key = (group, spell.start, spell.failed, *spell.points)
                own.append(places.setdefault(key, len(places)))
                if len(places) > len(distinct):
                    distinct.append(spell)
                    groups.append(group)
        self._walks, self._own = Walks(self.setting, distinct, groups), np.array(own, int)
        self._failed = np.array([spell.failed for spell in distinct], bool)[self._walks.spells]
        self._firsts = np.cumsum([0, *(len(history.spells) for history in histories)])[:-1]
        possible = self._walks.possible[self._own[self._firsts]]
        shares = possible * self.setting.shares
        with np.errstate(divide="ignore"):
            self._log_shares = np.log(shares / shares.sum(axis=1, keepdims=True))

    def among(self, units: Sequence[int]) -> "Likelihood":
        return Likelihood(self.cutter, [self.histories[unit] for unit in units])

    def sample(self, spells: int) -> "Likelihood":
        """Itself, or units from all through it that have about so many spells together."""
        stride = len(self._own) // spells
        return self.among(range(0, len(self.histories), stride)) if stride > 1 else self

    def grid(self, wear: Wear, correlation: float = 0) -> Grid:
        """As fine as the model asks for, or as the work of one evaluation allows."""
        laws, kinds = laws_of(self.setting, wear, correlation)
        for fewest, most, work in _FINENESS:
            allowed = work * len(kinds) / max(len(wear.times) - 1, 1)
            grid = grid_for(self.setting, wear, correlation, fewest, most)
            hopeless = len(self._walks.spells) * len(kinds) * fewest**2 > allowed
            if not hopeless and self._walks.take(laws, len(kinds), grid).work.sum() <= allowed:
                break
        return grid

    def __call__(self, wear: Wear, grid: Grid, correlation: float = 0) -> float:
        """The log-likelihood. A failure's density is per clock unit."""
        by_group = self._by_group(wear, grid, correlation)
        by_unit = np.add.reduceat(by_group[self._own], self._firsts)
        return float(_mixed(by_unit + self._log_shares).sum())

    def by_spell(self, wear: Wear, grid: Grid) -> Floats:
        """(spells,) The log-likelihood of each, in the possible group that suits it best."""
        by_group = np.where(self._walks.possible, self._by_group(wear, grid, 0), -np.inf)
        return np.asarray(by_group.max(axis=1)[self._own])

    def _by_group(self, wear: Wear, grid: Grid, correlation: float) -> Floats:
        """(distinct spells, groups)"""
        laws, kinds = laws_of(self.setting, wear, correlation)
        ends, failed = self._walks.take(laws, len(kinds), grid), self._failed.repeat(len(kinds))
        working = ends.states.sum(axis=1)
        if self.setting.study.hidden_failures:
            failing = np.maximum(ends.before - working, 1e-12 * ends.before)
        else:
            failing = np.einsum("ws,s->w", ends.states, laws.rates)
        logs = np.log(np.where(failed, failing, working).clip(min=_FAINTEST)) + ends.scales
        by_group = np.zeros(self._walks.possible.shape)
        by_group[self._walks.possible] = _mixed(logs.reshape(-1, len(kinds)) + np.log(kinds))
        return by_group

    @cached_property
    def tallies(self) -> Floats:
        """(3, states) Roughly the time in each state, the moves out of it, and its failures."""
        states = len(self.setting.study.states)
        exposure, exits, failures = ([0.0] * states for _ in range(3))
        for history in self.histories:
            for spell in history.spells:
                since, state = spell.points[0][:2]
                for time, low, _, finding, _ in spell.points[1:]:
                    reached = low if finding >= 0 else state
                    for passed in range(min(state, reached), reached + 1):
                        exposure[passed] += (time - since) / (max(reached - state, 0) + 1)
                        exits[passed] += passed < reached
                    since, state = time, reached
                failures[state] += spell.failed
        return np.array([exposure, exits, failures])

    @cached_property
    def longest(self) -> float:
        """The length of the longest spell."""
        return float(self._walks.points.times.max())


def _mixed(logs: Floats) -> Floats:
    """The logarithm of the sum of each row's exponentials."""
    if logs.shape[1] == 1:
        return logs[:, 0]
    largest = logs.max(axis=1)
    return np.asarray(largest + np.log(np.exp(logs - largest[:, None]).sum(axis=1)))
