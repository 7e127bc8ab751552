"""Membership functions and norms, written once for both numpy arrays and compiled code.

They branch on their parameters only, never on `x`, so that `x` may be a number or an array.
"""

from typing import Any

import numpy as np

Formula = tuple[int, float, float, float, float]
"""The kind of membership function and its parameters, padded with zeros."""

TRAPEZOID, GAUSSIAN, TWO_SIDED_GAUSSIAN, BELL = range(4)
SIGMOID, SIGMOID_DIFFERENCE, SIGMOID_PRODUCT, SPLINE = range(4, 8)

MIN, PRODUCT, BOUNDED_PRODUCT = range(3)
MAX, ALGEBRAIC_SUM, BOUNDED_SUM, SUM = range(4)


def ramp(x: Any, foot: float, top: float) -> Any:
    """Rises from 0 to 1. A vertical edge belongs to the top."""
    if foot == top:
        return (x >= top) * 1.0
    return np.minimum(np.maximum((x - foot) / (top - foot), 0.0), 1.0)


def ease(share: Any) -> Any:
    """Bends a ramp into two parabolas that meet half-way."""
    return 2 * share * share - 4 * np.maximum(share - 0.5, 0.0) ** 2


def gaussian(distance: Any, sd: float) -> Any:
    return np.exp(-0.5 * (distance / sd) ** 2)


def sigmoid(x: Any, slope: float, centre: float) -> Any:
    return 1 / (1 + np.exp(slope * (centre - x)))


def membership(kind: float, a: float, b: float, c: float, d: float, x: Any) -> Any:
    if kind == TRAPEZOID:
        return ramp(x, a, b) * ramp(-x, -d, -c)
    if kind == GAUSSIAN:
        return gaussian(x - a, b)
    if kind == TWO_SIDED_GAUSSIAN:
        return gaussian(np.minimum(x - a, 0.0), b) * gaussian(np.maximum(x - c, 0.0), d)
    if kind == BELL:
        return 1 / (1 + np.abs((x - a) / b) ** (2 * c))
    if kind == SPLINE:
        return ease(ramp(x, a, b)) * ease(ramp(-x, -d, -c))
    first = sigmoid(x, a, b)
    if kind == SIGMOID:
        return first
    second = sigmoid(x, c, d)
    return first * second if kind == SIGMOID_PRODUCT else np.abs(first - second)


def t_norm(kind: int, a: float, b: float) -> float:
    if kind == MIN:
        return a if a < b else b
    if kind == PRODUCT:
        return a * b
    # Subtracting 1 from the larger keeps a tiny degree that is combined with 1.
    excess = (a - 1) + b if a > b else (b - 1) + a
    return excess if excess > 0 else 0.0


def s_norm(kind: int, a: float, b: float) -> float:
    if kind == MAX:
        return a if a > b else b
    if kind == ALGEBRAIC_SUM:
        return a + b * (1 - a)
    return 1.0 if kind == BOUNDED_SUM and a + b > 1 else a + b
