"""A project's plan: what holds for each of its studies and assets, and what that brings."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date

from wearwise.formatting import MISSING, listing, money, number
from wearwise.workplan.status import Status
from wearwise.workplan.years import Years

_NAMED = 6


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


def some(names: Iterable[str]) -> str:
    """In quotation marks; of many, the first few."""
    quoted = [f"“{name}”" for name in names]
    more = [f"{len(quoted) - _NAMED:,} more"] if len(quoted) > _NAMED else []
    return listing(quoted[:_NAMED] + more)
