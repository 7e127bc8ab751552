"""The coming years of a whole project, as tables and charts."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta

import numpy as np

from wearwise.arrays import Floats
from wearwise.documents import (
    Axis,
    Band,
    Block,
    Chart,
    Column,
    Line,
    Table,
)
from wearwise.formatting import number
from wearwise.workplan import kernel
from wearwise.workplan.frequency import Frequency
from wearwise.workplan.project import Item, ProjectPlan
from wearwise.workplan.wording import day_text
from wearwise.workplan.years import YEARS, Years

RANGE = (10, 90)
"""The percentiles between which a figure is likely to lie."""


def with_years(items: Iterable[Item]) -> list[Years]:
    return [item.years for item in items if item.years]


def summed(years: Sequence[Years], column: int | slice) -> Floats:
    """(histories, years)"""
    parts = [
        each.totals[..., column].reshape(*each.totals.shape[:2], -1).sum(axis=2) for each in years
    ]
    return np.asarray(np.sum(parts, axis=0, dtype=float))


def year_names(today: date) -> list[str]:
    """Each year by its last day. The first begins today."""
    year = Frequency(1, "years")
    return [f"To {day_text(year.after(today, n + 1) - timedelta(days=1))}" for n in range(YEARS)]


def series_of(plan: ProjectPlan, *, split: bool = True) -> dict[str, Floats]:
    """By heading, (histories, years). With `split`, also each cost without its lost output."""
    if not (years := with_years(plan.items)):
        return {}
    series = {
        "Inspection visits": summed(years, kernel.INSPECTIONS),
        "Repairs": summed(years, kernel.REPAIRS),
        "Spares": summed(years, slice(kernel.SPARES, None)),
        "Failures": summed(years, kernel.FAILURES),
    }
    if not series["Repairs"].any():
        del series["Repairs"]
    for currency, items in plan.by_currency.items():
        if own := with_years(items):
            unit = f" ({currency})" if currency else ""
            series[f"Cost{unit}"] = summed(own, kernel.COST)
            if split and (lost := summed(own, kernel.LOST_OUTPUT)).any():
                series[f"Spending{unit}"] = series[f"Cost{unit}"] - lost
    return series


def _with_range(values: Floats) -> str:
    def rounded(value: float) -> str:
        return number(value, 3 if 100 <= value < 1000 else 2) if value >= 0.01 else "0"

    low, high = map(rounded, np.percentile(values, RANGE, method="nearest"))
    mean = rounded(float(values.mean()))
    return mean if low == high else f"{mean}\n({low} to {high})"


def years_blocks(plan: ProjectPlan) -> list[Block]:
    if not (series := series_of(plan, split=len(plan.by_currency) == 1)):
        return []
    rows = [
        [
            name,
            *(_with_range(values[:, year]) for values in series.values()),
        ]
        for year, name in enumerate(year_names(plan.today))
    ]
    note = (
        "The expected figure, and the range that holds in 8 cases of 10, over chance and the "
        "doubt about the answers. A visit to an asset counts once, however many modes it covers. "
        "A spare is used by each replacement, planned or after a failure."
    )
    columns: list[Column | str] = ["Year", *(Column(each, numeric=True) for each in series)]
    return [Table("The coming years", columns, rows, note)]


def detail_blocks(plan: ProjectPlan) -> list[Block]:
    """A chart of each currency's cost, and the spares of each part."""
    names, blocks = year_names(plan.today), list[Block]()
    places = np.arange(1.0, YEARS + 1)
    for heading, costs in series_of(plan).items():
        if heading.startswith("Cost") and costs.any():
            low, high = np.percentile(costs, RANGE, axis=0)
            blocks.append(
                Chart(
                    f"{heading} in each year",
                    "What the plan is expected to cost, with its plausible range.",
                    Axis("Years from today", ticks={place: f"Year {place:g}" for place in places}),
                    Axis(heading, from_zero=True, figures=3),
                    [
                        Band("8 cases of 10", places, low, high, colour=0),
                        Line("Expected", places, costs.mean(axis=0), colour=0, markers=True),
                    ],
                    height=260,
                )
            )
    rows = [
        [name, *(_with_range(used[:, year]) for year in range(YEARS))]
        for name, used in spares_of(plan)
    ]
    if len(rows) > 1:
        columns: list[Column | str] = ["For", *(Column(each, numeric=True) for each in names)]
        blocks.append(Table("Spares of each kind", columns, rows))
    return blocks


def spares_of(plan: ProjectPlan) -> Iterator[tuple[str, Floats]]:
    for item in plan.items:
        for place, part in enumerate(item.years.parts if item.years else ()):
            assert item.years is not None
            used = item.years.totals[..., kernel.SPARES + place]
            yield f"{item.name}: {part}" if part else item.name, used
