"""A study prepared for simulation."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from wearwise.arrays import Floats
from wearwise.montecarlo import kernel
from wearwise.montecarlo.ageing import AgeingRates
from wearwise.montecarlo.paths import Paths, draw_paths
from wearwise.montecarlo.repairs import outcome_probabilities
from wearwise.study.schema import CAUSES, Study

RUN_TO_FAILURE = math.inf

_ACTIONS = {"none": kernel.RUNNING, "repair": kernel.REPAIR, "replace": kernel.PREVENTIVE}
_NO_LOG = np.empty((0, kernel.PROGRESS_AFTER + 1))


class Model:
    """Read-only once built, so threads share it."""

    def __init__(self, study: Study, stretch: Mapping[str, float] | None = None) -> None:
        self.study = study
        self.ageing = AgeingRates(study, stretch)
        self.component = _component(study, self.ageing)
        self.typical_life = _typical_life(self.component)
        """About the mean time to the first failure with no maintenance; at most the mission."""
        cycle = self.typical_life + self.component.durations[kernel.CORRECTIVE]
        self.lives_per_mission = study.mission / float(cycle)

    def moments(self, intervals: Sequence[float], seed: int, histories: range) -> Floats:
        """The sums, and sums of squares, of the kernel's totals for each interval."""
        moments = self._no_moments(len(intervals))
        policies = np.array(intervals, dtype=float)
        for batch, paths, rates in self.batches(seed, histories):
            arrays = paths.first, paths.starts, rates
            kernel.walk(self.component, policies, seed, batch.start, *arrays, moments, _NO_LOG)
        return moments

    def batches(self, seed: int, histories: range) -> Iterator[tuple[range, Paths, Floats]]:
        """The histories a few at a time, with their paths and the rates of progress along them."""
        while histories:
            paths = draw_paths(self.ageing.processes, self.study.mission, seed, histories)
            drawn = len(paths.first) - 1
            yield histories[:drawn], paths, self.ageing.along(paths)
            histories = histories[drawn:]

    def logs(self, interval: float, seed: int, histories: range) -> Iterator[Floats]:
        """For each history, its spans of one activity, with the fields that the kernel names."""
        log = np.empty((1024, _NO_LOG.shape[1]))
        policies, moments = np.array([interval], dtype=float), self._no_moments(1)
        for batch, paths, rates in self.batches(seed, histories):
            for position, history in enumerate(batch):
                arrays = paths.first[position : position + 2], paths.starts, rates, moments
                arguments = self.component, policies, seed, history, *arrays
                while (spans := kernel.walk(*arguments, log)) > len(log):
                    log = np.empty((2 * spans, log.shape[1]))
                yield log[:spans].copy()

    def effort(self, intervals: Sequence[float]) -> float:
        """About how many events one history takes over these intervals."""
        study = self.study
        unattended = (self.lives_per_mission + 1) * len(study.states)
        inspections = sum(study.mission / interval for interval in intervals)
        return float(len(intervals) * unattended + inspections + self.ageing.effort)

    def _no_moments(self, intervals: int) -> Floats:
        return np.zeros((2, intervals, kernel.STATE_TIMES + len(self.study.states)))


def _component(study: Study, ageing: AgeingRates) -> kernel.Component:
    states = study.states
    counts_operations = study.clock.kind == "operations"
    hazards = np.array([state.failure_rate for state in states], dtype=float)
    rate_rows = np.full(len(states), -1, dtype=np.int64)
    rate_rows[ageing.varying_states] = range(len(ageing.varying_states))
    thresholds = np.ones((len(states), 1))
    if study.ageing.scatter:
        quantiles = ageing.threshold_quantiles()
        thresholds = np.vstack([quantiles, np.ones(quantiles.shape[1])])
    outages = [getattr(study.actions, cause) for cause in CAUSES]
    most_repairs = study.replace_after_repairs
    return kernel.Component(
        mission=float(study.mission),
        counts_operations=counts_operations,
        calendar_schedule=study.schedule == "calendar",
        hazards=-np.log1p(-hazards) if counts_operations else hazards,
        rates=np.append(ageing.typical, 1.0),
        rate_rows=rate_rows,
        actions=np.array([_ACTIONS[state.action] for state in states], dtype=np.int64),
        outcomes=_cumulative_outcomes(study),
        most_repairs=2**62 if most_repairs is None else min(most_repairs, 2**62),
        miss_probability=float(study.miss_probability),
        thresholds=thresholds,
        durations=np.array([outage.duration * study.clock.hour for outage in outages], dtype=float),
        costs=np.array([outage.cost for outage in outages], dtype=float),
        downtime_cost=study.downtime_cost / study.clock.hour,
    )


def _cumulative_outcomes(study: Study) -> Floats:
    """All zeros, which is "unchanged", for a state that is never repaired or has no rules."""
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


def _typical_life(component: kernel.Component) -> float:
    life, surviving = 0.0, 1.0
    stays = [*(1 / component.rates[:-1]), component.mission]
    for hazard, stay in zip(component.hazards, stays, strict=True):
        life += surviving * (-math.expm1(-hazard * stay) / hazard if hazard else stay)
        surviving *= math.exp(-hazard * stay)
    return float(min(life, component.mission))
