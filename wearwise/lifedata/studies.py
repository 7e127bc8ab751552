"""Life data beside a study: a failure rate to adopt, and a check of its simulated lives."""

import math
from typing import Literal, NamedTuple

import numpy as np

from wearwise.documents import INK, Axis, Chart, Line
from wearwise.errors import InputError
from wearwise.formatting import clock_time, percent, significant
from wearwise.lifedata.fits import Fits
from wearwise.lifedata.fuzzy import FuzzyLife, Hours
from wearwise.lifedata.sample import LifeData
from wearwise.montecarlo import first_failures
from wearwise.study.schema import Clock, Study

Basis = Literal["exponential", "fuzzy"]
_HISTORIES = 1000
_DRAWN_POINTS = 300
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
    """A state's rate is constant: the exponential fit's, or one over the fuzzy mean life."""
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


def reality_check(data: LifeData, study: Study, interval: float | None, conversion: float) -> Chart:
    """The share failed, observed and simulated, as far as both reach."""
    simulated = np.sort(first_failures(study, interval, trials=_HISTORIES))
    times, survival = data.survival()
    end = min(data.times[-1] * conversion, study.mission)
    x = np.linspace(0, end, _DRAWN_POINTS)
    observed = 1 - np.append(1, survival)[np.searchsorted(times * conversion, x, side="right")]
    modelled = np.searchsorted(simulated, x, side="right") / _HISTORIES
    worst = int(np.abs(observed - modelled).argmax())
    policy = f"inspected every {clock_time(interval, study.clock)}" if interval else "not inspected"
    return Chart(
        "Time to first failure, observed and simulated",
        f"The two differ most at {clock_time(x[worst], study.clock, 3)}: by then "
        f"{percent(observed[worst], 2)} have failed in the data, and {percent(modelled[worst], 2)} "
        f"in the study when {policy}. A wide gap means that the expert’s answers, or the way "
        "these units were run, deserve another look.",
        Axis(f"Time ({study.clock.unit})"),
        Axis("Share failed", percent=True, from_zero=True),
        [
            Line("Observed (Kaplan–Meier)", x, observed, INK, steps=True),
            Line(f"Simulated: {study.name}", x, modelled, colour=0),
        ],
    )
