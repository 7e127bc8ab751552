"""A plan as a planner reads it: which modes are inspected together, and how long it takes."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from wearwise.assets.schema import Asset
from wearwise.formatting import calendar_time, count, listing, significant
from wearwise.study import Study

Intervals = tuple[float, ...]
"""A plan as each mode's own interval, in the clock's unit. An infinite one is never."""

_FINEST = 10**6


@dataclass(frozen=True)
class Package:
    """The modes that share one interval."""

    interval: float
    modes: tuple[int, ...]
    """Their positions in the asset."""
    due: tuple[int, ...]
    """With those of the other modes that are due whenever these are."""
    hours: float
    """The working hours of such a stop if nothing is found."""
    most_hours: float
    """Likewise, if every inspection calls for its longest action."""
    text: str
    """Such as "every 2 years: also Impeller erosion"."""


def packages_of(asset: Asset, base: float | None, every: Sequence[int]) -> list[Package]:
    """From the most frequent to the least. A plan with no inspections has none."""
    multiples, labels = sorted(set(every) - {0}), asset.labels
    packages = []
    for rank, multiple in enumerate(multiples):
        own = tuple(position for position, each in enumerate(every) if each == multiple)
        due = tuple(place for place, each in enumerate(every) if each and multiple % each == 0)
        also = "also " if rank and all(multiple % each == 0 for each in multiples[:rank]) else ""
        interval = (base or 0) * multiple
        text = f"{how_often(asset, interval)}: {also}{listing([labels[each] for each in own])}"
        hours, most = stop_hours(asset, due), stop_hours(asset, due, worst=True)
        packages.append(Package(interval, own, due, hours, most, text))
    return packages


def plan_text(asset: Asset, base: float | None, every: Sequence[int]) -> str:
    """Such as "Inspect every 6 months: Seal; every 2 years: also Impeller; never: Cage"."""
    parts = [package.text for package in packages_of(asset, base, every)]
    aged = [f"replace {part} {age}" for part, age in age_limits(asset).items()]
    if not parts:
        return (
            "; ".join(["Inspect nothing", *aged]) if aged else "Run to failure, with no inspections"
        )
    if never := [label for label, each in zip(asset.labels, every, strict=True) if not each]:
        parts.append(f"never: {listing(never)}")
    return f"Inspect {'; '.join([*parts, *aged])}"


def age_limits(asset: Asset) -> dict[str, str]:
    """By the name of each part that has one, words such as "when 9 months old"."""
    limits = {}
    for part, positions in asset.parts.items():
        if ages := [age for n in positions if (age := asset.modes[n].study.replace_at_age)]:
            limits[part] = f"when {how_long(asset, min(ages))} old"
    return limits


def how_long(asset: Asset, length: float) -> str:
    """Such as "6 months", or in the clock's unit where the calendar has no exact name."""
    if asset.clock.kind == "operations":
        return count(length, "operation")
    text = calendar_time(length, asset.clock)
    return count(significant(length, 5), "working hour") if text.startswith("about") else text


def how_often(asset: Asset, interval: float) -> str:
    return f"every {how_long(asset, interval).removeprefix('1 ')}"


def stop_hours(asset: Asset, due: Iterable[int], worst: bool = False) -> float:
    """The working hours of a stop at which these modes are inspected."""
    inspecting: dict[str, float] = {}
    repairing: dict[str, float] = {}
    replacing: dict[str, float] = {}
    for mode in (asset.modes[position] for position in due):
        part, study, actions = mode.part, mode.study, mode.study.actions
        inspecting[part] = inspecting.get(part, 0) + actions.inspection.duration
        calls = {state.action for state in study.states}
        replaces = "replace" in calls or (
            "repair" in calls and study.replace_after_repairs is not None
        )
        repairing[part] = repairing.get(part, 0) + repair_hours(study)
        replacing[part] = max(
            replacing.get(part, 0),
            replaces * actions.preventive_replacement.duration,
            study.hidden_failures * actions.corrective_replacement.duration,
        )
    hours = [own + worst * max(repairing[p], replacing[p]) for p, own in inspecting.items()]
    return asset.stop.duration + (max(hours, default=0) if asset.work == "at_once" else sum(hours))


def repair_hours(study: Study) -> float:
    """Of the longest repair that an inspection can call for."""
    usual = study.actions.repair.duration
    own = [state.repair_duration for state in study.states if state.action == "repair"]
    return max((usual if each is None else each for each in own), default=0)


def base_and_every(intervals: Intervals) -> tuple[float | None, tuple[int, ...]]:
    """The longest base of which every interval is a multiple; None if all are never."""
    exact = [_exact(each) if each < math.inf else Fraction(0) for each in intervals]
    scale = math.lcm(*(each.denominator for each in exact))
    base = Fraction(math.gcd(*(int(each * scale) for each in exact)), scale)
    return float(base) or None, tuple(int(each / base) if each else 0 for each in exact)


def is_nested(every: Sequence[int]) -> bool:
    """Whether each package is due whenever a rarer one is, which makes the stops evenly spaced."""
    multiples = sorted(set(every) - {0})
    return all(rarer % each == 0 for each, rarer in pairwise(multiples))


def _exact(length: float) -> Fraction:
    """The simplest fraction that is the length but for rounding, such as a twelfth of 1,600."""
    for power in range(7):
        fraction = Fraction(length).limit_denominator(10**power)
        if math.isclose(fraction, length, rel_tol=1e-10):
            return fraction
    return Fraction(length).limit_denominator(_FINEST * 1000)
