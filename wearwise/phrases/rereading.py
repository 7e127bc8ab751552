"""What the expert's words come to once the clock or the calendar has changed."""

import math
from typing import Any

from wearwise.errors import InputError
from wearwise.formatting import significant
from wearwise.phrases.proposals import propose_rate, propose_time
from wearwise.study.regions import is_linear
from wearwise.study.schema import Clock

# A rate this near to the one proposed is that rate, rounded.
_ROUNDING = 0.05


def reread_time(shape: Any, words: str, before: Clock, after: Clock) -> Any:
    """A set that is still as proposed is proposed afresh; an adjusted one is stretched."""
    old, new = (_corners(propose_time(words, clock)) for clock in (before, after))
    if is_linear(shape):
        return shape
    if _corners(shape) == old:
        return new if isinstance(shape, list) else new[0]
    stretch = _top(new) / _top(old)
    if isinstance(shape, dict):
        return shape | {key: scaled(shape[key], stretch) for key in ("mean", "sd")}
    corners = [scaled(corner, stretch) for corner in _corners(shape)]
    return corners if isinstance(shape, list) else corners[0]


def reread_rate(rate: float, words: str, before: Clock, after: Clock) -> float:
    """The rate stays unless it came from the words, and they can be read on both clocks."""
    try:
        old, new = (propose_rate(words, clock).rate for clock in (before, after))
    except InputError:
        return rate
    return new if new != old and math.isclose(rate, old, rel_tol=_ROUNDING) else rate


def scaled(value: float, factor: float) -> float:
    return value if factor == 1 else significant(value * factor, 12)


def _corners(shape: Any) -> list[Any]:
    return list(shape) if isinstance(shape, list | tuple) else [shape]


def _top(corners: list[float]) -> float:
    top = corners[1:-1] or corners
    return (top[0] + top[-1]) / 2 or corners[-1] or 1
