"""Tables of the results of the model as written."""

from wearwise.documents import Cell, Column, Table
from wearwise.formatting import exact, with_unit
from wearwise.montecarlo.results import Point, Result
from wearwise.report.decision import runner_up
from wearwise.report.rounding import AMOUNT, FAILURES, to_figures, yearly_columns
from wearwise.report.savings import yearly
from wearwise.report.terms import causes_of, mission_text, uninspected, year_note
from wearwise.study.schema import Study


def yearly_cells(study: Study, point: Point) -> list[Cell]:
    return [estimate.mean for estimate in yearly(study, point)]


def options_table(study: Study, result: Result) -> Table:
    """The recommendation beside the policies that a manager would weigh it against."""
    best, other = result.recommended, runner_up(result)
    other_name = "Least downtime" if result.deciding_objective == "cost" else "Cheapest"
    options = [("Recommended", best), (other_name, other), ("Today", result.current)]
    if all(point is not result.run_to_failure for _, point in options):
        options.append((uninspected(study).capitalize(), result.run_to_failure))
    rows: list[list[Cell]] = [
        [name, point.interval or "None", *yearly_cells(study, point)]
        for name, point in options
        if point is not None
    ]
    return Table(
        "The options side by side",
        ["Option", _interval_column(study), *yearly_columns(study.currency)],
        rows,
        note=f"For one component, averaged over {mission_text(study)}. {year_note(study.clock)}",
        highlight=[0],
    )


def intervals_table(study: Study, result: Result) -> Table:
    """The main figures at each interval, rounded for a page."""
    points = [*result.intervals, result.run_to_failure]
    rows: list[list[Cell]] = [
        [
            point.interval or "No inspections",
            *(100 * point.unavailability, point.cost, point.failures),
            *(point.inspections, point.repairs, point.replacements),
        ]
        for point in points
    ]
    counts = ("Failures", "Inspections", "Repairs", "Preventive replacements")
    return Table(
        "The model as written, at every interval tried",
        [
            _interval_column(study),
            Column("Unavailability (%)", to_figures(AMOUNT)),
            Column(with_unit("Cost", study.currency), to_figures(AMOUNT)),
            *(Column(name, to_figures(FAILURES)) for name in counts),
        ],
        rows,
        note=f"Costs and counts are totals over {mission_text(study)}.",
        highlight=[points.index(result.recommended)],
    )


def results_table(study: Study, result: Result) -> Table:
    """Every figure with its standard error, for a spreadsheet."""
    headings = [
        "Unavailability (share)",
        with_unit("Cost over the mission", study.currency),
        *("Failures", "Inspections", "Repairs", "Preventive replacements"),
        *(f"Unavailability from {name.lower()}" for name in causes_of(study).values()),
        *(f"Share of time in {state.name}" for state in study.states),
    ]
    named = [("Candidate", point) for point in result.intervals]
    named += [("Today", result.current)] if result.current else []
    named += [(uninspected(study).capitalize(), result.run_to_failure)]
    rows: list[list[Cell]] = [
        [name, point.interval, *yearly_cells(study, point), *_with_errors(study, point)]
        for name, point in named
    ]
    columns: list[Column | str] = [
        "Policy",
        _interval_column(study),
        *yearly_columns(study.currency),
        *(text for heading in headings for text in (heading, f"{heading}, standard error")),
    ]
    return Table("Results", columns, rows)


def _interval_column(study: Study) -> Column:
    return Column(f"Interval ({study.clock.unit})", exact)


def _with_errors(study: Study, point: Point) -> list[float]:
    names = ("unavailability", "cost", "failures", "inspections", "repairs", "replacements")
    pairs = [
        *((getattr(point, name), getattr(point, f"{name}_se")) for name in names),
        *((point.downtime[cause], point.downtime_se[cause]) for cause in causes_of(study)),
        *zip(point.time_in_state, point.time_in_state_se, strict=True),
    ]
    return [value for pair in pairs for value in pair]
