"""The study file, format `wearwise-study/1`, as frozen records.

Lengths of time are in the clock's unit (working hours, or operations), except an action's
`duration`, which is always in working hours. `words` fields hold what the expert said and have
no effect on results.
"""

from typing import Annotated, Literal, get_args

from pydantic import Field, NonNegativeFloat, NonNegativeInt, PositiveFloat

from wearwise.clock import Clock as Clock
from wearwise.records import Record
from wearwise.study.processes import Process, Source

Action = Literal["none", "repair", "replace"]
Objective = Literal["unavailability", "cost"]
OBJECTIVES: tuple[Objective, ...] = get_args(Objective)
Schedule = Literal["restart", "calendar"]
TNorm = Literal["min", "product", "bounded_product"]
SNorm = Literal["max", "algebraic_sum", "bounded_sum"]
Defuzzifier = Literal["centroid", "centre_average", "mean_of_maxima", "geometric_average"]
Range = tuple[float, float]
IntervalFactor = Annotated[float, Field(ge=0.01, le=100)]


class GaussianSet(Record):
    """A bell-shaped set, in the unit of its variable."""

    kind: Literal["gaussian"] = "gaussian"
    mean: float
    sd: PositiveFloat


class LinearSet(Record):
    """A Sugeno consequent: the constant plus each named factor's value times its coefficient."""

    kind: Literal["linear"] = "linear"
    constant: float = 0
    coefficients: dict[str, float] = {}


# One number is an exact value, three are a triangle and four a trapezoid.
FuzzySet = (
    float | tuple[float, ...] | Annotated[GaussianSet | LinearSet, Field(discriminator="kind")]
)

DEFAULT_LIKELIHOODS: dict[str, FuzzySet] = {
    "Very low": (0, 0, 1 / 3),
    "Low": (0, 1 / 3, 2 / 3),
    "High": (1 / 3, 2 / 3, 1),
    "Very high": (2 / 3, 1, 1),
}


class Indicator(Record):
    """Something that an inspection measures to tell the states apart."""

    name: str
    unit: str = ""
    method: str = ""


class Limits(Record):
    """The readings of one indicator that mean a state, in its unit. A missing end is open."""

    low: float | None = None
    high: float | None = None


class Belief(Record):
    """An answer, with the range that holds nine chances in ten."""

    value: NonNegativeFloat
    low: NonNegativeFloat
    high: NonNegativeFloat


class Learnt(Record):
    """What stood in a state before records moved it. Learning again starts from this."""

    source: str
    time: Belief | None = None
    """The expert's own mean time; likewise `spread` and `failure_rate`."""
    spread: Belief | None = None
    failure_rate: Belief
    adopted_times: tuple[FuzzySet, ...] = ()
    """The conclusions of the state's rules as the records left them, in the rules' order."""
    adopted_time: PositiveFloat | None = None
    """The mean time as the records left it. It changes no result."""
    time_factor: Annotated[float, Field(ge=1)] | None = None
    """While those stand, the mean time may be this many times shorter or longer."""


class State(Record):
    """A degradation state: how often the component fails in it, and what an inspection does."""

    name: str
    failure_rate: NonNegativeFloat
    """Per hour, or the probability per operation."""
    action: Action = "none"
    symptoms: str = ""
    failure_rate_low: NonNegativeFloat | None = None
    failure_rate_high: NonNegativeFloat | None = None
    failure_words: str = ""
    failure_source: str = ""
    spread: Annotated[float, Field(ge=0, le=3)] | None = None
    """How like units differ in their stay here: the coefficient of variation of a gamma draw."""
    spread_words: str = ""
    interval_factor: IntervalFactor = 1
    """After an inspection that reported this state, the wait is this times the interval."""
    repair_duration: NonNegativeFloat | None = None
    """In working hours, where it differs from `actions.repair`. So is `repair_cost`."""
    repair_duration_words: str = ""
    repair_cost: NonNegativeFloat | None = None
    limits: dict[str, Limits] = {}
    """By the indicator's name. They turn a reading into a state, and change no result."""
    learnt: Learnt | None = None


class Variable(Record):
    """An input of a rule base: its range and its levels, in its own unit."""

    name: str
    unit: str = ""
    range: Range
    sets: dict[str, FuzzySet]
    words: str = ""
    categorical: bool = False
    """The levels are categories. Each is an exact value: a code, which no page shows."""


class Effect(Record):
    """What one level of a factor does to the transition times, compared with the normal level."""

    ratio: PositiveFloat
    """A state lasts this many times as long."""
    words: str = ""
    state: str = ""
    """Where the expert gave a time instead of a ratio: the state that it was said of."""


class Factor(Variable):
    """A working condition that influences ageing, and how it varies over time."""

    nominal: float
    process: Process
    normal: str = ""
    """The level that counts as normal conditions. By default, that nearest to `nominal`."""
    effects: dict[str, Effect] = {}
    """By level. The interview derives rules from these; results depend on the rules alone."""


class RepairFactor(Variable):
    """Something that influences the outcome of a repair, and where its value comes from."""

    source: Source


class Operators(Record):
    """How a rule base combines its rules. The defaults are Mamdani's."""

    conjunction: TNorm = "min"
    implication: TNorm = "min"
    aggregation: SNorm = "max"
    defuzzifier: Defuzzifier = "centroid"
    samples: Annotated[int, Field(ge=2)] | None = None
    """Defuzzify on this many even samples of the range instead of exactly."""


class Rule(Record):
    """In `state`, under the conditions (a level for each factor named), the time is `then`."""

    state: str
    conditions: dict[str, str] = Field(default={}, alias="if")
    then: str
    words: str = ""
    derived: bool = False
    """Filled in from the factors' effects, and not said by the expert."""


class RepairRule(Rule):
    """Under the conditions, repairing `state` has this outcome with the likelihood `then`."""

    outcome: str | None
    """The state at whose beginning the repair leaves the component; None is "unchanged"."""


class Ageing(Record):
    """The rule base of the transition times, which are in the clock's unit."""

    range: Range = (0, 1)
    sets: dict[str, FuzzySet] = {}
    rules: tuple[Rule, ...] = ()
    operators: Operators = Operators()
    scatter: bool = False
    """Each life draws its own thresholds from the sets."""


class Repair(Record):
    """The rule base of the repairs' outcomes, whose likelihoods run from 0 to 1."""

    factors: tuple[RepairFactor, ...] = ()
    sets: dict[str, FuzzySet] = DEFAULT_LIKELIHOODS
    rules: tuple[RepairRule, ...] = ()
    operators: Operators = Operators()


class Outage(Record):
    """A stop's duration in working hours and its cost, with the bounds of the expert's doubt."""

    duration: NonNegativeFloat
    cost: NonNegativeFloat
    duration_low: NonNegativeFloat | None = None
    duration_high: NonNegativeFloat | None = None
    cost_low: NonNegativeFloat | None = None
    cost_high: NonNegativeFloat | None = None
    duration_words: str = ""
    duration_low_words: str = ""
    duration_high_words: str = ""


class Actions(Record):
    """The outage that each of the four causes brings."""

    inspection: Outage
    repair: Outage = Outage(duration=0, cost=0)
    preventive_replacement: Outage = Outage(duration=0, cost=0)
    corrective_replacement: Outage


CAUSES = tuple(Actions.model_fields)


class StateAnswers(Record):
    """What a pooled expert says of one state. The fields are those of `State`."""

    name: str
    failure_rate: NonNegativeFloat
    failure_rate_low: NonNegativeFloat | None = None
    failure_rate_high: NonNegativeFloat | None = None
    spread: Annotated[float, Field(ge=0, le=3)] | None = None


class AgeingAnswers(Record):
    """A pooled expert's transition times. The operators are the study's."""

    range: Range | None = None
    sets: dict[str, FuzzySet] = {}
    rules: tuple[Rule, ...] = ()


class RepairAnswers(Record):
    """A pooled expert's repair odds. The factors and operators are the study's."""

    sets: dict[str, FuzzySet] = DEFAULT_LIKELIHOODS
    rules: tuple[RepairRule, ...] = ()


class Opinion(Record):
    """Another expert's answers, on the study's states and factors."""

    name: str
    weight: NonNegativeFloat = 1
    states: tuple[StateAnswers, ...]
    ageing: AgeingAnswers = AgeingAnswers()
    repair: RepairAnswers = RepairAnswers()


class Pool(Record):
    """Several experts. The advice takes each one's answers to hold in proportion to a weight."""

    own_name: str = "Expert A"
    own_weight: NonNegativeFloat = 1
    """Of the expert whose answers the rest of the study holds."""
    opinions: tuple[Opinion, ...]


class Study(Record):
    """A complete and valid model of one component and its maintenance."""

    format: Literal["wearwise-study/1"] = "wearwise-study/1"
    name: str
    component: str = ""
    description: str = ""
    clock: Clock = Clock()
    calendar_unanswered: bool = False
    """Nobody has said yet how the equipment runs."""
    mission: PositiveFloat
    mission_words: str = ""
    currency: str = ""
    indicators: tuple[Indicator, ...] = ()
    states: tuple[State, ...]
    factors: tuple[Factor, ...] = ()
    ageing: Ageing = Ageing()
    repair: Repair = Repair()
    actions: Actions
    schedule: Schedule = "restart"
    objective: Objective = "unavailability"
    downtime_cost: NonNegativeFloat = 0
    """The price of a working hour of downtime, added to the cost."""
    downtime_cost_words: str = ""
    current_interval: PositiveFloat | None = None
    current_interval_words: str = ""
    replace_after_repairs: NonNegativeInt | None = None
    """A repair that is due becomes a replacement once this many have been done."""
    miss_probability: Annotated[float, Field(ge=0, le=1)] = 0
    """The chance that an inspection reports the state before the true one."""
    retired_at_end: bool = False
    """The equipment is retired when the mission ends, so the advice looks no further."""
    first_interval_factor: IntervalFactor | None = None
    """A new component waits this times the interval. By default, the first state's factor."""
    replace_at_age: PositiveFloat | None = None
    """A component that has run this long since it was new is replaced, with no inspection."""
    replace_at_age_words: str = ""
    hidden_failures: bool = False
    """A failure goes unnoticed until the next inspection, or until `replace_at_age`."""
    discount_rate: Annotated[float, Field(ge=0, le=1)] = 0
    """A year's rate: a cost that falls a year later counts 1 / (1 + rate) times as much."""
    max_unavailability: Annotated[float, Field(gt=0, le=1)] | None = None
    """The advice is the cheapest that keeps the expected unavailability within this."""
    max_unavailability_words: str = ""
    max_failures_a_year: PositiveFloat | None = None
    """Likewise for the expected number of failures in one of the study's years."""
    max_failures_a_year_words: str = ""
    stay_correlation: Annotated[float, Field(ge=0, le=0.99)] = 0
    """How far a unit that is quick through one state is quick through the next.

    Only the forecasts for single units use it.
    """
    pool: Pool | None = None
    """Only the advice uses it. The model as written is the study's own expert's."""
    words: dict[str, str] = {}
    """The expert's answers to the interviews' questions, by the question's key."""
