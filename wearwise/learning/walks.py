"""From a model of wear to what the kernel walks: its cases, their weights, and the grid."""

import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from wearwise.arrays import Floats
from wearwise.learning.gamma import tables_of
from wearwise.learning.kernel import Ends, Grid, walked
from wearwise.learning.laws import Laws
from wearwise.learning.spells import Spell, points_of
from wearwise.learning.wear import LEAST_SPREAD, Setting, Wear

UNKNOWN_GROUP = -1
_CELLS_A_DEVIATION = 3
_REACH_OF_SPEEDS = 3.5


def speeds_of(setting: Setting, wear: Wear, correlation: float) -> tuple[Floats, Floats, Floats]:
    """Kinds of component, from quick to slow, such that each stay keeps its mean and spread.

    Returns their shares (kinds,), their multiples of the mean times (kinds, states but the last),
    and the spreads within one kind. `correlation` is that of the logarithms of two stays.
    """
    spreads = setting.whole_spreads(wear)
    if not correlation or len(wear.times) < 2:
        return np.ones(1), np.ones((1, len(wear.times))), spreads.clip(min=LEAST_SPREAD)
    # Neighbouring kinds must overlap, or a component between them would seem impossible.
    gap = min(1.3 * math.sqrt((1 - correlation) / correlation), 1.0)
    half = math.ceil(_REACH_OF_SPEEDS / gap)
    scores = np.arange(-half, half + 1) * gap
    shares = np.exp(-(scores**2) / 2)
    shares /= shares.sum()
    variances = np.log1p(spreads**2)
    multiples = np.exp(np.outer(scores, np.sqrt(correlation * variances)))
    within = np.sqrt(np.expm1((1 - correlation) * variances))
    return shares, multiples / (shares @ multiples), within.clip(min=LEAST_SPREAD)


def laws_of(setting: Setting, wear: Wear, correlation: float = 0) -> tuple[Laws, Floats]:
    """The laws, with a case for each kind in each group, and the kinds' shares."""
    shares, multiples, spreads = speeds_of(setting, wear, correlation)
    times = wear.times * setting.ratios[:, None] * multiples
    cases = np.ascontiguousarray(times.reshape(len(setting.ratios) * len(shares), len(wear.times)))
    rates = np.array(wear.rates, float)
    return Laws(cases, rates, *tables_of(spreads), setting.miss, setting.outcomes), shares


def grid_for(setting: Setting, wear: Wear, correlation: float, fewest: int, most: int) -> Grid:
    """Cells that are short beside each state's deviation, and beside its time to a failure."""
    spreads = speeds_of(setting, wear, correlation)[2]
    deviations = np.append(wear.times * setting.ratios.min(axis=0) * spreads.clip(max=1), np.inf)
    scales = np.minimum(deviations, 1 / wear.rates.clip(min=1e-300))
    return Grid(scales / _CELLS_A_DEVIATION, fewest, most)


def group_numbers(
    setting: Setting, units: Iterable[str], groups: Mapping[str, str] | None
) -> list[int]:
    """Each unit's place among the setting's groups, or `UNKNOWN_GROUP`."""
    numbers = {name: index for index, name in enumerate(setting.group_names)}
    return [numbers.get((groups or {}).get(unit, ""), UNKNOWN_GROUP) for unit in units]


class Walks:
    """Spells, each in its own group or, where that is unknown, in every group."""

    def __init__(self, setting: Setting, spells: Sequence[Spell], groups: Sequence[int]) -> None:
        self.setting, self.points = setting, points_of(spells)
        own = np.array(groups, np.int64).reshape(-1, 1)
        self.possible = (own == np.arange(len(setting.shares))) | (own == UNKNOWN_GROUP)
        """(spells, groups)"""
        self.spells, self.groups = np.nonzero(self.possible)

    def take(self, laws: Laws, kinds: int, grid: Grid, times: Floats | None = None) -> Ends:
        """Walk every spell under every kind: the rows are (`spells`, kinds), flattened.

        `times` (points,) stand in for the points' own.
        """
        points = self.points if times is None else self.points._replace(times=times)
        cases = (self.groups[:, None] * kinds + np.arange(kinds)).ravel()
        return walked(points, laws, grid, self.spells.repeat(kinds), cases)
