"""Whether a plan's stops fit the shutdown windows that the plant has."""

import math
from collections.abc import Sequence

import numpy as np

from wearwise.assets.packages import Intervals, base_and_every, repair_hours, stop_hours
from wearwise.assets.results import PlanOutlook
from wearwise.assets.schema import Asset

_DRAWN_STOPS = 4000


def window_hours(asset: Asset, time: float) -> float:
    """The working hours that the plant allows for a stop at this time; below 0 if none."""
    if not asset.windows:
        return math.inf
    hours = [each.duration or math.inf for each in asset.windows if divides(each.every, time)]
    return max(hours, default=-1)


def fits_windows(asset: Asset, intervals: Intervals) -> bool:
    """Whether every stop falls on a shutdown window that is long enough for its inspections."""
    base, every = base_and_every(intervals)
    if base is None or not asset.windows:
        return True
    # Modes that meet at all first meet at their least common multiple, when fewest windows do.
    meetings: set[int] = set()
    for multiple in set(every) - {0}:
        meetings |= {multiple, *(math.lcm(multiple, each) for each in meetings)}
    return all(
        stop_hours(asset, [place for place, each in enumerate(every) if each and stop % each == 0])
        <= window_hours(asset, stop * base) * (1 + 1e-9)
        for stop in meetings
    )


def divides(step: float, length: float) -> bool:
    times = length / step
    return round(times) > 0 and math.isclose(times, round(times), rel_tol=1e-9)


def overrun_chance(asset: Asset, plan: PlanOutlook, due: Sequence[int], hours: float) -> float:
    """About how often a stop for these modes takes longer, as if they found work independently."""
    chance, parts = np.random.default_rng(0), []
    for positions in asset.parts.values():
        inspecting, repairing, replacing = np.zeros((3, _DRAWN_STOPS))
        for position in reversed([each for each in positions if each in due]):
            study, own = asset.modes[position].study, plan.modes[position]
            actions, draws = study.actions, chance.random(_DRAWN_STOPS) * own.inspections
            inspecting += actions.inspection.duration
            repairing += (draws < own.repairs) * repair_hours(study)
            # Replacements for age are not made at a stop, and take most of the year's.
            for_age = asset.clock.year / (study.replace_at_age or math.inf)
            found = max(own.replacements - for_age, 0)
            failed = own.failures * study.hidden_failures
            draws = own.inspections - draws
            replacing[draws < found + failed] = actions.preventive_replacement.duration
            replacing[draws < failed] = actions.corrective_replacement.duration
        parts.append(inspecting + np.where(replacing > 0, replacing, repairing))
    work = np.max(parts, axis=0) if asset.work == "at_once" else np.sum(parts, axis=0)
    return float((asset.stop.duration + work > hours).mean())
