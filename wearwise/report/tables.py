"""The report's tables of results."""

from functools import partial

from wearwise.documents import Cell, Column, Table
from wearwise.formatting import exact, number, percent
from wearwise.montecarlo.results import Point, Result
from wearwise.report.decision import deciding_objective, recommended, runner_up
from wearwise.report.savings import yearly
from wearwise.report.terms import (
    CAUSE_NAMES,
    RUNNING_TO_FAILURE,
    mission_text,
    with_unit,
    year_note,
)
from wearwise.study.schema import Study

two_figures = partial(number, figures=2)


def yearly_columns(currency: str) -> list[Column]:
    return [
        Column(with_unit("Cost a year", currency), number),
        Column("Downtime a year (h)", number),
        Column("Failures a year", two_figures),
    ]


def yearly_cells(study: Study, point: Point) -> list[Cell]:
    return [estimate.mean for estimate in yearly(study, point)]


def options_table(study: Study, result: Result) -> Table:
    """The recommendation beside the policies that a manager would weigh it against."""
    best, other = recommended(result), runner_up(result)
    other_name = "Least downtime" if deciding_objective(result) == "cost" else "Cheapest"
    options = [("Recommended", best), (other_name, other), ("Today", result.current)]
    if all(point is not result.run_to_failure for _, point in options):
        options.append((RUNNING_TO_FAILURE, result.run_to_failure))
    return Table(
        "The options side by side",
        ["Option", _interval_column(study), *yearly_columns(study.currency)],
        [
            [name, point.interval or "No inspections", *yearly_cells(study, point)]
            for name, point in options
            if point is not None
        ],
        note=f"For one component, averaged over {mission_text(study)}. {year_note(study.clock)}",
        highlight=[0],
    )


def intervals_table(study: Study, result: Result) -> Table:
    """A row for each interval, to be read."""
    points = [*result.intervals, result.run_to_failure]
    return Table(
        "Every interval tried",
        [
            _interval_column(study),
            Column("Unavailability", percent),
            Column(with_unit("Cost", study.currency), number),
            *(Column(name, two_figures) for name in ("Failures", "Inspections", "Repairs")),
            Column("Preventive replacements", two_figures),
        ],
        [
            [
                point.interval or "No inspections",
                *(point.unavailability, point.cost, point.failures),
                *(point.inspections, point.repairs, point.replacements),
            ]
            for point in points
        ],
        note=f"Costs and counts are totals over {mission_text(study)}.",
        highlight=[points.index(recommended(result))],
    )


def results_table(study: Study, result: Result) -> Table:
    """Every figure with its standard error, for a spreadsheet."""
    headings = [
        "Unavailability (share)",
        with_unit("Cost over the mission", study.currency),
        *("Failures", "Inspections", "Repairs", "Preventive replacements"),
        *(f"Unavailability from {name.lower()}" for name in CAUSE_NAMES.values()),
        *(f"Share of time in {state.name}" for state in study.states),
    ]
    columns = [
        "Policy",
        _interval_column(study),
        *yearly_columns(study.currency),
        *(text for heading in headings for text in (heading, f"{heading}, standard error")),
    ]
    named = [("Candidate", point) for point in result.intervals]
    named += [("Today", result.current)] if result.current else []
    named += [(RUNNING_TO_FAILURE, result.run_to_failure)]
    rows = [
        [name, point.interval, *yearly_cells(study, point), *_with_errors(point)]
        for name, point in named
    ]
    return Table("Results", columns, rows)


def _interval_column(study: Study) -> Column:
    return Column(f"Interval ({study.clock.unit})", exact)


def _with_errors(point: Point) -> list[float]:
    names = ("unavailability", "cost", "failures", "inspections", "repairs", "replacements")
    pairs = [
        *((getattr(point, name), getattr(point, f"{name}_se")) for name in names),
        *((point.downtime[cause], point.downtime_se[cause]) for cause in CAUSE_NAMES),
        *zip(point.time_in_state, point.time_in_state_se, strict=True),
    ]
    return [value for pair in pairs for value in pair]
