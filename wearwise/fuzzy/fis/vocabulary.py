"""What MATLAB and Octave call the shapes and operators."""

import math
from collections.abc import Callable, Sequence
from dataclasses import astuple

from wearwise.errors import InputError
from wearwise.fuzzy import curves
from wearwise.fuzzy.shapes import Gaussian, Linear, Shape, Singleton, Trapezoid, Triangle
from wearwise.text import quoted

# Where several names mean the same, the first is written.
T_NORMS = {
    "min": "min",
    "prod": "product",
    "algebraic_product": "product",
    "bounded_difference": "bounded_product",
}
S_NORMS = {
    "max": "max",
    "probor": "algebraic_sum",
    "algebraic_sum": "algebraic_sum",
    "bounded_sum": "bounded_sum",
    "sum": "sum",
}
DEFUZZIFIERS = {
    "centroid": "centroid",
    "bisector": "bisector",
    "mom": "mean_of_maxima",
    "som": "smallest_of_maxima",
    "lom": "largest_of_maxima",
    # Wearwise's own names, for fuzzy sets. MATLAB's two are for a Sugeno system's values only.
    "centre_average": "centre_average",
    "weighted_sum": "weighted_sum",
    "wtaver": "centre_average",
    "wtsum": "weighted_sum",
}
METHODS = {
    "AndMethod": ("conjunction", T_NORMS),
    "OrMethod": ("disjunction", S_NORMS),
    "ImpMethod": ("implication", T_NORMS),
    "AggMethod": ("aggregation", S_NORMS),
    "DefuzzMethod": ("defuzzifier", DEFUZZIFIERS),
}


def _trapezoid(left: float, left_top: float, right_top: float, right: float) -> Shape:
    """A side whose foot is at infinity never falls."""
    left_top = left if left == -math.inf else left_top
    right_top = right if right == math.inf else right_top
    return Trapezoid(left, left_top, right_top, right)


def _triangle(left: float, peak: float, right: float) -> Shape:
    if math.isinf(left) or math.isinf(right):
        return _trapezoid(left, peak, peak, right)
    return Triangle(left, peak, right)


def _side(start: float, end: float) -> tuple[float, float]:
    """MATLAB makes a step of a curved side whose ends are the wrong way round."""
    return (start, end) if start < end else ((start + end) / 2, (start + end) / 2)


# Training leaves some widths negative, and the formulas square them.
_SHAPES: dict[str, tuple[int, Callable[..., Shape]]] = {
    "trimf": (3, _triangle),
    "trapmf": (4, _trapezoid),
    "linsmf": (2, lambda a, b: _trapezoid(a, b, math.inf, math.inf)),
    "linzmf": (2, lambda a, b: _trapezoid(-math.inf, -math.inf, a, b)),
    "gaussmf": (2, lambda sd, mean: Gaussian(mean, abs(sd))),
    "gauss2mf": (4, lambda s1, m1, s2, m2: curves.TwoSidedGaussian(m1, abs(s1), m2, abs(s2))),
    "gbellmf": (3, lambda width, steepness, centre: curves.Bell(centre, abs(width), steepness)),
    "sigmf": (2, curves.Sigmoid),
    "dsigmf": (4, curves.SigmoidDifference),
    "psigmf": (4, curves.SigmoidProduct),
    "smf": (2, lambda a, b: curves.SCurve(*_side(a, b))),
    "zmf": (2, lambda a, b: curves.ZCurve(*_side(a, b))),
    "pimf": (4, lambda a, b, c, d: curves.PiCurve(*_side(a, b), *_side(c, d))),
    "constant": (1, Singleton),
}
_IN_OWN_ORDER: dict[type[Shape], str] = {
    Triangle: "trimf",
    Trapezoid: "trapmf",
    Singleton: "constant",
    curves.Sigmoid: "sigmf",
    curves.SigmoidDifference: "dsigmf",
    curves.SigmoidProduct: "psigmf",
    curves.SCurve: "smf",
    curves.ZCurve: "zmf",
    curves.PiCurve: "pimf",
}


def shape_from(
    kind: str, numbers: Sequence[float], input_names: Sequence[str], note: Callable[[str], None]
) -> Shape:
    """The shape that MATLAB calls `kind`. `note` is told of numbers that were not used."""

    def linear(*values: float) -> Shape:
        return Linear(values[-1], {n: c for n, c in zip(input_names, values, strict=False) if c})

    shapes = _SHAPES | {"linear": (len(input_names) + 1, linear)}
    if kind not in shapes:
        raise InputError(
            f"The shape {quoted(kind)} is not one of MATLAB's, which are {', '.join(shapes)}."
        )
    wanted, make = shapes[kind]
    # Early versions of MATLAB padded the parameters with zeros.
    surplus = any(numbers[wanted:])
    # In a linear output the constant comes last, so a surplus would change which number it is.
    if len(numbers) < wanted or (surplus and kind in ("linear", "constant")):
        raise InputError(f"The shape {kind} takes {wanted} numbers, not {len(numbers)}.")
    if surplus:
        note(
            f"{kind} takes {wanted} numbers, so only the first {wanted} of {len(numbers)} were read"
        )
    return make(*numbers[:wanted])


def spell_shape(shape: Shape, input_names: Sequence[str]) -> tuple[str, Sequence[float]]:
    match shape:
        case Linear(constant, coefficients):
            return "linear", [*(coefficients.get(name, 0) for name in input_names), constant]
        case Gaussian(mean, sd):
            return "gaussmf", (sd, mean)
        case curves.TwoSidedGaussian(left_mean, left_sd, right_mean, right_sd):
            return "gauss2mf", (left_sd, left_mean, right_sd, right_mean)
        case curves.Bell(centre, width, steepness):
            return "gbellmf", (width, steepness, centre)
    return _IN_OWN_ORDER[type(shape)], astuple(shape)  # type: ignore[call-overload]
