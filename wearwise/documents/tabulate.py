"""A chart as the table of its numbers."""

import math
from collections.abc import Iterator
from functools import partial

from wearwise.documents.chart import Area, Axis, Band, Bars, Chart, HeatMap, Line, Numbers, Points
from wearwise.documents.geometry import bar_keys, floats
from wearwise.documents.table import Cell, Column, Table
from wearwise.formatting import number, percent

Series = tuple[str, list[Cell], list[Cell]]


def chart_table(chart: Chart) -> Table:
    """A chart's numbers: a column for each series if they share their x, else a row a point."""
    if chart.table is not None:
        return chart.table
    for layer in chart.layers:
        if isinstance(layer, HeatMap):
            return _grid(chart, layer)
    series = list(_series(chart))
    horizontal = any(isinstance(layer, Bars) and layer.horizontal for layer in chart.layers)
    across, along = (chart.y, chart.x) if horizontal else (chart.x, chart.y)
    if series and all(x == series[0][1] for _, x, _ in series):
        columns = [_column(across, across.label), *(_column(along, name) for name, _, _ in series)]
        rows = list(zip(series[0][1], *(y for _, _, y in series), strict=True))
        return Table(chart.title, columns, rows, note=along.label and f"Values: {along.label}.")
    columns = [Column("Series"), _column(across, across.label), _column(along, along.label)]
    rows = [(name, *point) for name, x, y in series for point in zip(x, y, strict=True)]
    return Table(chart.title, columns, rows)


def _column(axis: Axis, heading: str) -> Column:
    return Column(heading, percent if axis.percent else partial(number, figures=4))


def _cells(values: object) -> list[Cell]:
    return [None if math.isnan(value) else value for value in floats(values).tolist()]


def _series(chart: Chart) -> Iterator[Series]:
    for layer in chart.layers:
        match layer:
            case Points(labels=labels) if labels is not None:
                for label, x, y in zip(labels, _cells(layer.x), _cells(layer.y), strict=True):
                    yield label, [x], [y]
            case Line() | Points() | Area():
                yield layer.name, _cells(layer.x), _cells(layer.y)
            case Band():
                yield f"{layer.name}, low", _cells(layer.x), _cells(layer.low)
                yield f"{layer.name}, high", _cells(layer.x), _cells(layer.high)
            case Bars():
                names: list[Cell] = [name for name, _ in bar_keys(layer)]
                yield layer.name, names or _cells(layer.at), _cells(layer.values)


def _grid(chart: Chart, heat: HeatMap) -> Table:
    def row(y: float, values: Numbers) -> list[Cell]:
        return [float(y), *_cells(values)]

    value_columns = [Column(number(x, 4), number) for x in heat.x]
    return Table(
        chart.title,
        [_column(chart.y, chart.y.label), *value_columns],
        [row(y, values) for y, values in zip(heat.y, heat.z, strict=True)],
        note=f"Columns: {chart.x.label}. Values: {heat.name}.",
    )
