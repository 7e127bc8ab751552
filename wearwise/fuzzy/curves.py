"""The smooth shapes of MATLAB's toolbox, beyond the Gaussian."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from wearwise.errors import InputError
from wearwise.fuzzy import formulas
from wearwise.fuzzy.formulas import Formula
from wearwise.fuzzy.shapes import (
    Shape,
    Trapezoid,
    require_corners,
    require_finite,
    require_positive,
    spread,
)

_FAR = 1e150


class Curve(Shape):
    """A shape whose cuts are found numerically."""

    def _cut(self, alpha: float) -> tuple[float, float]:
        if alpha == 0:
            return -math.inf, math.inf
        xs = np.array([-_FAR, *sorted(self.landmarks), _FAR])
        inside = np.flatnonzero(self.membership(xs) >= alpha)
        if not inside.size:
            raise InputError(f"This set never reaches a membership of {alpha:g}.")
        first, last = inside[0], inside[-1]
        return (
            self._edge(xs[first], xs[first - 1], alpha) if first else -math.inf,
            self._edge(xs[last], xs[last + 1], alpha) if xs[last] < _FAR else math.inf,
        )

    def _edge(self, inside: float, outside: float, alpha: float) -> float:
        while (middle := (inside + outside) / 2) not in (inside, outside):
            if self.membership(middle) >= alpha:
                inside = middle
            else:
                outside = middle
        return float(inside)


@dataclass(frozen=True)
class TwoSidedGaussian(Curve):
    left_mean: float
    left_sd: float
    right_mean: float
    right_sd: float

    def __post_init__(self) -> None:
        require_finite(*self.formula)
        require_positive("A Gaussian's standard deviation", self.left_sd, self.right_sd)

    @property
    def formula(self) -> Formula:
        kind = formulas.TWO_SIDED_GAUSSIAN
        return kind, self.left_mean, self.left_sd, self.right_mean, self.right_sd

    @property
    def landmarks(self) -> tuple[float, ...]:
        # Where the two sides overlap, the peak lies between their means.
        share = (self.left_sd / math.hypot(self.left_sd, self.right_sd)) ** 2
        peak = self.left_mean + share * (self.right_mean - self.left_mean)
        return peak, *spread(self.left_mean, self.left_sd), *spread(self.right_mean, self.right_sd)


@dataclass(frozen=True)
class Bell(Curve):
    """1 / (1 + |(x − centre) / width|^(2 steepness))"""

    centre: float
    width: float
    steepness: float

    def __post_init__(self) -> None:
        require_finite(*self.formula)
        require_positive("A bell's width", self.width)

    @property
    def formula(self) -> Formula:
        return formulas.BELL, self.centre, self.width, self.steepness, 0

    @property
    def landmarks(self) -> tuple[float, ...]:
        return spread(self.centre, self.width)


def _sigmoid_landmarks(slope: float, centre: float) -> tuple[float, ...]:
    return spread(centre, 2 / abs(slope)) if slope else (centre,)


@dataclass(frozen=True)
class Sigmoid(Curve):
    """1 / (1 + exp(−slope (x − centre)))"""

    slope: float
    centre: float

    def __post_init__(self) -> None:
        require_finite(*self.formula)

    @property
    def formula(self) -> Formula:
        return formulas.SIGMOID, self.slope, self.centre, 0, 0

    @property
    def landmarks(self) -> tuple[float, ...]:
        return _sigmoid_landmarks(self.slope, self.centre)


@dataclass(frozen=True)
class _SigmoidPair(Curve):
    first_slope: float
    first_centre: float
    second_slope: float
    second_centre: float

    def __post_init__(self) -> None:
        require_finite(*self._parameters)

    @property
    def _parameters(self) -> tuple[float, float, float, float]:
        return self.first_slope, self.first_centre, self.second_slope, self.second_centre

    @cached_property
    def landmarks(self) -> tuple[float, ...]:
        marks = np.union1d(
            _sigmoid_landmarks(self.first_slope, self.first_centre),
            _sigmoid_landmarks(self.second_slope, self.second_centre),
        )
        xs = np.unique(np.linspace(marks[:-1], marks[1:], 9))
        steps = np.diff(self.membership(xs))
        moving = np.flatnonzero(np.abs(steps) > 1e-14)
        turns = [
            self._turn(xs[before], xs[after + 1], np.sign(steps[before]))
            for before, after in pairwise(moving)
            if steps[before] * steps[after] < 0
        ]
        return *marks.tolist(), *turns

    def _turn(self, low: float, high: float, sign: float) -> float:
        """Zoom in on the peak (sign 1) or trough (sign −1) between two points."""
        for _ in range(12):
            xs = np.linspace(low, high, 33)
            best = int(np.argmax(sign * self.membership(xs)))
            low, high = xs[max(best - 1, 0)], xs[min(best + 1, 32)]
        return float(low)


class SigmoidDifference(_SigmoidPair):
    """The absolute difference of two sigmoids."""

    @property
    def formula(self) -> Formula:
        return formulas.SIGMOID_DIFFERENCE, *self._parameters


class SigmoidProduct(_SigmoidPair):
    @property
    def formula(self) -> Formula:
        return formulas.SIGMOID_PRODUCT, *self._parameters


class _Spline(Shape):
    """Sides made of two parabolas each."""

    def __post_init__(self) -> None:
        require_corners(*self.formula[1:])

    @property
    def _sides(self) -> list[tuple[float, float]]:
        _, left, left_top, right_top, right = self.formula
        return [side for side in ((left, left_top), (right, right_top)) if math.isfinite(side[0])]

    @property
    def corners(self) -> tuple[float, ...]:
        return tuple(sorted({top for foot, top in self._sides if foot == top}))

    @property
    def landmarks(self) -> tuple[float, ...]:
        return tuple(x for foot, top in self._sides for x in (foot, (foot + top) / 2, top))

    def _cut(self, alpha: float) -> tuple[float, float]:
        share = math.sqrt(alpha / 2) if alpha < 0.5 else 1 - math.sqrt((1 - alpha) / 2)
        return Trapezoid(*self.formula[1:]).cut(share)


@dataclass(frozen=True)
class SCurve(_Spline):
    left: float
    left_top: float

    @property
    def formula(self) -> Formula:
        return formulas.SPLINE, self.left, self.left_top, math.inf, math.inf


@dataclass(frozen=True)
class ZCurve(_Spline):
    right_top: float
    right: float

    @property
    def formula(self) -> Formula:
        return formulas.SPLINE, -math.inf, -math.inf, self.right_top, self.right


@dataclass(frozen=True)
class PiCurve(_Spline):
    left: float
    left_top: float
    right_top: float
    right: float

    @property
    def formula(self) -> Formula:
        return formulas.SPLINE, self.left, self.left_top, self.right_top, self.right
