"""A state's spread in the expert's terms: when each of ten like units leaves the state."""

import numpy as np
from scipy.special import betaincinv

from wearwise.arrays import Floats
from wearwise.clock import Clock
from wearwise.documents import Axis, Chart, Marker, Points
from wearwise.errors import InputError
from wearwise.formatting import number, significant
from wearwise.montecarlo.stays import stay_quantiles
from wearwise.study.terms import name_of, natural_unit, spoken

UNITS = 10
WIDEST = 3
_RANKS = np.arange(1, UNITS + 1)
# The median of each order statistic, as a quantile: 6.7 % for the first, 93.3 % for the last.
_SHARES = betaincinv(_RANKS, UNITS + 1 - _RANKS, 0.5)


def ten_units(spread: float) -> Floats:
    """(10,) When each of ten like units typically leaves, as multiples of the mean stay."""
    return stay_quantiles(spread, _SHARES)


def spread_between(first: float, last: float) -> float:
    """The spread at which the first and the last of ten leave at times in this ratio."""
    from scipy.optimize import brentq  # Imported late: it is slow to load and seldom needed.

    if not 0 < first <= last:
        raise InputError("The first must take some time, and the last at least as long.")

    def excess(spread: float) -> float:
        stays = ten_units(spread)
        return float(np.log(stays[-1] / stays[0]) - np.log(last / first))

    if excess(WIDEST) < 0:
        raise InputError("Units that differ so much are not alike. Look for a factor behind it.")
    return 0 if first == last else significant(brentq(excess, 0, WIDEST), 3)


def describe_spread(spread: float, mean: float | None, clock: Clock) -> str:
    """`mean` is the stay in normal conditions, in the clock's unit, if that is known."""
    if spread == 0:
        return "Like units in like conditions all get there at the same moment."
    first, *_, last = ten_units(spread)
    if not mean:
        return (
            f"Of ten like units, the first takes {number(first, 2)} times the average, and the "
            f"last {number(last, 2)} times."
        )
    return (
        f"Of ten like units, the first gets there after about {spoken(first * mean, clock, 2)}, "
        f"and the last after about {spoken(last * mean, clock, 2)}."
    )


def spread_chart(state: str, spread: float, mean: float, clock: Clock) -> Chart:
    """Ten like units on a timeline, each at the time when it leaves the state."""
    size, unit = natural_unit(mean, clock)
    return Chart(
        f"Ten like units leaving {name_of(state)}",
        "Each dot is one unit, in normal conditions.",
        Axis(f"Time in the state ({unit}s)", from_zero=True),
        Axis("Unit", range=(0, UNITS + 1), ticks={1: "First", UNITS: "Last"}),
        [
            Points("Leaves the state", ten_units(spread) * mean / size, _RANKS, legend=False),
            Marker("Average", mean / size),
        ],
        height=170,
    )
