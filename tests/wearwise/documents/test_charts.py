import json
import math
from xml.etree import ElementTree

import plotly.graph_objects as go
import pytest
from plotly.offline import get_plotlyjs_version

from wearwise.documents import (
    Area,
    Axis,
    Band,
    Bars,
    Chart,
    HeatMap,
    Line,
    Marker,
    Points,
    Window,
    chart_svg,
    chart_table,
    colour,
    membership_chart,
    plotly_figure,
)

NAMES = ["<b>x</b>", "=1+1", "$5_ #a $", "Ωμέγα Жук", "_first"]


def chart(*layers, x=None, y=None, **options):
    return Chart("Title", "Sentence.", x or Axis("x"), y or Axis("y"), layers, **options)


EVERY_LAYER = chart(
    HeatMap("Heat", [1, 2], [1, 2], [[1, 2], [3, math.nan]]),
    Line(NAMES[0], [1, 2, 3], [1, math.nan, math.inf], steps=True),
    Points(NAMES[1], [1], [2], labels=["<i>"]),
    Band(NAMES[2], [1, 2], [0, 1], [2, 3]),
    Area(NAMES[3], [1, 2], [1, 1]),
    Bars(NAMES[4], [1, 2], [3, 4]),
    Window("<a href='x'>window</a>", 1, 2),
    Marker("<b>dot</b>", 1, 2),
    Marker("upright", x=1),
    Marker("level", y=0),
)


def test_a_figure_is_strict_json_that_plotly_accepts():
    figure = json.loads(json.dumps(plotly_figure(EVERY_LAYER), allow_nan=False))
    assert go.Figure(figure).data[1].y == (1, None, None)


def test_plotly_is_given_no_markup():
    assert "<" not in json.dumps(plotly_figure(EVERY_LAYER))


def test_the_svg_shows_names_as_typed():
    texts = set(ElementTree.fromstring(chart_svg(EVERY_LAYER)).itertext())
    assert {*NAMES, "<b>dot</b>"} <= texts


def test_the_vendored_script_is_the_one_that_the_plotly_package_targets(settings):
    script = settings.STATICFILES_DIRS[0] / "vendor/plotly/plotly-cartesian.min.js"
    major = get_plotlyjs_version().split(".")[0]
    assert f" v{major}." in script.read_text(encoding="utf-8")[:200]


def test_a_tornado_runs_from_its_base_and_keeps_repeated_names_apart():
    bars = Bars("Low", ["a", "b", "a"], [8, 9, 12], horizontal=True, base=10)
    figure = plotly_figure(chart(bars, bars="overlay"))
    (trace,) = figure["data"]
    assert (trace["base"], trace["x"], trace["y"]) == ([10] * 3, [-2, -1, 2], [0, 1, 2])
    assert figure["layout"]["yaxis"]["ticktext"] == ["a", "b", "a"]


def test_stacked_bars_rest_on_those_of_the_same_name():
    stacked = chart(Bars("1", ["a", "b"], [1, 2]), Bars("2", ["b", "c"], [5, 5]), bars="stack")
    assert plotly_figure(stacked)["data"][1]["base"] == [2, 0]


def test_a_label_on_a_log_axis_is_placed_by_its_logarithm():
    layers = Line("", [10, 1000], [1, 2]), Marker("Here", x=100)
    layout = plotly_figure(chart(*layers, x=Axis("x", log=True)))["layout"]
    assert (layout["annotations"][0]["x"], layout["shapes"][0]["x0"]) == (2, 100)


def test_the_nth_set_has_the_nth_colour():
    sets = membership_chart("Sets", "kA", dict.fromkeys("abc", ([0, 1], [1, 0])))
    colours = [trace["line"]["color"] for trace in plotly_figure(sets)["data"]]
    assert colours == [colour(0), colour(1), colour(2)]


def test_series_that_share_their_x_are_tabulated_side_by_side():
    layers = Line("Mean", [1, 2], [0.1, 0.2]), Band("Band", [1, 2], [0, 0.1], [0.2, math.nan])
    table = chart_table(chart(*layers, y=Axis("Share", percent=True)))
    assert table.headings == ["x", "Mean", "Band, low", "Band, high"]
    assert table.texts() == [["1", "10 %", "0 %", "20 %"], ["2", "20 %", "10 %", ""]]


def test_other_series_are_tabulated_point_by_point():
    table = chart_table(chart(Line("a", [1, 2], [3, 4]), Points("b", [5], [6])))
    assert table.rows == [("a", 1, 3), ("a", 2, 4), ("b", 5, 6)]


@pytest.mark.parametrize("log", [False, True])
def test_a_chart_with_nothing_to_draw_still_renders(log):
    empty = chart(Line("a", [], []), Line("b", [1], [0]), y=Axis("y", log=log))
    assert plotly_figure(empty)["data"][0]["x"] == []
    assert "<svg" in chart_svg(empty)
