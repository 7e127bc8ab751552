"""A project's plan as one document: what holds, what it saves, and the coming years."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np

from wearwise.arrays import Floats
from wearwise.documents import (
    Axis,
    Band,
    Block,
    Bullets,
    Callout,
    Chart,
    Column,
    Document,
    Heading,
    KeyFigure,
    KeyFigures,
    Line,
    PageBreak,
    Table,
)
from wearwise.formatting import MISSING, count, listing, money, number
from wearwise.workplan import kernel
from wearwise.workplan.frequency import Frequency
from wearwise.workplan.status import Status
from wearwise.workplan.wording import day_text
from wearwise.workplan.years import YEARS, Years

_RANGE = (10, 90)
_NAMED = 6
_FIGURES_A_ROW = 4
_FIT_ONE_PAGE = 8


@dataclass(frozen=True)
class Item:
    """One study or asset. Its figures are for all its units, and None where they are not known."""

    name: str
    status: Status
    instructions: Sequence[str] = ()
    units: int | None = None
    """In service. None where none were ever listed, so that it counts as one."""
    overdue: int = 0
    currency: str = ""
    cost: float | None = None
    """A year, in the long run; so are the savings, which are over today's practice."""
    saving: float | None = None
    hours_saved: float | None = None
    years: Years | None = None
    to_be_retired: bool = False
    """Its advice is for a mission that ends, and no date is known for that."""
    url: str = ""
    units_url: str = ""

    @property
    def units_text(self) -> str:
        if self.units is None:
            return "1 assumed"
        return f"{self.units:,}" + (f" ({self.overdue:,} overdue)" if self.overdue else "")

    @property
    def cost_text(self) -> str:
        return MISSING if self.cost is None else money(self.cost, self.currency, 2)

    @property
    def saving_text(self) -> str:
        if self.saving is None:
            return MISSING if self.cost is None else "Today’s interval not given"
        return _saving(self.saving, self.currency, self.hours_saved or 0)


@dataclass(frozen=True)
class ProjectPlan:
    name: str
    today: date
    items: Sequence[Item]
    notes: Sequence[str] = field(default_factory=list)
    """What was left out, and why."""

    @property
    def by_currency(self) -> dict[str, list[Item]]:
        """The items that have figures. Amounts of different currencies are never added."""
        groups: dict[str, list[Item]] = {}
        for item in (each for each in self.items if each.cost is not None):
            groups.setdefault(item.currency, []).append(item)
        return groups


def _saving(amount: float, currency: str, hours: float) -> str:
    if not (amount or hours):
        return "No change"
    parts = [money(amount, currency, 2) if amount >= 0 else f"{money(-amount, currency, 2)} more"]
    if hours:
        parts.append(f"{number(abs(hours), 2)} h {'less' if hours > 0 else 'more'} downtime")
    return "; ".join(parts)


def summary(plan: ProjectPlan) -> list[Block]:
    """The key figures, and a warning if they rest on advice that is out of date."""
    figures = []
    for currency, items in plan.by_currency.items():
        if simulated := _with_years(items):
            costs = _summed(simulated, kernel.COST)[:, 0]
            low, high = (number(each, 2) for each in np.percentile(costs, _RANGE))
            value = money(float(costs.mean()), currency, 2)
            figures.append(
                KeyFigure("Cost in the next 12 months", value, f"Likely {low} to {high}")
            )
        if compared := [item for item in items if item.saving is not None]:
            saving = sum(item.saving or 0 for item in compared)
            note = "In the long run"
            if len(compared) < len(items):
                note += f"; today’s practice is known for {len(compared)} of {len(items)}"
            label = "Saving a year over today" if saving >= 0 else "Extra cost a year over today"
            figures.append(KeyFigure(label, money(abs(saving), currency, 2), note))
    approved = sum(item.status.kind == "approved" for item in plan.items)
    figures.append(KeyFigure("Approved", f"{approved:,} of {len(plan.items):,}"))
    if units := sum(item.units or 0 for item in plan.items):
        overdue = sum(item.overdue for item in plan.items)
        figures.append(KeyFigure("Units overdue", f"{overdue:,} of {units:,}"))
    rows = -(-len(figures) // _FIGURES_A_ROW)
    size = -(-len(figures) // rows)
    blocks: list[Block] = [KeyFigures(figures[n : n + size]) for n in range(0, len(figures), size)]
    if stale := [item.name for item in plan.items if item.status.out_of_date]:
        text = f"The answers for {some(stale)} have changed since the last run. Ask for a new one."
        blocks.append(Callout(text, "warning", "Out of date"))
    return blocks


def some(names: Iterable[str]) -> str:
    """In quotation marks; of many, the first few."""
    quoted = [f"“{name}”" for name in names]
    more = [f"{len(quoted) - _NAMED:,} more"] if len(quoted) > _NAMED else []
    return listing(quoted[:_NAMED] + more)


def _with_years(items: Iterable[Item]) -> list[Years]:
    return [item.years for item in items if item.years]


def _summed(years: Sequence[Years], column: int | slice) -> Floats:
    """(histories, years)"""
    parts = [
        each.totals[..., column].reshape(*each.totals.shape[:2], -1).sum(axis=2) for each in years
    ]
    return np.asarray(np.sum(parts, axis=0, dtype=float))


def year_names(today: date) -> list[str]:
    """Each year by its last day. The first begins today."""
    year = Frequency(1, "years")
    return [f"To {day_text(year.after(today, n + 1) - timedelta(days=1))}" for n in range(YEARS)]


def _series(plan: ProjectPlan) -> dict[str, Floats]:
    """By heading, (histories, years)."""
    if not (years := _with_years(plan.items)):
        return {}
    series = {
        "Inspections": _summed(years, kernel.INSPECTIONS),
        "Repairs": _summed(years, kernel.REPAIRS),
        "Spares": _summed(years, slice(kernel.SPARES, None)),
        "Failures": _summed(years, kernel.FAILURES),
    }
    if not series["Repairs"].any():
        del series["Repairs"]
    for currency, items in plan.by_currency.items():
        if own := _with_years(items):
            series[f"Cost ({currency})" if currency else "Cost"] = _summed(own, kernel.COST)
    return series


def _with_range(values: Floats) -> str:
    def rounded(value: float) -> str:
        return number(value, 3 if 100 <= value < 1000 else 2) if value >= 0.01 else "0"

    low, high = map(rounded, np.percentile(values, _RANGE, method="nearest"))
    mean = rounded(float(values.mean()))
    return mean if low == high == mean else f"{mean} ({low} to {high})"


def years_blocks(plan: ProjectPlan) -> list[Block]:
    if not (series := _series(plan)):
        return []
    rows = [
        [name, *(_with_range(values[:, year]) for values in series.values())]
        for year, name in enumerate(year_names(plan.today))
    ]
    note = (
        "The expected figure, and the range that holds in 8 cases of 10, over chance and the "
        "experts’ doubt. A spare is used by each replacement, planned or after a failure."
    )
    columns: list[Column | str] = ["Year", *(Column(each, numeric=True) for each in series)]
    return [Table("The coming years", columns, rows, note)]


def detail_blocks(plan: ProjectPlan) -> list[Block]:
    """A chart of each currency's cost, and the spares of each part."""
    names, blocks = year_names(plan.today), list[Block]()
    places = np.arange(1.0, YEARS + 1)
    for heading, costs in _series(plan).items():
        if heading.startswith("Cost") and costs.any():
            low, high = np.percentile(costs, _RANGE, axis=0)
            blocks.append(
                Chart(
                    f"{heading} in each year",
                    "What the plan is expected to cost, with its likely range.",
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
        for name, used in _spares(plan)
    ]
    if len(rows) > 1:
        columns: list[Column | str] = ["For", *(Column(each, numeric=True) for each in names)]
        blocks.append(Table("Spares of each kind", columns, rows))
    return blocks


def _spares(plan: ProjectPlan) -> Iterator[tuple[str, Floats]]:
    for item in plan.items:
        for place, part in enumerate(item.years.parts if item.years else ()):
            assert item.years is not None
            used = item.years.totals[..., kernel.SPARES + place]
            yield f"{item.name}: {part}" if part else item.name, used


def items_table(plan: ProjectPlan) -> Table:
    rows = [
        [
            item.name,
            "\n".join(item.instructions) or MISSING,
            item.status.label,
            item.units_text,
            item.cost_text,
            item.saving_text,
        ]
        for item in plan.items
    ]
    columns: list[Column | str] = [
        *("Study or asset", "What holds", "Status", "Units"),
        *(Column("Cost a year", numeric=True), "Saving a year over today"),
    ]
    return Table("What holds for each", columns, rows, "For all its units, in the long run.")


def assumptions(plan: ProjectPlan) -> list[str]:
    notes = list(plan.notes)
    if bare := [item.name for item in plan.items if item.years and item.units is None]:
        notes.append(
            f"No units are listed for {some(bare)}, so one of any age is counted for each."
        )
    if unknown := sum(item.years.unknown for item in plan.items if item.years and item.units):
        notes.append(
            f"For lack of records or of dates, {count(unknown, 'unit')} may be of any age. A unit "
            "whose meter readings have no date has no due date in the files either."
        )
    if retired := [item.name for item in plan.items if item.to_be_retired]:
        notes.append(f"The years take no account of when {some(retired)} will be retired.")
    if len(plan.by_currency) > 1:
        notes.append("Costs in different currencies are shown apart, and never added.")
    notes.append(
        "Costs include downtime at its price, and are not discounted. Overdue work is taken to be "
        "done at once. Each study is taken to be right or wrong by itself: if one expert erred the "
        "same way in all of them, the true range is wider."
    )
    return notes


def document(plan: ProjectPlan) -> Document:
    details = detail_blocks(plan)
    blocks = [
        *summary(plan),
        items_table(plan),
        *years_blocks(plan),
        *([PageBreak()] if len(plan.items) <= _FIT_ONE_PAGE and details else []),
        *details,
        Heading("What this assumes", 2),
        Bullets(assumptions(plan)),
    ]
    subtitle = f"Maintenance plan, {day_text(plan.today)}"
    return Document(plan.name, blocks, subtitle, footer=f"{plan.name}: {subtitle}")


def workbook_tables(plan: ProjectPlan) -> list[Table]:
    """The same figures as plain numbers."""
    columns = [
        *("Study or asset", "What holds", "Status", "Approved by", "Units", "Overdue", "Currency"),
        *("Cost a year", "Saving a year over today", "Downtime saved a year (h)"),
    ]
    items = [
        [
            *(item.name, "\n".join(item.instructions), item.status.label, item.status.approver),
            *(item.units, item.overdue, item.currency, item.cost, item.saving, item.hours_saved),
        ]
        for item in plan.items
    ]
    series = [
        *_series(plan).items(),
        *((f"Spares for {name}", used) for name, used in _spares(plan)),
    ]
    years = [
        [
            heading,
            name,
            float(values[:, year].mean()),
            *np.percentile(values[:, year], _RANGE).tolist(),
        ]
        for heading, values in series
        for year, name in enumerate(year_names(plan.today))
    ]
    return [
        Table("What holds", columns, items, " ".join(assumptions(plan))),
        Table("Coming years", ["Of", "Year", "Expected", "10 % point", "90 % point"], years),
    ]
