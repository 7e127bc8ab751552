"""A project's plan for its manager: as a page's blocks, a document, and a workbook."""

import numpy as np

from wearwise.documents import (
    Block,
    Bullets,
    Callout,
    Column,
    Document,
    Heading,
    KeyFigure,
    KeyFigures,
    Table,
)
from wearwise.formatting import MISSING, count, money, number
from wearwise.workplan import kernel
from wearwise.workplan.budget import (
    RANGE,
    detail_blocks,
    series_of,
    spares_of,
    summed,
    with_years,
    year_names,
    years_blocks,
)
from wearwise.workplan.project import MOST_URGENT, ProjectPlan, range_text, some, total_range
from wearwise.workplan.wording import day_text

_FIGURES_A_ROW = 4


def summary(plan: ProjectPlan) -> list[Block]:
    """The key figures, and a warning if they rest on advice that is out of date."""
    figures = []
    for currency, items in plan.by_currency.items():
        if simulated := with_years(items):
            costs = summed(simulated, kernel.COST)[:, 0]
            low, high = (number(each, 2) for each in np.percentile(costs, RANGE))
            value = money(float(costs.mean()), currency, 2)
            note = f"Plausibly {low} to {high}"
            if lost := float(summed(simulated, kernel.LOST_OUTPUT)[:, 0].mean()):
                note += f". About {number(lost, 2)} of it is lost output, not spending"
            figures.append(KeyFigure("Cost in the next 12 months", value, note))
        if compared := [item for item in items if item.saving is not None]:
            saving = sum(item.saving or 0 for item in compared)
            likely = total_range(compared)
            note = f"Plausibly {range_text(*likely)}" if likely else "In the long run"
            if len(compared) < len(items):
                note += f"; today’s practice is known for {len(compared)} of {len(items)}"
            value = money(abs(saving), currency, 2)
            label = "Saving a year over today" if saving >= 0 else "Extra cost a year over today"
            figures.append(KeyFigure(label, value, note))
    approved = sum(item.status.kind == "approved" for item in plan.items)
    figures.append(KeyFigure("Approved", f"{approved:,} of {len(plan.items):,}"))
    if units := sum(item.units or 0 for item in plan.items):
        overdue = sum(item.overdue for item in plan.items)
        figures.append(KeyFigure("Units overdue", f"{overdue:,} of {units:,}"))
    rows = -(-len(figures) // _FIGURES_A_ROW)
    size = -(-len(figures) // rows)
    blocks: list[Block] = [KeyFigures(figures[n : n + size]) for n in range(0, len(figures), size)]
    if stale := [item.name for item in plan.items if item.status.out_of_date]:
        text = (
            f"The answers for {some(stale)} have changed since the last run. The interval, the "
            "cost a year and the saving still rest on the old answers, while the units and the "
            "coming years rest on the new ones. Ask for a new run."
        )
        blocks.append(Callout(text, "warning", "Out of date"))
    return blocks


def items_table(plan: ProjectPlan) -> Table:
    rows = [
        [
            item.name,
            "\n".join(item.instructions) or MISSING,
            item.status.label + (f" by {item.status.approver}" if item.status.approver else ""),
            item.units_text,
            item.cost_text,
            item.saving_text,
        ]
        for item in plan.items
    ]
    columns: list[Column | str] = [
        *("Equipment", "What holds", "Status", "Units"),
        *(Column("Cost a year", numeric=True), "A year, against today"),
    ]
    return Table("What holds for each", columns, rows, "For all its units, in the long run.")


def urgent_blocks(plan: ProjectPlan) -> list[Block]:
    first = sorted(each for item in plan.items for each in item.urgent)[:MOST_URGENT]
    columns = ["Unit", "Likely state", "Due", "Work", "Chance of failing before then"]
    return (
        [Table("The most urgent units", columns, [each.cells for each in first])] if first else []
    )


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
    priced = [item for item in plan.items if item.cost is not None]
    if free := [item.name for item in priced if not item.prices_downtime]:
        notes.append(f"Lost output is not counted for {some(free)}: downtime has no price there.")
    if len(free) < len(priced):
        notes.append(f"{'Other costs' if free else 'Costs'} include downtime at its price.")
    notes.append(
        "The coming years are not discounted. Overdue work is taken to be "
        "done at once. Each study is taken to be right or wrong by itself: if one expert erred the "
        "same way in all of them, the true range is wider."
    )
    return notes


def document(plan: ProjectPlan) -> Document:
    blocks = [
        *summary(plan),
        items_table(plan),
        *years_blocks(plan),
        *urgent_blocks(plan),
        *detail_blocks(plan),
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
        *series_of(plan).items(),
        *((f"Spares for {name}", used) for name, used in spares_of(plan)),
    ]
    years = [
        [
            heading,
            name,
            float(values[:, year].mean()),
            *np.percentile(values[:, year], RANGE).tolist(),
        ]
        for heading, values in series
        for year, name in enumerate(year_names(plan.today))
    ]
    return [
        Table("What holds", columns, items, " ".join(assumptions(plan))),
        Table("Coming years", ["Of", "Year", "Expected", "10 % point", "90 % point"], years),
    ]
