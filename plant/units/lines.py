"""The list of a register's units: each one's line, and which of them a request asks for."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest
from django.urls import reverse

from plant.units.fleets import Fleet
from plant.units.models import Event, Unit
from ui.lists import LONGEST_SEARCH, PAGE_SIZE, Filter, Listed, Order
from wearwise.documents import colour
from wearwise.workplan import wording
from wearwise.workplan.due import SOON, FleetPlan, UnitPlan


@dataclass(frozen=True)
class Line:
    """A unit with its plan in words. The plan is None for a draft, or a unit out of service."""

    unit: Unit
    plan: UnitPlan | None
    fleet: FleetPlan | None
    has_left_out: bool

    def _worded(self, write: Callable[..., str]) -> str:
        return write(self.fleet.regime, self.plan) if self.plan and self.fleet else ""

    @property
    def state(self) -> str:
        return self._worded(wording.state_text)

    @property
    def colour(self) -> str:
        return self._worded(lambda regime, plan: colour(wording.likely_state(regime, plan)[1]))

    @property
    def last_seen(self) -> str:
        return self._worded(wording.last_seen_text)

    @property
    def work(self) -> str:
        return self._worded(lambda regime, plan: wording.work_text(regime, plan, plan.visit))

    @property
    def when(self) -> str:
        return self._worded(lambda r, plan: wording.when_text(r, plan.next) if plan.next else "")

    def when_of(self, mode: int) -> str:
        """When that mode is next due, and for what if not for an inspection."""
        tasks = [task for task in self.plan.tasks if task.duty == mode] if self.plan else []
        if not (tasks and self.plan and self.fleet):
            return ""
        regime, first = self.fleet.regime, tasks[0]
        work = (
            "" if first.work == "inspect" else f". {wording.work_text(regime, self.plan, [first])}"
        )
        return wording.when_text(regime, first) + work

    @property
    def record_url(self) -> str:
        """The form for the work that is due: an inspection, unless a repair or replacement is."""
        task = self.plan and self.plan.due_now and self.plan.next
        if not task or task.work == "inspect":
            return reverse("units:inspect", args=[self.unit.pk])
        event = Event.REPAIR if task.work == "repair" else Event.REPLACEMENT
        return reverse(
            "units:record", args=[self.unit.pk], query={"event": event, "mode": task.duty}
        )

    @property
    def is_uninspected(self) -> bool:
        """It is overdue only for want of any record but its installation."""
        pasts = self.plan.pasts if self.plan and self.plan.overdue else []
        return bool(pasts) and all(past.outage == past.origin > past.inspected for past in pasts)

    @property
    def doubts(self) -> list[str]:
        return wording.doubts(self.fleet.regime, self.plan) if self.plan and self.fleet else []

    @property
    def risk(self) -> str:
        return self._worded(wording.risk_text)

    @property
    def day(self) -> date:
        return (self.plan and self.plan.next and self.plan.next.day) or date.max

    @property
    def is_soon(self) -> bool:
        return self.fleet is not None and (self.day - self.fleet.today).days <= SOON


_ORDERS: dict[str, tuple[str, Callable[[Line], Any]]] = {
    "urgent": (
        "Overdue, then riskiest",
        lambda each: (0, each.plan.urgency) if each.plan else (1,),
    ),
    "due": ("By due date", lambda each: each.day),
    "tag": ("By tag", lambda each: 0),
}
_FILTERS: dict[str, tuple[str, Callable[[Line], bool]]] = {
    "overdue": ("Overdue", lambda each: bool(each.plan and each.plan.overdue)),
    "soon": (f"Due within {SOON} days", lambda each: each.is_soon),
    "undated": ("Without dates", lambda each: bool(each.plan and each.plan.is_undated)),
    "improved": ("With a finding that improved", lambda each: bool(each.doubts)),
    "left-out": ("With records left out", lambda each: each.has_left_out),
    "retired": ("Out of service", lambda each: each.unit.retired),
}


def lines_of(fleet: Fleet) -> list[Line]:
    flagged = fleet.histories.units_left_out
    return [
        Line(unit, fleet.plans.get(unit.tag), fleet.plan, unit.tag in flagged)
        for unit in fleet.histories.units
    ]


def browse_lines(request: HttpRequest, lines: list[Line]) -> Listed:
    """As `ui.lists.browse`, but here: the database knows neither dates nor risks."""
    words = request.GET.get("q", "")[:LONGEST_SEARCH].split()
    shown, order = request.GET.get("show", ""), request.GET.get("sort", "")
    shown, order = shown if shown in _FILTERS else "", order if order in _ORDERS else "urgent"
    filters = {
        key: Filter(label, Q())
        for key, (label, test) in _FILTERS.items()
        if key == shown or any(map(test, lines))
    }
    for word in map(str.casefold, words):
        lines = [each for each in lines if word in f"{each.unit.key} {each.unit.group}".casefold()]
    lines = sorted(filter(_FILTERS[shown][1], lines) if shown else lines, key=_ORDERS[order][1])
    page = Paginator(lines, PAGE_SIZE).get_page(request.GET.get("page"))
    orders = {key: Order(label, ()) for key, (label, _) in _ORDERS.items()}
    return Listed(page, " ".join(words), orders, order, filters, shown)
