"""A chart as a Plotly figure."""

import math
from collections.abc import Iterator
from html import escape as escape_html
from typing import Any

import numpy as np
import plotly.graph_objects as go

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
from wearwise.documents.palette import translucent
from wearwise.formatting import number, percent

Json = dict[str, Any]
LABEL_ROW = 19
FONT = {"family": "Inter, system-ui, sans-serif", "size": 12, "color": palette.GREY}


def plotly_figure(chart: Chart) -> Json:
    """The chart's `data` and `layout`, for JSON, plotly.js or `plotly.graph_objects.Figure`."""
    layers = list(geometry.coloured_layers(chart))
    traces = [trace for layer, colour in layers for trace in _traces(chart, layer, colour)]
    has_curves = any(isinstance(layer, Line | Area) for layer in chart.layers)
    # The layout is a plain dict: validating it takes longer than all the rest of a page.
    layout = {
        "height": chart.height,
        "margin": {"l": 8, "r": 12, "t": 8, "b": 8},
        "font": FONT,
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "xaxis": _axis(chart, "x"),
        "yaxis": _axis(chart, "y"),
        "barmode": "overlay",
        "dragmode": False,
        "hovermode": "x unified" if has_curves else "closest",
        "hoverdistance": 60,
        "hoverlabel": {
            "bgcolor": "#fff",
            "bordercolor": palette.AXIS,
            "font": {**FONT, "color": palette.INK},
            "namelength": -1,
        },
        "showlegend": geometry.has_legend(chart),
        "legend": {
            "orientation": "h",
            "traceorder": "normal",
            "x": 0,
            "y": 1.02,
            "yanchor": "bottom",
            "maxheight": 0.6,
            "font": {"color": palette.INK},
        },
        "shapes": [shape for layer, colour in layers for shape in _shapes(layer, colour)],
        "annotations": list(_marker_labels(chart)),
    }
    return {"data": [_json_ready(trace.to_plotly_json()) for trace in traces], "layout": layout}


def _text(plain: str) -> str:
    """Plotly reads tags and entities in every label."""
    return escape_html(plain, quote=False)


def _json_ready(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _json_ready(item) for key, item in value.items()}
    if isinstance(value, np.ndarray):
        return np.where(np.isnan(floats(value)), np.array(None), value).tolist()
    return value


def _axis(chart: Chart, direction: geometry.Direction) -> Json:
    axis = geometry.settled_axis(chart, direction)
    names = geometry.is_category_axis(chart, direction)
    settings: Json = {
        "title": {"text": _text(axis.label), "standoff": 10, "font": {"size": 12}},
        "type": "log" if axis.log else "linear",
        "automargin": True,
        "fixedrange": True,
        "showgrid": not names,
        "gridcolor": palette.GRID,
        "zeroline": False,
        "showline": direction == "x",
        "linecolor": palette.AXIS,
        "ticklabelstandoff": 5,
        "separatethousands": True,
        "exponentformat": "e",
        "minexponent": 7,
        "hoverformat": ".3~p" if axis.percent else f",.{axis.figures}~r",
        "spikecolor": palette.AXIS,
        "spikethickness": 1,
        "spikedash": "solid",
        "rangemode": "tozero" if axis.from_zero else "normal",
    }
    if axis.percent:
        settings["tickformat"] = "~p"
    if axis.unit:
        settings["unifiedhovertitle"] = {"text": f"%{{x:,.{axis.figures}~r}} {_text(axis.unit)}"}
    if axis.range:
        settings["range"] = [_position(axis, end) for end in axis.range]
    if axis.ticks:
        settings["tickvals"] = [float(value) for value in axis.ticks]
        settings["ticktext"] = [_text(label) for label in axis.ticks.values()]
    return settings


def _position(axis: Axis, value: float) -> float:
    """Ranges and annotations, unlike data and shapes, are given as logarithms on a log axis."""
    return math.log10(max(value, 1e-300)) if axis.log else float(value)


def _traces(chart: Chart, layer: Layer, colour: str) -> Iterator[Any]:
    if isinstance(layer, Window):
        return
    if isinstance(layer, Marker):
        if layer.x is not None and layer.y is not None:
            dot = {"color": colour, "size": 11, "line": {"color": "#fff", "width": 2}}
            at = {"x": floats([layer.x]), "y": floats([layer.y]), "name": _text(layer.label)}
            yield go.Scatter(**at, mode="markers", marker=dot, showlegend=False, hoverinfo="skip")
        return
    common = {"name": _text(layer.name), "showlegend": geometry.in_legend(layer)}
    match layer:
        case Line():
            yield go.Scatter(
                **common,
                x=floats(layer.x),
                y=floats(layer.y),
                mode="lines+markers" if layer.markers or len(layer.x) == 1 else "lines",
                line={
                    "color": colour,
                    "width": 2,
                    "dash": "6px,4px" if layer.dash else "solid",
                    "shape": "hv" if layer.steps else "linear",
                },
                marker={"size": 5 if len(layer.x) > 1 else 8},
                fill="tozeroy" if layer.fill else "none",
                fillcolor=translucent(colour, 0.12),
            )
        case Points():
            yield go.Scatter(
                **common,
                x=floats(layer.x),
                y=floats(layer.y),
                mode="markers",
                marker={"color": colour, "size": geometry.dot_size(layer)},
                hovertext=None if layer.labels is None else [_text(t) for t in layer.labels],
            )
        case Band():
            x, y = floats([*layer.x, *layer.x[::-1]]), floats([*layer.high, *layer.low[::-1]])
            drawn = ~np.isnan(x + y)
            shade = {"fill": "toself", "fillcolor": translucent(colour, layer.opacity)}
            yield go.Scatter(
                **common, **shade, x=x[drawn], y=y[drawn], mode="none", hoverinfo="skip"
            )
        case Area():
            yield go.Scatter(
                **common,
                x=floats(layer.x),
                y=floats(layer.y),
                mode="lines",
                stackgroup="areas",
                line={"color": colour, "width": 0},
                fillcolor=translucent(colour, 0.8),
            )
        case Bars():
            yield go.Bar(**common, **_bars(chart, layer, colour))
        case HeatMap():
            yield go.Heatmap(
                **common,
                x=floats(layer.x),
                y=floats(layer.y),
                z=floats(layer.z),
                zhoverformat=",.4~r",
                colorscale=list(palette.HEAT),
                colorbar={
                    "title": {"text": _text(layer.name), "side": "right", "font": FONT},
                    "thickness": 12,
                    "outlinewidth": 0,
                    "tickformat": ",~r",
                },
            )


def _bars(chart: Chart, bars: Bars, colour: str) -> Json:
    shape = geometry.rectangles(chart, bars)
    along, across = ("x", "y") if bars.horizontal else ("y", "x")
    write = percent if getattr(chart, along).percent else number
    places = [at if isinstance(at, str) else number(at, 4) for at in bars.at]
    return {
        along: shape.lengths,
        across: shape.centres,
        "base": shape.starts,
        "width": shape.width,
        "orientation": "h" if bars.horizontal else "v",
        "marker": {"color": [geometry.paint(c) for c in bars.colours] if bars.colours else colour},
        "hovertext": [
            _text(f"{place}: {write(value, 4)}")
            for place, value in zip(places, floats(bars.values), strict=True)
        ],
        "hoverinfo": "text+name",
    }


def _across(direction: str, low: float, high: float) -> Json:
    """The coordinates of a shape that spans the plot in the other direction."""
    other = "y" if direction == "x" else "x"
    span = {f"{other}ref": "paper", f"{other}0": 0, f"{other}1": 1}
    return {**span, f"{direction}0": float(low), f"{direction}1": float(high)}


def _shapes(layer: Layer, colour: str) -> Iterator[Json]:
    if isinstance(layer, Window):
        yield {
            **_across("y" if layer.horizontal else "x", layer.low, layer.high),
            "type": "rect",
            "layer": "below",
            "fillcolor": translucent(colour, 0.14),
            "line": {"width": 0},
            "name": _text(layer.label),
            "showlegend": geometry.in_legend(layer),
        }
    elif isinstance(layer, Marker) and (layer.x is None) != (layer.y is None):
        direction = "x" if layer.y is None else "y"
        at = getattr(layer, direction)
        line = {"color": colour, "width": 1.2, "dash": "4px,3px"}
        yield {**_across(direction, at, at), "type": "line", "line": line}


def _marker_labels(chart: Chart) -> Iterator[Json]:
    """Successive labels of a kind take successive rows, so that neighbours do not collide."""
    lines = dots = 0
    for marker in chart.layers:
        if not isinstance(marker, Marker) or not marker.label:
            continue
        label: Json = {
            "text": _text(marker.label),
            "font": {"color": palette.INK},
            "bgcolor": "rgba(255,255,255,0.85)",
            "showarrow": False,
        }
        if marker.y is None:
            label |= {"yref": "paper", "y": 1, "yanchor": "top", "yshift": -LABEL_ROW * lines}
            lines = (lines + 1) % 4
        else:
            label |= {"y": _position(chart.y, marker.y), "yanchor": "bottom"}
        if marker.x is None:
            label |= {"xref": "paper", "x": 1, "xanchor": "right", "yshift": 1}
        elif marker.y is None:
            right = geometry.lies_right(chart, marker.x)
            label |= {"xanchor": "right" if right else "left", "xshift": -2 if right else 2}
        else:
            arrow = {"arrowhead": 0, "arrowwidth": 1, "arrowcolor": palette.GREY, "standoff": 6}
            label |= {**arrow, "showarrow": True, "ax": 0, "ay": -20 - LABEL_ROW * dots}
            if marker.below:
                label |= {"ay": 16, "yanchor": "top"}
            else:
                dots = (dots + 1) % 4
        if marker.x is not None:
            label["x"] = _position(chart.x, marker.x)
        yield label
