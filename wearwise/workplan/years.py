"""Inspections, spares and cost in each of the coming years, over chance and the experts' doubt."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wearwise.arrays import Floats
from wearwise.workplan import kernel
from wearwise.workplan.due import FleetPlan, UnitPlan
from wearwise.workplan.regime import Regime
from wearwise.workplan.rules import READINGS, group_shares, parts_of, rules_of

YEARS = 5
HISTORIES = 2000
# A large fleet averages its own luck, and so needs fewer histories: at least one a reading.
_EVENTS, _MOST_EVENTS = 1e6, 5e6
_LIVES_BEFORE = 8
_FEWEST_DRAWS = 16


@dataclass(frozen=True)
class Years:
    """Equally likely futures of one fleet."""

    totals: Floats
    """(HISTORIES, YEARS, columns) The columns are the kernel's, with the spares of each part."""
    parts: Sequence[str]
    unknown: int
    """How many of the units were taken to be of any age, for lack of records or of dates."""


def coming_years(
    regime: Regime, plan: FleetPlan | None = None, units: int = 1, seed: int = 1
) -> Years:
    """From the units of `plan` as they stand today or, with none, for so many `units` of any age.

    Costs include downtime at its price, and are not discounted. Overdue work is done at once.
    """
    parts, shares, year = parts_of(regime), group_shares(regime), float(regime.clock.year)
    plans = plan.units if plan else []
    starts = _starts(plan, seed) if plan and plans else _unknown(units, len(regime.duties))
    given = np.array(
        [p.unit.group if p.unit.group in shares else "" for p in plans] or [""] * units
    )
    totals, random = (
        np.zeros((HISTORIES, YEARS, kernel.SPARES + len(parts))),
        np.random.default_rng(seed),
    )
    for planned_as in dict.fromkeys(given.tolist()):
        names = [planned_as] if planned_as in shares else list(shares)
        rules = [rules_of(regime, name, planned_as, seed) for name in names]
        lead = _LIVES_BEFORE * max(map(_life, rules))
        members = np.flatnonzero(given == planned_as)
        spans = YEARS * year + 0.75 * lead * starts.lead[members]
        events = float(spans.sum()) * max(map(_events_per_time, rules)) + len(members)
        histories = int(min(max(_EVENTS / events // READINGS, 1) * READINGS, HISTORIES))
        # Beyond that, some of the units stand for them all, which widens the range a little.
        walked = members[:: math.ceil(events * histories / _MOST_EVENTS)]
        own = kernel.Starts._make(each[walked] for each in starts)._replace(
            lead=lead * starts.lead[walked]
        )
        # A unit of no known group is of one group or another, in the fleet's shares.
        chances = np.array([shares[name] for name in names])
        groups = random.choice(len(names), (histories, len(walked)), p=chances / chances.sum())
        found = np.zeros((histories, *totals.shape[1:]))
        for number, each in enumerate(rules):
            kernel.walk(each, own, groups == number, year, int(random.integers(2**31)), found)
        totals += found[np.arange(HISTORIES) % histories] * len(members) / len(walked)
    return Years(totals.astype(np.float32), parts, int(starts.lead.sum()))


def _unknown(units: int, duties: int) -> kernel.Starts:
    """`lead` is only 1 or 0 here, for whether the unit is unknown."""
    each, drawn = (units, duties), (units, duties, 1)
    plain = (np.zeros(each) for _ in range(3))
    return kernel.Starts(np.ones(units), np.zeros(drawn, np.int64), np.zeros(drawn), *plain)


def _starts(plan: FleetPlan, seed: int) -> kernel.Starts:
    now = np.array([unit.now for unit in plan.units])
    count = max(_FEWEST_DRAWS, HISTORIES // len(now))
    drawn = [each.draws(now, count, seed + n) for n, each in enumerate(plan.forecasters)]
    return kernel.Starts(
        lead=np.array([float(u.is_undated or u.unit.timeline is None) for u in plan.units]),
        states=np.stack([states for states, _ in drawn], axis=1).astype(np.int64),
        left=np.stack([left for _, left in drawn], axis=1),
        due=np.array([_waits(plan.regime, unit) for unit in plan.units]),
        ages=np.nan_to_num([[u.now - past.born for past in u.pasts] for u in plan.units]),
        repairs=np.array([[past.repairs for past in u.pasts] for u in plan.units], dtype=float),
    )


def _waits(regime: Regime, unit: UnitPlan) -> list[float]:
    """Until each duty's next visit. Work that a finding called for begins with a fresh look."""
    times = [math.inf] * len(regime.duties)
    for task in unit.tasks:
        if task.work != "retire":
            times[task.duty] = min(times[task.duty], task.time)
    for index, (duty, past) in enumerate(zip(regime.duties, unit.pasts, strict=True)):
        interval = duty.interval_of(unit.unit.group)
        if interval and regime.on_calendar(duty) and not math.isnan(past.origin):
            # Months differ in length, but here the modes' slots must fall together exactly.
            interval = regime.step(interval)
            slots = (times[index] - past.origin) / interval
            whole = round(slots) if times[index] > unit.now else math.floor(slots)
            times[index] = past.origin + whole * interval
    return [time - unit.now for time in times]


def _mean_stays(rules: kernel.Rules) -> Floats:
    """(modes, states) Until the next state or a failure. Infinite where neither comes."""
    with np.errstate(divide="ignore"):
        stays = rules.stays[..., :: rules.stays.shape[3] // 8].mean(axis=(0, 3))
        return np.asarray(1 / (1 / stays + rules.hazards.mean(axis=0)))


def _life(rules: kernel.Rules) -> float:
    """About the longest that any mode needs to forget its start."""
    stays = np.nan_to_num(_mean_stays(rules), posinf=0)
    wearing = np.where(np.isfinite(rules.stays[0, :, :, 0]), stays, 0).sum(axis=1)
    lives = np.minimum(np.minimum(stays.sum(axis=1), 4 * wearing), rules.age_limits)
    return float(max(lives.max(), np.nan_to_num(rules.first_waits, posinf=0).max(), 1))


def _events_per_time(rules: kernel.Rules) -> float:
    stays = np.nan_to_num(_mean_stays(rules), posinf=0)
    changes = (stays > 0).sum() / max(stays.sum(axis=1).max(), 1e-9)
    return float(len(stays) * (1 / rules.waits.min() + changes + (1 / rules.age_limits).sum()))
