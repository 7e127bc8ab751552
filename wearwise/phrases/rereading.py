"""What the expert's words come to once the clock or the calendar has changed."""

import math
from typing import Any

from wearwise.clock import Clock
from wearwise.errors import InputError
from wearwise.formatting import significant
from wearwise.phrases.proposals import propose_rate, propose_time
from wearwise.phrases.reader import understood
from wearwise.study.regions import is_linear

# A rate this near to the one proposed is that rate, rounded.
ROUNDING = 0.05


def reread_time(shape: Any, words: str, before: Clock, after: Clock) -> Any:
    """A set that is still as proposed is proposed afresh; an adjusted one is stretched."""
    if is_linear(shape):
        return shape
    # Words with two readings on the old calendar were stored by one of them.
    readings = understood("time", words, before)
    texts = [reading.text for reading in readings] if readings[1:] else [words]
    proposals = [_corners(propose_time(text, before)) for text in texts]
    new = _corners(propose_time(words, after))
    if _corners(shape) in proposals:
        return new if isinstance(shape, list) else new[0]
    stretch = _centre(new) / _centre(proposals[0])
    if isinstance(shape, dict):
        return shape | {key: scaled(shape[key], stretch) for key in ("mean", "sd")}
    corners = [scaled(corner, stretch) for corner in _corners(shape)]
    return corners if isinstance(shape, list) else corners[0]


def reread_rate(rate: float, words: str, before: Clock, after: Clock) -> float:
    """The rate stays unless it came from the words, and they can be read on both clocks."""
    olds = [reading.middle for reading in understood("rate", words, before)]
    if not any(math.isclose(rate, old, rel_tol=ROUNDING) for old in olds):
        return rate
    try:
        new = propose_rate(words, after).rate
    except InputError:
        return rate
    return rate if len(olds) == 1 and math.isclose(new, olds[0]) else new


def scaled(value: float, factor: float) -> float:
    return value if factor == 1 else significant(value * factor, 12)


def top_of(shape: Any) -> tuple[float, float]:
    """The ends of the stretch that fits a set fully. The set must not be a formula."""
    corners = [shape["mean"]] if isinstance(shape, dict) else _corners(shape)
    top = corners[1:-1] or corners
    return top[0], top[-1]


def _corners(shape: Any) -> list[Any]:
    return list(shape) if isinstance(shape, list | tuple) else [shape]


def _centre(corners: list[float]) -> float:
    return sum(top_of(corners)) / 2 or corners[-1] or 1
