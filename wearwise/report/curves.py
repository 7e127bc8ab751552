"""Charts against the inspection interval."""

from collections.abc import Sequence
from functools import partial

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
from wearwise.formatting import exact, money, number, percent
from wearwise.montecarlo.optimum import WINDOW
from wearwise.montecarlo.results import Point, Result
from wearwise.report.terms import (
    CAUSE_COLOURS,
    CAUSE_NAMES,
    RUNNING_TO_FAILURE,
    interval_label,
    interval_text,
    mission_text,
    with_unit,
)
from wearwise.study.schema import Objective, Study

CONFIDENCE = 1.96
# With fewer points than this, each is marked, so that the lines between are not taken for data.
FEW_POINTS = 25


def objective_chart(study: Study, result: Result, picked: Point | None = None) -> Chart:
    """The curve that decides."""
    draw = cost_chart if result.deciding_objective == "cost" else unavailability_chart
    return draw(study, result, picked)


def unavailability_chart(study: Study, result: Result, picked: Point | None = None) -> Chart:
    sentence = "The share of working time that the component is out of service, for any reason."
    if (best := result.best_for("unavailability")).interval is not None:
        at = interval_text(best.interval, study.clock)
        sentence += f" It is least at {at}: {percent(best.unavailability)}."
    title = "Unavailability against the interval"
    return _curve(study, result, "unavailability", title, sentence, picked)


def cost_chart(study: Study, result: Result, picked: Point | None = None) -> Chart:
    priced = "inspections, repairs, replacements and downtime"
    if not study.downtime_cost:
        priced = "inspections, repairs and replacements"
    sentence = f"What {priced} cost over {mission_text(study)}."
    if (best := result.best_for("cost")).interval is not None:
        at = interval_text(best.interval, study.clock)
        sentence += f" It is least at {at}: {money(best.cost, study.currency)}."
    return _curve(study, result, "cost", "Cost against the interval", sentence, picked)


def causes_chart(study: Study, result: Result) -> Chart:
    x = intervals_of(result)
    areas = [
        Area(name, x, [point.downtime[cause] for point in result.intervals], CAUSE_COLOURS[cause])
        for cause, name in CAUSE_NAMES.items()
    ]
    ceiling = ceiling_of(result, "unavailability")
    sentence = "Each layer is one reason for being out of service; together they make the total."
    if result.intervals[0].unavailability > ceiling:
        sentence += " The shortest intervals run off the top."
    return Chart(
        "Unavailability by cause",
        sentence,
        interval_axis(study.clock.unit, [result]),
        Axis("Unavailability", percent=True, range=(0, ceiling)),
        [*areas, *_best_line(study, result)],
    )


def events_chart(study: Study, result: Result) -> Chart:
    x = intervals_of(result)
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
    ceiling = 1.15 * max(*tallest[1:], min(tallest[0], 2 * float(np.median(lines[0].y)))) or 1
    sentence = f"How many of each to expect in {mission_text(study)}, at each interval."
    peak = max(result.intervals, key=lambda point: point.replacements)
    if peak.replacements and peak.interval:
        at = interval_text(peak.interval, study.clock)
        sentence += f" Preventive replacements peak at {at}, with {number(peak.replacements, 2)}."
    return Chart(
        "Repairs, replacements and failures",
        sentence,
        interval_axis(study.clock.unit, [result]),
        Axis("Number over the mission", range=(0, ceiling)),
        [*lines, *_best_line(study, result)],
    )


def intervals_of(result: Result) -> list[float]:
    return [point.interval for point in result.intervals if point.interval is not None]


def interval_axis(unit: str, results: Sequence[Result]) -> Axis:
    longest = max(intervals_of(result)[-1] for result in results)
    return axis_showing(min(result.optimum.interval for result in results), longest, unit)


def axis_showing(best: float, longest: float, unit: str) -> Axis:
    """Logarithmic where the best interval would otherwise be squeezed against the left edge."""
    return Axis(f"Inspection interval ({unit})", log=best < longest / 15)


def ceiling_of(result: Result, objective: Objective, picked: Point | None = None) -> float:
    """The top of the axis. Very short intervals soar, and would flatten all that matters."""
    values = [point.value(objective) for point in result.intervals]
    least = min(values)
    landmarks = [
        point.value(objective)
        for point in (result.run_to_failure, result.current, picked)
        if point is not None
    ]
    beyond_best = max(values[values.index(least) :])
    return 1.2 * max(beyond_best, min(max(values), 1.8 * least), *landmarks) or 1


def _best_line(study: Study, result: Result) -> list[Marker]:
    best = result.best_for(result.deciding_objective).interval
    return [] if best is None else [Marker(interval_label("Best", best, study.clock), x=best)]


def _curve(
    study: Study,
    result: Result,
    objective: Objective,
    title: str,
    sentence: str,
    picked: Point | None,
) -> Chart:
    is_cost = objective == "cost"
    name = "Cost" if is_cost else "Unavailability"
    label = with_unit("Cost over the mission", study.currency) if is_cost else name
    x = intervals_of(result)
    y = np.array([point.value(objective) for point in result.intervals])
    margin = CONFIDENCE * np.array([point.error(objective) for point in result.intervals])
    ceiling = ceiling_of(result, objective, picked)
    low, high = np.maximum(y - margin, 0), y + margin
    layers = [
        Line(name, x, y, colour=0, markers=len(x) < FEW_POINTS),
        Band("95 % confidence", x, low, high, colour=0, opacity=0.25),
        *_landmarks(study, result, objective, picked),
    ]
    if np.max(margin) < 0.01 * ceiling:
        sentence += " The confidence band is hardly wider than the line."
    write = partial(number, figures=4) if is_cost else percent
    columns = [
        Column(f"Interval ({study.clock.unit})", exact),
        *(Column(text, write) for text in (label, "95 % confidence, low", "95 % confidence, high")),
    ]
    rows = list(zip(x, y.tolist(), low.tolist(), high.tolist(), strict=True))
    best_row = x.index(result.optima[objective].interval)
    return Chart(
        title,
        sentence,
        interval_axis(study.clock.unit, [result]),
        Axis(label, percent=not is_cost, range=(0, ceiling)),
        layers,
        Table(title, columns, rows, highlight=[best_row]),
    )


def _landmarks(
    study: Study, result: Result, objective: Objective, picked: Point | None
) -> list[Layer]:
    clock, best = study.clock, result.best_for(objective)
    layers: list[Layer] = [
        Marker(RUNNING_TO_FAILURE, y=result.run_to_failure.value(objective), colour=GREY)
    ]
    if study.current_interval:
        today = interval_label("Today", study.current_interval, clock)
        layers.append(Marker(today, x=study.current_interval, colour=GREY))
    if best.interval is not None:
        low, high = result.optima[objective].window
        if low < high:
            layers.append(Window(f"Within {percent(WINDOW)} of the best", low, high))
        name = "Cheapest" if objective == "cost" else "Least downtime"
        label = interval_label(name, best.interval, clock)
        layers.append(Marker(label, best.interval, best.value(objective), below=True))
    if picked is not None and picked.interval is not None:
        # Named in the legend, since a label could land on any of the others.
        label = interval_label("Picked", picked.interval, clock)
        layers.append(Points(label, [picked.interval], [picked.value(objective)], RED))
    return layers
