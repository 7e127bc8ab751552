"""From an indicator's reading to a state, by the limits on the study's states."""

import math
from collections.abc import Mapping

from wearwise.study.schema import Study


def ends_of(limits: Mapping[str, float | None]) -> tuple[float, float]:
    """The lowest and the highest reading within some limits. An open end is infinite."""
    low, high = limits.get("low"), limits.get("high")
    return -math.inf if low is None else low, math.inf if high is None else high


def indicators_with_limits(study: Study) -> list[str]:
    """The names of the indicators whose readings give a state."""
    names = (indicator.name for indicator in study.indicators)
    return [name for name in names if any(name in state.limits for state in study.states)]


def state_of_reading(study: Study, indicator: str, reading: float) -> int | None:
    """The index of the state that a reading means, or None if it is within no state's limits.

    The reading is in the indicator's unit. One on the border of two states means the worse.
    """
    for index, state in reversed(list(enumerate(study.states))):
        if indicator in state.limits:
            low, high = ends_of(vars(state.limits[indicator]))
            if low <= reading <= high:
                return index
    return None
