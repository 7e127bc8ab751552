"""How a system combines degrees of truth and turns its conclusion into a number."""

from dataclasses import dataclass
from typing import Literal, get_args

from wearwise.errors import InputError

# The position of a norm here is its code in `formulas`.
TNorm = Literal["min", "product", "bounded_product"]
SNorm = Literal["max", "algebraic_sum", "bounded_sum", "sum"]
Defuzzifier = Literal[
    "centroid",
    "centre_average",
    "mean_of_maxima",
    "smallest_of_maxima",
    "largest_of_maxima",
    "bisector",
    "weighted_sum",
    "geometric_average",
]
# These count each set as one value, and so draw no aggregate.
BY_VALUES = ("centre_average", "weighted_sum", "geometric_average")
T_NORMS: tuple[str, ...] = get_args(TNorm)
S_NORMS: tuple[str, ...] = get_args(SNorm)
MAX_SAMPLES = 1_000_000

_CHOICES = {
    "conjunction": T_NORMS,
    "disjunction": S_NORMS,
    "implication": T_NORMS,
    "aggregation": S_NORMS,
    "defuzzifier": get_args(Defuzzifier),
}


@dataclass(frozen=True, kw_only=True)
class Operators:
    conjunction: TNorm = "min"
    disjunction: SNorm = "max"
    implication: TNorm = "min"
    aggregation: SNorm = "max"
    defuzzifier: Defuzzifier = "centroid"
    samples: int | None = None
    """Defuzzify on this many even samples of the range, as MATLAB does, instead of exactly."""
    strips: int | None = None
    """Where a centroid or a mean of maxima has no closed form, take it from about this many strips.

    They suit the sets, so the answer is far closer to the exact one than with as many `samples`.
    """

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (chosen := getattr(self, name)) not in choices:
                raise InputError(f"The {name} must be one of {', '.join(choices)}, not “{chosen}”.")
        if self.strips is not None and not 1 <= self.strips <= MAX_SAMPLES:
            raise InputError(f"The number of strips must be between 1 and {MAX_SAMPLES:,}.")
        if self.samples is not None and not 2 <= self.samples <= MAX_SAMPLES:
            raise InputError(
                f"The number of samples must be between 2 and {MAX_SAMPLES:,}, not {self.samples}."
            )
