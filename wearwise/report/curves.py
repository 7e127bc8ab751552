"""Charts of the model as written against the interval, in the clock's unit or on a `Scale`."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from wearwise.documents import (
    GREY,
    Area,
    Axis,
    Band,
    Chart,
    Column,
    Layer,
    Line,
    Marker,
    Points,
    Table,
    Window,
)
from wearwise.documents.palette import RED
from wearwise.formatting import number, percent, with_unit
from wearwise.montecarlo.optimum import WINDOW
from wearwise.montecarlo.results import HIDDEN_CAUSE, Point, Result
from wearwise.report.rounding import AMOUNT, FAILURES, amount, to_figures
from wearwise.report.scale import Scale
from wearwise.report.terms import CAUSE_COLOURS, causes_of, mission_text, uninspected
from wearwise.study.schema import Objective, Study

CONFIDENCE = 1.96
# With fewer points than this, each is marked, so that the lines between are not taken for data.
FEW_POINTS = 25


def objective_chart(study: Study, result: Result, picked: Point | None = None) -> Chart:
    """The chart of the objective that decides: cost or unavailability."""
    draw = cost_chart if result.deciding_objective == "cost" else unavailability_chart
    return draw(study, result, picked)


def unavailability_chart(
    study: Study, result: Result, picked: Point | None = None, scale: Scale | None = None
) -> Chart:
    scale = scale or Scale.own(study.clock)
    sentence = "The share of working time that the component is out of service, for any reason."
    if (best := result.best_for("unavailability")).interval is not None:
        at = scale.text(best.interval)
        sentence += f" It is least at {at}: {percent(best.unavailability)}."
    title = "Unavailability against the interval"
    return _curve(study, result, "unavailability", title, sentence, picked, scale)


def cost_chart(
    study: Study, result: Result, picked: Point | None = None, scale: Scale | None = None
) -> Chart:
    scale = scale or Scale.own(study.clock)
    priced = "inspections, repairs, replacements and downtime"
    if not study.downtime_cost:
        priced = "inspections, repairs and replacements"
    discounted = ", discounted to its start" if study.discount_rate else ""
    sentence = f"What {priced} cost over {mission_text(study)}{discounted}."
    if (best := result.best_for("cost")).interval is not None:
        at = scale.text(best.interval)
        sentence += f" It is least at {at}: {amount(best.cost, study.currency)}."
    return _curve(study, result, "cost", "Cost against the interval", sentence, picked, scale)


def causes_chart(study: Study, result: Result, scale: Scale | None = None) -> Chart:
    """Unavailability against the interval, stacked by cause."""
    scale = scale or Scale.own(study.clock)
    x = scale.along(intervals_of(result))
    areas = [
        Area(name, x, [point.downtime[cause] for point in result.intervals], CAUSE_COLOURS[cause])
        for cause, name in causes_of(study).items()
        if cause == "inspection" or any(point.downtime[cause] for point in result.intervals)
    ]
    ceiling = ceiling_of(result, "unavailability")
    sentence = "Each layer is one reason for being out of service; together they make the total."
    if result.intervals[0].unavailability > ceiling:
        sentence += " The shortest intervals run off the top."
    return Chart(
        "Unavailability by cause",
        sentence,
        interval_axis(scale.unit.name, [result]),
        Axis("Unavailability", percent=True, range=(0, ceiling)),
        [*areas, *_best_line(result, scale)],
    )


def events_chart(study: Study, result: Result, scale: Scale | None = None) -> Chart:
    """The repairs, replacements and failures in a mission, against the interval."""
    scale = scale or Scale.own(study.clock)
    x = scale.along(intervals_of(result))
    counts = {
        "repair": ("Repairs", [point.repairs for point in result.intervals]),
        "preventive_replacement": (
            "Preventive replacements",
            [point.replacements for point in result.intervals],
        ),
        "corrective_replacement": ("Failures", [point.failures for point in result.intervals]),
    }
    lines = [
        Line(name, x, y, CAUSE_COLOURS[cause], markers=len(x) < FEW_POINTS)
        for cause, (name, y) in counts.items()
    ]
    # Repairs soar at the shortest intervals, and would flatten the other two lines.
    tallest = [max(line.y) for line in lines]
    ceiling = (
        1.15
        * max(
            *tallest[1:],
            _highest_after_first_dip(list(lines[0].y)),
            min(tallest[0], 2 * float(np.median(lines[0].y))),
        )
        or 1
    )
    sentence = f"How many of each to expect in {mission_text(study)}, at each interval."
    if tallest[0] > ceiling:
        sentence += " Repairs at the shortest intervals run off the top."
    peak = max(result.intervals, key=lambda point: point.replacements)
    if peak.replacements and peak.interval:
        at = scale.text(peak.interval)
        sentence += (
            f" Preventive replacements peak at {at}, with {number(peak.replacements, FAILURES)}."
        )
    return Chart(
        "Repairs, replacements and failures",
        sentence,
        interval_axis(scale.unit.name, [result]),
        Axis("Number over the mission", range=(0, ceiling)),
        [*(line for line in lines if any(line.y) or line is lines[-1]), *_best_line(result, scale)],
    )


def intervals_of(result: Result) -> list[float]:
    return [point.interval for point in result.intervals if point.interval is not None]


def interval_axis(unit: str, results: Sequence[Result]) -> Axis:
    longest = max(intervals_of(result)[-1] for result in results)
    axis = axis_showing(min(result.optimum.interval for result in results), longest, unit)
    are_tests = all(HIDDEN_CAUSE in result.run_to_failure.downtime for result in results)
    return replace(axis, label=f"Test interval ({unit})") if are_tests else axis


def axis_showing(best: float, longest: float, unit: str) -> Axis:
    """An axis of intervals, logarithmic where the best would be squeezed against its left edge."""
    return Axis(f"Inspection interval ({unit})", log=best < longest / 15)


def ceiling_of(result: Result, objective: Objective, picked: Point | None = None) -> float:
    """The top of the axis. It holds every spike, but not the rise at the shortest intervals.

    That rise would flatten all that matters, and a chart's sentence says where it is cut off.
    """
    values = [point.value(objective) for point in result.intervals]
    least = min(values)
    landmarks = [
        point.value(objective)
        for point in (result.run_to_failure, result.current, picked)
        if point is not None
    ]
    return (
        1.2 * max(_highest_after_first_dip(values), min(max(values), 1.8 * least), *landmarks) or 1
    )


def has_room_below(axis: Axis, value: float) -> bool:
    """Whether a label under this value would stay clear of the axis's foot."""
    return axis.log or axis.range is None or value > 0.25 * axis.range[1]


def _highest_after_first_dip(values: Sequence[float]) -> float:
    rises = (index for index, (here, then) in enumerate(pairwise(values)) if then > here)
    return max(values[next(rises, len(values) - 1) :])


def _best_line(result: Result, scale: Scale) -> list[Marker]:
    best = result.best_for(result.deciding_objective).interval
    return [] if best is None else [Marker(scale.label("Optimum", best), x=scale.at(best))]


def _curve(
    study: Study,
    result: Result,
    objective: Objective,
    title: str,
    sentence: str,
    picked: Point | None,
    scale: Scale,
) -> Chart:
    is_cost = objective == "cost"
    name = "Cost" if is_cost else "Unavailability"
    label = with_unit("Cost over the mission", study.currency) if is_cost else name
    x = scale.along(intervals_of(result))
    y = np.array([point.value(objective) for point in result.intervals])
    margin = CONFIDENCE * np.array([point.error(objective) for point in result.intervals])
    ceiling = ceiling_of(result, objective, picked)
    y_axis = Axis(label, percent=not is_cost, range=(0, ceiling), figures=AMOUNT)
    low, high = np.maximum(y - margin, 0), y + margin
    layers = [
        Line(name, x, y, colour=0, markers=len(x) < FEW_POINTS),
        Band("95 % confidence", x, low, high, colour=0, opacity=0.25),
        *_landmarks(study, result, objective, picked, scale, y_axis),
    ]
    if y[0] > ceiling:
        sentence += " The shortest intervals run off the top."
    if np.max(margin) < 0.01 * ceiling:
        sentence += " The confidence band is hardly wider than the line."
    write = to_figures(AMOUNT) if is_cost else percent
    columns = [
        scale.column("Interval"),
        *(Column(text, write) for text in (label, "95 % confidence, low", "95 % confidence, high")),
    ]
    rows = list(zip(x, y.tolist(), low.tolist(), high.tolist(), strict=True))
    best_row = intervals_of(result).index(result.optima[objective].interval)
    return Chart(
        title,
        sentence,
        interval_axis(scale.unit.name, [result]),
        y_axis,
        layers,
        Table(title, columns, rows, highlight=[best_row]),
    )


def _landmarks(
    study: Study,
    result: Result,
    objective: Objective,
    picked: Point | None,
    scale: Scale,
    y_axis: Axis,
) -> list[Layer]:
    best = result.best_for(objective)
    layers: list[Layer] = [
        Marker(
            uninspected(study).capitalize(), y=result.run_to_failure.value(objective), colour=GREY
        )
    ]
    if study.current_interval:
        today = scale.label("Today", study.current_interval)
        layers.append(Marker(today, x=scale.at(study.current_interval), colour=GREY))
    if best.interval is not None:
        low, high = scale.along(result.optima[objective].window)
        if low < high:
            layers.append(Window(f"Within {percent(WINDOW)} of the best", low, high))
        name = "Cheapest" if objective == "cost" else "Least downtime"
        label = scale.label(name, best.interval)
        value = best.value(objective)
        layers.append(
            Marker(label, scale.at(best.interval), value, below=has_room_below(y_axis, value))
        )
    if picked is not None and picked.interval is not None:
        # Named in the legend, since a label could land on any of the others.
        label = scale.label("Picked", picked.interval)
        layers.append(Points(label, [scale.at(picked.interval)], [picked.value(objective)], RED))
    return layers
