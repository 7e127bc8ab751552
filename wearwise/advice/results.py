"""What the advice gives. Intervals are in the study's clock unit; None is running to failure."""

from typing import Literal

from wearwise.montecarlo.results import ENGINE_VERSION
from wearwise.records import Record
from wearwise.study.schema import Action, Objective


class Estimate(Record):
    """A mean over the expert's doubt, with its 10 % and 90 % points."""

    expected: float
    low: float
    high: float


class Outlook(Record):
    """What a year brings at one interval."""

    interval: float | None
    cost_a_year: Estimate
    """With downtime at the advice's price."""
    downtime_a_year: Estimate
    """In working hours."""
    failures_a_year: Estimate

    def burden(self, objective: Objective) -> Estimate:
        """The yearly figure that this objective minimises."""
        return self.cost_a_year if objective == "cost" else self.downtime_a_year


class Gain(Record):
    """What the advice saves against today's interval or, with none known, running to failure."""

    over: Literal["today", "run_to_failure"]
    a_year: Estimate
    """In money or hours of downtime, as the objective is. Below 0 is a loss."""
    share: float
    """The expected gain, as a share of what it is measured against."""
    chance: float
    """The share of the expert's doubt under which it is a gain."""


class Policy(Record):
    """What an inspection does about each state."""

    actions: tuple[Action, ...]
    replace_after_repairs: int | None
    description: str


class Alternative(Record):
    """A row of the short table."""

    role: Literal["advised", "today", "shorter", "longer", "run_to_failure", "better_policy"]
    outlook: Outlook
    extra: float
    """Its expected objective over the advised one's, less 1."""
    policy: Policy | None = None
    """Only where it is not the expert's."""


class PriceBand(Record):
    """The interval that costs least while an hour of downtime has a price in this range."""

    interval: float | None
    lowest_price: float
    highest_price: float | None
    cost_a_year: float
    """Without any price on downtime."""
    downtime_a_year: float


class Samples(Record):
    """Yearly figures of one policy, by interval (rows) and reading of the answers (columns)."""

    policy: Policy
    intervals: tuple[float | None, ...]
    cost: tuple[tuple[float, ...], ...]
    """Without any price on downtime."""
    downtime: tuple[tuple[float, ...], ...]
    failures: tuple[tuple[float, ...], ...]


class Advice(Record):
    """One interval that a planner can enter, and what it is expected to bring."""

    format: Literal["wearwise-advice/1"] = "wearwise-advice/1"
    interval: float | None
    keeps_today: bool
    headline: str
    """Such as "Inspect every 2 years"."""
    sentence: str
    """The headline with its working hours and its reason."""
    objective: Objective
    """The study's own, unless that is zero whatever is done."""
    downtime_cost: float
    """The price of a working hour of downtime that the costs include."""
    cost_a_year: Estimate
    downtime_a_year: Estimate
    failures_a_year: Estimate
    gain: Gain | None
    """None where the advice is what it would be measured against."""
    window: tuple[float, float] | None
    """The shortest and the longest interval round the advice that cost at most 5 % more."""
    alternatives: tuple[Alternative, ...]
    curve: tuple[Outlook, ...]
    """Every interval tried, in rising order, and last running to failure."""
    frontier: tuple[PriceBand, ...]
    """By rising price of downtime."""
    long_run: bool
    """False where the equipment is retired when the mission ends."""
    assumptions: tuple[str, ...]
    cautions: tuple[str, ...]
    """What should be put right or known before the advice is followed."""
    groups: tuple["GroupAdvice", ...] = ()
    """Where a factor differs across the fleet, the advice for each group of units."""
    samples: tuple[Samples, ...] = ()
    """The expert's policy first. From these, another price needs no new simulation."""
    policies_tried: int = 1
    all_policies: bool = False
    """Whether those were all the policies that the study describes."""
    seed: int
    engine_version: int = ENGINE_VERSION

    def at(self, interval: float | None) -> Outlook:
        """The outlook at the interval tried that is nearest to this one."""
        if interval is None or len(self.curve) == 1:
            return self.curve[-1]
        return min(self.curve[:-1], key=lambda each: abs((each.interval or 0) - interval))


class GroupAdvice(Record):
    name: str
    share: float
    """Of the fleet's units."""
    advice: Advice
