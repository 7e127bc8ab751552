"""What holds for a study or an asset now: the approved interval, or else the advised one."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from django.urls import reverse

from elicitation.review.status import day_of
from elicitation.studies.models import StoredStudy
from plant.assets.models import StoredAsset
from plant.assets.standing import StandingPlan, standing_plan
from plant.units.modes import Mode
from simulation.reports.summary import reported_run_ids
from simulation.runs.models import BaseApproval, BaseRun, Run
from wearwise.advice.results import Advice, Outlook
from wearwise.assets.schema import Asset
from wearwise.clock import Clock
from wearwise.study import fingerprint
from wearwise.workplan.regime import Duty, Regime
from wearwise.workplan.status import Status


class Compared(NamedTuple):
    """What a year brings one unit under the plan, and under today's practice if that is known."""

    plan: Outlook
    today: Outlook | None
    saving_range: tuple[float, float] | None = None
    """The 10 % and 90 % points of the money saved."""


@dataclass(frozen=True)
class Standing:
    """The decision on a study or an asset, and what its run expects of it."""

    status: Status
    regime: Regime | None
    """With the studies as they are now. None while one of them is a draft."""
    as_run: Regime | None = None
    """With the studies as they were simulated. None without advice."""
    run: BaseRun | None = None
    report_url: str = ""
    outlooks: Mapping[str, Compared] = field(default_factory=dict)
    """By group, and under "" for a unit of no known group."""


def standing_of(owner: StoredStudy | StoredAsset, modes: list[Mode]) -> Standing:
    return _of_study(modes[0]) if isinstance(owner, StoredStudy) else _of_asset(owner, modes)


def _of_study(mode: Mode) -> Standing:
    stored, study = mode.stored, mode.study
    present = fingerprint(study) if study else None
    reported = reported_run_ids({stored.pk: present}).get(stored.pk)
    run = Run.objects.select_related("job").filter(pk=reported).first() if reported else None
    latest = stored.approvals.first()
    approval = latest if latest and not latest.has_lapsed(present) else None
    # Advice that is out of date itself is no reason to drop the last decision.
    holding = latest if approval or (run and run.is_out_of_date(present)) else None
    if holding and holding.run and holding.run != run:
        run = holding.run
    if run is None or run.advice is None:
        interval = approval.interval if approval else None
        duties = [Duty(study, interval)] if study else []
        regime = Regime(stored.name, duties, decided=bool(approval)) if duties else None
        return Standing(_status(approval, None, False, advised=False), regime)
    advice = run.advice
    interval = holding.interval if holding else advice.interval
    by_advice = holding is None or holding.follows_advice
    by_group = {each.name: each.advice.interval for each in advice.groups if by_advice}
    today = run.snapshot.current_interval
    outlooks = {"": _compared(advice, interval, today)} | {
        each.name: _compared(each.advice, by_group.get(each.name, interval), today)
        for each in advice.groups
    }
    regime = None
    if study:
        clocks = run.snapshot.clock, study.clock
        own = {name: _converted(each, *clocks) for name, each in by_group.items()}
        regime = Regime(stored.name, [Duty(study, _converted(interval, *clocks), own)])
    return Standing(
        _status(approval, latest, run.is_out_of_date(present)),
        regime,
        Regime(stored.name, [Duty(run.snapshot, interval, by_group)]),
        run,
        reverse("reports:detail", args=[run.pk]),
        outlooks,
    )


def _compared(advice: Advice, interval: float | None, today: float | None) -> Compared:
    if not today:
        return Compared(advice.at(interval), None)
    plan, before, samples = advice.at(interval), advice.at(today), advice.samples[0]
    priced = np.array(samples.discounted_downtime or samples.downtime)
    costs = np.array(samples.cost) + advice.downtime_cost * priced
    saved = np.subtract(*(costs[samples.intervals.index(each.interval)] for each in (before, plan)))
    low, high = np.percentile(saved, (10, 90)).tolist()
    return Compared(plan, before, (low, high))


def _compared_plans(standing: StandingPlan) -> Compared:
    """An asset's run gives the range only for the advised plan, and only where it weighs money."""
    advice = standing.run.advice
    saved = next((each.a_year for each in advice.savings if each.over == "today"), None)
    known = advice.objective == "cost" and standing.plan.intervals == advice.plan.intervals
    return Compared(
        standing.plan, standing.today, (saved.low, saved.high) if saved and known else None
    )


def _of_asset(stored: StoredAsset, modes: list[Mode]) -> Standing:
    standing = standing_plan(stored)
    if standing is None:
        bare = Asset.model_construct(name=stored.name, mission=1, modes=())
        duties = _duties(modes, [None] * len(modes))
        regime = Regime(stored.name, duties, bare, decided=False) if duties else None
        return Standing(Status("no advice"), regime)
    latest = stored.approvals.first()
    if standing.out_of_date and not standing.approval and latest and latest.run:
        today = latest.run.advice.compared("today")
        standing = replace(standing, run=latest.run, plan=latest.plan, today=today)
    asset, intervals = standing.run.snapshot, standing.plan.intervals
    keys = zip(standing.run.study_ids, (mode.part for mode in asset.modes), strict=True)
    by_key = dict(zip(keys, intervals, strict=True))
    by_study = dict(zip(standing.run.study_ids, intervals, strict=True))
    planned = [by_key.get(mode.key, by_study.get(mode.stored.pk)) for mode in modes]
    duties = _duties(modes, [_converted(each, asset.clock, modes[0].clock) for each in planned])
    as_run = [
        Duty(mode.study, interval, part=mode.part, name=label)
        for mode, interval, label in zip(asset.modes, intervals, asset.labels, strict=True)
    ]
    return Standing(
        _status(standing.approval, latest, standing.out_of_date),
        Regime(stored.name, duties, asset) if duties else None,
        Regime(stored.name, as_run, asset),
        standing.run,
        standing.report_url,
        {"": _compared_plans(standing)},
    )


def _duties(modes: list[Mode], intervals: list[float | None]) -> list[Duty]:
    """None at all unless every mode is complete, and on one clock."""
    duties = [
        Duty(mode.study, interval, part=mode.part, name=mode.name)
        for mode, interval in zip(modes, intervals, strict=True)
        if mode.study and mode.clock == modes[0].clock
    ]
    return duties if len(duties) == len(modes) else []


def _converted(interval: float | None, then: Clock, now: Clock) -> float | None:
    """A study may have gone from hours to operations since its run."""
    return interval * now.hour / then.hour if interval and then.kind != now.kind else interval


def _status(
    approval: BaseApproval | None, latest: BaseApproval | None, stale: bool, advised: bool = True
) -> Status:
    if approval:
        return Status(
            "approved", approver=f"{approval.approver_name}, {day_of(approval.created_at)}"
        )
    return Status("lapsed" if latest else "advised", stale) if advised else Status("no advice")
