"""Turnbull's nonparametric estimate of reliability, for censored and left-truncated data.

Failures can only be placed in the innermost intervals, where the rows' own intervals overlap.
The unknowns are the cumulative hazards after each of these, in which the log-likelihood is
concave. EM steps alternate with steps of the iterative convex minorant algorithm, because EM
alone needs thousands of steps to empty an interval.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wearwise.arrays import Floats

Indexes = NDArray[np.intp]

_MOST_STEPS = 2_000
_TOLERANCE = 1e-8
"""On the change in any reliability during one step."""
_NEGLIGIBLE = 1e-7


@dataclass(frozen=True)
class Turnbull:
    """The reliability falls somewhere between each of `starts` and `ends`, to `reliability`.

    All have the shape (steps,). A start equals its end at an exact time of failure. With left
    truncation, the reliability is that of units which reached the youngest age at entry.
    """

    starts: Floats
    ends: Floats
    reliability: Floats

    def at(self, ages: Floats) -> Floats:
        """The reliability after all steps that have ended by each age."""
        values: Floats = np.append(1, self.reliability)[np.searchsorted(self.ends, ages, "right")]
        return values


def turnbull(entries: Floats, lower: Floats, upper: Floats, counts: Floats) -> Turnbull:
    """`counts` units, observed from `entries`, failed after `lower` and by `upper`.

    All have the shape (rows,). `upper` is infinite for a suspension, and equals `lower` for an
    exact failure.
    """
    failed = np.isfinite(upper)
    exact = lower == upper
    starts, ends = _innermost(entries, lower, upper)
    size = len(ends)
    if not size:
        return Turnbull(starts, ends, np.ones(0))
    entered, survived, last = (np.searchsorted(ends, x, "right") for x in (entries, lower, upper))
    survived -= exact
    survivors = _covering(entered, survived, counts, size)
    first, last, weights = survived[failed], last[failed], counts[failed]
    # Where no unit is known to have survived an interval, the hazard in it is infinite.
    certain = np.append(0, np.cumsum(survivors == 0))
    open_rows = certain[first] == certain[last]
    if exact[failed].all():
        hazards = np.log1p(_covering(first, last, weights, size) / np.maximum(survivors, 1))
    else:
        pairs, which = np.unique((first * (size + 1) + last)[open_rows], return_inverse=True)
        merged = np.bincount(which, weights[open_rows], len(pairs))
        first, last = np.divmod(pairs, size + 1)
        hazards = _Problem(first, last, merged.astype(float), survivors).solve()
    reliability = np.exp(-np.cumsum(np.where(survivors == 0, np.inf, hazards)))
    drops = -np.diff(reliability, prepend=1)
    steps = drops > (0 if exact[failed].all() else _NEGLIGIBLE / counts.sum() ** 0.5)
    return Turnbull(starts[steps], ends[steps], reliability[steps])


def _innermost(entries: Floats, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """Each lower end that an upper end or an entry follows at once, inside some failure's span."""
    exact, failed = lower == upper, np.isfinite(upper)
    # At one age: the instant before an exact failure, then upper ends, then lower ends.
    groups = [lower[exact], np.append(upper[failed], entries), lower[~exact]]
    groups = [np.unique(group) for group in groups]
    ages, kinds = np.concatenate(groups), np.repeat([0, 1, 2], [len(group) for group in groups])
    order = np.lexsort((kinds, ages))
    ages, closes = ages[order], kinds[order] == 1
    found = np.flatnonzero(~closes[:-1] & closes[1:])
    starts, ends = ages[found], ages[found + 1]
    first = np.searchsorted(ends, lower[failed], "right") - exact[failed]
    last = np.searchsorted(ends, upper[failed], "right")
    possible = _covering(first, last, np.ones(len(first)), len(ends)) > 0
    return starts[possible], ends[possible]


def _covering(first: Indexes, last: Indexes, weights: Floats, size: int) -> Floats:
    """For each interval j, the total weight of the rows with first ≤ j < last."""
    changes = np.bincount(first, weights, size + 1) - np.bincount(last, weights, size + 1)
    return np.cumsum(changes, dtype=np.float64)[:size]


@dataclass(frozen=True)
class _Problem:
    """Maximise Σ weight · ln(1 − exp(−Σ hazards[first:last])) − survivors · hazards."""

    first: Indexes
    last: Indexes
    weights: Floats
    survivors: Floats

    def solve(self) -> Floats:
        size = len(self.survivors)
        if not len(self.first):
            return np.zeros(size)
        exposed = np.maximum(
            self.survivors + _covering(self.first, self.last, self.weights, size), 1
        )
        shares = self.weights / (self.last - self.first)
        hazards = np.maximum(_covering(self.first, self.last, shares, size), 0) / exposed
        reliability = np.ones(size)
        for _ in range(_MOST_STEPS):
            expected = self.weights / -np.expm1(-self._spans(hazards))
            hazards *= np.maximum(_covering(self.first, self.last, expected, size), 0) / exposed
            hazards = self._minorant_step(hazards)
            before, reliability = reliability, np.exp(-np.cumsum(hazards))
            if np.abs(reliability - before).max() < _TOLERANCE:
                break
        return hazards

    def _spans(self, hazards: Floats) -> Floats:
        cumulative = np.append(0, np.cumsum(hazards))
        spans: Floats = np.clip(cumulative[self.last] - cumulative[self.first], 1e-100, 500)
        return spans

    def _loglik(self, hazards: Floats) -> float:
        failing = np.log(-np.expm1(-self._spans(hazards)))
        return float((self.weights * failing).sum() - (self.survivors * hazards).sum())

    def _minorant_step(self, hazards: Floats) -> Floats:
        """A Newton step with a diagonal Hessian, made monotone, and halved until it gains."""
        from scipy.optimize import isotonic_regression  # slow to import

        size = len(hazards) + 1
        odds = 1 / np.expm1(self._spans(hazards))
        pull, bend = self.weights * odds, self.weights * odds * (1 + odds)
        failing = (np.bincount(self.last, pull, size) - np.bincount(self.first, pull, size))[1:]
        slope = np.diff(self.survivors, append=0) + failing
        curvature = (np.bincount(self.last, bend, size) + np.bincount(self.first, bend, size))[1:]
        curvature = np.maximum(curvature, 1e-3)
        target = isotonic_regression(np.cumsum(hazards) + slope / curvature, weights=curvature).x
        proposed: Floats = np.diff(np.maximum(target, 0), prepend=0)
        reached = self._loglik(hazards)
        for _ in range(12):
            if self._loglik(proposed) >= reached:
                return proposed
            proposed = (proposed + hazards) / 2
        return hazards
