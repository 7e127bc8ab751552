"""A first proposal for a factor's levels."""

from collections.abc import Sequence

import numpy as np

from wearwise.errors import InputError

_NAMES = {
    1: ("Any",),
    2: ("Low", "High"),
    3: ("Low", "Medium", "High"),
    4: ("Very low", "Low", "High", "Very high"),
    5: ("Very low", "Low", "Medium", "High", "Very high"),
}


def level_names(count: int) -> tuple[str, ...]:
    """Default names for so many levels, from the lowest to the highest."""
    return _NAMES.get(count) or tuple(f"Level {number + 1}" for number in range(count))


def even_partition(low: float, high: float, names: Sequence[str]) -> dict[str, tuple[float, ...]]:
    """Evenly spaced triangles whose memberships add up to 1 all over the range."""
    if not low < high:
        raise InputError("The range must rise from its lowest to its highest value.")
    if not names or len(set(names)) < len(names):
        raise InputError("Each level needs a name of its own.")
    if len(names) == 1:
        return {names[0]: (low, low, high, high)}
    # Inner peaks are rounded to a thousandth of the range or so, for people to read.
    decimals = 3 - int(np.floor(np.log10(high - low)))
    inner = [round(x, decimals) + 0.0 for x in np.linspace(low, high, len(names))[1:-1].tolist()]
    corners = [low, low, *inner, high, high]
    return {name: tuple(corners[place : place + 3]) for place, name in enumerate(names)}
