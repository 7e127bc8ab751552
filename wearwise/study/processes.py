"""How a factor's value comes about: distributions, and processes over time."""

from typing import Annotated, Literal

from pydantic import Field, NonNegativeFloat, PositiveFloat

from wearwise.records import Record


class Uniform(Record):
    """Any value from `low` to `high`, with equal chance."""

    kind: Literal["uniform"] = "uniform"
    low: float
    high: float


class Triangular(Record):
    """A value from `low` to `high`, most often near `mode`."""

    kind: Literal["triangular"] = "triangular"
    low: float
    mode: float
    high: float


class Discrete(Record):
    """One of the values, with chances in proportion to the weights."""

    kind: Literal["discrete"] = "discrete"
    values: tuple[float, ...]
    weights: tuple[NonNegativeFloat, ...]


class Normal(Record):
    """The normal distribution, with its mean and standard deviation."""

    kind: Literal["normal"] = "normal"
    mean: float
    sd: PositiveFloat


class Lognormal(Record):
    """The lognormal distribution. `mean` and `sd` are of the value, not of its logarithm."""

    kind: Literal["lognormal"] = "lognormal"
    mean: PositiveFloat
    sd: PositiveFloat


Distribution = Annotated[
    Uniform | Triangular | Discrete | Normal | Lognormal, Field(discriminator="kind")
]


class ConstantProcess(Record):
    """One value, all the time."""

    kind: Literal["constant"] = "constant"
    value: float


class RandomProcess(Record):
    """A value drawn at time 0, and again after each exponential wait (in the clock's unit)."""

    kind: Literal["random"] = "random"
    mean_time_between_changes: PositiveFloat
    distribution: Distribution
    mean_time_between_changes_words: str = ""


class CycleStep(Record):
    """A value, and how long it holds in the clock's unit."""

    duration: PositiveFloat
    value: float
    duration_words: str = ""


class CycleProcess(Record):
    """Steps that repeat from time 0."""

    kind: Literal["cycle"] = "cycle"
    steps: tuple[CycleStep, ...]


class SeasonsProcess(Record):
    """A level for each month of the year. Time 0 is the beginning of January."""

    kind: Literal["seasons"] = "seasons"
    months: dict[str, tuple[Annotated[int, Field(ge=1, le=12)], ...]]
    """By the level's name."""


class FleetProcess(Record):
    """Fixed for each unit, but not the same for all the units of the fleet."""

    kind: Literal["fleet"] = "fleet"
    shares: dict[str, NonNegativeFloat]
    """By the level's name: numbers of units, or anything in proportion to them."""


# `courses.basic_course` lowers the other kinds to the first three.
Process = Annotated[
    ConstantProcess | RandomProcess | CycleProcess | SeasonsProcess | FleetProcess,
    Field(discriminator="kind"),
]


class RepairCount(Record):
    """The number of repairs done on this component before the present one."""

    kind: Literal["repair_count"] = "repair_count"


class Drawn(Record):
    """A value drawn afresh for each repair."""

    kind: Literal["drawn"] = "drawn"
    distribution: Distribution


Source = Annotated[RepairCount | Drawn, Field(discriminator="kind")]
