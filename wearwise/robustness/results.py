"""What the robustness analysis gives. An interval of None is running to failure."""

from typing import Literal

from wearwise.montecarlo.results import ENGINE_VERSION, Life
from wearwise.records import Record
from wearwise.study.schema import Action, Objective

Location = tuple[str | int, ...]


class Curve(Record):
    """Both objectives at each of the analysis's `intervals`, and last for running to failure."""

    unavailability: tuple[float, ...]
    cost: tuple[float, ...]

    def values(self, objective: Objective) -> tuple[float, ...]:
        return self.cost if objective == "cost" else self.unavailability


class Scenario(Record):
    name: str
    curve: Curve
    best: float | None
    """For the study's objective."""


class Comparison(Record):
    kind: Literal["levels", "repairs", "crisp", "scatter"]
    title: str
    scenarios: tuple[Scenario, ...]
    """Empty where the comparison cannot be made; the sentence then says why."""
    sentence: str


class Replay(Record):
    """One history under both kinds of rules, with common random numbers."""

    fuzzy: Life
    crisp: Life
    thresholds: tuple[float, ...]
    sentence: str


class Extreme(Record):
    """An answer at one end of its uncertainty, all others as given."""

    setting: str
    regret: float
    """What keeping the examined interval then loses against the best, in `regret_unit`."""
    change: float
    """The relative change in the objective at the examined interval."""
    best: float | None
    breaks_limit: bool = False
    """Whether the examined interval, which met the study's limits, then no longer does."""


class Influence(Record):
    label: str
    question: str
    """What to ask the expert again."""
    location: Location
    """Its place in the study file."""
    stated: bool
    """Whether the range is the expert's own, or a default."""
    notable: bool
    """Whether its regret exceeds 1 % of the objective, or it can break a limit."""
    low: Extreme | None
    high: Extreme | None
    """None where that end would leave conditions that no rule covers."""

    @property
    def regret(self) -> float:
        return max((end.regret for end in (self.low, self.high) if end), default=0)

    @property
    def change(self) -> float:
        return max((abs(end.change) for end in (self.low, self.high) if end), default=0)


class Sensitivity(Record):
    influences: tuple[Influence, ...]
    """The greatest regret first."""
    sentence: str


class Band(Record):
    """The middle 1 − `alpha` of the readings. As written, the extremes found in that α-cut."""

    alpha: float
    low: Curve
    high: Curve
    worst_regret: tuple[float, ...]
    """What `alpha` / 2 of the readings exceed: by interval, and last for running to failure."""
    robust_interval: float | None


class Uncertainty(Record):
    bands: tuple[Band, ...]
    """The narrowest first."""
    carried: tuple[str, ...]
    """As written, the only answers that were varied. The advice varies them all."""
    combinations: int
    sentence: str


class Lateness(Record):
    """Inspecting `delay` later than the examined interval; all three are shares."""

    delay: float
    unavailability: float
    cost: float


class RobustChoice(Record):
    alpha: float
    interval: float | None
    worst_regret: float
    nominal_worst_regret: float
    """That of the examined interval."""
    premium: float
    """The robust interval's regret against the examined one, on average."""
    sentence: str
    lateness: tuple[Lateness, ...]
    warning: str
    """Empty unless a slightly late inspection costs much."""


class Policy(Record):
    actions: tuple[Action, ...]
    replace_after_repairs: int | None
    interval_factors: tuple[float, ...] = ()
    first_interval_factor: float | None = None
    replace_at_age: float | None = None
    description: str
    interval: float | None
    unavailability: float
    cost: float


class Policies(Record):
    expert: Policy
    alternatives: tuple[Policy, ...]
    """The most promising others, the best first."""
    beaten: bool
    tried: int
    exhaustive: bool
    sentence: str


class Robustness(Record):
    format: Literal["wearwise-robustness/1"] = "wearwise-robustness/1"
    footing: Literal["as_written", "advice"] = "as_written"
    """1.0.0 examined the model as written, over α-cuts of the answers. Now it is the advice."""
    objective: Objective
    regret_unit: str
    """Every regret is a yearly loss: hours of downtime, or money."""
    interval: float | None
    """The examined interval: the advice, or the best of the intervals given."""
    intervals: tuple[float, ...]
    nominal: Curve
    comparisons: tuple[Comparison, ...]
    replay: Replay | None
    sensitivity: Sensitivity
    uncertainty: Uncertainty
    robust: RobustChoice
    policies: Policies
    trials: int
    seed: int
    engine_version: int = ENGINE_VERSION
