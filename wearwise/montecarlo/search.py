"""The curve over given intervals, or the automatic search for the best one."""

from collections.abc import Iterable, Sequence
from itertools import takewhile
from typing import Any

import numpy as np

from wearwise.montecarlo.limits import checked_model
from wearwise.montecarlo.model import RUN_TO_FAILURE, Model
from wearwise.montecarlo.optimum import (
    WINDOW,
    best_index,
    optimum_of,
    window_indexes,
    without_inspections,
)
from wearwise.montecarlo.race import BATCH, Race
from wearwise.montecarlo.results import Point, Result
from wearwise.montecarlo.scanning import Search
from wearwise.montecarlo.tally import BLOCK
from wearwise.plans import Plan
from wearwise.study.schema import OBJECTIVES, Objective, Study

DEFAULT_TRIALS = 5000
# The scan has this share of the histories, and each refinement twice as many as the step before.
_SCAN_SHARE, _SCAN_TRIALS = 1 / 40, (100, 1000)
_CHEAP_SCAN = 10_000
"""The events that one interval of the scan may take in any case."""
_REFINEMENTS = 2
# Intervals that lie this many standard errors outside both windows stop at this share.
_FAR_ERRORS, _FAR_SHARE = 2, 0.05
# The share of the histories at which the field is cut, and to how many for each objective.
_CUTS = ((0.1, 8), (0.25, 2))
_FEWEST_BEFORE_A_CUT = 2 * BLOCK
_STANDARD_ERRORS = 1.5
_CONFIRMING = "Confirming on fresh histories"


def curve_plan(
    study: Study, intervals: Sequence[float] | None, trials: int = DEFAULT_TRIALS, seed: int = 1
) -> Plan[Result]:
    """Simulate exactly `intervals` or, given None, search for the best."""
    model = checked_model(study, intervals, trials, seed)
    if intervals is not None:
        return (yield from _Curve(model, seed, intervals, automatic=False).in_full(trials))
    # A mission of few events is noisy, but also cheap.
    cheap = min(_CHEAP_SCAN / model.effort([model.typical_life / 4]), trials / 2)
    count = int(np.clip(max(trials * _SCAN_SHARE, cheap), *_SCAN_TRIALS)) // BATCH * BATCH
    search = Search(model, seed, count)
    yield from search.scan(0.1, lambda shown: _Curve(model, seed, shown, automatic=True).json)
    for _ in range(_REFINEMENTS):
        yield from search.refine(0.1)
    curve = _Curve(model, seed, search.final_intervals(), automatic=True, winners=search.winners())
    return (yield from curve.raced(trials, 0.9 - 0.1 * _REFINEMENTS))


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
        self.race = Race(model, seed, first_history=0)
        self.baselines = {model.study.current_interval or RUN_TO_FAILURE, RUN_TO_FAILURE}

    def in_full(self, trials: int) -> Plan[Result]:
        everything = {*self.intervals, *self.baselines}
        yield from self.race.advance(everything, trials, "Simulating", 1, self.json, compared=False)
        return self.result(self.race.points(), trials)

    def raced(self, trials: int, share: float) -> Plan[Result]:
        """Every interval gets enough histories for a chart, and those that decide get them all."""
        race, field, deciding = self.race, self.intervals, set(self.intervals)
        share /= len(_CUTS) + 2
        if (count := int(trials * _FAR_SHARE) // BLOCK * BLOCK) > 0:
            yield from race.advance(deciding | self.baselines, count, _CONFIRMING, share, self.json)
            field = self._near_the_best()
            deciding = set(field)
        for part, most in _CUTS:
            count = max(int(trials * part) // BLOCK * BLOCK, _FEWEST_BEFORE_A_CUT)
            if count < trials:
                yield from race.advance(
                    deciding | self.baselines, count, _CONFIRMING, share, self.json
                )
                field = sorted(race.contenders(field, most))
                deciding = {*field, *self._doubtful()}
        deciding |= self.baselines
        while deciding:
            yield from race.advance(deciding, trials, _CONFIRMING, share, self.json, compared=False)
            deciding, share = self._pretenders(trials), 0
        return self.result(race.points(), trials)

    def _pretenders(self, trials: int) -> set[float]:
        """Those that were dropped but look best after all. They must then show it in full."""
        curve = list(zip(self.intervals, self.race.standings(self.intervals), strict=True))
        pretenders = set()
        for objective in OBJECTIVES:
            ranked = sorted(curve, key=lambda each: (each[1].value(objective), -each[0]))
            ahead = takewhile(lambda each: self.race.counts[each[0]] < trials, ranked)
            pretenders |= {interval for interval, _ in ahead}
        return pretenders

    def _near_the_best(self) -> list[float]:
        """The intervals that may lie within either objective's window."""
        curve, near = self.race.standings(self.intervals), set()
        for objective in OBJECTIVES:
            ceiling = curve[best_index(curve, objective)].value(objective) * (1 + WINDOW)
            near |= {
                interval
                for interval, own in zip(self.intervals, curve, strict=True)
                if own.value(objective) - _FAR_ERRORS * own.error(objective) <= ceiling
            }
        return sorted(near)

    def _doubtful(self) -> set[float]:
        """The best so far, and those at the end of a window that may yet move across it."""
        curve, doubtful = self.race.standings(self.intervals), set()
        for objective in OBJECTIVES:
            first, last = window_indexes(curve, objective)
            best = best_index(curve, objective)
            ceiling = curve[best].value(objective) * (1 + WINDOW)
            doubtful.add(self.intervals[best])
            gaps = [abs(each.value(objective) - ceiling) for each in curve]
            for beside in (max(first - 1, 0), first), (last, min(last + 1, len(curve) - 1)):
                index = min(beside, key=gaps.__getitem__)
                if gaps[index] < _STANDARD_ERRORS * curve[index].error(objective):
                    doubtful.add(self.intervals[index])
        return doubtful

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
