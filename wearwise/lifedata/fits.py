"""Weibull and exponential fits. With shape b and scale η, reliability is exp(−(t/η)^b)."""

import math
from statistics import NormalDist

import numpy as np
from scipy import special

from wearwise.arrays import Floats
from wearwise.lifedata.sample import LifeData
from wearwise.records import Record

CONFIDENCE = 0.9
_Z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
_LARGEST_LOGARITHM = 600


class Weibull(Record):
    shape: float
    scale: float

    def hazard(self, times: Floats) -> Floats:
        """The cumulative hazard, (t/η)^b."""
        with np.errstate(divide="ignore"):
            exponent = self.shape * (np.log(times) - math.log(self.scale))
        hazards: Floats = np.exp(np.minimum(exponent, _LARGEST_LOGARITHM))
        return hazards

    def time_at(self, share_failed: float) -> float:
        return self.scale * _exp(math.log(-math.log1p(-share_failed)) / self.shape)

    @property
    def mean(self) -> float:
        return _exp(math.log(self.scale) + math.lgamma(1 + 1 / self.shape))


class Likelihood(Weibull):
    """The maximum-likelihood fit, with two-sided bounds from the observed information."""

    loglik: float
    shape_bounds: tuple[float, float]
    scale_bounds: tuple[float, float]
    covariance: tuple[float, float, float]
    """The variances of ln shape and ln scale, then their covariance."""
    largest_gap: float
    """Between the fitted reliability and the Kaplan–Meier estimate."""

    def hazard_bounds(self, times: Floats) -> tuple[Floats, Floats]:
        """Bounds on the logarithm of the cumulative hazard."""
        logarithm = self.shape * (np.log(times) - math.log(self.scale))
        of_shape, of_scale, between = self.covariance
        variance = (
            logarithm**2 * of_shape
            + self.shape**2 * of_scale
            - 2 * logarithm * self.shape * between
        )
        margin = _Z * np.sqrt(np.maximum(variance, 0))
        return logarithm - margin, logarithm + margin


class Regression(Weibull):
    r_squared: float


class Exponential(Record):
    rate: float
    """By maximum likelihood: failures over the total time."""
    rate_bounds: tuple[float, float]
    loglik: float
    rate_rrx: float | None
    rate_rry: float | None


class Fits(Record):
    """A Weibull fit is None where the data cannot give one, and `notes` then says why."""

    units: int
    failures: int
    suspensions: int
    unit: str
    confidence: float = CONFIDENCE
    mle: Likelihood | None
    rrx: Regression | None
    rry: Regression | None
    exponential: Exponential
    constant_rate_p_value: float | None
    """Of the likelihood-ratio test that the shape is 1."""
    notes: tuple[str, ...]


def fit(data: LifeData) -> Fits:
    times, shares = data.plotting_positions()
    hazards = -np.log1p(-shares)
    mle = rrx = rry = None
    notes = []
    if not data.failures:
        notes.append(
            "Nothing has failed, so there is no estimate: only an upper bound on the rate."
        )
    elif times[0] == data.times[-1]:
        notes.append(
            "Every failure is at the longest time, so the likelihood grows with the shape "
            "without end, and there is no finite Weibull estimate."
        )
    elif (mle := _likelihood(data)) is None:
        notes.append("The failures are too few, or too close together, for a finite estimate.")
    if data.failures and times[0] < times[-1]:
        rrx, rry = _regressions(np.log(times), np.log(hazards))
    elif data.failures:
        notes.append("Rank regression needs failures at two different times at least.")
    exponential = _exponential(data, times, hazards)
    gain = max(mle.loglik - exponential.loglik, 0) if mle else None
    return Fits(
        units=data.units,
        failures=data.failures,
        suspensions=data.suspensions,
        unit=data.unit,
        mle=mle,
        rrx=rrx,
        rry=rry,
        exponential=exponential,
        constant_rate_p_value=None if gain is None else math.erfc(math.sqrt(gain)),
        notes=tuple(notes),
    )


def _likelihood(data: LifeData) -> Likelihood | None:
    """The root of the profile likelihood's slope. General optimisers stop short of it."""
    from scipy.optimize import brentq  # slow to import

    longest, failures = math.log(data.times[-1]), data.failures
    logs = np.log(data.times) - longest
    failure_mean = float(logs[data.failed] @ data.counts[data.failed]) / failures

    def slope(log_shape: float) -> float:
        weights = data.counts * np.exp(math.exp(log_shape) * logs)
        return math.exp(-log_shape) + failure_mean - float(weights @ logs / weights.sum())

    if slope(20) > 0:
        return None
    shape = math.exp(brentq(slope, -10, 20, xtol=1e-14))
    offset = math.log(float(data.counts @ np.exp(shape * logs)) / failures) / shape
    if longest + offset > _LARGEST_LOGARITHM:
        return None
    scale = math.exp(longest + offset)
    reduced = shape * (logs - offset)
    hazards = data.counts * np.exp(reduced)
    mixed = -shape * float(hazards @ reduced)
    information = [[failures + hazards @ reduced**2, mixed], [mixed, shape**2 * failures]]
    (of_shape, between), (_, of_scale) = np.linalg.inv(information).tolist()
    times, survival = data.survival()
    fitted = np.exp(-Weibull(shape=shape, scale=scale).hazard(times))
    return Likelihood(
        shape=shape,
        scale=scale,
        loglik=failures * (math.log(shape / scale) + (shape - 1) * (failure_mean - offset) - 1),
        shape_bounds=_bounds(shape, of_shape),
        scale_bounds=_bounds(scale, of_scale),
        covariance=(of_shape, of_scale, between),
        largest_gap=max(
            np.abs(fitted - survival).max(), np.abs(fitted - np.append(1, survival[:-1])).max()
        ),
    )


def _regressions(x: Floats, y: Floats) -> tuple[Regression | None, Regression | None]:
    """On X, then on Y; x is ln time and y is ln hazard."""
    (xx, xy), (_, yy) = np.cov(x, y).tolist()
    if xy <= 0:
        return None, None
    on_x, on_y = (
        Regression(
            shape=shape, scale=_exp(x.mean() - y.mean() / shape), r_squared=xy**2 / (xx * yy)
        )
        for shape in (yy / xy, xy / xx)
    )
    return on_x, on_y


def _exponential(data: LifeData, times: Floats, hazards: Floats) -> Exponential:
    """Chi-squared bounds; the upper allows for a further failure where units still run."""
    failures, exposure, tail = data.failures, float(data.times @ data.counts), (1 - CONFIDENCE) / 2
    low = special.gammaincinv(failures, tail) if failures else 0
    high = special.gammaincinv(failures + bool(data.suspensions), 1 - tail)
    return Exponential(
        rate=failures / exposure,
        rate_bounds=(low / exposure, high / exposure),
        loglik=special.xlogy(failures, failures / exposure) - failures,
        rate_rrx=float(hazards @ hazards / (hazards @ times)) if failures else None,
        rate_rry=float(hazards @ times / (times @ times)) if failures else None,
    )


def _bounds(value: float, log_variance: float) -> tuple[float, float]:
    margin = _Z * math.sqrt(log_variance)
    return _exp(math.log(value) - margin), _exp(math.log(value) + margin)


def _exp(logarithm: float) -> float:
    """Held finite, since a bound on a wild fit can exceed any float."""
    return math.exp(min(logarithm, _LARGEST_LOGARITHM))
