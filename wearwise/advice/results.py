"""What the advice gives. Intervals are in the study's clock unit; None is no inspections."""

from typing import Literal

from wearwise.montecarlo.results import ENGINE_VERSION
from wearwise.records import Record
from wearwise.study.schema import Action, Objective

Kind = Literal["on_condition", "failure_finding", "on_age", "run_to_failure"]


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
    hidden_a_year: Estimate | None = None
    """Where failures are hidden, the part of the downtime that is spent failed and unnoticed."""
    meets_limit: bool = True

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
    """What is done, apart from the interval. The fields are named as the study's are."""

    actions: tuple[Action, ...]
    replace_after_repairs: int | None
    interval_factors: tuple[float, ...] = ()
    """For each state; empty where all are 1."""
    first_interval_factor: float | None = None
    replace_at_age: float | None = None
    description: str


class Alternative(Record):
    """A row of the short table."""

    role: Literal["advised", "today", "shorter", "longer", "run_to_failure", "better_policy"]
    outlook: Outlook
    extra: float
    """Its expected objective over the advised one's, less 1."""
    policy: Policy | None = None
    """Only where it is not the expert's. So are `instruction` and `sentence`."""
    instruction: str = ""
    sentence: str = ""
    """What the policy changes, and what it would bring."""


class Strategy(Record):
    """One kind of task, at its best."""

    kind: Kind
    name: str
    instruction: str
    outlook: Outlook
    policy: Policy
    extra: float
    """Its expected objective over the advised one's, less 1."""
    best: bool
    """Whether it is the kind of the better policy or, with none, of the advice."""


class PFInterval(Record):
    """The time from the start of `state` to failure, if nothing is done. In the clock's unit."""

    state: str
    typical: Estimate
    """The mean over like units. Here `expected` is the median of the expert's doubt about it."""
    shortest: float
    """One unit in ten has less, over both spread and doubt."""
    unwarned: float
    """The share of units that fail before they reach the state."""
    sentence: str


class LimitStanding(Record):
    """How the advice stands against the study's limits, which bear on the expected figures."""

    met: bool
    binds: bool
    """Whether the advice without the limits would break them."""
    chance: float
    """The share of the expert's doubt under which they are kept."""
    extra_cost_a_year: float
    """Over the advice without the limits."""
    sentence: str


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
    by_age: bool = False
    """There are no inspections, and `intervals` are ages of replacement."""
    intervals: tuple[float | None, ...]
    cost: tuple[tuple[float, ...], ...]
    """Without any price on downtime."""
    downtime: tuple[tuple[float, ...], ...]
    failures: tuple[tuple[float, ...], ...]
    discounted_downtime: tuple[tuple[float, ...], ...] = ()
    """Empty without discounting; and `hidden` without hidden failures."""
    hidden: tuple[tuple[float, ...], ...] = ()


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
    """The study's own, as a rule. A limit makes it the cost."""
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
    strategy: Kind | None = None
    """The kind of task that the advice is."""
    strategies: tuple[Strategy, ...] = ()
    strategy_sentence: str = ""
    """Which kind of task is best, and by how much."""
    pf_interval: PFInterval | None = None
    limit: LimitStanding | None = None
    assumptions: tuple[str, ...]
    cautions: tuple[str, ...]
    """What should be put right or known before the advice is followed."""
    groups: tuple["GroupAdvice", ...] = ()
    """Where a factor differs across the fleet, the advice for each group of units."""
    samples: tuple[Samples, ...] = ()
    """The expert's policy first. From these, another price needs no new simulation."""
    policies_tried: int = 1
    all_policies: bool = False
    """Whether those held every choice of actions that the study describes."""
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
