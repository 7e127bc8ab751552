"""The shapes of fuzzy sets that a study can hold, and the exact consequents."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import overload

import numpy as np

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.fuzzy import formulas
from wearwise.fuzzy.formulas import Formula
from wearwise.fuzzy.frozen import FrozenDict

# In units of a smooth shape's own width. A Gaussian is 0 in floating point beyond the last.
_SPREAD = (0, 1, 2, 3, 4, 6, 10, 40)


def spread(centre: float, width: float) -> tuple[float, ...]:
    return tuple(centre + side * step * width for step in _SPREAD for side in (-1, 1))


def require_finite(*numbers: float) -> None:
    if not all(map(math.isfinite, numbers)):
        raise InputError("A set's numbers must be finite.")


def require_positive(what: str, *numbers: float) -> None:
    if min(numbers) <= 0:
        raise InputError(f"{what} must be above 0, not {min(numbers):g}.")


def require_corners(*corners: float) -> None:
    """Refuse corners that are out of order or wrongly infinite.

    A shoulder that never falls has both of its corners at infinity; no other may be there.
    """
    open_left = corners[:2] == (-math.inf, -math.inf)
    open_right = corners[-2:] == (math.inf, math.inf)
    require_finite(*corners[2 * open_left : len(corners) - 2 * open_right])
    if list(corners) != sorted(corners):
        listed = ", ".join(f"{corner:g}" for corner in corners)
        raise InputError(f"A set's corners must run from low to high, but they are {listed}.")


class Shape(ABC):
    """A membership function."""

    @property
    @abstractmethod
    def formula(self) -> Formula: ...

    @property
    def corners(self) -> tuple[float, ...]:
        """Where it bends or jumps, in rising order."""
        return ()

    @property
    def landmarks(self) -> tuple[float, ...]:
        """Points between which it is smooth and monotone, and which resolve its width."""
        return self.corners

    @overload
    def membership(self, x: float) -> float: ...
    @overload
    def membership(self, x: Floats | Sequence[float]) -> Floats: ...
    def membership(self, x: float | Floats | Sequence[float]) -> float | Floats:
        with np.errstate(over="ignore", divide="ignore"):
            degrees = formulas.membership(*self.formula, np.asarray(x, dtype=float))
        return degrees if np.ndim(degrees) else float(degrees)

    def cut(self, alpha: float) -> tuple[float, float]:
        """The lowest and highest x with a membership of at least alpha; at 0, the support."""
        if not 0 <= alpha <= 1:
            raise InputError(f"An α-cut needs α between 0 and 1, not {alpha:g}.")
        return self._cut(alpha)

    @abstractmethod
    def _cut(self, alpha: float) -> tuple[float, float]: ...


def _along(foot: float, top: float, alpha: float) -> float:
    return top if alpha == 1 or foot == top else foot + alpha * (top - foot)


class Polygon(Shape):
    """A shape with straight sides: every one is a trapezoid, some with corners that coincide."""

    @property
    def corners(self) -> tuple[float, ...]:
        return tuple(dict.fromkeys(filter(math.isfinite, self.formula[1:])))

    def _cut(self, alpha: float) -> tuple[float, float]:
        _, left, left_top, right_top, right = self.formula
        return _along(left, left_top, alpha), _along(right, right_top, alpha)


@dataclass(frozen=True)
class Triangle(Polygon):
    left: float
    peak: float
    right: float

    def __post_init__(self) -> None:
        require_finite(self.peak)
        require_corners(self.left, self.peak, self.right)

    @property
    def formula(self) -> Formula:
        return formulas.TRAPEZOID, self.left, self.peak, self.peak, self.right


@dataclass(frozen=True)
class Trapezoid(Polygon):
    left: float
    left_top: float
    right_top: float
    right: float

    def __post_init__(self) -> None:
        require_corners(self.left, self.left_top, self.right_top, self.right)

    @property
    def formula(self) -> Formula:
        return formulas.TRAPEZOID, self.left, self.left_top, self.right_top, self.right


@dataclass(frozen=True)
class Singleton(Polygon):
    """An exact value."""

    value: float

    def __post_init__(self) -> None:
        require_finite(self.value)

    @property
    def formula(self) -> Formula:
        return formulas.TRAPEZOID, self.value, self.value, self.value, self.value


@dataclass(frozen=True)
class Gaussian(Shape):
    mean: float
    sd: float

    def __post_init__(self) -> None:
        require_finite(self.mean, self.sd)
        require_positive("A Gaussian's standard deviation", self.sd)

    @property
    def formula(self) -> Formula:
        return formulas.GAUSSIAN, self.mean, self.sd, 0, 0

    @property
    def landmarks(self) -> tuple[float, ...]:
        return spread(self.mean, self.sd)

    def _cut(self, alpha: float) -> tuple[float, float]:
        reach = self.sd * math.sqrt(-2 * math.log(alpha)) if alpha else math.inf
        return self.mean - reach, self.mean + reach


@dataclass(frozen=True)
class Linear(Shape):
    """A Sugeno consequent: the constant plus each named input times its coefficient."""

    constant: float = 0
    coefficients: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        require_finite(self.constant, *self.coefficients.values())
        object.__setattr__(self, "coefficients", FrozenDict(self.coefficients))

    @property
    def formula(self) -> Formula:
        raise InputError("A linear function of the inputs has no membership function.")

    def _cut(self, alpha: float) -> tuple[float, float]:
        raise InputError("A linear function of the inputs has no α-cuts.")


def as_exact(shape: Shape) -> Linear | None:
    """The value that a consequent without any width stands for."""
    if isinstance(shape, Linear):
        return shape
    if isinstance(shape, Polygon) and shape.formula[1] == shape.formula[4]:
        return Linear(shape.formula[1])
    return None


def knots_of(shapes: Sequence[Shape], low: float, high: float) -> Floats:
    """The ends of a range and the shapes' landmarks inside it, in rising order."""
    inside = {x for shape in shapes for x in shape.landmarks if low < x < high}
    return np.array([low, *sorted(inside), high], dtype=float)
