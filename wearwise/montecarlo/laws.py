"""The continuous distributions in closed form.

scipy.stats has them too, but importing it would add a second or two to every command's start.
Even scipy.special takes a tenth of a second, so it is imported only where it is needed.
"""

import math
from dataclasses import dataclass

import numpy as np

from wearwise.arrays import Floats


@dataclass(frozen=True)
class UniformLaw:
    low: float
    high: float

    def density(self, values: Floats) -> Floats:
        return ((self.low <= values) & (values <= self.high)) / (self.high - self.low)

    def share_below(self, values: Floats) -> Floats:
        return np.clip((values - self.low) / (self.high - self.low), 0, 1)

    def quantiles(self, shares: Floats) -> Floats:
        return shares * (self.high - self.low) + self.low


@dataclass(frozen=True)
class TriangularLaw:
    low: float
    mode: float
    high: float

    def density(self, values: Floats) -> Floats:
        rising, falling = self._sides(values)
        inside = (self.low <= values) & (values <= self.high)
        return inside * np.minimum(rising, falling) * 2 / (self.high - self.low)

    def share_below(self, values: Floats) -> Floats:
        rising, falling = self._sides(values)
        peak = self._share_below_mode
        return np.where(values < self.mode, peak * rising**2, 1 - (1 - peak) * falling**2)

    def quantiles(self, shares: Floats) -> Floats:
        peak = self._share_below_mode
        before, after = np.sqrt(peak * shares), 1 - np.sqrt((1 - peak) * (1 - shares))
        return np.where(shares < peak, before, after) * (self.high - self.low) + self.low

    @property
    def _share_below_mode(self) -> float:
        return (self.mode - self.low) / (self.high - self.low)

    def _sides(self, values: Floats) -> tuple[Floats, Floats]:
        """The rising and the falling side's height, from 0 to 1. A vertical one has 1."""
        rising, falling = (
            np.clip((values - foot) / (self.mode - foot), 0, 1)
            if foot != self.mode
            else np.ones(np.shape(values))
            for foot in (self.low, self.high)
        )
        # Nothing lies beyond a vertical side either.
        return rising, np.where(values > self.high, 0, falling)


@dataclass(frozen=True)
class NormalLaw:
    mean: float
    sd: float

    def density(self, values: Floats) -> Floats:
        scores = (values - self.mean) / self.sd
        return np.asarray(np.exp(-(scores**2) / 2) / (self.sd * math.sqrt(2 * math.pi)))

    def share_below(self, values: Floats) -> Floats:
        from scipy.special import ndtr

        return np.asarray(ndtr((values - self.mean) / self.sd))

    def quantiles(self, shares: Floats) -> Floats:
        from scipy.special import ndtri

        return np.asarray(ndtri(shares) * self.sd + self.mean)


@dataclass(frozen=True)
class LognormalLaw:
    logarithm: NormalLaw

    def density(self, values: Floats) -> Floats:
        return self.logarithm.density(_log(values)) / np.where(values > 0, values, 1)

    def share_below(self, values: Floats) -> Floats:
        return self.logarithm.share_below(_log(values))

    def quantiles(self, shares: Floats) -> Floats:
        return np.exp(self.logarithm.quantiles(shares))


Law = UniformLaw | TriangularLaw | NormalLaw | LognormalLaw


def _log(values: Floats) -> Floats:
    return np.log(values, out=np.full(np.shape(values), -np.inf), where=values > 0)
