"""A linguistic variable."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from wearwise.errors import InputError
from wearwise.fuzzy.frozen import FrozenDict
from wearwise.fuzzy.shapes import Shape


@dataclass(frozen=True)
class Variable:
    """A quantity, its range, and the words for its values. Sets may stick out of the range."""

    name: str
    low: float
    high: float
    sets: Mapping[str, Shape]

    def __post_init__(self) -> None:
        if not 0 < self.high - self.low < math.inf:
            raise InputError(
                f"The range of “{self.name}” must run from a lower to a higher finite number, "
                f"not from {self.low:g} to {self.high:g}."
            )
        object.__setattr__(self, "sets", FrozenDict(self.sets))
