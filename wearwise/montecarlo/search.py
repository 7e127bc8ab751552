"""The curve over given intervals, or the automatic search for the best one."""

import itertools
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from wearwise.montecarlo.component import INSPECTION, RUNNING, cost_of, discounted_length
from wearwise.montecarlo.intervals import even, geometric, rounded, rounded_up
from wearwise.montecarlo.limits import MOST_SEARCHED_INSPECTIONS, checked_model
from wearwise.montecarlo.model import RUN_TO_FAILURE, Model
from wearwise.montecarlo.optimum import best_index, optimum_of, window_indexes, without_inspections
from wearwise.montecarlo.results import Point, Result
from wearwise.montecarlo.sweep import sweep
from wearwise.plans import Plan
from wearwise.study.schema import OBJECTIVES, Objective, Study

DEFAULT_TRIALS = 5000
# The search draws from histories that no result uses, so the result's own are fresh.
SEARCH_HISTORIES = 1 << 40
_SEARCH_TRIALS = (250, 4000)
_REFINEMENTS = 2
_MINIMA_REFINED = 3
_CURVE_POINTS = 40
_LIVES_DRAWN = 1.6
# A peak counts as a spike where it stands this far above a neighbour.
_SPIKE = 0.05


def curve_plan(
    study: Study, intervals: Sequence[float] | None, trials: int = DEFAULT_TRIALS, seed: int = 1
) -> Plan[Result]:
    """Simulate exactly `intervals` or, given None, search for the best."""
    model = checked_model(study, intervals, trials, seed)
    if intervals is not None:
        return (yield from _Curve(model, seed, intervals, automatic=False).plan(range(trials)))
    search_trials = int(np.clip(trials * 0.4, *_SEARCH_TRIALS))
    step_share = search_trials / (trials + (1 + _REFINEMENTS) * search_trials)
    search = _Search(model, seed, search_trials)
    yield from search.scan(step_share)
    for _ in range(_REFINEMENTS):
        yield from search.refine(step_share)
    share = 1 - (1 + _REFINEMENTS) * step_share
    curve = _Curve(model, seed, search.final_intervals(), automatic=True, winners=search.winners())
    return (yield from curve.plan(range(trials), "Confirming on fresh histories", share))


class _Curve:
    """Intervals simulated together with the two baselines: running to failure, and today's."""

    def __init__(
        self,
        model: Model,
        seed: int,
        intervals: Iterable[float],
        automatic: bool,
        winners: dict[Objective, float] | None = None,
    ) -> None:
        self.model, self.seed, self.automatic = model, seed, automatic
        self.intervals = sorted(set(intervals))
        self.winners = winners or {}

    def plan(self, histories: range, label: str = "Simulating", share: float = 1) -> Plan[Result]:
        points = yield from self.sweep(histories, label, share)
        return self.result(points, len(histories))

    def sweep(
        self, histories: range, label: str, share: float, also: Iterable[float] = ()
    ) -> Plan[list[Point]]:
        current = self.model.study.current_interval or RUN_TO_FAILURE
        policies = sorted({*self.intervals, *also, current, RUN_TO_FAILURE})
        return sweep(
            self.model, policies, self.seed, histories, label=label, share=share, preview=self.json
        )

    def json(self, points: list[Point], trials: int) -> dict[str, Any]:
        return self.result(points, trials).model_dump(mode="json")

    def result(self, points: list[Point], trials: int) -> Result:
        study = self.model.study
        at = {point.interval: point for point in points}
        curve = tuple(at[interval] for interval in self.intervals)
        winners = {objective: at[interval] for objective, interval in self.winners.items()}
        uninspected = without_inspections(study)
        if study.hidden_failures:
            uninspected += ", though the function is then lost unnoticed"
        optima = {
            objective: optimum_of(
                curve, at[None], objective, study.clock, winners.get(objective), uninspected
            )
            for objective in OBJECTIVES
        }
        return Result(
            intervals=curve,
            best={objective: optimum.interval for objective, optimum in optima.items()},
            optima=optima,
            objective=study.objective,
            run_to_failure=at[None],
            current=at[study.current_interval] if study.current_interval else None,
            automatic=self.automatic,
            trials=trials,
            seed=self.seed,
        )


class _Search:
    """Scans widely, then closes in on the minima of both objectives, all on the same histories."""

    def __init__(self, model: Model, seed: int, trials: int) -> None:
        self.model, self.seed, self.clock = model, seed, model.study.clock
        self.histories = range(SEARCH_HISTORIES, SEARCH_HISTORIES + trials)
        self.points: dict[float, Point] = {}

    def scan(self, share: float) -> Plan[None]:
        life, mission = self.model.typical_life, self.model.study.mission
        longest = min(8 * life, mission) / self.model.component.first_interval_factor
        life /= self.model.component.first_interval_factor
        shortest = max(life / 10, self._floor())
        wide = geometric(shortest, max(longest, 2 * shortest), 1.07, self.clock)
        # The provisional chart leaves out the long tail, which would squeeze all that matters.
        shown = [interval for interval in wide if interval <= max(_LIVES_DRAWN * life, wide[0])]
        curve = _Curve(self.model, self.seed, shown, automatic=True)
        points = yield from curve.sweep(self.histories, "Scanning the range", share, also=wide)
        self.points = {p.interval: p for p in points if p.interval and p.interval in wide}
        yield from self._add(self._cliffs(), "Scanning", 0)
        # Halving at a time, since short intervals cost the most to simulate.
        while shortest > (worthwhile := max(self._shortest_worthwhile(), self._floor())):
            shorter = max(shortest / 2, worthwhile)
            yield from self._add(geometric(shorter, shortest, 1.15, self.clock), "Scanning", 0)
            shortest = shorter

    def refine(self, share: float) -> Plan[None]:
        intervals, _ = self._curve()
        gaps = {(index + side, index + side + 1) for index in self._landmarks() for side in (-1, 0)}
        inner = {
            rounded(interval, self.clock)
            for low, high in gaps
            if low >= 0 and high < len(intervals)
            for interval in np.linspace(intervals[low], intervals[high], 5)[1:-1]
        }
        yield from self._add(inner, "Refining round the minima", share)

    def winners(self) -> dict[Objective, float]:
        intervals, curve = self._curve()
        return {objective: intervals[best_index(curve, objective)] for objective in OBJECTIVES}

    def final_intervals(self) -> set[float]:
        """An even grid to draw, with the landmarks and their neighbours."""
        study = self.model.study
        intervals, curve = self._curve()
        life, current = self.model.typical_life, study.current_interval or 0
        interesting = max(life, current, *self.winners().values())
        high = min(_LIVES_DRAWN * interesting, intervals[-1])
        ends = [intervals[window_indexes(curve, objective)[1]] for objective in OBJECTIVES]
        high = max(high, min(1.1 * max(ends), 2 * high, intervals[-1]))
        grid = [x for x in even(high, _CURVE_POINTS, self.clock) if x >= intervals[0]]
        near = {x for index in self._landmarks() for x in intervals[max(index - 1, 0) : index + 2]}
        shortest = min(near)
        if grid and shortest < grid[0]:
            near.update(geometric(max(shortest / 2, intervals[0]), grid[0], 1.3, self.clock))
        chosen = {x for x in near if x <= high} | {*grid, *self.winners().values()}
        chosen |= {x for x in self._spikes() if x <= high}
        return chosen | {current} if 0 < current <= high else chosen

    def _add(self, intervals: Iterable[float], label: str, share: float) -> Plan[None]:
        new = sorted(set(intervals) - set(self.points))
        if new:
            points = yield from sweep(
                self.model, new, self.seed, self.histories, label=label, share=share
            )
            self.points.update(zip(new, points, strict=True))

    def _curve(self) -> tuple[list[float], list[Point]]:
        intervals = sorted(self.points)
        return intervals, [self.points[interval] for interval in intervals]

    def _landmarks(self) -> set[int]:
        """The lowest separate minima of each objective, and the ends of its window."""
        intervals, curve = self._curve()
        landmarks: set[int] = set()
        for objective in OBJECTIVES:
            values = [point.value(objective) for point in curve]
            minima: list[int] = []
            for index in sorted(range(len(values)), key=lambda index: (values[index], -index)):
                lowest_nearby = values[index] <= min(values[max(index - 1, 0) : index + 2])
                apart = all(abs(intervals[index] / intervals[other] - 1) > 0.05 for other in minima)
                if lowest_nearby and apart and values[index] <= 1.25 * min(values):
                    minima.append(index)
            landmarks.update(minima[:_MINIMA_REFINED], window_indexes(curve, objective))
        return landmarks

    def _spikes(self) -> set[float]:
        """The peaks that the search saw, with their neighbours, lest the chart step over them."""
        intervals, curve = self._curve()
        spikes: set[float] = set()
        for objective, index in itertools.product(OBJECTIVES, range(1, len(curve) - 1)):
            before, peak, after = curve[index - 1 : index + 2]
            lower, higher = sorted((before.value(objective), after.value(objective)))
            rise = peak.value(objective) - lower
            if peak.value(objective) >= higher and rise > max(
                _SPIKE * lower, 4 * peak.error(objective)
            ):
                spikes.update(intervals[index - 1 : index + 2])
        return spikes

    def _cliffs(self) -> set[float]:
        """Intervals that meet a state just as it begins, where no chance blurs the ageing.

        If that state soon fails, the curve dips there too narrowly for the scan to see.
        """
        component = self.model.component
        if self.model.ageing.processes.mean_waits.any():
            return set()
        stays = 1 / component.rates[:-1]
        if component.counts_operations:
            stays = np.array([rounded_up(stay, self.clock) for stay in stays])
        cliffs = set()
        for start, state in itertools.combinations(range(len(component.actions)), 2):
            if (action := component.actions[state]) != RUNNING:
                running = stays[start:state].sum()
                cliffs.add(running)
                if component.calendar_schedule:
                    cliffs.add(running + component.durations[[INSPECTION, action]].sum())
        return {rounded_up(x, self.clock) for x in cliffs if self._floor() <= x < component.mission}

    def _floor(self) -> float:
        mission = self.model.study.mission
        useful = min(mission / 2000, self.model.typical_life / 50)
        floor = max(
            useful / self.model.longest_wait,
            mission / MOST_SEARCHED_INSPECTIONS / self.model.shortest_wait,
        )
        return max(floor, 1) if self.clock.kind == "operations" else floor

    def _shortest_worthwhile(self) -> float:
        """Below this, the inspections alone come to clearly more than the best found."""
        component = self.model.component
        duration = component.durations[INSPECTION]
        each: dict[Objective, float] = {
            "unavailability": duration,
            "cost": cost_of(component, np.eye(RUNNING)[INSPECTION], duration)
            * discounted_length(component, component.mission),
        }
        bounds = []
        for objective, burden in each.items():
            best = min(point.value(objective) for point in self.points.values())
            if best > 0:
                bounds.append((0.8 * burden / best - duration) / self.model.longest_wait)
        return float(min(bounds, default=np.inf))
