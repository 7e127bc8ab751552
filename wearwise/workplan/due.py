"""For each unit: its likely state today, what is due next, and its chance of failing first."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from wearwise.arrays import Floats
from wearwise.workplan.pooled import PooledForecaster
from wearwise.workplan.regime import Duty, Regime, UnitFacts, with_findings
from wearwise.workplan.schedule import Past, Task, past_of, tasks_of
from wearwise.workplan.timeline import pace_of

SOON = 30
"""Days. Where no date lies ahead, the chance of failing is for this long."""


@dataclass(frozen=True)
class UnitPlan:
    """One unit's outlook. Times are on its own axis, in the clock's unit."""

    unit: UnitFacts
    now: float
    """Today or, for a unit without dates, its last meter reading."""
    pasts: list[Past]
    tasks: list[Task]
    overdue: bool
    due_now: bool
    """Overdue, or due today."""
    chances: Sequence[list[float]] = ()
    """For each duty, the chance of each of its `state_names`."""
    risk: float = 0
    """Of a failure before `next`; or within `SOON` days, unless `has_date_ahead`."""
    surprising: bool = False
    """Its records are next to impossible under the study."""

    @property
    def next(self) -> Task | None:
        return self.tasks[0] if self.tasks else None

    @property
    def has_date_ahead(self) -> bool:
        return bool(self.tasks) and not self.due_now

    @property
    def is_undated(self) -> bool:
        """It has meter readings, but nothing says when they were taken."""
        return self.unit.timeline is not None and not self.unit.timeline.is_dated

    @property
    def urgency(self) -> tuple[bool, bool, float]:
        """A key that sorts the overdue and those that need a remedy first, then the riskiest."""
        return not (self.overdue or self.remedies), not self.due_now, -self.risk

    @property
    def remedies(self) -> list[Task]:
        """The repairs and replacements that are due already."""
        return [each for each in self.visit if each.work != "inspect" and self.due_now]

    @property
    def visit(self) -> list[Task]:
        """All that is to be done at the next visit."""
        if not self.tasks:
            return []
        until = max(self.tasks[0].time, self.now)
        return [each for each in self.tasks if each.time <= until + 1e-9 * abs(until)]


@dataclass(frozen=True)
class FleetPlan:
    """The plans of the units of one study or asset, in the order in which they were given."""

    regime: Regime
    today: date
    units: Sequence[UnitPlan]
    forecasters: Sequence[PooledForecaster]
    """For each duty."""


def schedule_fleet(regime: Regime, units: Sequence[UnitFacts], today: date) -> FleetPlan:
    """What is due. `forecast` adds the states and the chances."""
    tags, groups = [unit.tag for unit in units], {u.tag: u.group for u in units if u.group}
    forecasters = [
        PooledForecaster(
            duty.study, with_findings([r for u in units for r in u.records_for(n)]), tags, groups
        )
        for n, duty in enumerate(regime.duties if units else ())
    ]
    pasts = [[past_of(unit.records_for(n)) for n in range(len(regime.duties))] for unit in units]
    for duty, forecaster in enumerate(forecasters):
        _judge_improvements(forecaster, [own[duty] for own in pasts])
    plans = [_scheduled(regime, *each, today) for each in zip(units, pasts, strict=True)]
    return FleetPlan(regime, today, plans, forecasters)


def _judge_improvements(forecaster: PooledForecaster, pasts: Sequence[Past]) -> None:
    """A better finding with no repair before it is believed only if the forecast believes it."""
    if any(past.has_improved for past in pasts):
        at_last_record = forecaster.states(np.zeros(len(pasts)))
        for past, chances in zip(pasts, at_last_record, strict=True):
            if past.has_improved and past.worst:
                past.assumed = "repair" if chances[: past.worst[0]].any() else "misreading"


def forecast(fleet: FleetPlan) -> FleetPlan:
    """The modes of an asset are taken to fail independently."""
    if not (plans := fleet.units):
        return fleet
    soon = SOON * pace_of(fleet.regime.clock)
    now = np.array([plan.now for plan in plans])
    until = np.array([p.tasks[0].time if p.has_date_ahead else p.now + soon for p in plans])
    risks = 1 - np.prod([1 - each.failing(now, until) for each in fleet.forecasters], axis=0)
    pairs = zip(fleet.regime.duties, fleet.forecasters, strict=True)
    chances = zip(*(_chances(*pair, now).tolist() for pair in pairs), strict=True)
    surprising = np.any([each.surprising for each in fleet.forecasters], axis=0)
    found = zip(plans, chances, risks.tolist(), surprising.tolist(), strict=True)
    units = [
        replace(plan, chances=own, risk=risk, surprising=odd) for plan, own, risk, odd in found
    ]
    return replace(fleet, units=units)


def _chances(duty: Duty, forecaster: PooledForecaster, now: Floats) -> Floats:
    """(units, states) In the order of `Duty.state_names`."""
    if not duty.study.hidden_failures:
        return forecaster.states(now)
    failed = forecaster.failing(now, now)[:, None]
    return np.hstack([forecaster.states(now) * (1 - failed), failed])


def _scheduled(regime: Regime, unit: UnitFacts, pasts: list[Past], today: date) -> UnitPlan:
    origin = min((past.origin for past in pasts if not math.isnan(past.origin)), default=math.nan)
    for past in pasts:  # an asset's modes share their stops
        past.origin = origin
    now = max((each.time for records in unit.records for each in records), default=0.0)
    if unit.timeline and not math.isnan(by_date := unit.timeline.time_on(today.toordinal())):
        now = max(now, by_date)
    tasks = tasks_of(regime, unit, pasts, now, today)
    if not tasks:
        return UnitPlan(unit, now, pasts, tasks, False, False)
    first = tasks[0]
    overdue = first.day < today if first.day else first.time < now
    return UnitPlan(unit, now, pasts, tasks, overdue, first.time <= now or first.day == today)
