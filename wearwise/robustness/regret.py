"""What each interval loses under each reading of the answers, against that reading's own best."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import numpy as np

from wearwise.advice.curves import LEAST_GAIN
from wearwise.advice.figures import HIDDEN, allowed_by_limit, burdens
from wearwise.advice.policies import experts_policy
from wearwise.advice.results import Advice
from wearwise.advice.trials import Fleet
from wearwise.arrays import Floats
from wearwise.formatting import money, quantity
from wearwise.montecarlo.intervals import geometric
from wearwise.montecarlo.limits import MOST_SEARCHED_INSPECTIONS
from wearwise.montecarlo.model import RUN_TO_FAILURE
from wearwise.plans import Plan
from wearwise.robustness.results import Band, Curve, Uncertainty
from wearwise.robustness.variants import Bench, last_least, late_intervals, mission_curve
from wearwise.study.schema import Objective, Study

READINGS = 160
ALPHAS = (1.0, 0.5, 0.1)
"""The band of a degree α holds the middle 1 − α of the readings, and its regret is the one that
α / 2 of them exceed."""
HEADLINE_ALPHA = 0.1
_STEP, _ALIKE = 1.08, 0.04
_FAR = 1.25
_EVENTS, _FEWEST_HISTORIES, _MOST_HISTORIES = 120e6, 5, 47


@dataclass(frozen=True)
class Regrets:
    """The yearly figures of every interval under every reading.

    Arrays have a row for each of `intervals`, a last one for running to failure, and a column for
    each reading.
    """

    study: Study
    interval: float | None
    """The one examined."""
    intervals: tuple[float, ...]
    choices: tuple[float, ...]
    """Those that a plant could be told to use."""
    figures: Floats
    """(figures, rows, readings) Yearly, as the advice has them."""
    bests: Floats
    """(readings,) Each reading's least yearly objective, over the fine grid within the limits."""
    delayed: dict[float, Floats]
    """By the share of lateness, the expected yearly figures of inspecting so late."""

    def yearly(self, objective: Objective) -> Floats:
        return burdens(self.figures, objective, self.study.downtime_cost)

    @cached_property
    def losses(self) -> Floats:
        return (self.yearly(self.study.objective) - self.bests).clip(min=0)

    def clearly_worse(self) -> frozenset[float]:
        """The intervals that are far from the best, on average."""
        expected = self.yearly(self.study.objective).mean(axis=1)
        far = expected > _FAR * expected.min()
        return frozenset(compress(self.intervals, far)) - {self.interval}

    def expected_curve(self) -> Curve:
        return mission_curve(self.study, self.figures.mean(axis=2))

    def uncertainty(self, bench: Bench) -> Uncertainty:
        readings = len(self.bests)
        downtime, cost = (
            np.quantile(self.yearly(objective)[bench.examined], (0.1, 0.9))
            for objective in ("unavailability", "cost")
        )
        return Uncertainty(
            bands=tuple(self._band(bench, alpha) for alpha in ALPHAS),
            carried=(),
            combinations=readings,
            sentence=f"In eight of ten of the {readings} readings, a year brings "
            f"{quantity(downtime[0], '', 2)} to {quantity(downtime[1], 'h', 2)} of downtime and "
            f"costs {quantity(cost[0], '', 2)} to {money(cost[1], self.study.currency, 2)}.",
        )

    def _band(self, bench: Bench, alpha: float) -> Band:
        regret = np.quantile(self.losses, 1 - alpha / 2, axis=1)
        allowed = allowed_by_limit(self.study, self.figures.mean(axis=2))
        allowed[:-1] &= np.isin(self.intervals, self.choices)
        allowed[bench.examined] = True
        robust = last_least(np.where(allowed, regret, np.inf))
        negligible = LEAST_GAIN * self.yearly(self.study.objective)[bench.examined].mean()
        if regret[bench.examined] <= regret[robust] + negligible:
            robust = bench.examined
        curves = [mission_curve(self.study, each) for each in self.figures.transpose(2, 0, 1)]
        low, high = (
            Curve.model_validate(
                {
                    key: np.quantile(
                        [getattr(curve, key) for curve in curves], share, axis=0
                    ).tolist()
                    for key in Curve.model_fields
                }
            )
            for share in (alpha / 2, 1 - alpha / 2)
        )
        return Band(
            alpha=alpha,
            low=low,
            high=high,
            worst_regret=tuple(regret.tolist()),
            robust_interval=bench.interval_at(robust),
        )


def regrets_plan(
    study: Study,
    fleet: Fleet,
    advice: Advice,
    given: Sequence[float] | None,
    trials: int | None,
    share: float,
) -> Plan[Regrets]:
    """The plan that simulates every interval under every reading.

    A reading's best is sought on a fine grid, extended until no best lies at its edge.
    """
    floor = (
        max(study.mission, *(group.horizon for group in fleet.groups)) / MOST_SEARCHED_INSPECTIONS
    )
    lengths = [each.interval for each in advice.curve if each.interval]
    plannable = [each for each in lengths if each >= floor or each == advice.interval] or [floor]
    choices = sorted({float(each) for each in given or plannable})
    fine = geometric(max(plannable[0], floor), max(plannable[-1], 2 * floor), _STEP, study.clock)
    fine = [x for x in fine if all(abs(x / each - 1) > _ALIKE for each in plannable)]
    examinable: Sequence[float | None] = given if given else [advice.interval]
    late = {x for each in examinable for x in late_intervals(each, study.clock).values()}
    fresh = sorted({*choices, *plannable, *fine, *late, RUN_TO_FAILURE})
    affordable = _EVENTS / (fleet.count * fleet.effort(fresh))
    histories = int(np.clip(affordable, _FEWEST_HISTORIES, _MOST_HISTORIES))
    if trials:
        histories = math.ceil(10 * trials / READINGS)
    tried: list[float] = []
    figures = np.empty((HIDDEN + 1, 0, fleet.count))
    while fresh:
        label = "Finding each reading’s best interval"
        found = yield from fleet.measure(experts_policy(study), fresh, histories, label, share)
        tried, share = fresh + tried, 0
        figures = np.concatenate([fleet.whole(found), figures], axis=1)
        values = burdens(figures, study.objective, study.downtime_cost)
        # The late ones would only give noise more chances to look best.
        sought = ~np.isin(tried, list(late - {*choices, *plannable, *fine}))
        allowed = allowed_by_limit(study, figures[:, sought].mean(axis=2))
        values = values[sought][allowed]
        at_the_edge = (
            allowed[0]
            and len(values) > 1
            and (values[0] < values[1:].min(axis=0)).any()
            and tried[0] > 2 * floor
        )
        shorter = geometric(tried[0] / 2, tried[0], _STEP, study.clock) if at_the_edge else []
        fresh = [each for each in shorter if each < tried[0]]
    examined = advice.interval
    if given:
        rows = [*map(tried.index, choices), len(tried) - 1]
        means = figures[:, rows].mean(axis=2)
        expected = burdens(means, study.objective, study.downtime_cost)
        best = last_least(np.where(allowed_by_limit(study, means), expected, np.inf))
        examined = choices[best] if best < len(choices) else None
    rows = [*map(tried.index, choices), len(tried) - 1]
    # At the border of a limit two simulations may differ, and the advice's is the one reported.
    safe = [x for x in choices if given or x == examined or advice.at(x).meets_limit]
    delayed = {
        delay: figures[:, tried.index(interval)].mean(axis=1)
        for delay, interval in late_intervals(examined, study.clock).items()
    }
    return Regrets(
        study,
        examined,
        tuple(choices),
        tuple(safe),
        figures[:, rows],
        values.min(axis=0),
        delayed,
    )
