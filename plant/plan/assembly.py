"""A project's plan, gathered from its studies, its assets and their units."""

import hashlib
import zlib
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from operator import attrgetter
from typing import Any

import numpy as np
from django.core.cache import cache
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from accounts.models import Project
from elicitation.studies.models import StoredStudy
from plant.assets.models import StoredAsset
from plant.units.access import register_of
from plant.units.fleets import Fleet
from plant.units.models import Register, Unit
from plant.units.standing import Standing
from simulation.runs.models import Run
from wearwise.workplan.project import Item, ProjectPlan, most_urgent, some
from wearwise.workplan.wording import instructions
from wearwise.workplan.years import coming_years

_A_DAY = 86_400


def fleets_of(project: Project) -> tuple[list[Fleet], list[str]]:
    """The assets and studies that the plan counts, and notes on those that it does not.

    A study that is a mode of an asset with a plan counts only there, unless it has other units.
    """
    assets = [_fleet_of(asset) for asset in project.assets.select_related("register")]
    within: dict[int, set[str]] = {}
    for fleet in (each for each in assets if each.standing.run):
        keys = set(
            Unit.objects.filter(register__asset=fleet.register.asset).values_list("key", flat=True)
        )
        for mode in fleet.modes:
            within.setdefault(mode.stored.pk, set()).update(keys)
    begun = Q(Exists(Run.objects.finished().filter(study=OuterRef("pk")))) | Q(
        Exists(Unit.objects.filter(register__study=OuterRef("pk")))
    )
    studies, modes, waiting = [], [], []
    for stored in project.studies.annotate(begun=begun).select_related("register"):
        own = Unit.objects.filter(register__study=stored, retired=False).values_list(
            "key", flat=True
        )
        if stored.pk in within and not set(own) - within[stored.pk]:
            modes.append(stored.name)
        elif stored.begun:
            studies.append(_fleet_of(stored))
            studies[-1].without = within.get(stored.pk, ())
        else:
            waiting.append(stored.name)
    notes = (
        [f"These are part of an asset above, and are not counted again: {some(modes)}."]
        if modes
        else []
    )
    notes += [f"Left out until there is advice: {some(waiting)}."] if waiting else []
    return sorted([*assets, *studies], key=lambda each: str(each.register).casefold()), notes


def _fleet_of(owner: StoredStudy | StoredAsset) -> Fleet:
    register: Register | None = getattr(owner, "register", None)
    return Fleet(register or register_of(owner))


def project_plan(project: Project, fleets: list[Fleet], notes: list[str]) -> ProjectPlan:
    return ProjectPlan(project.name, timezone.localdate(), [_item(each) for each in fleets], notes)


def _item(fleet: Fleet) -> Item:
    """Kept for the day, or until anything that it rests on changes."""
    register, standing = fleet.register, fleet.standing
    grounds = (
        (register.pk, register.revision, register.owner.created_at, register.owner.revision),
        [(mode.stored.pk, mode.stored.revision) for mode in fleet.modes],
        (standing.status, standing.run and standing.run.created_at, sorted(fleet.without)),
        standing.as_run and instructions(standing.as_run),
        timezone.localdate(),
    )
    key = "plan-item-" + hashlib.sha256(repr(grounds).encode()).hexdigest()
    item: Item | None = cache.get_or_set(key, lambda: _new_item(fleet), _A_DAY)
    assert item is not None
    return item


def _new_item(fleet: Fleet) -> Item:
    register, standing, listed = fleet.register, fleet.standing, fleet.histories.units
    groups = Counter(u.group for u in listed if not (u.retired or u.key in fleet.without))
    plan = fleet.plan if listed else None
    item = Item(
        str(register),
        standing.status,
        units=groups.total() if listed else None,
        overdue=sum(each.overdue for each in plan.units) if plan else 0,
        urgent=most_urgent(plan) if plan else (),
        remedies=sum(bool(each.remedies) for each in plan.units) if plan else 0,
        url=standing.report_url or register.owner.get_absolute_url(),
        units_url=register.get_absolute_url(),
    )
    if (as_run := standing.as_run) is None:
        return item
    # Each has its own seed, so that the doubts about different studies are independent.
    seed = zlib.crc32(str(register).encode())
    units = groups.total() if listed else 1
    return replace(
        item,
        instructions=instructions(as_run),
        currency=as_run.currency.strip(),
        **_figures(standing, groups if listed else {"": 1}),
        prices_downtime=bool((as_run.asset or as_run.duties[0].study).downtime_cost),
        to_be_retired=not as_run.asset.long_run
        if as_run.asset
        else as_run.duties[0].study.retired_at_end,
        years=coming_years(plan.regime if plan else as_run, plan, units, seed) if units else None,
    )


def _figures(standing: Standing, groups: Mapping[str, int]) -> dict[str, Any]:
    """The long-run figures of an `Item`, for so many units of each group."""
    each = [(n, standing.outlooks.get(group, standing.outlooks[""])) for group, n in groups.items()]
    figures: dict[str, Any] = {"cost": sum(n * own.plan.cost_a_year.expected for n, own in each)}
    if pairs := [(n, own.plan, own.today) for n, own in each if own.today]:
        figures["today_breaks_limit"] = not all(today.meets_limit for _, _, today in pairs)
        for name, figure in (("saving", "cost_a_year"), ("hours_saved", "downtime_a_year")):
            expected = attrgetter(f"{figure}.expected")
            figures[name] = sum(n * (expected(today) - expected(plan)) for n, plan, today in pairs)
    # All the units of a study share its doubt, so their ranges simply add up.
    if ranges := [n * np.array(own.saving_range) for n, own in each if own.saving_range]:
        figures["saving_range"] = tuple(np.sum(ranges, axis=0).tolist())
    return figures
