"""Variants of a study, simulated on one grid of intervals and the same histories."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from pydantic import BaseModel

from wearwise.advice.figures import burdens, unavailability_of
from wearwise.arrays import Floats
from wearwise.clock import Clock
from wearwise.errors import InputError
from wearwise.formatting import calendar_time, clock_time, quantity
from wearwise.montecarlo.intervals import rounded
from wearwise.montecarlo.limits import checked_model
from wearwise.montecarlo.model import RUN_TO_FAILURE
from wearwise.montecarlo.optimum import LEAST_SAVING, without_inspections
from wearwise.montecarlo.tally import BLOCK, added, points_of, tallies
from wearwise.plans import Plan, Round
from wearwise.robustness.results import Curve, Location
from wearwise.study.schema import OBJECTIVES, Study

# Beyond this, a ratio to a best value of zero or nearly so says nothing more.
_MOST_RATIO = 100.0
_DELAYS = (0.05, 0.1, 0.2)


@dataclass(frozen=True)
class Variant:
    study: Study

    def value_at(self, location: Location) -> Any:
        value: Any = self.study
        for key in location:
            value = value[key] if isinstance(key, int) else getattr(value, key)
        return value

    def changed(self, location: Location, value: object) -> "Variant":
        return replace(self, study=_with(self.study, location, value))


@dataclass(frozen=True)
class Answer:
    """One of the expert's answers, as a number that can be edited."""

    label: str
    question: str
    location: Location
    span: tuple[float, float]
    """The two ends that the sensitivity tries."""
    apply: Callable[[Variant, float], Variant]
    say: Callable[[float], str]
    stated: bool = False
    """Whether those are the expert's own, or a default."""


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
    """The intervals and histories on which variants of the model as written are compared."""

    study: Study
    interval: float | None
    """The examined interval."""
    intervals: tuple[float, ...]
    histories: range
    seed: int
    far: frozenset[float] = frozenset()
    """The intervals that are only drawn, for which a fifth of the histories is enough."""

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

    @property
    def regret_unit(self) -> str:
        unit = self.study.currency if self.study.objective == "cost" else "h of downtime"
        return f"{unit} a year".strip()

    def say_regret(self, regret: float) -> str:
        return quantity(regret, self.regret_unit, 2)

    def say(self, interval: float | None) -> str:
        if interval is None:
            return without_inspections(self.study)
        return interval_words(interval, self.study.clock)

    def say_choice(self, interval: float | None) -> str:
        if interval is None:
            return without_inspections(self.study)
        verb = "testing" if self.study.hidden_failures else "inspecting"
        return f"{verb} every {self.say(interval).removeprefix('1 ')}"

    def attempts(
        self, variants: Sequence[Variant], label: str, share: float
    ) -> Plan[list[Curve | None]]:
        """The plan that gives each variant's curve.

        None for a variant that cannot be simulated, such as one with a gap in its rules.
        """
        if not variants:
            return []
        results = yield Round(label, [partial(self._attempt, each) for each in variants], share)
        return [result and Curve.model_validate(result) for result in results]

    def _simulate(self, variant: Variant) -> dict[str, list[float]]:
        trials, policies = len(self.histories), [*self.intervals, RUN_TO_FAILURE]
        model = checked_model(variant.study, self.intervals, trials, self.seed)
        few = min(BLOCK * math.ceil(trials / 5 / BLOCK), trials)
        own = dict(
            zip(policies, tallies(model, policies, self.seed, self.histories[:few]), strict=True)
        )
        near = [each for each in policies if each not in self.far]
        for each, more in zip(
            near, tallies(model, near, self.seed, self.histories[few:]), strict=False
        ):
            own[each] = added([own[each], more])
        points = points_of(model, own)
        return {each: [point.value(each) for point in points] for each in OBJECTIVES}

    def _attempt(self, variant: Variant) -> dict[str, list[float]] | None:
        try:
            return self._simulate(variant)
        except InputError:
            return None


def mission_curve(study: Study, yearly: Floats) -> Curve:
    """From yearly figures (rows, intervals) to the share of time down, and a mission's cost."""
    years, force = study.mission / study.clock.year, math.log1p(study.discount_rate)
    discounted_years = -math.expm1(-force * years) / force if force else years
    cost = burdens(yearly, "cost", study.downtime_cost) * discounted_years
    return Curve(unavailability=unavailability_of(study, yearly).tolist(), cost=cost.tolist())


def interval_words(interval: float, clock: Clock) -> str:
    """Such as "18 months" or "50,000 operations"."""
    in_operations = clock.kind == "operations"
    return clock_time(interval, clock) if in_operations else calendar_time(interval, clock)


def late_intervals(interval: float | None, clock: Clock) -> dict[float, float]:
    """By the share of lateness, the interval that it comes to."""
    if interval is None:
        return {}
    return {delay: rounded(interval * (1 + delay), clock, figures=4) for delay in _DELAYS}


def relative(value: float, base: float) -> float:
    """`value / base - 1`, finite whatever the base."""
    if base > 0:
        return float(min(value / base - 1, _MOST_RATIO))
    return _MOST_RATIO if value > 0 else 0.0


def last_least(values: Floats) -> int:
    """The index of the least value; among equals the last, which has the fewest inspections."""
    return len(values) - 1 - int(values[::-1].argmin())
