"""What a chart shows, apart from how it is drawn. All text is plain text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from numpy.typing import NDArray

from wearwise.documents.palette import GREEN, INK
from wearwise.documents.table import Table

Numbers = Sequence[float] | NDArray[Any]
# A position in the palette, "#rrggbb", or None for the next in turn.
Colour = int | str | None


@dataclass(frozen=True)
class Axis:
    label: str
    log: bool = False
    range: tuple[float, float] | None = None
    ticks: Mapping[float, str] | None = None
    percent: bool = False
    """The values are shares, to be shown as percentages."""
    from_zero: bool = False
    figures: int = 5
    """The significant figures of a value shown on hovering."""
    unit: str = ""
    """Shown after an x value on hovering, where `label` does not give it."""


@dataclass(frozen=True)
class Line:
    """A curve. NaN leaves a gap. With `steps`, each value holds until the next x."""

    name: str
    x: Numbers
    y: Numbers
    colour: Colour = None
    dash: bool = False
    steps: bool = False
    markers: bool = False
    fill: bool = False
    legend: bool = True


@dataclass(frozen=True)
class Points:
    name: str
    x: Numbers
    y: Numbers
    colour: Colour = None
    labels: Sequence[str] | None = None
    """Shown on hovering, and in the table of numbers."""
    legend: bool = True


@dataclass(frozen=True)
class Band:
    """A shaded range round a curve. Bands of one colour grow darker where they overlap."""

    name: str
    x: Numbers
    low: Numbers
    high: Numbers
    colour: Colour = None
    opacity: float = 0.18
    legend: bool = True


@dataclass(frozen=True)
class Area:
    """One layer of a stack. A chart's areas share their x, and the first is lowest."""

    name: str
    x: Numbers
    y: Numbers
    colour: Colour = None


@dataclass(frozen=True)
class Bars:
    """A series of bars. Each runs from `base` to its value, at a name or a number."""

    name: str
    at: Sequence[str] | Numbers
    values: Numbers
    colour: Colour = None
    horizontal: bool = False
    base: float = 0
    width: float | None = None
    colours: Sequence[Colour] | None = None


@dataclass(frozen=True)
class HeatMap:
    """A grid of colours. `z` has the shape (len(y), len(x)); `name` labels the colour bar."""

    name: str
    x: Numbers
    y: Numbers
    z: Sequence[Numbers] | NDArray[Any]


@dataclass(frozen=True)
class Marker:
    """A labelled vertical line (x), horizontal line (y) or dot (both)."""

    label: str
    x: float | None = None
    y: float | None = None
    colour: Colour = INK
    below: bool = False
    """Put a dot's label under it, as suits the minimum of a curve."""


@dataclass(frozen=True)
class Window:
    """A shaded range of x, or of y if `horizontal`."""

    label: str
    low: float
    high: float
    colour: Colour = GREEN
    horizontal: bool = False


Layer = Line | Points | Band | Area | Bars | HeatMap | Marker | Window


@dataclass(frozen=True)
class Chart:
    """A titled plot, with a sentence that says what it shows."""

    title: str
    sentence: str
    x: Axis
    y: Axis
    layers: Sequence[Layer]
    table: Table | None = None
    """Its numbers, where the table made from the layers would not do."""
    height: int = 340
    """In pixels on a page; in a PDF, in proportion."""
    bars: Literal["group", "stack", "overlay"] = "group"


def membership_chart(
    title: str,
    axis_label: str,
    curves: Mapping[str, tuple[Numbers, Numbers]],
    *,
    sentence: str = "",
    range: tuple[float, float] | None = None,
    extra: Sequence[Layer] = (),
    height: int = 260,
) -> Chart:
    """Fuzzy sets, each given by the points of its outline. The nth set has the nth colour."""
    lines = [
        Line(name, x, y, colour=position, fill=True)
        for position, (name, (x, y)) in enumerate(curves.items())
    ]
    degree = Axis("Membership", range=(0, 1.08), ticks={0: "0", 0.5: "0.5", 1: "1"})
    sentence = sentence or "How well each word fits each value, from 0 (not at all) to 1 (fully)."
    x_axis = Axis(axis_label, range=range)
    return Chart(title, sentence, x_axis, degree, [*lines, *extra], height=height)
