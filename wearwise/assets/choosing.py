"""From the yearly figures of some plans, under each reading, to one decision."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wearwise.advice.curves import LEAST_GAIN, ROUNDING_LOSS
from wearwise.advice.results import Estimate
from wearwise.arrays import Floats
from wearwise.assets.aims import burden_of, objective_of, outage_burden, penalty, use_of_limits
from wearwise.assets.assumptions import assumptions_of, cautions_of
from wearwise.assets.curves import ModeCurve
from wearwise.assets.packages import Intervals, base_and_every, is_nested
from wearwise.assets.results import AssetAdvice, Curve, PlanOutlook, Role, Saving
from wearwise.assets.schema import Asset
from wearwise.assets.sketch import Sketch
from wearwise.assets.trials import AssetTrials, Sample
from wearwise.assets.walk.machine import COST, DOWNTIME, FAILURES
from wearwise.assets.windows import fits_windows
from wearwise.assets.written import shares_of
from wearwise.study.schema import Objective


@dataclass(frozen=True)
class Evidence:
    """Some plans on common histories. An index stands for its plan."""

    asset: Asset
    objective: Objective
    plans: Sequence[Intervals]
    whole: Floats
    """(readings, plans, columns) The asset's figures a year."""
    rows: Floats
    """(plans, modes + 1, columns) Their means by mode, and for the stops themselves."""

    @cached_property
    def burdens(self) -> Floats:
        """(readings, plans)"""
        return burden_of(self.whole, self.objective)

    @cached_property
    def expected(self) -> Floats:
        return np.asarray(self.burdens.mean(axis=0))

    @cached_property
    def excess(self) -> Floats:
        """(modes, plans) By how much each mode passes its study's limit, as a share of that."""
        positions = range(len(self.asset.modes))
        used = np.array([use_of_limits(self.asset, n, self.rows[:, n]) for n in positions])
        return np.asarray((used - 1).clip(min=0))

    def scores(self) -> Floats:
        """(plans,) The expected burden, made far higher where a limit is passed."""
        return np.asarray(self.expected + penalty(self.excess, self.expected).sum(axis=0))

    def outlook(self, index: int, role: Role, advised: int) -> PlanOutlook:
        base, every = base_and_every(self.plans[index])
        *modes, stops = shares_of(self.rows[index], 1)
        least = self.expected[advised]
        return PlanOutlook(
            role=role,
            interval=base,
            every=every,
            extra=float(self.expected[index] / least - 1) if least > 0 else 0,
            cost_a_year=_estimate(self.whole[:, index, COST]),
            downtime_a_year=_estimate(self.whole[:, index, DOWNTIME]),
            failures_a_year=_estimate(self.whole[:, index, FAILURES]),
            meets_limit=not self.excess[:, index].any(),
            fits_windows=fits_windows(self.asset, self.plans[index]),
            stops=stops,
            modes=tuple(modes),
        )

    def saving(self, advised: int, other: int, role: Role) -> Saving:
        saved, before = self.burdens[:, other] - self.burdens[:, advised], self.expected[other]
        share = float(saved.mean() / before) if before > 0 else 0
        return Saving(over=role, a_year=_estimate(saved), share=share, chance=(saved > 0).mean())


class Roles(NamedTuple):
    """What the plans of the final evidence stand for."""

    found: Sequence[Intervals]
    """By the search, with running to failure."""
    today: Intervals | None
    alone: Intervals
    """Each mode at the interval that is best for it by itself."""
    without_windows: Intervals | None
    """The most promising plan if the asset could stop at any time. None if it can anyway."""


def advice_from(
    trials: AssetTrials,
    alone: Sketch,
    evidence: Evidence,
    sample: Sample,
    roles: Roles,
    tried: int,
) -> AssetAdvice:
    """The decision, with all that is said about it."""
    asset, plans = trials.asset, evidence.plans
    never, found = (
        plans.index((math.inf,) * len(asset.modes)),
        sorted(set(map(plans.index, roles.found))),
    )
    current = plans.index(roles.today) if roles.today else None
    keepable = current if roles.today and fits_windows(asset, roles.today) else None
    chosen = _choice(evidence, alone, found, never, keepable)
    baselines: list[tuple[int, Role]] = [] if current is None else [(current, "today")]
    baselines += [(plans.index(roles.alone), "alone"), (never, "run_to_failure")]
    # The best for each other interval between stops.
    by_gap = {min(plans[n]): n for n in sorted(found, key=lambda n: -evidence.scores()[n])}
    by_gap[min(plans[chosen])] = chosen
    others = [by_gap[gap] for gap in sorted(by_gap) if by_gap[gap] not in (chosen, never, current)]
    free = [plans.index(roles.without_windows)] if roles.without_windows else []
    free = [n for n in free if evidence.scores()[n] < evidence.scores()[chosen] * (1 - LEAST_GAIN)]
    outlooks = (
        evidence.outlook(chosen, "advised", chosen),
        *(evidence.outlook(index, "other", chosen) for index in others),
        *(evidence.outlook(index, role, chosen) for index, role in baselines),
        *(evidence.outlook(index, "without_windows", chosen) for index in free),
    )
    return AssetAdvice(
        plans=outlooks,
        keeps_today=chosen == current,
        objective=evidence.objective,
        downtime_cost=asset.downtime_cost,
        savings=tuple(
            evidence.saving(chosen, n, role)
            for n, role in baselines
            if n != chosen or role == "alone"
        ),
        by_mode=tuple(own_curve(asset, curve) for curve in alone.curves),
        by_base=by_base(evidence, by_gap.values()),
        long_run=asset.long_run,
        assumptions=assumptions_of(trials),
        cautions=cautions_of(trials, sample, alone.curves, outlooks),
        plans_tried=tried,
        seed=trials.seed,
    )


def simplicity(sketch: Sketch, plan: Intervals) -> tuple[bool, int]:
    """Lower for a plan with evenly spaced stops, and then for fewer and rounder intervals."""
    intervals = set(plan) - {math.inf}
    roundness = sum(1 + sketch.roundness(each) for each in intervals)
    return not is_nested(base_and_every(plan)[1]), roundness


def own_curve(asset: Asset, curve: ModeCurve) -> Curve:
    """A mode's burden by itself, with a stop for each inspection."""
    stop = outage_burden(asset, objective_of(asset), asset.stop.duration, asset.stop.cost)
    *burdens, never = (curve.burdens + stop * asset.clock.year / curve.intervals).tolist()
    return Curve(intervals=curve.intervals[:-1].tolist(), burdens=burdens, never=never)


def by_base(evidence: Evidence, indexes: Iterable[int]) -> Curve:
    """The least burden of these plans, by their shortest interval. One must have no stops."""
    least: dict[float, float] = {}
    for index in indexes:
        gap = min(evidence.plans[index])
        least[gap] = min(least.get(gap, math.inf), float(evidence.expected[index]))
    never = least.pop(math.inf)
    gaps = sorted(least)
    return Curve(intervals=tuple(gaps), burdens=tuple(least[gap] for gap in gaps), never=never)


def _choice(
    evidence: Evidence, sketch: Sketch, found: Sequence[int], never: int, today: int | None
) -> int:
    """The simplest plan that loses little, unless today's is nearly as good."""
    scores = evidence.scores()
    ceiling = scores[list(found)].min() * (1 + ROUNDING_LOSS)
    close = [index for index in found if scores[index] <= ceiling]
    best = min(close, key=lambda n: (simplicity(sketch, evidence.plans[n]), scores[n]))
    if today is None or scores[best] < scores[today] * (1 - LEAST_GAIN):
        return best
    # Inspections that achieve nothing are not worth keeping, however little they cost.
    return never if best == never and scores[today] >= scores[never] else today


def _estimate(values: Floats) -> Estimate:
    low, high = np.percentile(values, (10, 90)).tolist()
    return Estimate(expected=float(values.mean()), low=low, high=high)
