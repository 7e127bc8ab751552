"""A project's plan: what holds for each of its studies and assets, and what that brings."""

import heapq
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from wearwise.formatting import MISSING, listing, money, number
from wearwise.workplan import wording
from wearwise.workplan.due import FleetPlan
from wearwise.workplan.status import Status
from wearwise.workplan.years import Years

_NAMED = 6
MOST_URGENT = 5


class Urgent(NamedTuple):
    """One of the units that need attention first."""

    urgency: tuple[bool, bool, float]
    cells: tuple[str, ...]
    """The unit, its likely state, when it is due, for what, and its chance of failing."""


def most_urgent(fleet: FleetPlan) -> list[Urgent]:
    regime, found = fleet.regime, []
    for plan in heapq.nsmallest(MOST_URGENT, fleet.units, key=lambda each: each.urgency):
        when = wording.when_text(regime, plan.next) if plan.next else MISSING
        cells = (
            f"{plan.unit.tag}, of {regime.name}",
            wording.state_text(regime, plan),
            when + (", overdue" if plan.overdue else ""),
            wording.work_text(regime, plan, plan.visit),
            wording.risk_text(regime, plan),
        )
        found.append(Urgent(plan.urgency, cells))
    return found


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
    saving_range: tuple[float, float] | None = None
    """Its 10 % and 90 % points over the experts' doubt."""
    hours_saved: float | None = None
    today_breaks_limit: bool = False
    prices_downtime: bool = True
    urgent: Sequence[Urgent] = ()
    remedies: int = 0
    """How many units need a repair or a replacement now."""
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
        if not (self.saving or self.hours_saved):
            return "No change"
        amount = money(abs(self.saving), self.currency, 2)
        text = f"Saves {amount}" if self.saving >= 0 else f"Costs {amount} more"
        text += f" ({range_text(*self.saving_range)})" if self.saving_range else ""
        if hours := self.hours_saved:
            text += f"; {number(abs(hours), 2)} h {'less' if hours > 0 else 'more'} downtime"
        return text + (". Today’s interval breaks the limit" if self.today_breaks_limit else "")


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


def range_text(low: float, high: float) -> str:
    if low < 0 < high:
        return f"from {number(-low, 2)} more to {number(high, 2)} less"
    if high <= 0:
        return f"{number(-high, 2)} to {number(-low, 2)} more"
    return f"{number(low, 2)} to {number(high, 2)}"


def total_range(items: Sequence[Item]) -> tuple[float, float] | None:
    """Of their summed savings. Independent doubts add up as squares do."""
    ranges = [(item.saving or 0, *item.saving_range) for item in items if item.saving_range]
    if len(ranges) < sum(bool(item.saving) for item in items) or not ranges:
        return None
    total = sum(mean for mean, _, _ in ranges)
    below = math.hypot(*(mean - low for mean, low, _ in ranges))
    return total - below, total + math.hypot(*(high - mean for mean, _, high in ranges))


def some(names: Iterable[str]) -> str:
    """In quotation marks; of many, the first few."""
    quoted = [f"“{name}”" for name in names]
    more = [f"{len(quoted) - _NAMED:,} more"] if len(quoted) > _NAMED else []
    return listing(quoted[:_NAMED] + more)
