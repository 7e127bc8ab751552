"""Fuzzy inference: Mamdani, Sugeno and singleton systems, and MATLAB's `.fis` files."""

from wearwise.fuzzy.curves import (
    Bell,
    PiCurve,
    SCurve,
    Sigmoid,
    SigmoidDifference,
    SigmoidProduct,
    TwoSidedGaussian,
    ZCurve,
)
from wearwise.fuzzy.explanation import Explanation, OutputExplanation
from wearwise.fuzzy.fis.reading import parse_fis, read_fis
from wearwise.fuzzy.fis.writing import format_fis
from wearwise.fuzzy.operators import Operators
from wearwise.fuzzy.rules import Rule
from wearwise.fuzzy.shapes import Gaussian, Linear, Shape, Singleton, Trapezoid, Triangle
from wearwise.fuzzy.system import System, centroid, warm_up
from wearwise.fuzzy.variables import Variable

__all__ = [
    "Bell",
    "Explanation",
    "Gaussian",
    "Linear",
    "Operators",
    "OutputExplanation",
    "PiCurve",
    "Rule",
    "SCurve",
    "Shape",
    "Sigmoid",
    "SigmoidDifference",
    "SigmoidProduct",
    "Singleton",
    "System",
    "Trapezoid",
    "Triangle",
    "TwoSidedGaussian",
    "Variable",
    "ZCurve",
    "centroid",
    "format_fis",
    "parse_fis",
    "read_fis",
    "warm_up",
]
