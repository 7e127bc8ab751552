"""A study's distributions as numbers: densities to plot, and atoms to draw from."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from wearwise.arrays import Floats
from wearwise.study.processes import Discrete, Distribution, Normal, Triangular, Uniform
from wearwise.study.schema import Variable
from wearwise.study.systems import shape_of

CELLS = 512
_NEGLIGIBLE = 1e-12


class Atoms(NamedTuple):
    """A distribution on finitely many values."""

    values: Floats
    weights: Floats

    def quantiles(self, shares: Floats) -> Floats:
        return self.values[np.searchsorted(np.cumsum(self.weights)[:-1], shares, side="right")]


def density(distribution: Distribution) -> tuple[Floats, Floats]:
    """Points of the density to plot; for a discrete distribution, values and probabilities."""
    law = _law(distribution)
    if isinstance(law, Atoms):
        return law
    low, high = law.support()
    if not math.isfinite(high):
        low, high = law.ppf([0.0005, 0.999])
    values = np.linspace(low, high, 201)
    if isinstance(distribution, Triangular):
        values = np.union1d(values, [distribution.mode])
    return values, law.pdf(values)


def share_below(distribution: Distribution, values: Floats) -> Floats:
    """The cumulative distribution function."""
    law = _law(distribution)
    if isinstance(law, Atoms):
        return np.append(0, np.cumsum(law.weights))[np.searchsorted(law.values, values, "right")]
    return np.asarray(law.cdf(values))


def atoms_of(distribution: Distribution, variable: Variable, cells: int = CELLS) -> Atoms:
    """The distribution, held to the variable's range, as atoms in rising order.

    A continuous one is cut into cells, each with its exact probability and its median as value.
    The cuts fall at even steps of probability, at even steps of value (for the tails), and at
    the sets' corners, so that a vertical edge is never inside a cell.
    """
    corners = {corner for shape in variable.sets.values() for corner in shape_of(shape).corners}
    return _atoms(distribution, *variable.range, tuple(sorted(corners)), cells)


@lru_cache(maxsize=256)
def _atoms(
    distribution: Distribution, low: float, high: float, corners: tuple[float, ...], cells: int
) -> Atoms:
    law = _law(distribution)
    if isinstance(law, Atoms):
        values, weights = law
    else:
        by_value = law.cdf(np.concatenate([np.linspace(low, high, cells // 2 + 1), corners]))
        cuts = np.union1d(np.linspace(0, 1, cells + 1), by_value)
        values, weights = law.ppf((cuts[:-1] + cuts[1:]) / 2), np.diff(cuts)
    likely = weights > _NEGLIGIBLE
    distinct, positions = np.unique(np.clip(values[likely], low, high), return_inverse=True)
    return Atoms(distinct, np.bincount(positions, weights[likely]) / weights[likely].sum())


def _law(distribution: Distribution) -> Any:
    """The scipy distribution, or `Atoms` where there is no density."""
    from scipy import stats  # imported late: it takes a second, and most commands never need it

    if isinstance(distribution, Discrete):
        weights = np.array(distribution.weights, dtype=float)
        order = np.argsort(distribution.values)
        values = np.array(distribution.values, dtype=float)
        return Atoms(values[order], weights[order] / weights.sum())
    if isinstance(distribution, Uniform | Triangular):
        low, width = distribution.low, distribution.high - distribution.low
        if width == 0:
            return Atoms(np.array([float(low)]), np.ones(1))
        if isinstance(distribution, Uniform):
            return stats.uniform(low, width)
        return stats.triang((distribution.mode - low) / width, low, width)
    if isinstance(distribution, Normal):
        return stats.norm(distribution.mean, distribution.sd)
    log_variance = math.log1p((distribution.sd / distribution.mean) ** 2)
    median = distribution.mean * math.exp(-log_variance / 2)
    return stats.lognorm(math.sqrt(log_variance), scale=median)
