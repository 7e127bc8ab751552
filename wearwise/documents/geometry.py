"""The decisions that both renderers share, so that a page and a PDF show the same picture."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count
from typing import Literal

import numpy as np

from wearwise.arrays import Floats
from wearwise.documents import palette
from wearwise.documents.chart import (
    Area,
    Axis,
    Band,
    Bars,
    Chart,
    Colour,
    HeatMap,
    Layer,
    Line,
    Numbers,
    Points,
    Window,
)
from wearwise.formatting import number, percent

Direction = Literal["x", "y"]
LONGEST_CATEGORY = 44


def floats(values: object) -> Floats:
    """An array in which whatever cannot be drawn is NaN."""
    array = np.asarray(values, dtype=float)
    return np.where(np.isfinite(array), array, np.nan)


def paint(colour: Colour) -> str:
    return colour if isinstance(colour, str) else palette.colour(colour or 0)


def coloured_layers(chart: Chart) -> Iterator[tuple[Layer, str]]:
    turn = count()
    for layer in chart.layers:
        if isinstance(layer, HeatMap):
            yield layer, palette.INK
        else:
            yield layer, paint(next(turn) if layer.colour is None else layer.colour)


def dot_size(points: Points) -> float:
    """In pixels: a lone point stands out, and a cloud stays legible."""
    return 11 if len(points.x) == 1 else 8 if len(points.x) < 200 else 4


def in_legend(layer: Layer) -> bool:
    if isinstance(layer, Line | Points | Band):
        return layer.legend and bool(layer.name)
    if isinstance(layer, Window):
        return bool(layer.label)
    if isinstance(layer, Bars):
        return layer.colours is None and bool(layer.name)
    return isinstance(layer, Area)


def has_legend(chart: Chart) -> bool:
    """A lone series needs none, since the axis names it; a lone fuzzy set or window does."""
    listed = [layer for layer in chart.layers if in_legend(layer)]
    return len(listed) > 1 or any(
        isinstance(layer, Window) or (isinstance(layer, Line) and layer.fill) for layer in listed
    )


def bar_keys(bars: Bars) -> list[tuple[str, int]]:
    """Each bar's name, and how many before it had the same; empty for bars at numbers."""
    names = [name for name in bars.at if isinstance(name, str)]
    return [(name, names[:index].count(name)) for index, name in enumerate(names)]


def _categories(chart: Chart) -> dict[tuple[str, int], int]:
    keys = (key for layer in chart.layers if isinstance(layer, Bars) for key in bar_keys(layer))
    return {key: position for position, key in enumerate(dict.fromkeys(keys))}


@dataclass(frozen=True)
class Rectangles:
    centres: Floats
    starts: Floats
    lengths: Floats
    width: float


def rectangles(chart: Chart, bars: Bars) -> Rectangles:
    """Where one series of bars lies, beside, upon or over the chart's others."""
    series = [layer for layer in chart.layers if isinstance(layer, Bars)]
    rank = next(index for index, other in enumerate(series) if other is bars)
    categories = _categories(chart)

    def positions(layer: Bars) -> Floats:
        return floats([categories[key] for key in bar_keys(layer)] or layer.at)

    centres = positions(bars)
    gaps = np.diff(np.unique(centres))
    width = bars.width or (0.9 * float(gaps.min()) if gaps.size and not categories else 0.7)
    starts = np.full(centres.shape, float(bars.base))
    if chart.bars == "group":
        width /= len(series)
        centres = centres + width * (rank - (len(series) - 1) / 2)
    elif chart.bars == "stack":
        for below in series[:rank]:
            heights = dict(zip(positions(below), floats(below.values) - below.base, strict=True))
            starts += [heights.get(centre, 0) for centre in centres]
    return Rectangles(centres, starts, floats(bars.values) - bars.base, width)


def extent(chart: Chart, direction: Direction) -> tuple[float, float]:
    """The axis's stated range, or else the least and greatest value drawn along it."""
    axis: Axis = getattr(chart, direction)
    if axis.range:
        return axis.range
    parts: list[Numbers] = [[]]
    for layer in chart.layers:
        if isinstance(layer, Bars):
            parts += [layer.values] if layer.horizontal == (direction == "x") else []
        elif isinstance(layer, Band) and direction == "y":
            parts += [layer.low, layer.high]
        elif not isinstance(layer, Window):
            parts.append(np.atleast_1d(floats(getattr(layer, direction))))
    values = np.concatenate([floats(part) for part in parts])
    values = values[values > 0 if axis.log else ~np.isnan(values)]
    return (float(values.min()), float(values.max())) if values.size else (1, 1)


def lies_right(chart: Chart, x: float) -> bool:
    """Whether a label at x has more room on its left."""
    low, high = extent(chart, "x")
    return x > (math.sqrt(low * high) if chart.x.log else (low + high) / 2)


def tick_text(axis: Axis, value: float) -> str:
    return percent(value, 6).replace(" ", "") if axis.percent else number(value, 9)


def settled_axis(chart: Chart, direction: Direction) -> Axis:
    """The axis with its ticks filled in, where it lists names or is logarithmic."""
    axis: Axis = getattr(chart, direction)
    categories = _categories(chart)
    horizontal = any(isinstance(layer, Bars) and layer.horizontal for layer in chart.layers)
    if categories and horizontal == (direction == "y"):
        names = {float(position): _shortened(name) for (name, _), position in categories.items()}
        ends = (-0.6, len(names) - 0.4)
        return replace(axis, ticks=names, range=(ends[1], ends[0]) if horizontal else ends)
    if axis.log and axis.ticks is None:
        ticks = _log_ticks(*sorted(extent(chart, direction)))
        return replace(axis, ticks={tick: tick_text(axis, tick) for tick in ticks} or None)
    return axis


def is_category_axis(chart: Chart, direction: Direction) -> bool:
    return any(
        isinstance(layer, Bars) and bar_keys(layer) and layer.horizontal == (direction == "y")
        for layer in chart.layers
    )


def _shortened(name: str) -> str:
    return name if len(name) <= LONGEST_CATEGORY else name[: LONGEST_CATEGORY - 1] + "…"


def _log_ticks(low: float, high: float) -> list[float]:
    decades = math.log10(high / low) if low > 0 else 0
    if decades < 0.7:
        return []
    multiples = (1, 2, 5) if decades <= 2.7 else (1,)
    first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
    powers = range(first, last + 1, math.ceil(decades / 8))
    return [float(f"{multiple}e{power}") for power in powers for multiple in multiples]
