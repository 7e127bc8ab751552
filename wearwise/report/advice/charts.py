"""The advice's charts: what a year brings, against the interval."""

from collections.abc import Sequence
from dataclasses import replace

from wearwise.advice.results import Advice, Outlook
from wearwise.documents import (
    GREY,
    Axis,
    Band,
    Cell,
    Chart,
    Column,
    Layer,
    Line,
    Marker,
    Points,
    Table,
    Window,
)
from wearwise.documents.palette import AMBER, RED, VIOLET
from wearwise.formatting import percent, with_unit
from wearwise.montecarlo.optimum import WINDOW
from wearwise.report.advice.words import (
    Setting,
    choice_name,
    most_downtime,
    price_clause,
    scale_of,
    task_name,
)
from wearwise.report.curves import has_room_below
from wearwise.report.rounding import AMOUNT, amount, to_figures
from wearwise.report.terms import uninspected
from wearwise.study.schema import OBJECTIVES, Objective

# The first page shows intervals up to this many times shorter or longer than the advice.
NEARBY = 4
# An axis whose values differ by more than this factor is logarithmic.
WIDE = 12


def decision_chart(setting: Setting, advice: Advice, approved: Outlook | None = None) -> Chart:
    """The curve that decides, near the advice, today's interval and a manager's own choice."""
    inspecting = advice.curve[:-1]
    if advice.interval is not None:
        shortest, longest = advice.interval / NEARBY, advice.interval * NEARBY
        today = setting.current_interval or advice.interval
        marked = (today, (approved and approved.interval) or today)
        low, high = min(shortest, min(marked) / 1.3), max(longest, max(marked) * 1.3)
        inspecting = tuple(each for each in inspecting if low <= (each.interval or 0) <= high)
    decider = advice.objective
    if advice.limit and advice.limit.binds and most_downtime(setting):
        decider = "unavailability"
    chart = _chart(setting, advice, decider, inspecting, None)
    marks = _mark("Approved", setting, advice, decider, approved)
    return replace(chart, layers=[*chart.layers, *marks], height=330)


def curve_charts(
    setting: Setting, advice: Advice, picked: Outlook | None = None
) -> dict[str, Chart]:
    """Both objectives over every interval tried, by their ids on a page; the decider first."""
    return {
        objective: _chart(setting, advice, objective, advice.curve[:-1], picked)
        for objective in dict.fromkeys([advice.objective, *OBJECTIVES])
    }


def _chart(
    setting: Setting,
    advice: Advice,
    objective: Objective,
    outlooks: Sequence[Outlook],
    picked: Outlook | None,
) -> Chart:
    scale = scale_of(setting, advice)
    is_cost = objective == "cost"
    name, unit = ("Cost a year", setting.currency) if is_cost else ("Downtime a year", "h")
    intervals = [each.interval or 0 for each in outlooks]
    x = scale.along(intervals)
    estimates = [each.burden(objective) for each in outlooks]
    never = advice.curve[-1].burden(objective).expected
    expected, highs = [each.expected for each in estimates], [each.high for each in estimates]
    held = expected if advice.interval else [*expected, never]
    y_axis = value_axis(with_unit(name, unit), held, max(highs, default=0))
    layers: list[Layer] = [
        Line("Expected", x, expected, colour=0),
        Band("Plausible range", x, [each.low for each in estimates], highs, colour=0),
        *_landmarks(setting, advice, objective, picked, y_axis),
    ]
    if hidden := [each.hidden_a_year.expected for each in outlooks if each.hidden_a_year]:
        layers += [] if is_cost else [Line("Failed and unnoticed", x, hidden, VIOLET, dash=True)]
    if not is_cost and (limit := most_downtime(setting)) and x:
        label = f"The limit, {percent(limit * setting.clock.hour / setting.clock.year)}"
        layers.append(Line(label, [x[0], x[-1]], [limit, limit], RED, dash=True))
    if over := [place for place, each in enumerate(outlooks) if not each.meets_limit]:
        layers.append(
            Points("Over the limit", [x[n] for n in over], [expected[n] for n in over], AMBER)
        )
    what = f"The cost a year, {price_clause(setting, advice)}."
    sentence = what if is_cost else "The working hours a year out of service, for any reason."
    without = uninspected(setting).capitalize()
    if y_axis.range and y_axis.range[0] <= never <= y_axis.range[1]:
        # Named in the legend, since on a phone a label would land on today's.
        ends = [*x[:1], *x[-1:]]
        layers.append(Line(without, ends, [never] * len(ends), GREY, dash=True))
    else:
        sentence += f" {without} lies off the chart, at {amount(never, unit)}."
    title = f"{'Cost' if is_cost else 'Downtime'} against the interval"
    write = to_figures(AMOUNT)
    rows: list[list[Cell]] = [
        [choice_name(each.interval, setting.clock), estimate.expected, estimate.low, estimate.high]
        for each, estimate in zip(outlooks, estimates, strict=True)
    ]
    columns = [Column(text, write) for text in (y_axis.label, "Plausibly from", "Plausibly up to")]
    advised = [row for row, each in enumerate(outlooks) if each.interval == advice.interval]
    x_axis = scale.interval_axis(intervals, log=bool(x) and x[-1] > WIDE * x[0])
    return Chart(
        title,
        sentence,
        replace(x_axis, label=x_axis.label.replace("Inspection", task_name(advice).capitalize())),
        y_axis,
        layers,
        Table(title, ["Inspect", *columns], rows, highlight=advised),
    )


def value_axis(label: str, values: Sequence[float], highest: float = 0) -> Axis:
    """An axis that holds every value: logarithmic where the ends would flatten the minimum.

    It makes some room for a band that reaches `highest`.
    """
    least, most = min(values, default=0), max(values, default=0)
    top = max(1.15 * most, min(1.05 * highest, 1.6 * most)) or 1
    if least > 0 and most > WIDE * least:
        return Axis(label, log=True, range=(least / 3, 1.3 * top), figures=AMOUNT)
    return Axis(label, range=(0, top), figures=AMOUNT)


def _landmarks(
    setting: Setting, advice: Advice, objective: Objective, picked: Outlook | None, y_axis: Axis
) -> list[Layer]:
    scale = scale_of(setting, advice)
    layers: list[Layer] = []
    if (today := setting.current_interval) and not advice.keeps_today:
        layers.append(Marker(scale.label("Today", today), x=scale.at(today), colour=GREY))
    if advice.window and advice.window[0] < advice.window[1] and objective == advice.objective:
        low, high = scale.along(advice.window)
        layers.append(Window(f"Within {percent(WINDOW)}", low, high))
    if advice.interval is not None:
        value = advice.at(advice.interval).burden(objective).expected
        label = scale.label("Advice", advice.interval)
        layers.append(
            Marker(label, scale.at(advice.interval), value, below=has_room_below(y_axis, value))
        )
    return [*layers, *_mark("Picked", setting, advice, objective, picked)]


def _mark(
    name: str, setting: Setting, advice: Advice, objective: Objective, outlook: Outlook | None
) -> list[Layer]:
    """A dot that is named in the legend, since a label could land on any of the others."""
    if outlook is None or outlook.interval is None:
        return []
    scale, value = scale_of(setting, advice), outlook.burden(objective).expected
    return [Points(scale.label(name, outlook.interval), [scale.at(outlook.interval)], [value], RED)]
