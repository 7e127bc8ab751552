"""Experts' quantiles for questions, of which the seed questions have a known answer."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.formatting import exact, listing
from wearwise.study.limits import LARGEST

USUAL_LEVELS = (0.05, 0.5, 0.95)


@dataclass(frozen=True)
class Seeds:
    """What each expert said of each question. Values are in the question's own unit."""

    experts: Sequence[str]
    questions: Sequence[str]
    levels: Sequence[float]
    """The chance of a value below each quantile, in rising order."""
    quantiles: Floats
    """(experts, questions, levels) NaN where an expert did not answer."""
    truths: Floats
    """(questions,) NaN for a target question, whose answer nobody knows."""
    logarithmic: Sequence[bool]
    """For each question, whether it is scored in logarithms."""

    @property
    def answered(self) -> np.ndarray:
        """(experts, questions) True or false."""
        return np.asarray(~np.isnan(self.quantiles).any(axis=2))

    @property
    def is_seed(self) -> np.ndarray:
        """(questions,) True or false."""
        return np.asarray(~np.isnan(self.truths) & self.answered.any(axis=0))


def check_values(values: Sequence[float], logarithmic: bool) -> None:
    """Refuse one expert's quantiles, or a true value, that cannot be scored."""
    if any(abs(value) > LARGEST for value in values):
        raise InputError(f"The largest value that can be scored is {LARGEST:g}.")
    if logarithmic and min(values) <= 0:
        raise InputError("On a logarithmic scale every value must be above 0.")
    if any(low >= high for low, high in pairwise(values)):
        raise InputError(
            f"Each value must be above the one before, but they are {listing(map(exact, values))}."
        )
