"""What simulating and planning an asset give. Intervals are in the clock's unit."""

from typing import Literal

from wearwise.advice.results import Estimate, Outlook
from wearwise.formatting import significant
from wearwise.montecarlo.results import ENGINE_VERSION
from wearwise.records import Record
from wearwise.study.schema import Objective

Role = Literal["advised", "other", "today", "alone", "without_windows", "run_to_failure"]


class Share(Record):
    """What one mode brings, or the stops themselves: over the mission, or in a year."""

    cost: float
    """With its downtime, and its time spent failed unnoticed, at their prices."""
    downtime: float
    """In working hours. Where parts are worked on at once, they share the time saved."""
    hidden: float
    """Working hours spent failed unnoticed. The asset runs meanwhile, so this is no downtime."""
    inspections: float
    """For the stops themselves, their number."""
    repairs: float
    replacements: float
    """Preventive ones, at this mode's call."""
    failures: float


class PlanResult(Record):
    """One plan over the mission, with the studies as written. `_se` marks a standard error."""

    format: Literal["wearwise-plan-result/1"] = "wearwise-plan-result/1"
    base: float
    every: tuple[int, ...]
    unavailability: float
    unavailability_se: float
    cost: float
    cost_se: float
    failures: float
    failures_se: float
    hidden: float
    """The modes' time spent failed unnoticed, as a share of the mission."""
    hidden_se: float
    stops: Share
    modes: tuple[Share, ...]
    trials: int
    seed: int
    engine_version: int = ENGINE_VERSION


class PlanOutlook(Outlook):
    """What a year brings under one plan. `interval` is the base, or None if nothing is due.

    Time spent failed unnoticed is no part of an asset's downtime: each of `modes` has its own.
    """

    role: Role
    every: tuple[int, ...]
    """For each mode, the multiple of the base at which it is inspected; 0 is never."""
    extra: float
    """Its expected objective over the advised plan's, less 1."""
    fits_windows: bool = True
    stops: Share
    modes: tuple[Share, ...]

    @property
    def intervals(self) -> tuple[float | None, ...]:
        """Each mode's own interval; None is never."""
        return tuple(significant((self.interval or 0) * each, 12) or None for each in self.every)


class Saving(Record):
    """What the advised plan saves against another, in money or hours as the objective is."""

    over: Role
    a_year: Estimate
    share: float
    """The expected saving, as a share of what it is measured against."""
    chance: float
    """The share of the experts' doubt under which it is a saving."""


class Curve(Record):
    """The expected objective a year against an interval."""

    intervals: tuple[float, ...]
    burdens: tuple[float, ...]
    never: float
    """With no inspections."""


class AssetAdvice(Record):
    """One plan that a planner can enter, and what it is expected to bring."""

    format: Literal["wearwise-asset-advice/1"] = "wearwise-asset-advice/1"
    plans: tuple[PlanOutlook, ...]
    """The advised plan first, then those that it is compared with."""
    keeps_today: bool
    objective: Objective
    """The asset's own, unless that is zero whatever is done."""
    downtime_cost: float
    savings: tuple[Saving, ...]
    by_mode: tuple[Curve, ...]
    """Each mode by itself, with a stop of its own for every inspection."""
    by_base: Curve
    """The best plan found whose most frequent stop comes at each interval."""
    long_run: bool
    assumptions: tuple[str, ...]
    cautions: tuple[str, ...]
    plans_tried: int
    """How many were simulated on the whole asset."""
    seed: int
    engine_version: int = ENGINE_VERSION

    @property
    def plan(self) -> PlanOutlook:
        return self.plans[0]

    def compared(self, role: Role) -> PlanOutlook | None:
        return next((each for each in self.plans if each.role == role), None)
