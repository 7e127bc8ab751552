"""Variants of a study, simulated on one grid of intervals and the same histories."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from pydantic import BaseModel

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.formatting import clock_time, quantity
from wearwise.montecarlo.limits import checked_model
from wearwise.montecarlo.model import RUN_TO_FAILURE
from wearwise.montecarlo.optimum import LEAST_SAVING
from wearwise.montecarlo.tally import points_of, tally
from wearwise.plans import Plan, Round
from wearwise.robustness.results import Curve, Location
from wearwise.study.schema import OBJECTIVES, Study

# Beyond this, a ratio to a best value of zero or nearly so says nothing more.
_MOST_RATIO = 100.0


@dataclass(frozen=True)
class Variant:
    study: Study

    def changed(self, location: Location, value: object) -> "Variant":
        return replace(self, study=_with(self.study, location, value))


def _with(parent: Any, location: Location, value: object) -> Any:
    if not location:
        return value
    key, rest = location[0], location[1:]
    if isinstance(parent, BaseModel):
        return parent.model_copy(update={str(key): _with(getattr(parent, str(key)), rest, value)})
    if isinstance(parent, dict):
        return parent | {key: _with(parent[key], rest, value)}
    return tuple(_with(item, rest, value) if n == key else item for n, item in enumerate(parent))


@dataclass(frozen=True)
class Bench:
    """What every part of one analysis shares."""

    study: Study
    interval: float | None
    """The examined interval."""
    intervals: tuple[float, ...]
    histories: range
    seed: int

    @property
    def examined(self) -> int:
        return self.index(self.interval)

    def index(self, interval: float | None) -> int:
        return len(self.intervals) if interval is None else self.intervals.index(interval)

    def interval_at(self, index: int) -> float | None:
        return None if index == len(self.intervals) else self.intervals[index]

    def objective(self, curve: Curve) -> Floats:
        return np.array(curve.values(self.study.objective))

    def best(self, curve: Curve) -> float | None:
        values = self.objective(curve)
        pays = values.min() < values[-1] * (1 - LEAST_SAVING)
        return self.interval_at(last_least(values)) if pays else None

    def regrets(self, curve: Curve) -> Floats:
        """What each interval loses a year against the best one, in `regret_unit`."""
        values = self.yearly(curve)
        regrets: Floats = values - values.min()
        return regrets

    def yearly(self, curve: Curve) -> Floats:
        """The objective as money, or as hours of downtime, a year."""
        clock = self.study.clock
        whole = self.study.mission if self.study.objective == "cost" else clock.hour
        return self.objective(curve) * clock.year / whole

    @property
    def regret_unit(self) -> str:
        unit = self.study.currency if self.study.objective == "cost" else "h of downtime"
        return f"{unit} a year".strip()

    def say_regret(self, regret: float) -> str:
        return quantity(regret, self.regret_unit, 2)

    def say(self, interval: float | None) -> str:
        return "running to failure" if interval is None else clock_time(interval, self.study.clock)

    def curves(self, variants: Sequence[Variant], label: str, share: float) -> Plan[list[Curve]]:
        results = yield Round(label, [partial(self._simulate, each) for each in variants], share)
        return [Curve.model_validate(result) for result in results]

    def attempts(
        self, variants: Sequence[Variant], label: str, share: float
    ) -> Plan[list[Curve | None]]:
        """None for a variant that cannot be simulated, such as one with a gap in its rules."""
        if not variants:
            return []
        results = yield Round(label, [partial(self._attempt, each) for each in variants], share)
        return [result and Curve.model_validate(result) for result in results]

    def _simulate(self, variant: Variant) -> dict[str, list[float]]:
        trials, policies = len(self.histories), [*self.intervals, RUN_TO_FAILURE]
        model = checked_model(variant.study, self.intervals, trials, self.seed)
        points = points_of(model, policies, [tally(model, policies, self.seed, self.histories)])
        return {each: [point.value(each) for point in points] for each in OBJECTIVES}

    def _attempt(self, variant: Variant) -> dict[str, list[float]] | None:
        try:
            return self._simulate(variant)
        except InputError:
            return None


def relative(value: float, base: float) -> float:
    """`value / base - 1`, finite whatever the base."""
    if base > 0:
        return float(min(value / base - 1, _MOST_RATIO))
    return _MOST_RATIO if value > 0 else 0.0


def last_least(values: Floats) -> int:
    """Among equals the last: the fewest inspections."""
    return len(values) - 1 - int(values[::-1].argmin())
