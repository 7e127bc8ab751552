"""The tables of an asset's report."""

import math

from wearwise.advice.curves import LEAST_GAIN, ROUNDING_LOSS
from wearwise.assets.packages import (
    age_limits,
    how_long,
    how_often,
    is_nested,
    packages_of,
    plan_text,
    stop_hours,
)
from wearwise.assets.results import AssetAdvice, PlanOutlook, Share
from wearwise.assets.schema import Asset
from wearwise.documents import Cell, Column, Table
from wearwise.formatting import (
    count,
    listing,
    percent,
    with_unit,
)
from wearwise.report.advice.words import price_clause
from wearwise.report.rounding import AMOUNT, FAILURES, to_figures, yearly_columns
from wearwise.report.terms import BURDENS, year_note

STOPS = "The stops themselves"
_PREFIXES = {
    "advised": "Advised",
    "today": "Today",
    "alone": "Each mode alone",
    "without_windows": "Without the windows",
}
_LONGEST_NAME = 220


def packages_table(asset: Asset, plan: PlanOutlook) -> Table:
    """What is inspected when, and how long such a stop takes."""
    labels, packages = asset.labels, packages_of(asset, plan.interval, plan.every)
    rows: list[list[Cell]] = []
    for package in packages:
        also = "Also " if rows and is_nested(plan.every) else ""
        rows.append(
            [
                how_often(asset, package.interval).capitalize(),
                also + listing([labels[each] for each in package.modes]),
                package.hours,
                package.most_hours,
            ]
        )
    if not is_nested(plan.every):
        due = [position for position, each in enumerate(plan.every) if each]
        together = how_often(asset, (plan.interval or 0) * math.lcm(*filter(None, plan.every)))
        longest = stop_hours(asset, due), stop_hours(asset, due, worst=True)
        rows.append([together.capitalize(), "All of these fall due together", *longest])
    for part, age in age_limits(asset).items():
        rows.append([age.capitalize(), f"Replace {part}, whatever its state", None, None])
    if never := [label for label, each in zip(labels, plan.every, strict=True) if not each]:
        rows.append(["Never", listing(never), None, None])
    hours = to_figures(AMOUNT)
    return Table(
        "The packages",
        ["When", "Inspection", Column("Stop (h)", hours), Column("With all work (h)", hours)],
        rows,
        "A stop’s hours hold every inspection that is always due with it. “With all work” adds "
        f"the longest repair or replacement that each can call for. {year_note(asset.clock)}",
    )


def shares_table(asset: Asset, advice: AssetAdvice, plan: PlanOutlook) -> Table:
    """Each mode's part in the cost and the downtime."""
    cost, downtime, _ = yearly_columns(asset.currency)
    whole = plan.cost_a_year.expected, plan.downtime_a_year.expected

    def row(name: str, share: Share) -> list[Cell]:
        of_cost, of_downtime = (
            100 * own / total if total else 0
            for own, total in zip((share.cost, share.downtime), whole, strict=True)
        )
        return [name, share.cost, of_cost, share.downtime, of_downtime]

    two = to_figures(2)
    return Table(
        "Each mode’s share",
        [
            "Mode",
            cost,
            Column("Of the cost (%)", two),
            downtime,
            Column("Of the downtime (%)", two),
        ],
        [*map(row, asset.labels, plan.modes), row(STOPS, plan.stops)],
        f"Costs are {price_clause(asset, advice).replace('lost', 'with lost')}. A replacement "
        "counts for the mode that called for it.",
    )


def events_table(asset: Asset, plan: PlanOutlook) -> Table:
    """What each mode brings in a year."""
    hidden = any(mode.study.hidden_failures for mode in asset.modes)
    counts = ["Inspections", "Repairs", "Replacements", "Failures"]
    counts += ["Failed unnoticed (h)"] if hidden else []
    rows = [
        [label, mode.part, own.inspections, own.repairs, own.replacements, own.failures]
        + ([own.hidden] if hidden else [])
        for label, mode, own in zip(asset.labels, asset.modes, plan.modes, strict=True)
    ]
    return Table(
        "What a year brings",
        ["Mode", "Part", *(Column(heading, to_figures(FAILURES)) for heading in counts)],
        rows,  # type: ignore[arg-type]
        "Replacements are the preventive ones. Each failure brings one more.",
    )


def schedule_table(asset: Asset, plan: PlanOutlook) -> Table:
    """The plan with a row for each mode and every figure as a number, for other programs."""
    unit = asset.clock.unit
    columns = ["Mode", "Part", "Inspect", f"Base ({unit})", "Every", f"Interval ({unit})"]
    figures = [with_unit("Cost a year", asset.currency), "Downtime a year (h)"]
    figures += ["Failed unnoticed a year (h)", "Inspections a year", "Repairs a year"]
    figures += ["Replacements a year", "Failures a year"]
    rows: list[list[Cell]] = [
        [
            label,
            mode.part,
            when(asset, interval),
            plan.interval,
            every,
            interval,
            *dict(own).values(),
        ]
        for label, mode, every, interval, own in zip(
            asset.labels, asset.modes, plan.every, plan.intervals, plan.modes, strict=True
        )
    ]
    rows.append([STOPS, None, None, None, None, None, *dict(plan.stops).values()])
    return Table("Plan", [*columns, *figures], rows)


def plans_table(asset: Asset, advice: AssetAdvice) -> Table:
    """The advised plan beside the others."""
    rows: list[list[Cell]] = [
        [
            plan_name(asset, plan),
            plan.cost_a_year.expected,
            plan.downtime_a_year.expected,
            plan.failures_a_year.expected,
            None if plan.role == "advised" else 100 * plan.extra,
        ]
        for plan in compared_plans(advice)
    ]
    extra = Column(f"Extra {BURDENS[advice.objective]} (%)", _signed)
    return Table(
        "The plans compared",
        ["Plan", *yearly_columns(asset.currency), extra],
        rows,
        f"A simpler plan is preferred where it loses at most {percent(ROUNDING_LOSS)}, and today’s "
        f"where a change gains under {percent(LEAST_GAIN)}. “Each mode alone” gives every mode the "
        "interval that is best if it needs a stop of its own, and shares the stops that meet.",
        highlight=[0],
    )


def intervals_table(asset: Asset, advice: AssetAdvice) -> Table:
    """Each mode's interval under each plan, for plans that are too long to name."""
    plans = [plan for plan in compared_plans(advice) if plan.interval]
    headings = [
        _PREFIXES.get(plan.role) or f"Stop {how_often(asset, _gap(plan))}" for plan in plans
    ]
    rows = [
        [label, *(how_long(asset, own) if own else "Never" for own in intervals)]
        for label, *intervals in zip(asset.labels, *(plan.intervals for plan in plans), strict=True)
    ]
    return Table("Each mode’s interval under those plans", ["Mode", *headings], rows)


def is_long(asset: Asset, plan: PlanOutlook) -> bool:
    return len(plan_text(asset, plan.interval, plan.every)) > _LONGEST_NAME


def _gap(plan: PlanOutlook) -> float:
    return min(filter(None, plan.intervals))


def compared_plans(advice: AssetAdvice) -> list[PlanOutlook]:
    """Without those that only repeat an earlier one."""
    distinct: dict[object, PlanOutlook] = {}
    for plan in advice.plans:
        distinct.setdefault(plan.intervals, plan)
    return list(distinct.values())


def plan_name(asset: Asset, plan: PlanOutlook) -> str:
    """The whole plan or, if that is long, what tells it from the others in `intervals_table`."""
    text = plan_text(asset, plan.interval, plan.every)
    if is_long(asset, plan) and plan.interval:
        packages = count(len(set(plan.every) - {0}), "package")
        text = f"Stop {how_often(asset, _gap(plan))}, with {packages}"
    text += objections_to(plan)
    return f"{_PREFIXES[plan.role]}. {text}" if plan.role in _PREFIXES else text


def objections_to(plan: PlanOutlook) -> str:
    """To stand after a plan's name, such as " (over a limit)". Mostly it is empty."""
    faults = ["over a limit"] * (not plan.meets_limit) + ["outside the windows"] * (
        not plan.fits_windows
    )
    return f" ({listing(faults)})" if faults else ""


def _signed(value: float) -> str:
    return f"{value:+,.{0 if abs(value) >= 10 else 1}f}".replace("-", "−")


def when(asset: Asset, interval: float | None) -> str:
    return how_often(asset, interval).capitalize() if interval else "Never"
