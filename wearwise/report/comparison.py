"""Several results on one chart. Missions may differ, so costs are compared by the year."""

from collections.abc import Sequence
from dataclasses import dataclass

from wearwise.documents import Axis, Chart, Layer, Line, Points, Table
from wearwise.montecarlo.results import Point, Result
from wearwise.report.curves import FEW_POINTS, ceiling_of, interval_axis, intervals_of
from wearwise.report.tables import yearly_cells, yearly_columns
from wearwise.report.terms import RUNNING_TO_FAILURE, interval_text, with_unit
from wearwise.study.schema import Objective, Study


@dataclass(frozen=True)
class Compared:
    label: str
    study: Study
    result: Result


def comparison_chart(entries: Sequence[Compared], objective: Objective) -> Chart:
    units = {entry.study.clock.unit for entry in entries}
    # Hours and operations share an axis only as working hours.
    in_hours = len(units) > 1
    layers: list[Layer] = []
    ceiling = 0.0
    for position, entry in enumerate(entries):
        clock, result, label = entry.study.clock, entry.result, _label(entry, entries)
        x_scale = 1 / clock.hour if in_hours else 1
        y_scale = clock.year / entry.study.mission if objective == "cost" else 1
        x = [interval * x_scale for interval in intervals_of(result)]
        y = [point.value(objective) * y_scale for point in result.intervals]
        layers.append(Line(label, x, y, position, markers=len(x) < FEW_POINTS))
        best = result.best_for(objective)
        if best.interval is not None:
            at = [best.interval * x_scale], [best.value(objective) * y_scale]
            layers.append(Points(f"{label}, best", *at, colour=position, legend=False))
        ceiling = max(ceiling, ceiling_of(result, objective) * y_scale)
    x_axis = interval_axis("h" if in_hours else units.pop(), [entry.result for entry in entries])
    name = "Cost a year" if objective == "cost" else "Unavailability"
    label = with_unit(name, _shared_currency(entries)) if objective == "cost" else name
    return Chart(
        f"{name} against the interval",
        "A line for each run, with a large dot at its best interval. Lower is better.",
        x_axis,
        Axis(label, percent=objective != "cost", range=(0, ceiling)),
        layers,
        height=380,
    )


def comparison_table(entries: Sequence[Compared]) -> Table:
    rows = []
    for entry in entries:
        point = entry.result.recommended
        cells = yearly_cells(entry.study, point)
        rows.append([_label(entry, entries), _advice(entry.study, point), *cells])
    columns = yearly_columns(_shared_currency(entries), rows)
    return Table("What each recommends", ["Run", "Recommendation", *columns], rows)


def _advice(study: Study, point: Point) -> str:
    if point.interval is None:
        return RUNNING_TO_FAILURE
    return f"Every {interval_text(point.interval, study.clock)}"


def _shared_currency(entries: Sequence[Compared]) -> str:
    currencies = {entry.study.currency for entry in entries}
    return currencies.pop() if len(currencies) == 1 else ""


def _label(entry: Compared, entries: Sequence[Compared]) -> str:
    """Where the currencies differ, each label names its own."""
    return (
        entry.label if _shared_currency(entries) else with_unit(entry.label, entry.study.currency)
    )
