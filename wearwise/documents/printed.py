"""A chart as SVG for print, drawn by matplotlib."""

import io
import threading
import warnings
from functools import cache, partial
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from wearwise.documents import geometry, palette
from wearwise.documents.chart import (
    Area,
    Axis,
    Band,
    Bars,
    Chart,
    HeatMap,
    Layer,
    Line,
    Marker,
    Points,
    Window,
)
from wearwise.documents.geometry import floats
from wearwise.text import NOT_IN_XML

FONT_FOLDER = Path(__file__).parent / "fonts"
PIXELS_PER_INCH = 140
POINTS_PER_INCH = 72
LABEL_ROW = 11
STYLE: Any = {
    "font.family": ["Inter", "DejaVu Sans"],
    "font.size": 7.5,
    "text.parse_math": False,
    "text.color": palette.INK,
    "svg.fonttype": "none",
    "svg.hashsalt": "wearwise",
    "axes.edgecolor": palette.AXIS,
    "axes.labelcolor": palette.GREY,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "axes.xmargin": 0.01,
    "grid.color": palette.GRID,
    "grid.linewidth": 0.6,
    "xtick.color": palette.GREY,
    "ytick.color": palette.GREY,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
}
# matplotlib's settings are global, and web requests run in threads.
_drawing = threading.Lock()


@cache
def _register_fonts() -> None:
    fontManager.addfont(FONT_FOLDER / "Inter_400Regular.ttf")


def draw_svg(chart: Chart, width: float) -> str:
    with _drawing, mpl.rc_context(STYLE), warnings.catch_warnings():
        # The text stays text, so whoever shows the SVG finds a font for such glyphs.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        warnings.filterwarnings("ignore", "Data has no positive values")  # an empty log axis
        _register_fonts()
        layout = ConstrainedLayoutEngine()
        size = width, chart.height / PIXELS_PER_INCH
        figure = FigureCanvasSVG(Figure(size, dpi=POINTS_PER_INCH, layout=layout)).figure
        axes = figure.add_subplot()
        axes.set_xscale("log" if chart.x.log else "linear")
        axes.set_yscale("log" if chart.y.log else "linear")
        drawn = [
            (layer, _draw(axes, chart, layer, colour))
            for layer, colour in geometry.coloured_layers(chart)
        ]
        _set_axis(axes, chart, "x")
        _set_axis(axes, chart, "y")
        _label_markers(axes, chart)
        if geometry.has_legend(chart):
            _add_legend(figure, [entry for entry in drawn if geometry.in_legend(entry[0])])
        # Left to savefig, the layout would cost a whole drawing more.
        layout.execute(figure)
        figure.set_layout_engine(None)
        output = io.StringIO()
        figure.savefig(output, format="svg", dpi=200, transparent=True, metadata={"Date": None})
    return NOT_IN_XML.sub("", output.getvalue())


def _draw(axes: Axes, chart: Chart, layer: Layer, colour: str) -> Any:
    """Draw one layer, and return what stands for it in the legend."""
    match layer:
        case Line():
            x, y = floats(layer.x), floats(layer.y)
            if layer.fill:
                axes.fill_between(x, y, color=colour, alpha=0.12, linewidth=0)
            return axes.plot(
                x,
                y,
                color=colour,
                linewidth=1.3,
                linestyle="--" if layer.dash else "-",
                drawstyle="steps-post" if layer.steps else "default",
                marker="o" if layer.markers or len(x) == 1 else "",
                markersize=2.5,
            )[0]
        case Points():
            x, y = floats(layer.x), floats(layer.y)
            size = geometry.dot_size(layer) / 2
            return axes.plot(x, y, "o", color=colour, markersize=size, rasterized=len(x) > 2000)[0]
        case Band():
            x, low, high = floats(layer.x), floats(layer.low), floats(layer.high)
            return axes.fill_between(x, low, high, color=colour, alpha=layer.opacity, linewidth=0)
        case Area():
            areas = [other for other in chart.layers if isinstance(other, Area)]
            rank = next(index for index, other in enumerate(areas) if other is layer)
            top = np.sum([floats(area.y) for area in areas[: rank + 1]], axis=0)
            x, bottom = floats(layer.x), top - floats(layer.y)
            area = axes.fill_between(x, bottom, top, color=colour, alpha=0.8, linewidth=0)
            area.sticky_edges.y.append(0)
            return area
        case Bars():
            shape = geometry.rectangles(chart, layer)
            colours = [geometry.paint(c) for c in layer.colours] if layer.colours else colour
            bar = axes.barh if layer.horizontal else axes.bar
            return bar(shape.centres, shape.lengths, shape.width, shape.starts, color=colours)
        case HeatMap():
            shades = LinearSegmentedColormap.from_list("heat", palette.HEAT)
            grid = floats(layer.x), floats(layer.y), floats(layer.z)
            mesh = axes.pcolormesh(*grid, cmap=shades, shading="nearest", rasterized=True)
            ticks = FuncFormatter(partial(_tick, Axis(layer.name)))
            axes.figure.colorbar(mesh, label=layer.name, format=ticks, pad=0.02)
            return mesh
        case Window():
            span = axes.axhspan if layer.horizontal else axes.axvspan
            return span(layer.low, layer.high, color=colour, alpha=0.14, linewidth=0, zorder=0.6)
        case Marker(x=x_at, y=y_at) if x_at is not None and y_at is not None:
            return axes.plot(x_at, y_at, "o", color=colour, markeredgecolor="white", zorder=4)[0]
        case Marker():
            rule = axes.axvline if layer.y is None else axes.axhline
            return rule(layer.x or layer.y or 0, color=colour, linewidth=0.8, dashes=(4, 3))


def _tick(axis: Axis, value: float, _position: int) -> str:
    return geometry.tick_text(axis, value)


def _set_axis(axes: Axes, chart: Chart, direction: geometry.Direction) -> None:
    axis = geometry.settled_axis(chart, direction)
    drawn = axes.xaxis if direction == "x" else axes.yaxis
    set_limits = axes.set_xlim if direction == "x" else axes.set_ylim
    limits = axes.get_xlim() if direction == "x" else axes.get_ylim()
    names = geometry.is_category_axis(chart, direction)
    drawn.set_label_text(axis.label)
    drawn.set_minor_locator(NullLocator())
    drawn.grid(not names)
    if axis.ticks:
        drawn.set_ticks(list(axis.ticks), list(axis.ticks.values()))
        if (
            names
            and direction == "x"
            and len(axis.ticks) * max(map(len, axis.ticks.values())) > 100
        ):
            for label in drawn.get_ticklabels():
                label.set(rotation=35, horizontalalignment="right", rotation_mode="anchor")
    else:
        drawn.set_major_locator(MaxNLocator(8 if direction == "x" else 6, steps=[1, 2, 5, 10]))
        drawn.set_major_formatter(FuncFormatter(partial(_tick, axis)))
    if axis.range and axis.range[0] != axis.range[1]:
        limits = axis.range
    elif axis.from_zero and not axis.log:
        limits = (0, limits[1])
    set_limits(limits)


def _label_markers(axes: Axes, chart: Chart) -> None:
    lines = dots = 0
    backing = {"facecolor": "white", "alpha": 0.85, "linewidth": 0, "pad": 1}
    for marker in chart.layers:
        if not isinstance(marker, Marker) or not marker.label:
            continue
        label = partial(axes.annotate, marker.label, textcoords="offset points", bbox=backing)
        if marker.x is None:
            at = (1, marker.y or 0)
            text = label(at, (-2, 4.5), xycoords=("axes fraction", "data"), ha="right")
        elif marker.y is None:
            right = geometry.lies_right(chart, marker.x)
            offset = (-3 if right else 3, -2 - LABEL_ROW * lines)
            place: Any = {"ha": "right" if right else "left", "va": "top"}
            text = label((marker.x, 1), offset, xycoords=("data", "axes fraction"), **place)
            lines = (lines + 1) % 4
        else:
            stem = {"arrowstyle": "-", "color": palette.GREY, "linewidth": 0.6, "shrinkB": 4}
            offset = (0, -18 if marker.below else 16 + LABEL_ROW * dots)
            text = label((marker.x, marker.y), offset, ha="center", arrowprops=stem)
            dots = (dots + (not marker.below)) % 4
        text.set_in_layout(marker.x is not None and marker.y is not None)


def _add_legend(figure: Figure, entries: list[tuple[Layer, Artist]]) -> None:
    names = [
        layer.label if isinstance(layer, Marker | Window) else layer.name for layer, _ in entries
    ]
    room = figure.get_figwidth() * 17  # characters
    one_row = sum(len(name) + 7 for name in names) <= room
    columns = len(names) if one_row else max(1, int(room // (max(map(len, names)) + 7)))
    figure.set_figheight(figure.get_figheight() + 0.16 * ((len(names) - 1) // columns))
    legend = figure.legend(
        [artist for _, artist in entries],
        ["-"] * len(names),
        loc="outside upper left",
        ncols=columns,
        frameon=False,
        handlelength=1.6,
        columnspacing=1.5,
    )
    # Set afterwards, because matplotlib drops a label that begins with an underscore.
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set_text(name)
