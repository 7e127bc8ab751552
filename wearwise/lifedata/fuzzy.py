"""Fuzzy reliability: a fitted life, blurred by how loosely the running time is known."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.formatting import number
from wearwise.lifedata.fits import Weibull

FuzzyModel = Literal["A", "B", "C"]
MODELS: tuple[FuzzyModel, ...] = get_args(FuzzyModel)
Hours = tuple[float, float, float]
PAPER_HOURS: Hours = (3500, 5000, 8000)


@dataclass(frozen=True)
class FuzzyLife:
    """A fitted life times a fuzzy multiplier χ, from the least, usual and most yearly running
    `hours`.

    Model B multiplies the scale by χ. Models A and C give R + Sη, with η = R(1 − R) and
    η = min(R, 1 − R), and S within ±1 such that the mean life is χ times the crisp one.
    """

    weibull: Weibull
    hours: Hours
    model: FuzzyModel = "B"

    def __post_init__(self) -> None:
        check_hours(self.hours)
        if self.model not in MODELS:
            raise InputError(f"The model must be A, B or C, not “{self.model}”.")
        if not self._holds(self.model):
            low, high = self.multipliers(0)
            reach = self._reach(self.model)
            others = " or ".join(model for model in MODELS if self._holds(model))
            raise InputError(
                f"With a shape of {number(self.weibull.shape)}, model {self.model} allows a "
                f"multiplier on life from {number(1 - reach, 4)} to {number(1 + reach, 4)}, but "
                f"these running hours need {number(low, 4)} to {number(high, 4)}. "
                f"Use model {others}."
            )

    def multipliers(self, alpha: float) -> tuple[float, float]:
        """The α-cut of χ."""
        if not 0 <= alpha <= 1:
            raise InputError(f"α must be from 0 to 1, not {alpha:g}.")
        least, usual, most = self.hours
        return 1 + (1 - alpha) * (least / usual - 1), 1 + (1 - alpha) * (most / usual - 1)

    def mean_life(self, alpha: float) -> tuple[float, float]:
        low, high = self.multipliers(alpha)
        return low * self.weibull.mean, high * self.weibull.mean

    def reliability(self, times: ArrayLike, alpha: float) -> tuple[Floats, Floats]:
        low, high = self.multipliers(alpha)
        return self._curves(times, low)[0], self._curves(times, high)[0]

    def failure_rate(self, times: ArrayLike, alpha: float) -> tuple[Floats, Floats]:
        """The α-cut of the failures per unit of time, each end with the shape of `times`, which
        must be above 0.
        """
        low, high = self.multipliers(alpha)
        return self._curves(times, high)[1], self._curves(times, low)[1]

    def _holds(self, model: FuzzyModel) -> bool:
        return max(abs(each - 1) for each in self.multipliers(0)) <= self._reach(model) + 1e-12

    def _reach(self, model: FuzzyModel) -> float:
        """The area under η over the mean life: how far χ may lie from 1."""
        inverse = 1 / self.weibull.shape
        if model == "A":
            return 1 - math.pow(2, -inverse)
        if model == "C":
            median = self.weibull.time_at(0.5) / self.weibull.mean
            return float(median + 1 - 2 * special.gammainc(inverse, math.log(2)))
        return math.inf

    def _curves(self, times: ArrayLike, multiplier: float) -> tuple[Floats, Floats]:
        at = np.asarray(times, dtype=float)
        hazard = self.weibull.hazard(at / multiplier if self.model == "B" else at)
        crisp = np.exp(-hazard)
        s = min(max((multiplier - 1) / self._reach(self.model), -1), 1)
        with np.errstate(divide="ignore", invalid="ignore"):
            rate = self.weibull.shape * hazard / at
            if self.model == "A":
                factor = 1 + s * (1 - crisp)
                return crisp * factor, rate * np.where(factor > 0, 1 - s * crisp / factor, 2)
            if self.model == "C":
                fuzzy = crisp + s * np.minimum(crisp, 1 - crisp)
                return fuzzy, rate * np.where(crisp > 0.5, (1 - s) * crisp / fuzzy, 1)
        return crisp, rate


def check_hours(hours: Hours) -> None:
    least, usual, most = hours
    if not 0 < least <= usual <= most <= 1000 * least < math.inf:
        raise InputError(
            "The running hours must be above 0 and in order: least, usual, most. The most may be "
            "1,000 times the least at the utmost."
        )
