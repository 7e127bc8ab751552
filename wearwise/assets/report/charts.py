"""The charts of an asset's report, and of its run while that is under way."""

import math
from collections.abc import Mapping

from wearwise.assets.packages import how_often, packages_of
from wearwise.assets.report.tables import STOPS, packages_table, shares_table
from wearwise.assets.results import AssetAdvice, Curve, PlanOutlook
from wearwise.assets.schema import Asset
from wearwise.assets.windows import divides
from wearwise.clock import Clock
from wearwise.documents import (
    GREY,
    Axis,
    Bars,
    Cell,
    Chart,
    Column,
    Layer,
    Line,
    Marker,
    Points,
    Table,
)
from wearwise.documents.palette import SERIES
from wearwise.formatting import TimeUnit, day_name, number, with_unit
from wearwise.report.advice.charts import WIDE, value_axis
from wearwise.report.curves import has_room_below
from wearwise.report.rounding import AMOUNT, to_figures
from wearwise.report.scale import Scale
from wearwise.report.terms import BURDENS
from wearwise.study.schema import Objective

_FEWEST_STOPS, _MOST_TICKS, _MOST_DOTS = 6, 8, 60
_LONGEST_NAME = 26


def timeline_chart(asset: Asset, plan: PlanOutlook) -> Chart:
    """When each mode is inspected, until the rarest has had its turn."""
    packages, labels = packages_of(asset, plan.interval, plan.every), asset.labels
    intervals = [each.interval for each in packages] or [asset.clock.year]
    length = intervals[-1] * math.ceil(_FEWEST_STOPS * intervals[0] / intervals[-1] - 1e-6)
    scale = _whole_scale(intervals[0], asset.clock)
    order = [position for package in packages for position in package.modes]
    order += [position for position in range(len(labels)) if position not in order]
    layers: list[Layer] = []
    for rank, package in enumerate(packages):
        name, times = how_often(asset, package.interval), int(length / package.interval + 1e-6)
        for position in package.modes:
            height, named = len(order) - order.index(position), position == package.modes[0]
            if times > _MOST_DOTS:  # too many to tell apart
                ends = scale.along([package.interval, length])
                layers.append(Line(name.capitalize(), ends, [height] * 2, rank, legend=named))
                continue
            x = scale.along(package.interval * (n + 1) for n in range(times))
            hover = [labels[position]] * times
            layers.append(Points(name.capitalize(), x, [height] * times, rank, hover, named))
    stops = round(length / intervals[0])
    ticks = scale.along(
        intervals[0] * n for n in range(0, stops + 1, math.ceil(stops / _MOST_TICKS))
    )
    rows = {float(len(order) - row): _short(labels[each]) for row, each in enumerate(order)}
    return Chart(
        "The timeline",
        "Each dot is an inspection. Those at the same time share one stop."
        if packages
        else "No inspections are planned.",
        Axis(
            f"Time from the plan’s start ({scale.unit.name})",
            range=(0, 1.04 * scale.at(length)),
            ticks={each: number(each, 6) for each in ticks},
        ),
        Axis("Mode", range=(0.4, len(order) + 0.6), ticks=rows),
        layers,
        packages_table(asset, plan),
        height=max(240, 130 + 26 * len(order)),
    )


def shares_chart(asset: Asset, advice: AssetAdvice, plan: PlanOutlook) -> Chart:
    names = [*asset.labels, STOPS]
    short = [_short(name) for name in names]
    if len(set(short)) < len(short):
        short = [f"{place}. {name}" for place, name in enumerate(short, 1)]
    shares = [*plan.modes, plan.stops]
    layers = [
        Bars(name, short, [each / (sum(own) or 1) for each in own], colour, horizontal=True)
        for name, colour, own in (
            ("Cost", 0, [share.cost for share in shares]),
            ("Downtime", 1, [share.downtime for share in shares]),
        )
    ]
    return Chart(
        "Shares of cost and downtime",
        "Each mode’s inspections, repairs, replacements and failures under this plan.",
        Axis("Share of the asset’s whole", percent=True, from_zero=True, figures=2),
        Axis("Mode"),
        layers,
        shares_table(asset, advice, plan),
        height=max(260, 120 + 36 * len(names)),
    )


def modes_chart(asset: Asset, objective: Objective, curves: Mapping[int, Curve]) -> Chart:
    """Each mode by itself, from its curve by its position. Only the heaviest have a colour left."""
    heaviest = sorted(curves, key=lambda position: -min(curves[position].burdens))[: len(SERIES)]
    intervals = sorted({each for n in heaviest for each in curves[n].intervals})
    scale = Scale.suiting(intervals[len(intervals) // 2], asset.clock)
    layers = [
        Line(asset.labels[n], scale.along(curves[n].intervals), curves[n].burdens, colour=rank)
        for rank, n in enumerate(sorted(heaviest))
    ]
    burdens = [each for n in heaviest for each in curves[n].burdens]
    some = f" These are the {len(heaviest)} that weigh most." if len(heaviest) < len(curves) else ""
    return Chart(
        "Each mode by itself" if len(layers) > 1 else f"{layers[0].name}, by itself",
        f"Its expected {BURDENS[objective]} a year if every inspection needs its own stop. Where "
        f"a curve is flat, the mode can move to share a stop.{some}",
        scale.interval_axis(intervals, log=intervals[-1] > WIDE * intervals[0]),
        value_axis(_yearly(asset, objective), burdens),
        layers,
    )


def stops_chart(
    asset: Asset, objective: Objective, curve: Curve, advised: PlanOutlook | None = None
) -> Chart:
    """The best plan found for each interval between stops."""
    intervals = curve.intervals or (asset.clock.year,)
    scale = Scale.suiting(intervals[len(intervals) // 2], asset.clock)
    y_axis = value_axis(_yearly(asset, objective), [*curve.burdens, curve.never])
    layers: list[Layer] = [
        Line("Best plan", scale.along(curve.intervals), curve.burdens, 0, markers=True),
        Marker("Never stopping", y=curve.never, colour=GREY),
    ]
    if advised and (own := [each for each in advised.intervals if each]):
        least = min(
            zip(curve.intervals, curve.burdens, strict=True), key=lambda p: abs(p[0] - min(own))
        )[1]
        label = scale.label("Advice", min(own))
        layers.append(Marker(label, scale.at(min(own)), least, below=has_room_below(y_axis, least)))
    title = "How often to stop"
    rows: list[list[Cell]] = [
        [how_often(asset, interval).capitalize(), burden]
        for interval, burden in zip(curve.intervals, curve.burdens, strict=True)
    ]
    return Chart(
        title,
        f"The whole asset’s expected {BURDENS[objective]} a year, under the best plan found for "
        "each shortest interval.",
        Axis(f"Shortest interval ({scale.unit.name})", from_zero=True, figures=3),
        y_axis,
        layers,
        Table(
            title,
            ["Stop", Column(y_axis.label, to_figures(AMOUNT))],
            [*rows, ["Never", curve.never]],
        ),
    )


def _whole_scale(interval: float, clock: Clock) -> Scale:
    """In the largest unit that holds the interval a whole number of times."""
    units = [TimeUnit("years", clock.year), TimeUnit("months", clock.calendar_month)]
    units += [TimeUnit("weeks", clock.week), TimeUnit(f"{day_name(clock)}s", clock.day)]
    whole = [unit for unit in units if clock.kind == "time" and divides(unit.size, interval)]
    return Scale(clock, whole[0]) if whole else Scale.own(clock)


def _yearly(asset: Asset, objective: Objective) -> str:
    is_cost = objective == "cost"
    return with_unit("Cost a year", asset.currency) if is_cost else "Downtime a year (h)"


def _short(name: str) -> str:
    """With its middle left out, since like names often differ only at their ends."""
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 9]}…{name[-8:]}"
