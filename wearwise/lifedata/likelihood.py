"""The Weibull log-likelihood of censored and left-truncated data, and its likelihood-ratio region.

Write the cumulative hazard as H(t) = exp(level) · t^shape, with t as a share of the longest time.
For a fixed shape the log-likelihood is concave in the level, so every search here has one
unknown and a bracket. General optimisers stop short on heavily censored data.
"""

import math
from collections.abc import Callable

import numpy as np

from wearwise.arrays import Floats
from wearwise.lifedata.sample import LifeData

LEAST_LOG_SHAPE, MOST_LOG_SHAPE = -10.0, 20.0
_STEPS = (0.25, 0.5, 1, 2, 4, 8, 16, 32)
_FLAT = 1e-7
_OUTLINE_POINTS = 201
_FEWEST_OUTLINE_POINTS = 13


class Spans:
    """Distinct spans of age, from a start to an end, each with its number of units."""

    def __init__(self, starts: Floats, ends: Floats, counts: Floats, longest: float) -> None:
        kept = starts < ends
        pairs, which = np.unique(starts[kept] + 1j * ends[kept], return_inverse=True)
        self.counts = np.bincount(which, counts[kept], len(pairs))
        self.log_ends = np.log(pairs.imag / longest)
        with np.errstate(divide="ignore"):
            widths = np.log1p((pairs.imag - pairs.real) / pairs.real)
        self.log_widths = np.minimum(widths, 1e100)  # from age 0, as good as infinite
        self.from_new = not pairs.real.any()

    def log_growth(self, shapes: Floats) -> Floats:
        """ln(end^shape − start^shape), with the shape (shapes, spans)."""
        growth = np.outer(shapes, self.log_ends)
        if not self.from_new:
            growth += np.log(-np.expm1(np.outer(-shapes, self.log_widths)))
        return growth

    def growth_slope(self, shape: float) -> Floats:
        """The derivative of `log_growth` by the shape."""
        scaled = np.minimum(shape * self.log_widths, 700)
        slope: Floats = self.log_ends + scaled / np.expm1(scaled) / shape
        return slope


class LogLikelihood:
    """The log-likelihood of one set of life data."""

    def __init__(self, data: LifeData) -> None:
        counts, self.longest = data.counts.astype(float), float(data.times[-1])
        self.survived = Spans(data.entries, data.last_good, counts, self.longest)
        self.failed_in = Spans(data.last_good, data.times, counts, self.longest)
        exact = counts * (data.failed & (data.last_good == data.times))
        self.exact, self.failures = float(exact.sum()), data.failures
        self.exact_logs = float((exact * np.log(data.times / self.longest)).sum())

    def at(self, *log_shapes: float) -> "Slices":
        return Slices(self, np.exp(log_shapes))

    def profile(self, log_shape: float) -> float:
        """The greatest log-likelihood with this shape."""
        slices = self.at(log_shape)
        return float(slices.value(slices.best_levels())[0])

    def best_log_shape(self) -> float | None:
        """None where the likelihood has no peak: it is flat, or grows without end."""

        def slope(log_shape: float) -> float:
            slices = self.at(log_shape)
            return slices.gradient(float(slices.best_levels()[0]))[0]

        best = _outward_root(slope, 0, 1 if slope(0) > 0 else -1, 1)
        if best is None:
            return None
        peak = self.profile(best)
        margin = _FLAT + 1e-12 * abs(peak)
        return best if all(self.profile(best + step) < peak - margin for step in (-1, 1)) else None

    def log_shape_bounds(self, best: float, floor: float, spread: float) -> tuple[float, float]:
        """Where the profile falls to `floor`, or else the limits of the search.

        `spread` is a rough distance from the best to either bound.
        """
        low, high = (
            _outward_root(lambda x: self.profile(x) - floor, best, side, 5 * spread)
            for side in (-1, 1)
        )
        return LEAST_LOG_SHAPE if low is None else low, MOST_LOG_SHAPE if high is None else high

    def outline(self, low: float, high: float, floor: float) -> tuple[Floats, Floats]:
        """Shapes and ln scales, each (points,), round the region where the value is above `floor`.

        `low` and `high` are its ends in ln shape. Large data have a smooth, nearly elliptical
        region, so that a spline through a few points does.
        """
        from scipy.interpolate import CubicSpline  # slow to import

        rows = len(self.survived.counts) + len(self.failed_in.counts)
        points = _OUTLINE_POINTS
        if high - low < 2:
            points = min(points, max(_FEWEST_OUTLINE_POINTS, 200_000 // rows))
        angles = np.linspace(0, math.pi, points)
        log_shapes = (low + high) / 2 - (high - low) / 2 * np.cos(angles)
        batches = np.array_split(log_shapes, min(points, 1 + points * rows // 100_000))
        levels = np.hstack([self.at(*batch).level_bounds(floor) for batch in batches])
        if points < _OUTLINE_POINTS:
            fine = np.linspace(0, math.pi, _OUTLINE_POINTS)
            levels = CubicSpline(angles, levels, axis=1)(fine)
            log_shapes = (low + high) / 2 - (high - low) / 2 * np.cos(fine)
        shapes = np.tile(np.exp(log_shapes), 2)
        return shapes, math.log(self.longest) - levels.ravel() / shapes


class Slices:
    """The log-likelihood as a function of the level, at each of several shapes at once."""

    def __init__(self, whole: LogLikelihood, shapes: Floats) -> None:
        self.whole, self.shapes = whole, shapes
        survived = whole.survived.log_growth(shapes)
        largest = survived.max(axis=1)
        self._exposures = whole.survived.counts * np.exp(survived - largest[:, None])
        self._log_exposure = largest + np.log(self._exposures.sum(axis=1))
        self._intervals = whole.failed_in.log_growth(shapes)
        # The best level lies between these two, and the bounds less than 4 beyond them.
        self._highest: Floats = math.log(whole.failures) - self._log_exposure
        widest = self._intervals.max(axis=1, initial=-math.inf)
        self._lowest = -np.maximum(widest, self._log_exposure) - 1

    def value(self, levels: Floats) -> Floats:
        whole = self.whole
        logs = levels[:, None] + self._intervals
        failing = np.log(-np.expm1(-np.exp(np.clip(logs, -40, 6)))) + np.minimum(logs + 40, 0)
        values: Floats = (
            whole.exact * (levels + np.log(self.shapes / whole.longest))
            + (self.shapes - 1) * whole.exact_logs
            - np.exp(levels + self._log_exposure)
            + (failing * whole.failed_in.counts).sum(axis=1)
        )
        return values

    def best_levels(self) -> Floats:
        def falling(levels: Floats) -> tuple[Floats, Floats]:
            slope, curvature = self._derivatives(levels)
            return -slope, -curvature

        if not self._intervals.size:
            return self._highest
        return _rising_root(falling, self._lowest, self._highest, self._highest)

    def level_bounds(self, floor: float) -> Floats:
        """The lower and upper level at which the value is `floor`, with the shape (2, shapes)."""
        best = self.best_levels()
        room = np.maximum(self.value(best) - floor, 0)
        reach = np.sqrt(2 * room / np.maximum(-self._derivatives(best)[1], 1e-3))

        def bound(side: int, low: Floats, high: Floats) -> Floats:
            def excess(levels: Floats) -> tuple[Floats, Floats]:
                gap = np.where(room > 1e-7, floor - self.value(levels), 0)
                return side * gap, -side * self._derivatives(levels)[0]

            return _rising_root(excess, low, high, np.clip(best + side * reach, low, high))

        return np.array([bound(-1, self._lowest - 4, best), bound(1, best, self._highest + 4)])

    def gradient(self, level: float) -> tuple[float, float]:
        """The derivatives by the shape and by the level, at the first of the shapes."""
        whole, shape, exposures = self.whole, float(self.shapes[0]), self._exposures[0]
        pulls = whole.failed_in.counts * _pulls(level + self._intervals[0])[1]
        expected = math.exp(level + self._log_exposure[0])
        by_shape = (
            whole.exact / shape
            + whole.exact_logs
            - expected * (exposures * whole.survived.growth_slope(shape)).sum() / exposures.sum()
            + (pulls * whole.failed_in.growth_slope(shape)).sum()
        )
        return float(by_shape), float(whole.exact - expected + pulls.sum())

    def _derivatives(self, levels: Floats) -> tuple[Floats, Floats]:
        """The first and second, by the level."""
        hazards, pulls = _pulls(levels[:, None] + self._intervals)
        weighted = pulls * self.whole.failed_in.counts
        expected = np.exp(levels + self._log_exposure)
        slope = self.whole.exact - expected + weighted.sum(axis=1)
        return slope, (weighted * (1 - hazards - pulls)).sum(axis=1) - expected


def _pulls(log_hazards: Floats) -> tuple[Floats, Floats]:
    """Each interval's hazard u, and the derivative of ln(1 − exp(−u)) by ln u."""
    hazards = np.exp(np.clip(log_hazards, -40, 6))
    return hazards, hazards / np.expm1(hazards)


def _rising_root(
    function: Callable[[Floats], tuple[Floats, Floats]], low: Floats, high: Floats, start: Floats
) -> Floats:
    """The roots of rising functions, by Newton's method with bisection where that is slow.

    `function` gives values and derivatives. All arrays have the shape (functions,).
    """
    x, stride = start, 2 * (high - low)
    for _ in range(200):
        value, slope = function(x)
        low, high = np.where(value < 0, x, low), np.where(value > 0, x, high)
        step = -value / np.maximum(slope, 1e-200)
        small = 1e-8 + 1e-14 * np.abs(x)
        quick = (x + step >= low) & (x + step <= high) & (np.abs(step) <= stride / 2)
        step = np.where(quick | (np.abs(step) < small), step, (low + high) / 2 - x)
        x, stride = x + step, np.abs(step)
        if (stride < small).all():
            break
    return x


def _outward_root(
    function: Callable[[float], float], start: float, side: int, reach: float
) -> float | None:
    """The first change of sign to one side of `start`, within the limits on ln shape."""
    from scipy.optimize import brentq  # slow to import

    known: dict[float, float] = {}

    def remembered(x: float) -> float:
        if x not in known:
            known[x] = function(x)
        return known[x]

    near = start
    for distance in (*(reach * step for step in _STEPS), math.inf):
        far = min(max(start + side * distance, LEAST_LOG_SHAPE), MOST_LOG_SHAPE)
        if np.sign(remembered(near)) * np.sign(remembered(far)) <= 0:
            return float(brentq(remembered, near, far, xtol=1e-11))
        near = far
    return None
