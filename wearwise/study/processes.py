"""How a factor's value comes about: distributions, and processes over time."""

from typing import Annotated, Literal

from pydantic import Field, NonNegativeFloat, PositiveFloat

from wearwise.records import Record


class Uniform(Record):
    kind: Literal["uniform"] = "uniform"
    low: float
    high: float


class Triangular(Record):
    kind: Literal["triangular"] = "triangular"
    low: float
    mode: float
    high: float


class Discrete(Record):
    kind: Literal["discrete"] = "discrete"
    values: tuple[float, ...]
    weights: tuple[NonNegativeFloat, ...]


class Normal(Record):
    kind: Literal["normal"] = "normal"
    mean: float
    sd: PositiveFloat


class Lognormal(Record):
    """`mean` and `sd` are those of the value itself, not of its logarithm."""

    kind: Literal["lognormal"] = "lognormal"
    mean: PositiveFloat
    sd: PositiveFloat


Distribution = Annotated[
    Uniform | Triangular | Discrete | Normal | Lognormal, Field(discriminator="kind")
]


class ConstantProcess(Record):
    kind: Literal["constant"] = "constant"
    value: float


class RandomProcess(Record):
    """Drawn at time 0, and again after each exponential wait."""

    kind: Literal["random"] = "random"
    mean_time_between_changes: PositiveFloat
    distribution: Distribution


class CycleStep(Record):
    duration: PositiveFloat
    value: float


class CycleProcess(Record):
    """The steps repeat from time 0."""

    kind: Literal["cycle"] = "cycle"
    steps: tuple[CycleStep, ...]


Process = Annotated[ConstantProcess | RandomProcess | CycleProcess, Field(discriminator="kind")]


class RepairCount(Record):
    """The repairs done on this component before the present one."""

    kind: Literal["repair_count"] = "repair_count"


class Drawn(Record):
    """Drawn afresh for each repair."""

    kind: Literal["drawn"] = "drawn"
    distribution: Distribution


Source = Annotated[RepairCount | Drawn, Field(discriminator="kind")]
