"""Stretches of a factor's range: where a set applies, and where the factor's values can fall."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from wearwise.arrays import Floats
from wearwise.formatting import significant
from wearwise.study.forms import Draft

# Farther out, a Gaussian membership rounds to zero.
GAUSSIAN_REACH = 37
# A bell is drawn, and a range made to hold it, this many standard deviations beyond its centre.
BELL_WIDTHS = 4


class Span(NamedTuple):
    """One value (`low == high`), or all the values strictly between two."""

    low: float
    high: float

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2


def corners_of(fuzzy_set: Any) -> tuple[float, float, float, float]:
    """Where membership begins, reaches 1, leaves 1 and ends."""
    match fuzzy_set:
        case {"mean": mean, "sd": sd}:
            return mean - GAUSSIAN_REACH * sd, mean, mean, mean + GAUSSIAN_REACH * sd
        case [left, peak, right]:
            return left, peak, peak, right
        case [left, left_top, right_top, right]:
            return left, left_top, right_top, right
    return fuzzy_set, fuzzy_set, fuzzy_set, fuzzy_set


def is_linear(fuzzy_set: Any) -> bool:
    """Whether the set is a Sugeno formula."""
    return isinstance(fuzzy_set, dict) and fuzzy_set["kind"] == "linear"


def levels_in(factor: Draft, spans: Iterable[Span]) -> list[frozenset[str]]:
    """For each span, which no corner may cut, the levels with some membership there."""
    corners = [(name, *corners_of(shape)) for name, shape in factor["sets"].items()]
    return [
        frozenset(name for name, a, b, c, d in corners if a < x < d or b <= x <= c)
        for x in (span.middle for span in spans)
    ]


def clamp(factor: Draft, value: float) -> float:
    """The value, or the nearest end of the factor's range."""
    low, high = factor["range"]
    return float(min(max(value, low), high))


def middle_of(fuzzy_set: Any) -> float:
    """The middle of the set's top."""
    _, left_top, right_top, _ = corners_of(fuzzy_set)
    return (left_top + right_top) / 2


def centroid_of(fuzzy_set: Any) -> float:
    """The centroid of the whole set, whatever the range."""
    a, b, c, d = corners_of(fuzzy_set)
    area = c + d - a - b
    if isinstance(fuzzy_set, dict) or area <= 0:
        return b
    return significant((c * c + d * d + c * d - a * a - b * b - a * b) / (3 * area), 9)


def reach_of(fuzzy_sets: Iterable[Any]) -> float:
    """Where the last of these sets ends; 0 if there is none. Formulas do not count."""
    ends = [
        shape["mean"] + BELL_WIDTHS * shape["sd"]
        if isinstance(shape, dict)
        else corners_of(shape)[-1]
        for shape in fuzzy_sets
        if not (shape is None or is_linear(shape))
    ]
    return float(max(ends, default=0))


def membership(fuzzy_set: Any, values: Floats) -> Floats:
    """How well a draft's set fits each of the values, from 0 to 1."""
    if isinstance(fuzzy_set, dict):
        return np.asarray(np.exp(-(((values - fuzzy_set["mean"]) / fuzzy_set["sd"]) ** 2) / 2))
    left, left_top, right_top, right = corners_of(fuzzy_set)
    flanks = np.interp(values, [left, left_top, right_top, right], [0, 1, 1, 0])
    return np.where((left_top <= values) & (values <= right_top), 1, flanks)


def peak_of(factor: Draft, level: str) -> float:
    """The value that stands for a level: the middle of its top, as far as the range holds it."""
    _, left_top, right_top, _ = corners_of(factor["sets"][level])
    return (clamp(factor, left_top) + clamp(factor, right_top)) / 2


def whole_range(factor: Draft) -> list[Span]:
    """The range cut at every corner, with the corners themselves."""
    if (factor.get("source") or {}).get("kind") == "repair_count":
        return _counts(factor, math.inf)
    cuts = _cuts(factor, *factor["range"])
    return sorted([*(Span(x, x) for x in cuts), *(Span(*ends) for ends in pairwise(cuts))])


def possible_spans(factor: Draft, most_repairs: float = math.inf) -> list[Span]:
    """Where the factor's value can fall, clamped to its range, with the levels' peaks there.

    Until it is known how the factor varies, that is anywhere in the range, or any category.
    """
    origin = factor.get("process") or factor.get("source")
    match origin.get("distribution", origin) if origin else None:
        case {"kind": "repair_count"}:
            return _counts(factor, most_repairs)
        case {"kind": "constant", "value": value}:
            return _points(factor, [value])
        case {"kind": "cycle", "steps": steps}:
            return _points(factor, [step["value"] for step in steps])
        case {"kind": "discrete", "values": values, "weights": weights}:
            return _points(factor, [x for x, weight in zip(values, weights, strict=True) if weight])
        case {"kind": "normal"}:
            return _continuous(factor, -math.inf, math.inf)
        case {"kind": "lognormal"}:
            return _continuous(factor, 0, math.inf)
        case {"low": low, "high": high}:
            return _continuous(factor, low, high) if low < high else _points(factor, [low])
    if factor.get("categorical"):
        return _points(factor, factor["sets"].values())
    cuts = _cuts(factor, *factor["range"])
    return sorted([*_points(factor, factor["range"]), *(Span(*ends) for ends in pairwise(cuts))])


def cycles_together(
    factors: Sequence[Draft], mission: float, *, every_value: bool
) -> list[tuple[Span, ...]]:
    """The values that cycles take at the same time. In step, they avoid some combinations.

    Unless `every_value` is asked for, one case stands for all at which the same levels apply.
    """
    starts = []
    for factor in factors:
        ends = np.cumsum([step["duration"] for step in factor["process"]["steps"]])
        rounds = np.arange(math.ceil(mission / ends[-1]))[:, None] * ends[-1]
        starts.append((rounds + np.append(0, ends[:-1])).ravel())
    edges = np.unique(np.minimum(np.concatenate([*starts, [mission]]), mission))
    lasting = np.diff(edges) > 1e-12 * edges[1:]  # Shorter stretches are rounding errors.
    times = ((edges[:-1] + edges[1:]) / 2)[lasting]
    case = np.zeros(len(times), int)
    columns = []
    for factor, start in zip(factors, starts, strict=True):
        values = [clamp(factor, step["value"]) for step in factor["process"]["steps"]]
        kinds = values if every_value else levels_in(factor, [Span(x, x) for x in values])
        codes = {kind: code for code, kind in enumerate(kinds)}
        steps = (np.searchsorted(start, times) - 1) % len(values)
        refined = case * len(values) + np.array([codes[kind] for kind in kinds])[steps]
        case = np.unique(refined, return_inverse=True)[1]
        columns.append(np.array(values)[steps])
    rows = np.column_stack(columns)[np.unique(case, return_index=True)[1]]
    return [tuple(Span(x, x) for x in row) for row in sorted(rows.tolist())]


def _cuts(factor: Draft, low: float, high: float) -> list[float]:
    corners = {x for shape in factor["sets"].values() for x in corners_of(shape)}
    return sorted({low, high} | {x for x in corners if low < x < high})


def _points(factor: Draft, values: Iterable[float]) -> list[Span]:
    return [Span(x, x) for x in sorted({clamp(factor, value) for value in values})]


def _continuous(factor: Draft, low: float, high: float) -> list[Span]:
    start, end = factor["range"]
    cuts = _cuts(factor, *(clamp(factor, x) for x in (low, high)))
    spans = [Span(*ends) for ends in pairwise(cuts)]
    # A level without a rule may fail only at its peak, while its neighbours silently answer for it.
    peaks = {corners_of(shape)[1] for shape in factor["sets"].values()}.intersection(cuts)
    collecting = [x for x, beyond in ((start, low < start), (end, high > end)) if beyond]
    return sorted(spans + _points(factor, [*collecting, *peaks]))


def _counts(factor: Draft, most: float) -> list[Span]:
    """Whole counts from 0: between two corners, the first and the last stand for all."""
    cuts = _cuts(factor, *factor["range"])
    near = {math.floor(x) + step for x in cuts for step in (-1, 0, 1)}
    counts = {0, *near, *([most] if most < math.inf else [])}
    return _points(factor, [count for count in counts if 0 <= count <= most])
