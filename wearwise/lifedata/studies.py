"""A failure rate from life data, on a study's clock."""

import math
from typing import Literal, NamedTuple

from wearwise.errors import InputError
from wearwise.formatting import significant
from wearwise.lifedata.fits import Fits
from wearwise.lifedata.fuzzy import FuzzyLife, Hours
from wearwise.study.schema import Clock

Basis = Literal["exponential", "fuzzy"]
_HOURS = {"h", "hr", "hrs", "hour", "hours"}
_OPERATIONS = {"ops", "operations", "cycles", "starts"}


class Rate(NamedTuple):
    low: float
    usual: float
    high: float


def known_conversion(unit: str, clock: Clock) -> float | None:
    """One unit of the data on the study's clock, where the unit's name settles it."""
    if unit.lower() in _HOURS:
        return clock.hour
    return 1 if clock.kind == "operations" and unit.lower() in _OPERATIONS else None


def failure_rate(
    fits: Fits, basis: Basis, hours: Hours | None, clock: Clock, conversion: float
) -> Rate:
    """A constant rate with bounds, per unit of the study's clock: the exponential fit's, or one
    over the fuzzy mean life.
    """
    if basis == "exponential":
        low, high = fits.exponential.rate_bounds
        rates = [low, fits.exponential.rate, high]
    elif fits.mle and hours:
        shortest, longest = FuzzyLife(fits.mle, hours).mean_life(0)
        rates = [1 / longest, 1 / fits.mle.mean, 1 / shortest]
    else:
        raise InputError("The fuzzy mean life needs a Weibull fit and the yearly running hours.")
    per_unit = [rate / conversion for rate in rates]
    if clock.kind == "operations":
        per_unit = [-math.expm1(-rate) for rate in per_unit]
    return Rate(*(significant(rate, 4) for rate in per_unit))
