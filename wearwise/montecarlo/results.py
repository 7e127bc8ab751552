"""What a simulation gives. Lengths of time are in the study's clock unit."""

from typing import Literal

from wearwise.records import Record
from wearwise.study.schema import Objective

# Raised whenever the same study and seed would give other numbers.
ENGINE_VERSION = 2

HIDDEN_CAUSE = "hidden"
"""The cause of the time spent failed and unnoticed. Only a study with hidden failures has it."""

OTHER_OBJECTIVE: dict[Objective, Objective] = {"unavailability": "cost", "cost": "unavailability"}
Verdict = Literal["optimum", "flat", "edge", "inspection_does_not_pay"]


class Point(Record):
    """Means over the histories for one interval, each with its standard error (`_se`).

    Costs and counts are totals over the mission. `unavailability`, `downtime` (by cause) and
    `time_in_state` (running, in the states' order) are shares of it. Only the cost is discounted.
    """

    interval: float | None
    """None is no inspections: running to failure, or to the study's `replace_at_age`."""
    unavailability: float
    unavailability_se: float
    cost: float
    cost_se: float
    failures: float
    failures_se: float
    inspections: float
    inspections_se: float
    repairs: float
    repairs_se: float
    replacements: float
    """Preventive ones; every failure brings a corrective one."""
    replacements_se: float
    downtime: dict[str, float]
    downtime_se: dict[str, float]
    time_in_state: tuple[float, ...]
    time_in_state_se: tuple[float, ...]
    trials: int | None = None
    """Where it had fewer histories than its result: the search found it clearly worse."""

    def value(self, objective: Objective) -> float:
        return self.cost if objective == "cost" else self.unavailability

    def error(self, objective: Objective) -> float:
        return self.cost_se if objective == "cost" else self.unavailability_se


class Optimum(Record):
    """The best interval for one objective."""

    interval: float
    """The best of those tried, even where running to failure is as good."""
    window: tuple[float, float]
    """The unbroken run of intervals round the best that are within 5 % of it."""
    verdict: Verdict
    sentence: str
    confirmed: bool | None = None
    """Whether fresh histories bore out the automatic search's winner; None without a search."""


class Result(Record):
    """A curve over intervals, and what follows from it."""

    intervals: tuple[Point, ...]
    """In rising order of interval."""
    best: dict[Objective, float]
    optima: dict[Objective, Optimum]
    objective: Objective
    run_to_failure: Point
    current: Point | None
    """At the study's `current_interval`."""
    automatic: bool
    trials: int
    seed: int
    engine_version: int = ENGINE_VERSION

    @property
    def optimum(self) -> Optimum:
        return self.optima[self.objective]

    @property
    def deciding_objective(self) -> Objective:
        """The objective that decides: the study's own, unless that is zero whatever is done."""
        return OTHER_OBJECTIVE[self.objective] if self.is_nil(self.objective) else self.objective

    @property
    def recommended(self) -> Point:
        """The model's optimum. Its `interval` is None where that is running to failure."""
        return self.best_for(self.deciding_objective)

    def best_for(self, objective: Objective) -> Point:
        optimum = self.optima[objective]
        if optimum.verdict == "inspection_does_not_pay" or self.is_nil(objective):
            return self.run_to_failure
        return self.at(optimum.interval)

    def is_nil(self, objective: Objective) -> bool:
        return not any(point.value(objective) for point in (*self.intervals, self.run_to_failure))

    def at(self, interval: float) -> Point:
        """The simulated point nearest to `interval`."""
        return min(self.intervals, key=lambda point: abs((point.interval or 0) - interval))


class Event(Record):
    time: float
    kind: str
    """One of the causes of downtime."""
    state: int
    """The state in which the component was."""


class Life(Record):
    """One history. `times` and `ages` are the corners of its effective age, jumps included."""

    times: tuple[float, ...]
    ages: tuple[float, ...]
    events: tuple[Event, ...]

    @property
    def first_replacement(self) -> float | None:
        return next((each.time for each in self.events if each.kind.endswith("replacement")), None)


class Detail(Record):
    """One interval, seen over the mission."""

    interval: float | None
    trials: int
    bin_edges: tuple[float, ...]
    unavailability: tuple[float, ...]
    """For each bin."""
    state_probabilities: tuple[tuple[float, ...], ...]
    """For each state and bin, the chance of running in that state."""
    cost_edges: tuple[float, ...]
    cost_shares: tuple[float, ...]
    """The histogram of the mission's total cost."""
    cost_percentiles: dict[int, float]
    """At 5, 25, 50, 75 and 95 %."""
    thresholds: tuple[float, ...]
    """The effective age at which each state but the first begins."""
    lives: tuple[Life, ...]
