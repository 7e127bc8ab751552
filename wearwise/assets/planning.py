"""The search for an asset's plan: measure each mode, sketch plans, simulate the best of them."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from wearwise.advice.curves import ROUNDING_LOSS
from wearwise.assets.aims import objective_of
from wearwise.assets.choosing import Evidence, Roles, advice_from, by_base, own_curve, simplicity
from wearwise.assets.curves import ModeCurve, curve_alone, curve_in_part
from wearwise.assets.packages import Intervals, base_and_every, is_nested
from wearwise.assets.results import AssetAdvice
from wearwise.assets.schema import Asset
from wearwise.assets.sketch import Sketch
from wearwise.assets.trials import AssetTrials, Sample
from wearwise.errors import InputError
from wearwise.formatting import significant
from wearwise.montecarlo.limits import MOST_SEED
from wearwise.plans import Plan, Round, run_plan

_PART_PASSES, _POLISHES = 2, 3
_BEST_BASES, _NEIGHBOURS, _CONTENDERS = 5, 6, 2
# Beside the advice stand the best plans that stop about so many times as seldom.
_BESIDE = (0.5, 0.7, 1.45, 2, 3)
_PIECES = 10


@dataclass(frozen=True)
class Size:
    """The events are for each mode, so that the time grows in step with their number."""

    readings: int
    curve_events: float
    screening_events: float
    """For each plan; so are the confirming events."""
    confirming_events: float


FULL = Size(160, 2e6, 1.5e5, 3e5)
QUICK = Size(32, 1e5, 1e4, 2e4)


def plan_asset(asset: Asset, *, seed: int = 1, threads: int | None = None) -> AssetAdvice:
    """The plan with the least expected objective over spread, doubt, lateness and the long run.

    The same seed gives the same advice on any number of threads; None uses every core.
    """
    return run_plan(search_plan(asset, seed), threads)


def search_plan(asset: Asset, seed: int = 1, quick: bool = False) -> Plan[AssetAdvice]:
    """The work behind `plan_asset`. `quick` takes far fewer histories.

    A preview has "by_mode", each mode's `Curve` by its position, and later "by_base".
    """
    if not 0 <= seed <= MOST_SEED:
        raise InputError(f"The seed must be a whole number from 0 to {MOST_SEED:,}, not {seed}.")
    size = QUICK if quick else FULL
    search = _Search(AssetTrials(asset, size.readings, seed), size)
    yield from search.measure_modes()
    yield from search.sketch_plans()
    yield from search.screen_plans()
    return (yield from search.confirm())


class _Search:
    """The stages of the search, in order. Each leaves what the next one needs."""

    def __init__(self, trials: AssetTrials, size: Size) -> None:
        self.trials, self.size, self.asset = trials, size, trials.asset
        self.positions = range(len(self.asset.modes))
        self.never = (math.inf,) * len(self.positions)
        self.sketched: list[Intervals] = []
        """The best plan on each base, best first; then the best of earlier passes."""
        self.scores: dict[Intervals, float] = {}
        """Of the plans screened so far."""

    def measure_modes(self) -> Plan[None]:
        def piece(position: int) -> list[Any]:
            return [position, curve_alone(self.trials, position, self.size.curve_events)]

        def preview(results: list[Any]) -> dict[str, Any]:
            curves = ((n, own_curve(self.asset, ModeCurve.from_piece(c))) for n, c in results)
            return {"by_mode": {str(n): curve.model_dump(mode="json") for n, curve in curves}}

        pieces = [partial(piece, position) for position in self.positions]
        results = yield Round("Following each mode by itself", pieces, 0.25, preview)
        self.preview = preview(results)
        self.alone = self.sketch = Sketch(self.asset, [ModeCurve.from_piece(c) for _, c in results])

    def sketch_plans(self) -> Plan[None]:
        """Modes of one part renew each other, so their curves are taken again at the best plan."""
        shared = [each for own in self.asset.parts.values() if len(own) > 1 for each in own]
        anchors: list[Intervals] = []
        self.sketched = yield from _best_on_each_base(self.sketch)
        for _ in range(_PART_PASSES if shared else 0):
            best, curves = self.sketched[0], list(self.alone.curves)
            if anchors and all(best[each] == anchors[-1][each] for each in shared):
                break
            anchors.append(best)
            events = self.size.curve_events
            pieces = [
                partial(curve_in_part, self.trials, n, best, curves[n], events) for n in shared
            ]
            results = yield Round("Following the modes that share a part", pieces, 0.05)
            for position, result in zip(shared, results, strict=True):
                curves[position] = ModeCurve.from_piece(result)
            self.sketch = Sketch(self.asset, curves)
            self.sketched = yield from _best_on_each_base(self.sketch)
        self.sketched[1:1] = anchors

    def screen_plans(self) -> Plan[None]:
        """Simulate the best sketches, and then the neighbours of the best, while that improves."""
        gap = min(self.sketched[0])
        self.sample = self.trials.sample(self.positions, [gap], self.size.screening_events, 1)
        fresh = list(dict.fromkeys(self.sketched))[:_BEST_BASES]
        fresh = list(dict.fromkeys([*fresh, *self._nested(fresh)]))
        fresh += self._neighbours(self.sketched[0], fresh)
        for polish in range(_POLISHES + 1):
            before = self._best() if self.scores else self.sketched[0]
            share = 0.04 if polish else 0.18
            evidence = yield from self._simulate(fresh, self.sample, "Trying plans", share)
            self.scores |= zip(fresh, evidence.scores().tolist(), strict=True)
            fresh = self._neighbours(self._best(), self.scores) if self._best() != before else []
            if not fresh:
                return

    def confirm(self) -> Plan[AssetAdvice]:
        """Compare the finalists, and what they are measured against, on fresh histories."""
        asset, ranked = self.asset, sorted(self.scores, key=self.scores.__getitem__)
        ceiling = self.scores[ranked[0]] * (1 + ROUNDING_LOSS)
        close = [plan for plan in ranked if self.scores[plan] <= ceiling]
        finalists = [*ranked[:_CONTENDERS], min(close, key=partial(simplicity, self.sketch))]
        gap = min(ranked[0])
        stopping = [plan for plan in (*ranked, *self.sketched) if plan != self.never]
        if stopping:
            middle = min(stopping[0])
            for factor in _BESIDE:
                far = [abs(math.log(min(plan) / middle / factor)) for plan in stopping]
                finalists.append(stopping[far.index(min(far))])
        known = all(mode.today is not None for mode in asset.modes)
        today = [tuple(significant(m.today or math.inf, 12) for m in asset.modes)] if known else []
        alone = tuple(self.alone.best_alone(position) for position in self.positions)
        free = []
        if asset.windows:
            unbound = Sketch(asset.model_copy(update={"windows": ()}), self.sketch.curves)
            free = (yield from _best_on_each_base(unbound))[:1]
        plans = list(dict.fromkeys([*finalists, *today, alone, *free, self.never]))
        sample = self.trials.sample(self.positions, [gap], self.size.confirming_events, 2)
        label = "Weighing the experts’ doubt"
        evidence = yield from self._simulate(plans, sample, label, 0.35, previewed=True)
        tried = len({*plans, *self.scores})
        roles = Roles(
            [*finalists, self.never], next(iter(today), None), alone, next(iter(free), None)
        )
        return advice_from(self.trials, self.alone, evidence, sample, roles, tried)

    def _nested(self, plans: Iterable[Intervals]) -> list[Intervals]:
        """Where these plans are not nested, the most promising ones on their bases that are."""
        bases = {
            base for base, every in map(base_and_every, plans) if base and not is_nested(every)
        }
        found = sorted(self.sketch.on(base).best_nested() for base in bases)
        return [plan for _, plan in found if self.sketch.is_plannable(plan)][:_CONTENDERS]

    def _neighbours(self, plan: Intervals, seen: Iterable[Intervals]) -> list[Intervals]:
        """The most promising plans that differ from it in one mode, and have not been seen."""
        base, _ = base_and_every(plan)
        if base is None:
            return []
        # On half the base, a mode may also be inspected twice as often as the most frequent.
        bases = [each for each in self.sketch.bases() if math.isclose(2 * each, base)]
        ranked = sorted(n for each in (base, *bases) for n in self.sketch.on(each).neighbours(plan))
        skipped, chosen = set(seen), []
        for _, other in ranked:
            if other not in skipped and self.sketch.is_plannable(other):
                skipped.add(other)
                chosen.append(other)
                if len(chosen) == _NEIGHBOURS:
                    break
        return chosen

    def _best(self) -> Intervals:
        return min(self.scores, key=self.scores.__getitem__)

    def _simulate(
        self,
        plans: Sequence[Intervals],
        sample: Sample,
        label: str,
        share: float,
        previewed: bool = False,
    ) -> Plan[Evidence]:
        def piece(batches: range) -> list[Any]:
            yearly = self.trials.yearly(self.positions, plans, sample, batches)
            return [yearly.sum(axis=2).tolist(), yearly.sum(axis=0).tolist()]

        def evidence_of(results: list[Any]) -> Evidence:
            whole = np.concatenate([readings for readings, _ in results])
            rows = np.sum([rows for _, rows in results], axis=0) / len(whole)
            return Evidence(self.asset, objective_of(self.asset), plans, whole, rows)

        def preview(results: list[Any]) -> dict[str, Any]:
            curve = by_base(evidence_of(results), range(len(plans)))
            return self.preview | {"by_base": curve.model_dump(mode="json")}

        size = math.ceil(sample.batches / _PIECES)
        batches = range(sample.batches)
        pieces: list[Callable[[], Any]] = [
            partial(piece, batches[start : start + size]) for start in batches[::size]
        ]
        return evidence_of((yield Round(label, pieces, share, preview if previewed else None)))


def _best_on_each_base(sketch: Sketch) -> Plan[list[Intervals]]:
    """The most promising first."""

    def piece(bases: Sequence[float]) -> list[Any]:
        found = (sketch.on(base).best() for base in bases)
        return [[burden, [n if n < math.inf else 0 for n in plan]] for burden, plan in found]

    bases = sketch.bases()
    pieces = [partial(piece, bases[start::2]) for start in range(2)]
    results = yield Round("Putting the modes together", pieces, 0)
    found = sorted(each for result in results for each in result)
    plans = [tuple(each or math.inf for each in plan) for _, plan in found]
    return [*dict.fromkeys(filter(sketch.is_plannable, plans))] or [
        (math.inf,) * len(sketch.curves)
    ]
