"""A study prepared for simulation."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from wearwise.arrays import Floats
from wearwise.montecarlo.ageing import AgeingRates
from wearwise.montecarlo.component import (
    CORRECTIVE,
    COST,
    PREVENTIVE,
    PROGRESS_AFTER,
    REPAIR,
    RUNNING,
    STATE_TIMES,
    Component,
)
from wearwise.montecarlo.course import Conditions
from wearwise.montecarlo.kernel import Ledger, walk
from wearwise.montecarlo.paths import draw_paths
from wearwise.montecarlo.repairs import outcome_probabilities
from wearwise.montecarlo.stays import QUANTILES, equally_likely_stays
from wearwise.study.schema import CAUSES, Study

RUN_TO_FAILURE = math.inf

_ACTIONS = {"none": RUNNING, "repair": REPAIR, "replace": PREVENTIVE}


class Model:
    """A study as arrays, ready to walk. Nothing in it is ever changed, so threads share it."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.ageing = AgeingRates(study)
        self.component = _component(study, self.ageing)
        self.typical_life = min(unattended_life(self.component, study.mission), study.mission)
        """About the mean time to the first failure with no maintenance; at most the mission."""
        cycle = self.typical_life + self.component.durations[CORRECTIVE]
        self.lives_per_mission = study.mission / float(cycle)
        self.shortest_wait, self.longest_wait = wait_range(self.component)
        """As multiples of the interval."""
        self._outcomes: dict[object, Floats] = {}

    def with_policy(self, study: Study) -> Component:
        """The component under the policy of a study that differs in nothing else."""
        key = tuple(state.action == "repair" for state in study.states), study.replace_after_repairs
        if key not in self._outcomes:
            self._outcomes[key] = _cumulative_outcomes(study)
        return self.component._replace(outcomes=self._outcomes[key], **_policy(study))

    def moments(
        self, intervals: Sequence[float], seed: int, histories: range, each: Floats | None = None
    ) -> Floats:
        """(2, intervals, totals) The sums, and sums of squares, of the histories' totals.

        `each` (histories, intervals, 2) is filled with every history's downtime and cost.
        """
        ledger, policies = self._ledger(len(intervals)), np.array(intervals, dtype=float)
        for batch, conditions in self.batches(seed, histories):
            if each is not None:
                ledger = ledger._replace(each=each[batch.start - histories.start :])
            walk(self.component, conditions, policies, seed, batch.start, ledger)
        return ledger.moments

    def totals(
        self,
        component: Component,
        conditions: Conditions,
        intervals: Sequence[float],
        seed: int,
        first_history: int,
    ) -> Floats:
        """(intervals, totals) The sums over one batch, for a variant of the study's component."""
        ledger = self._ledger(len(intervals))
        walk(component, conditions, np.array(intervals, dtype=float), seed, first_history, ledger)
        sums: Floats = ledger.moments[0]
        return sums

    def batches(
        self, seed: int, histories: range, mission: float | None = None
    ) -> Iterator[tuple[range, Conditions]]:
        """The histories a few at a time, with their conditions."""
        while histories:
            paths = draw_paths(
                self.ageing.processes, mission or self.study.mission, seed, histories
            )
            drawn = len(paths.first) - 1
            yield histories[:drawn], Conditions(paths.first, paths.starts, self.ageing.along(paths))
            histories = histories[drawn:]

    def logs(self, interval: float, seed: int, histories: range) -> Iterator[tuple[Floats, float]]:
        """For each history, its spans of one activity (spans, 6) and its cost."""
        ledger, policies = self._ledger(1, spans=1024), np.array([interval], dtype=float)
        for batch, conditions in self.batches(seed, histories):
            for position, history in enumerate(batch):
                own = conditions._replace(first=conditions.first[position : position + 2])
                while True:
                    ledger.spans[0] = 0
                    walk(self.component, own, policies, seed, history, ledger)
                    if (spans := int(ledger.spans[0])) <= len(ledger.log):
                        break
                    ledger = self._ledger(1, spans=2 * spans)
                yield ledger.log[:spans].copy(), float(ledger.totals[COST])

    def effort(self, intervals: Sequence[float]) -> float:
        """About how many events one history takes over these intervals."""
        study = self.study
        lives = self.lives_per_mission + study.mission / self.component.replace_at_age
        unattended = (lives + 1) * len(study.states)
        inspections = sum(study.mission / interval for interval in intervals) / self.shortest_wait
        return float(len(intervals) * unattended + inspections + self.ageing.effort)

    def _ledger(self, intervals: int, spans: int = 0) -> Ledger:
        totals = STATE_TIMES + len(self.study.states)
        log = np.empty((spans, PROGRESS_AFTER + 1))
        moments = np.zeros((2, intervals, totals))
        return Ledger(moments, log, np.empty(totals), np.zeros(1), np.empty((0, intervals, 2)))


def _component(study: Study, ageing: AgeingRates) -> Component:
    states = study.states
    counts_operations = study.clock.kind == "operations"
    hazards = np.array([state.failure_rate for state in states], dtype=float)
    rate_rows = np.full(len(states), -1, dtype=np.int64)
    rate_rows[ageing.varying_states] = range(len(ageing.varying_states))
    outages = [getattr(study.actions, cause) for cause in CAUSES]
    return Component(
        mission=float(study.mission),
        counts_operations=counts_operations,
        calendar_schedule=study.schedule == "calendar",
        hazards=-np.log1p(-hazards) if counts_operations else hazards,
        rates=np.append(ageing.typical, 1.0),
        rate_rows=rate_rows,
        **_policy(study),
        outcomes=_cumulative_outcomes(study),
        miss_probability=float(study.miss_probability),
        thresholds=_thresholds(study, ageing),
        redrawn=np.array([state.spread is not None for state in states], dtype=np.int64),
        durations=np.array([outage.duration * study.clock.hour for outage in outages], dtype=float),
        costs=np.array([outage.cost for outage in outages], dtype=float),
        downtime_cost=study.downtime_cost / study.clock.hour,
        repair_durations=repair_figures(study, "duration") * study.clock.hour,
        repair_costs=repair_figures(study, "cost"),
        hidden_failures=study.hidden_failures,
        discount=math.log1p(study.discount_rate) / study.clock.year,
    )


def repair_figures(study: Study, key: str) -> Floats:
    """(states,) The "duration" or the "cost" of a repair: the state's own, or the usual one."""
    own = [getattr(state, f"repair_{key}") for state in study.states]
    usual = getattr(study.actions.repair, key)
    return np.array([usual if each is None else each for each in own], dtype=float)


def wait_range(component: Component) -> tuple[float, float]:
    """The shortest and the longest wait for an inspection, as multiples of the interval."""
    kept = component.interval_factors[component.actions != PREVENTIVE].tolist()
    factors = [component.first_interval_factor, *kept]
    return min(factors), max(factors)


def _policy(study: Study) -> dict[str, Any]:
    """The fields of `Component` that the policy sets, but for the repairs' outcomes."""
    most_repairs = study.replace_after_repairs
    return {
        "actions": np.array([_ACTIONS[state.action] for state in study.states], dtype=np.int64),
        "most_repairs": 2**62 if most_repairs is None else min(most_repairs, 2**62),
        "interval_factors": np.array([state.interval_factor for state in study.states], float),
        "first_interval_factor": float(
            study.first_interval_factor or study.states[0].interval_factor
        ),
        "replace_at_age": float(study.replace_at_age or math.inf),
    }


def _thresholds(study: Study, ageing: AgeingRates) -> Floats:
    """The amounts of progress that can end each state, as `Component.thresholds` has them.

    A state's own spread overrides the scatter.
    """
    thresholds = np.ones((len(study.states), 1))
    if study.ageing.scatter:
        quantiles = ageing.threshold_quantiles()
        thresholds = np.vstack([quantiles, np.ones(quantiles.shape[1])])
    for index, state in enumerate(study.states[:-1]):
        if state.spread:
            thresholds = thresholds.repeat(QUANTILES // thresholds.shape[1], axis=1)
            thresholds[index] = equally_likely_stays(state.spread)
        elif state.spread == 0:
            thresholds[index] = 1
    return thresholds


def _cumulative_outcomes(study: Study) -> Floats:
    """The chances of a repair's outcomes, as `Component.outcomes` has them.

    All zeros, which is "unchanged", for a state that is never repaired or has no rules.
    """
    states = study.states
    described = {rule.state for rule in study.repair.rules}
    repaired = {index for index, state in enumerate(states) if state.action == "repair"}
    if study.miss_probability:
        repaired |= {index + 1 for index in repaired}
    tables = {
        index: outcome_probabilities(study, state.name)
        for index, state in enumerate(states)
        if index in repaired and state.name in described
    }
    outcomes = np.zeros((len(states), max(map(len, tables.values()), default=1), len(states)))
    for index, table in tables.items():
        outcomes[index] = np.cumsum(table[:, :-1], axis=1)
    return outcomes


def unattended_life(component: Component, last_stay: float) -> float:
    """The mean time to failure with no maintenance, counting the last state for so long at most."""
    life, surviving = 0.0, 1.0
    stays = [*(1 / component.rates[:-1]), last_stay]
    for hazard, stay in zip(component.hazards, stays, strict=True):
        life += surviving * (-math.expm1(-hazard * stay) / hazard if hazard else stay)
        surviving *= math.exp(-hazard * stay)
    return float(life)
