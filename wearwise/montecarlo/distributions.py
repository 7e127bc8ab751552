"""A study's distributions as numbers: densities to plot, and atoms to draw from."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wearwise.arrays import Floats
from wearwise.montecarlo.laws import Law, LognormalLaw, NormalLaw, TriangularLaw, UniformLaw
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
    if isinstance(law, UniformLaw | TriangularLaw):
        low, high = law.low, law.high
    else:
        low, high = law.quantiles(np.array([0.0005, 0.999]))
    values = np.linspace(low, high, 201)
    if isinstance(distribution, Triangular):
        values = np.union1d(values, [distribution.mode])
    return values, law.density(values)


def share_below(distribution: Distribution, values: Floats) -> Floats:
    """The cumulative distribution function."""
    law = _law(distribution)
    if isinstance(law, Atoms):
        return np.append(0, np.cumsum(law.weights))[np.searchsorted(law.values, values, "right")]
    return law.share_below(values)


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
        by_value = np.concatenate([np.linspace(low, high, cells // 2 + 1), corners])
        cuts = np.union1d(np.linspace(0, 1, cells + 1), law.share_below(by_value))
        values, weights = law.quantiles((cuts[:-1] + cuts[1:]) / 2), np.diff(cuts)
    likely = weights > _NEGLIGIBLE
    distinct, positions = np.unique(np.clip(values[likely], low, high), return_inverse=True)
    return Atoms(distinct, np.bincount(positions, weights[likely]) / weights[likely].sum())


def _law(distribution: Distribution) -> Law | Atoms:
    """The distribution in closed form, or as `Atoms` where it has no density."""
    if isinstance(distribution, Discrete):
        weights = np.array(distribution.weights, dtype=float)
        order = np.argsort(distribution.values)
        values = np.array(distribution.values, dtype=float)
        return Atoms(values[order], weights[order] / weights.sum())
    if isinstance(distribution, Uniform | Triangular):
        low, high = distribution.low, distribution.high
        if low == high:
            return Atoms(np.array([float(low)]), np.ones(1))
        if isinstance(distribution, Uniform):
            return UniformLaw(low, high)
        return TriangularLaw(low, distribution.mode, high)
    if isinstance(distribution, Normal):
        return NormalLaw(distribution.mean, distribution.sd)
    log_variance = math.log1p((distribution.sd / distribution.mean) ** 2)
    log_mean = math.log(distribution.mean) - log_variance / 2
    return LognormalLaw(NormalLaw(log_mean, math.sqrt(log_variance)))
