"""Several runs on one chart. Missions may differ, so everything is compared by the year."""

from collections.abc import Sequence
from dataclasses import dataclass

from wearwise.advice.results import Advice
from wearwise.documents import Axis, Cell, Chart, Layer, Line, Points, Table
from wearwise.formatting import TimeUnit, time_unit, with_unit
from wearwise.montecarlo.results import Result
from wearwise.report.advice.charts import WIDE, value_axis
from wearwise.report.advice.tables import expected_cells
from wearwise.report.advice.words import choice_name
from wearwise.report.curves import FEW_POINTS
from wearwise.report.rounding import yearly_columns
from wearwise.report.savings import yearly
from wearwise.report.tables import yearly_cells
from wearwise.study.schema import Objective, Study


@dataclass(frozen=True)
class Compared:
    """A run. Without `advice`, its model as written stands in."""

    label: str
    study: Study
    result: Result
    advice: Advice | None = None

    @property
    def interval(self) -> float | None:
        return self.advice.interval if self.advice else self.result.recommended.interval

    def curve(self, objective: Objective) -> dict[float, float]:
        """The cost, or the hours of downtime, a year at each interval."""
        if self.advice:
            return {
                each.interval: each.burden(objective).expected
                for each in self.advice.curve
                if each.interval
            }
        years = {each.interval or 0: yearly(self.study, each) for each in self.result.intervals}
        return {
            interval: (year.cost if objective == "cost" else year.downtime).mean
            for interval, year in years.items()
        }


def comparison_chart(entries: Sequence[Compared], objective: Objective) -> Chart:
    layers: list[Layer] = []
    units = _units(entries)
    lengths: list[float] = []
    values: list[float] = []
    for position, (entry, unit) in enumerate(zip(entries, units, strict=True)):
        curve, label = entry.curve(objective), _label(entry, entries)
        x, y = [interval / unit.size for interval in curve], list(curve.values())
        layers.append(Line(label, x, y, position, not entry.advice, markers=len(x) < FEW_POINTS))
        if entry.interval is not None:
            at = [entry.interval / unit.size], [curve[entry.interval]]
            layers.append(Points(f"{label}, advised", *at, colour=position, legend=False))
        lengths += x
        values += y
    name, unit_name = (
        ("Cost", _shared_currency(entries)) if objective == "cost" else ("Downtime", "h")
    )
    sentence = "A line for each run, with a large dot at its advice. Lower is better."
    if not all(entry.advice for entry in entries):
        sentence += " A dashed line is the model as written, from a run that has no advice."
    wide = max(lengths, default=0) > WIDE * min(lengths, default=0)
    return Chart(
        f"{name} a year against the interval",
        sentence,
        Axis(f"Inspection interval ({units[0].name})", log=wide, figures=3),
        value_axis(with_unit(f"{name} a year", unit_name), values),
        layers,
        height=380,
    )


def comparison_table(entries: Sequence[Compared]) -> Table:
    rows: list[list[Cell]] = []
    for entry in entries:
        choice = choice_name(entry.interval, entry.study.clock)
        if entry.advice:
            cells = expected_cells(entry.advice.at(entry.interval))
        else:
            choice += ", for the model as written"
            cells = yearly_cells(entry.study, entry.result.recommended)
        rows.append([_label(entry, entries), choice, *cells])
    columns = yearly_columns(_shared_currency(entries))
    return Table("What each advises", ["Run", "Advice", *columns], rows)


def _units(entries: Sequence[Compared]) -> list[TimeUnit]:
    """One unit for the axis, with its size on each entry's clock."""
    last, clocks = entries[-1], [entry.study.clock for entry in entries]
    if len({clock.kind for clock in clocks}) > 1:
        return [TimeUnit("h", clock.hour) for clock in clocks]  # all that such clocks share
    unit = time_unit(last.interval or last.study.mission, last.study.clock)
    if unit.name == last.study.clock.unit:
        return [unit] * len(clocks)
    return [TimeUnit(unit.name, unit.size * clock.year / last.study.clock.year) for clock in clocks]


def _shared_currency(entries: Sequence[Compared]) -> str:
    currencies = {entry.study.currency for entry in entries}
    return currencies.pop() if len(currencies) == 1 else ""


def _label(entry: Compared, entries: Sequence[Compared]) -> str:
    """Where the currencies differ, each label names its own."""
    return (
        entry.label if _shared_currency(entries) else with_unit(entry.label, entry.study.currency)
    )
