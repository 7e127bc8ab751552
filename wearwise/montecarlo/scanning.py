"""Where the best intervals lie: a wide scan, and then closer looks round its minima."""

import itertools
from collections.abc import Callable, Iterable

import numpy as np

from wearwise.montecarlo.component import INSPECTION, RUNNING, cost_of, discounted_length
from wearwise.montecarlo.intervals import even, geometric, rounded, rounded_up
from wearwise.montecarlo.limits import MOST_SEARCHED_INSPECTIONS
from wearwise.montecarlo.model import RUN_TO_FAILURE, Model
from wearwise.montecarlo.optimum import best_index, window_indexes
from wearwise.montecarlo.race import Preview, Race, Standing
from wearwise.plans import Plan
from wearwise.study.schema import OBJECTIVES, Objective

# The search draws from histories that no result uses, so the result's own are fresh.
SEARCH_HISTORIES = 1 << 40
_MINIMA_REFINED = 3
# A minimum this many times the least may yet hide the best: as scanned, and once refined.
_COARSE_DIP, _REFINED_DIP = 1.25, 1.1
_CONTENDERS = 6
_CURVE_POINTS = 40
_LIVES_DRAWN = 1.6
# A peak counts as a spike where it stands this far above a neighbour.
_SPIKE = 0.05
_SHARP_END, _BESIDE, _ALIKE = 0.005, (0.92, 0.96, 1.04, 1.08), 0.015


class Search:
    """Scans widely, then closes in on the minima of both objectives, all on the same histories."""

    def __init__(self, model: Model, seed: int, count: int) -> None:
        self.model, self.clock = model, model.study.clock
        self.race, self.count = Race(model, seed, SEARCH_HISTORIES), count
        self.intervals: list[float] = []
        self.curve: list[Standing] = []
        self.deepest = _COARSE_DIP

    def scan(self, share: float, preview_of: Callable[[list[float]], Preview]) -> Plan[None]:
        """`preview_of` is given the intervals that a provisional chart should show."""
        life, mission = self.model.typical_life, self.model.study.mission
        longest = min(8 * life, mission) / self.model.component.first_interval_factor
        life /= self.model.component.first_interval_factor
        shortest = max(life / 10, self._floor())
        wide = geometric(shortest, max(longest, 2 * shortest), 1.07, self.clock)
        # The provisional chart leaves out the long tail, which would squeeze all that matters.
        shown = [interval for interval in wide if interval <= max(_LIVES_DRAWN * life, wide[0])]
        baselines = self.model.study.current_interval or RUN_TO_FAILURE, RUN_TO_FAILURE
        first = {*wide, *baselines, *self._cliffs()}
        yield from self.race.advance(
            first, self.count, "Scanning the range", share, preview_of(shown)
        )
        yield from self._add(first - {RUN_TO_FAILURE}, "Scanning", 0)
        # Halving at a time, since short intervals cost the most to simulate.
        while shortest > (worthwhile := max(self._shortest_worthwhile(), self._floor())):
            shorter = max(shortest / 2, worthwhile)
            yield from self._add(geometric(shorter, shortest, 1.15, self.clock), "Scanning", 0)
            shortest = shorter

    def refine(self, share: float) -> Plan[None]:
        """Fill the gaps beside the landmarks, and double the histories of all that matter."""
        intervals = self.intervals
        minima, windows = self._minima(), [window_indexes(self.curve, x) for x in OBJECTIVES]
        gaps = {(index + side, index + side + 1) for index in minima for side in (-1, 0)}
        gaps |= {gap for first, last in windows for gap in ((first - 1, first), (last, last + 1))}
        inner = {
            rounded(interval, self.clock)
            for low, high in gaps
            if low >= 0 and high < len(intervals)
            for interval in np.linspace(intervals[low], intervals[high], 5)[1:-1]
        }
        matter = self._contenders() | {intervals[index] for index in minima.union(*windows)}
        self.count, self.deepest = 2 * self.count, _REFINED_DIP
        yield from self._add(inner | matter, "Refining round the minima", share)

    def winners(self) -> dict[Objective, float]:
        return {each: self.intervals[best_index(self.curve, each)] for each in OBJECTIVES}

    def final_intervals(self) -> set[float]:
        """An even grid to draw, with the landmarks and their neighbours."""
        study = self.model.study
        intervals, curve = self.intervals, self.curve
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
        chosen = {x for x in near | self._contenders() if x <= high} | {
            *grid,
            *self.winners().values(),
        }
        chosen |= {x for x in self._spikes() | self._beside_ends(chosen) if x <= high}
        return chosen | {current} if 0 < current <= high else chosen

    def _add(self, intervals: Iterable[float], label: str, share: float) -> Plan[None]:
        wanted = set(intervals)
        yield from self.race.advance(wanted, self.count, label, share)
        self.intervals = sorted(wanted.union(self.intervals))
        self.curve = self.race.standings(self.intervals)

    def _contenders(self) -> set[float]:
        latest = [each for each in self.intervals if self.race.counts[each] == self.count]
        return self.race.contenders(latest, _CONTENDERS)

    def _landmarks(self) -> set[int]:
        """The minima, and the ends of each objective's window."""
        return self._minima().union(*(window_indexes(self.curve, each) for each in OBJECTIVES))

    def _minima(self) -> set[int]:
        """The lowest separate ones of each objective."""
        intervals, curve = self.intervals, self.curve
        found: set[int] = set()
        for objective in OBJECTIVES:
            values = [point.value(objective) for point in curve]
            highest, minima = self.deepest * min(values), list[int]()
            for index in sorted(range(len(values)), key=lambda index: (values[index], -index)):
                if values[index] > highest or len(minima) == _MINIMA_REFINED:
                    break
                lowest_nearby = values[index] <= min(values[max(index - 1, 0) : index + 2])
                apart = all(abs(intervals[index] / intervals[other] - 1) > 0.05 for other in minima)
                if lowest_nearby and apart:
                    minima.append(index)
            found.update(minima)
        return found

    def _beside_ends(self, chosen: set[float]) -> set[float]:
        """Steps to both sides of each window's ends, as far as the search's noise may move them."""
        steps: set[float] = set()
        for objective in OBJECTIVES:
            for index in window_indexes(self.curve, objective):
                end = self.curve[index]
                if end.error(objective) > _SHARP_END * end.value(objective):
                    steps.update(rounded(self.intervals[index] * x, self.clock) for x in _BESIDE)
        apart = (x for x in steps if all(abs(x / other - 1) > _ALIKE for other in chosen))
        return {x for x in apart if x >= self.intervals[0]}

    def _spikes(self) -> set[float]:
        """The peaks that the search saw, with their neighbours, lest the chart step over them."""
        intervals, curve = self.intervals, self.curve
        spikes: set[float] = set()
        for objective, index in itertools.product(OBJECTIVES, range(1, len(curve) - 1)):
            before, peak, after = curve[index - 1 : index + 2]
            lower, higher = sorted((before.value(objective), after.value(objective)))
            rise = peak.value(objective) - lower
            if peak.value(objective) >= higher and rise > max(
                _SPIKE * lower, 3 * peak.error(objective)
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
            best = min(point.value(objective) for point in self.curve)
            if best > 0:
                bounds.append((0.8 * burden / best - duration) / self.model.longest_wait)
        return float(min(bounds, default=np.inf))
