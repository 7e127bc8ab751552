"""Weibull and exponential fits. With shape b and scale η, reliability is exp(−(t/η)^b)."""

import math
from statistics import NormalDist

import numpy as np
from pydantic import Field
from scipy import special

from wearwise.arrays import Floats
from wearwise.lifedata.likelihood import LogLikelihood
from wearwise.lifedata.sample import LifeData
from wearwise.records import Record

CONFIDENCE = 0.9
_Z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
_DROP = _Z**2 / 2
"""How far the log-likelihood lies below its maximum at a bound."""
_LARGEST_LOGARITHM = 600


class Weibull(Record):
    """A Weibull law. The scale, and all times, are in the unit of the data."""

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
    """The maximum-likelihood fit, with two-sided bounds from the likelihood ratio."""

    loglik: float
    shape_bounds: tuple[float, float]
    scale_bounds: tuple[float, float]
    covariance: tuple[float, float, float]
    """The variances of ln shape and ln scale, then their covariance."""
    largest_gap: float
    """Between the fitted reliability and the Turnbull estimate."""
    region: tuple[tuple[float, ...], tuple[float, ...]] = Field(((), ()), exclude=True, repr=False)
    """Shapes and ln scales round the likelihood-ratio region. Every bound is an extreme on it."""

    def hazard_bounds(self, times: Floats) -> tuple[Floats, Floats]:
        """Bounds on the logarithm of the cumulative hazard, each with the shape of `times`."""
        shapes, log_scales = self._region()
        logarithms = shapes * (np.log(times)[..., None] - log_scales)
        return logarithms.min(axis=-1), logarithms.max(axis=-1)

    def time_bounds(self, share_failed: float) -> tuple[float, float]:
        """Bounds on the age by which this share has failed."""
        shapes, log_scales = self._region()
        logarithms = log_scales + math.log(-math.log1p(-share_failed)) / shapes
        return _exp(logarithms.min()), _exp(logarithms.max())

    def _region(self) -> tuple[Floats, Floats]:
        if self.region[0]:
            return np.array(self.region[0]), np.array(self.region[1])
        # JSON leaves the region out, so a fit read from it has only the covariance's ellipse.
        of_shape, of_scale, between = self.covariance
        angles = np.linspace(0, 2 * math.pi, 400)
        root = np.linalg.cholesky([[of_shape, between], [between, of_scale]])
        offsets = _Z * root @ np.array([np.cos(angles), np.sin(angles)])
        return self.shape * np.exp(offsets[0]), math.log(self.scale) + offsets[1]


class Regression(Weibull):
    r_squared: float


class Exponential(Record):
    rate: float
    """By maximum likelihood: for exact times, failures over the total time observed."""
    rate_bounds: tuple[float, float]
    loglik: float
    rate_rrx: float | None
    rate_rry: float | None


class Fits(Record):
    """All fits to one set of data.

    A Weibull fit is None where the data cannot give one, and `notes` then says why.
    """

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
    found_later: int = 0
    """Failures that are only known to lie in an interval: left- or interval-censored."""
    late_entries: int = 0
    """Units that were not observed from new: left-truncated."""


def fit(data: LifeData) -> Fits:
    """Fit by maximum likelihood and, for right-censored data, by rank regression too."""
    mle = _likelihood(data) if data.failures else None
    notes = [] if mle else [_why_no_estimate(data)]
    rrx = rry = None
    exponential = fit_exponential(data)
    if data.failures and data.is_right_censored:
        times, shares = data.plotting_positions()
        hazards = -np.log1p(-shares)
        rates = {
            "rate_rrx": float(hazards @ hazards / (hazards @ times)),
            "rate_rry": float(hazards @ times / (times @ times)),
        }
        exponential = exponential.model_copy(update=rates)
        if times[0] < times[-1]:
            rrx, rry = _regressions(np.log(times), np.log(hazards))
        else:
            notes.append("Rank regression needs failures at two different times at least.")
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
        found_later=data.found_later,
        late_entries=data.late_entries,
    )


def _why_no_estimate(data: LifeData) -> str:
    if not data.failures:
        return "Nothing has failed, so there is no estimate: only an upper bound on the rate."
    if data.found_later:
        return (
            "The inspections do not show how the failures are spread over age, so there is no "
            "finite Weibull estimate. That takes inspections at more ages."
        )
    if data.times[data.failed][0] == data.times[-1]:
        return (
            "Every failure is at the longest time, so the likelihood grows with the shape "
            "without end, and there is no finite Weibull estimate."
        )
    return "The failures are too few, or too close together, for a finite estimate."


def _likelihood(data: LifeData) -> Likelihood | None:
    likelihood = LogLikelihood(data)
    log_shape = likelihood.best_log_shape()
    if log_shape is None:
        return None
    shape, peak = math.exp(log_shape), likelihood.at(log_shape)
    levels = peak.best_levels()
    level, loglik = float(levels[0]), float(peak.value(levels)[0])
    log_scale = math.log(likelihood.longest) - level / shape
    if abs(log_scale) > _LARGEST_LOGARITHM:
        return None
    covariance = _covariance(likelihood, log_shape, level)
    floor, spread = loglik - _DROP, min(_Z * math.sqrt(abs(covariance[0])), 1)
    low, high = likelihood.log_shape_bounds(log_shape, floor, spread)
    shapes, log_scales = likelihood.outline(low, high, floor)
    return Likelihood(
        shape=shape,
        scale=math.exp(log_scale),
        loglik=loglik,
        shape_bounds=(math.exp(low), math.exp(high)),
        scale_bounds=(_exp(log_scales.min()), _exp(log_scales.max())),
        covariance=covariance,
        largest_gap=_largest_gap(Weibull(shape=shape, scale=math.exp(log_scale)), data),
        region=(tuple(shapes.tolist()), tuple(log_scales.tolist())),
    )


def _covariance(
    likelihood: LogLikelihood, log_shape: float, level: float
) -> tuple[float, float, float]:
    """The inverse of the observed information, by central differences of the exact gradient."""
    shape = math.exp(log_shape)

    def gradient(stretch: float, shift: float) -> Floats:
        """By ln shape and by shape × ln scale, a step of that size away in each."""
        moved = (level - shift) * math.exp(stretch)
        by_shape, by_level = likelihood.at(log_shape + stretch).gradient(moved)
        along = shape * math.exp(stretch) * by_shape + moved * by_level
        return np.array([along, -math.exp(stretch) * by_level])

    step = 1e-5
    differences = [gradient(-step, 0) - gradient(step, 0), gradient(0, -step) - gradient(0, step)]
    (of_shape, between), (_, of_scale) = (2 * step * np.linalg.pinv(differences)).tolist()
    return of_shape, of_scale / shape**2, between / shape


def _largest_gap(law: Weibull, data: LifeData) -> float:
    estimate, youngest = data.estimate, law.hazard(data.entries.min(keepdims=True))
    before, after = (np.exp(youngest - law.hazard(x)) for x in (estimate.starts, estimate.ends))
    gaps = np.append(after - estimate.reliability, before - np.append(1, estimate.reliability[:-1]))
    return float(np.abs(gaps).max(initial=0))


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


def fit_exponential(data: LifeData) -> Exponential:
    """The exponential fit by maximum likelihood.

    Exact times have chi-squared bounds, of which the upper allows for a further failure where
    units still run. Intervals have likelihood-ratio bounds.
    """
    if data.found_later:
        likelihood = LogLikelihood(data)
        constant = likelihood.at(0)
        levels = constant.best_levels()
        loglik = float(constant.value(levels)[0])
        rate = math.exp(levels[0]) / likelihood.longest
        low, high = np.exp(constant.level_bounds(loglik - _DROP)[:, 0]) / likelihood.longest
    else:
        failures, tail = data.failures, (1 - CONFIDENCE) / 2
        exposure = float((data.times - data.entries) @ data.counts)
        rate, loglik = failures / exposure, special.xlogy(failures, failures / exposure) - failures
        low = special.gammaincinv(failures, tail) / exposure if failures else 0
        high = special.gammaincinv(failures + bool(data.suspensions), 1 - tail) / exposure
    return Exponential(
        rate=rate, rate_bounds=(low, high), loglik=loglik, rate_rrx=None, rate_rry=None
    )


def _exp(logarithm: float) -> float:
    """Held finite, since a bound on a wild fit can exceed any float."""
    return math.exp(min(max(logarithm, -_LARGEST_LOGARITHM), _LARGEST_LOGARITHM))
