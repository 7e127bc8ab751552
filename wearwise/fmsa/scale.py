"""The sets and bands that turn four grades into a fuzzy monitoring priority number."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise, product
from typing import Literal

from wearwise.errors import InputError
from wearwise.fmsa.rows import GRADES, Grade
from wearwise.fuzzy import (
    Operators,
    Rule,
    Shape,
    System,
    Trapezoid,
    Triangle,
    TwoSidedGaussian,
    Variable,
)
from wearwise.text import quoted

LOWEST, HIGHEST = 1, 500
MAX_BANDS = 20
FURTHEST_FOOT = 10

Corners = tuple[float, float, float]
Outline = Literal["triangle", "trapezoid", "Gaussian"]

# A Gaussian falls to a half at 1.177 sd, and a triangle halfway along its side.
_SD_PER_SIDE = 0.5 / math.sqrt(2 * math.log(2))
# Bells have no centroid in closed form, and exact quadrature is too slow for a long worksheet.
_GAUSSIAN_SAMPLES = 10 * (HIGHEST - LOWEST) + 1


@dataclass(frozen=True)
class Band:
    """A triangular set of FMPN, concluded by the rules whose MPN is at most `up_to`."""

    name: str
    left: float
    peak: float
    right: float
    up_to: float

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError("Every set needs a name.")
        if not LOWEST <= self.left <= self.peak <= self.right <= HIGHEST or self.left == self.right:
            raise InputError(
                f"The corners of {quoted(self.name)} must rise from left to right, "
                f"between {LOWEST} and {HIGHEST}."
            )
        if not LOWEST <= self.up_to <= HIGHEST:
            raise InputError(
                f"The band of {quoted(self.name)} must end between {LOWEST} and {HIGHEST}."
            )


@dataclass(frozen=True)
class Scale:
    """The fuzzy sets of the grades and of FMPN.

    The default reproduces the triangular results of Murad and others (2020).
    """

    bands: tuple[Band, ...] = (
        Band("None", 1, 1, 5, 5),
        Band("Extremely low", 2, 5, 10, 10),
        Band("Very low", 5, 10, 15, 15),
        Band("Low", 10, 15, 25, 25),
        Band("Moderately low", 17, 40, 60, 40),
        Band("Moderate", 40, 70, 100, 100),
        Band("Moderately high", 60, 100, 150, 150),
        Band("High", 120, 200, 280, 280),
        Band("Very high", 250, 335, 420, 420),
        Band("Extremely high", 400, 500, 500, 500),
    )
    grade_sets: tuple[tuple[Corners, ...], ...] = tuple(
        tuple((step - 1, step, step + 1) for step in grade.steps) for grade in GRADES
    )
    """For each of DET, SEV, DGN and PGN, the triangle of each whole grade."""

    def __post_init__(self) -> None:
        if not 2 <= len(self.bands) <= MAX_BANDS:
            raise InputError(f"There must be from 2 to {MAX_BANDS} sets.")
        names = [band.name for band in self.bands]
        for lower, upper in pairwise(self.bands):
            if names.count(lower.name) > 1:
                raise InputError(f"Two sets are called {quoted(lower.name)}.")
            if upper.up_to <= lower.up_to or upper.peak < lower.peak:
                raise InputError(
                    f"{quoted(upper.name)} must end its band above that of {quoted(lower.name)}, "
                    "and peak no lower."
                )
        if self.bands[-1].up_to != HIGHEST:
            raise InputError(f"The last band must reach {HIGHEST}, the highest MPN.")
        if list(map(len, self.grade_sets)) != [grade.best for grade in GRADES]:
            raise InputError("Every whole grade of DET, SEV, DGN and PGN needs one triangle.")
        for grade, triangles in zip(GRADES, self.grade_sets, strict=True):
            _check_grade_sets(grade, triangles)

    def band_of(self, mpn: float) -> Band:
        return next(band for band in self.bands if mpn <= band.up_to)


def check_grade_set(grade: Grade, step: int, corners: Corners) -> None:
    left, peak, right = corners
    if not -FURTHEST_FOOT <= left <= peak <= right <= FURTHEST_FOOT or left == right:
        raise InputError(
            f"The corners of {grade.label} {step} must rise from left to right, "
            f"between −{FURTHEST_FOOT} and {FURTHEST_FOOT}."
        )
    if not (left < step < right or peak == step):
        raise InputError(f"The triangle of {grade.label} {step} must cover the grade {step}.")


def _check_grade_sets(grade: Grade, triangles: tuple[Corners, ...]) -> None:
    """Each covers its own grade and overlaps the next, so that any grade fires a rule."""
    for step, corners in enumerate(triangles, 1):
        check_grade_set(grade, step, corners)
    for step, ((_, _, right), (left, _, _)) in enumerate(pairwise(triangles), 1):
        if right <= left:
            raise InputError(
                f"The triangles of {grade.label} {step} and {step + 1} must overlap, or a grade "
                "between them would have no FMPN."
            )


@lru_cache(maxsize=32)
def system_of(scale: Scale, outline: Outline = "triangle") -> System:
    """The Mamdani system, with a rule for each of the 500 combinations of whole grades."""
    inputs = [
        Variable(
            grade.label,
            1,
            grade.best,
            {str(step): _shape(*corners, outline) for step, corners in enumerate(triangles, 1)},
        )
        for grade, triangles in zip(GRADES, scale.grade_sets, strict=True)
    ]
    sets = {band.name: _shape(band.left, band.peak, band.right, outline) for band in scale.bands}
    rules = [
        Rule(
            {grade.label: str(n) for grade, n in zip(GRADES, combination, strict=True)},
            {"FMPN": scale.band_of(math.prod(combination)).name},
        )
        for combination in product(*(grade.steps for grade in GRADES))
    ]
    operators = Operators(samples=_GAUSSIAN_SAMPLES if outline == "Gaussian" else None)
    return System(inputs, [Variable("FMPN", LOWEST, HIGHEST, sets)], rules, operators, name="FMSA")


def _shape(left: float, peak: float, right: float, outline: Outline) -> Shape:
    if outline == "triangle":
        return Triangle(left, peak, right)
    if outline == "trapezoid":
        return Trapezoid(left, (left + peak) / 2, (peak + right) / 2, right)
    rise, fall = (max(side, 1e-3) * _SD_PER_SIDE for side in (peak - left, right - peak))
    return TwoSidedGaussian(left_sd=rise, left_mean=peak, right_sd=fall, right_mean=peak)
