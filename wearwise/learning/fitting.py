"""The most likely model of wear, with or without the expert's prior.

A fit's numbers are the mean times, the spreads and the failure rates, in that order. The search
works on their logarithms.
"""

import math
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from wearwise.arrays import Floats
from wearwise.learning.kernel import Grid
from wearwise.learning.likelihood import Likelihood
from wearwise.learning.prior import Prior
from wearwise.learning.wear import LEAST_SPREAD, MOST_SPREAD, Wear

_FIRST_SPREAD = 0.5
_TIME_REACH = 1e3
_NUDGE = 2e-3
"""The step of a numerical slope, in standard errors."""


class Fit(NamedTuple):
    """A best fit, as plain values that a job can store."""

    logs: list[float]
    loss: float
    scales: list[float]
    """About each number's standard error, with the others held."""
    covariance: list[list[float]]
    """Roughly. It only tells the search for an interval's end where to begin."""


class Problem:
    """One thing to minimise. `spread` fixes every spread, and `no_failures` every rate at 0."""

    def __init__(
        self,
        likelihood: Likelihood,
        prior: Prior | None,
        spread: float | None,
        no_failures: bool = False,
    ) -> None:
        self.likelihood, self.prior, self.spread = likelihood, prior, spread
        self.stays = stays = len(likelihood.setting.wear.times)
        exposure, longest = likelihood.tallies[0].sum(), likelihood.longest
        # With half a failure added, a rate of exactly 0 is at the edge of the search.
        self._floors = np.repeat([0, 0 if prior else 0.5 / exposure], [2 * stays, stays + 1])
        sizes = [stays, stays, stays + 1]
        lows = np.repeat([longest / _TIME_REACH**2, LEAST_SPREAD, 0.5 / exposure], sizes)
        highs = np.repeat([longest * _TIME_REACH, MOST_SPREAD, _TIME_REACH**2 / longest], sizes)
        self.lows, self.highs = np.log(lows), np.log(highs)
        self._spreads = slice(stays, 2 * stays)
        if prior:
            centres, low, high = prior.logs
            loose = np.ones(len(centres), bool)
            loose[self._spreads] = False
            self.lows[loose] = np.minimum(self.lows, centres + 8 * (low - centres))[loose]
            self.highs[loose] = np.maximum(self.highs, centres + 8 * (high - centres))[loose]
        self.free = np.ones(len(lows), bool)
        self.free[self._spreads] = spread is None
        self.no_failures, self.free[2 * stays :] = no_failures, not no_failures

    def on(self, likelihood: Likelihood) -> "Problem":
        return Problem(likelihood, self.prior, self.spread, self.no_failures)

    def values(self, logs: Floats) -> Floats:
        values = np.exp(logs) - self._floors
        return np.where(values > 1e-9 * self._floors, values, 0)

    def wear(self, logs: Floats | list[float]) -> Wear:
        values, stays = self.values(np.asarray(logs)), self.stays
        rates = values[2 * stays :] * (not self.no_failures)
        return Wear(values[:stays], values[stays : 2 * stays], rates)

    def loss(self, logs: Floats, grid: Grid) -> float:
        loss = -self.likelihood(self.wear(logs), grid)
        if self.prior:
            loss += self.prior.penalty(np.where(self.free, logs, self.prior.logs[0]))
        return loss

    def solve(self, near: Fit | None = None) -> Fit:
        """Narrow stays make a narrow valley, so the search begins with wide ones."""
        logs = np.array(near.logs).clip(self.lows, self.highs) if near else self._start()
        stages = (
            [] if near else [each for each in (_FIRST_SPREAD, 0.15) if each > (self.spread or 0.3)]
        )
        for spread in stages:
            logs[self._spreads] = math.log(spread)
            held = self.free.copy()
            held[self._spreads] = False
            logs = self._descend(logs, held, 0.3)[0]
        if self.spread:
            logs[self._spreads] = math.log(self.spread)
        for _ in range(5):  # each time with a grid and scales that suit the estimate so far
            before, (logs, scales) = logs, self._descend(logs, self.free, 0.004)
            if (abs(logs - before) < 0.1 * scales).all():
                break
        grid = self.likelihood.grid(self.wear(logs))
        covariance = np.diag(scales**2) if near else self._covariance(logs, scales, grid)
        return Fit(logs.tolist(), self.loss(logs, grid), scales.tolist(), covariance.tolist())

    def _covariance(self, logs: Floats, scales: Floats, grid: Grid) -> Floats:
        """From the curvature. A number at the edge of the search is taken as independent."""
        inner = self.free & (logs - scales / 2 > self.lows) & (logs + scales / 2 < self.highs)
        moves, middle = np.diag(scales / 4), self.loss(logs, grid)
        rises = [self.loss(logs + move, grid) - middle for move in moves]
        curvature = np.eye(len(logs))
        for one, other in combinations(np.flatnonzero(inner).tolist(), 2):
            both = self.loss(logs + moves[one] + moves[other], grid) - middle
            curvature[one, other] = curvature[other, one] = 16 * (both - rises[one] - rises[other])
        sizes, axes = np.linalg.eigh(curvature)
        return np.asarray((axes / sizes.clip(min=0.05)) @ axes.T * np.outer(scales, scales))

    def _start(self) -> Floats:
        exposure, exits, failures = self.likelihood.tallies
        usual = exposure.sum() / (exits.sum() + 1)
        times = ((exposure + usual) / (exits + 1))[:-1]
        rates = (failures + 0.1 * failures.sum() / len(failures)) / (exposure + usual)
        values = np.concatenate([times, np.full(self.stays, _FIRST_SPREAD), rates]) + self._floors
        if self.prior:
            told = np.concatenate([exits[:-1], np.ones(self.stays), failures]) > 0
            values = np.where(told, values, np.exp(self.prior.logs[0]))
        return np.asarray(np.log(values).clip(self.lows, self.highs))

    def _descend(self, logs: Floats, free: Any, tolerance: float) -> tuple[Floats, Floats]:
        grid, scales = self.likelihood.grid(self.wear(logs)), np.ones(len(logs))
        middle, step = self.loss(logs, grid), 0.01
        for index in np.flatnonzero(free):
            move = step * (np.arange(len(logs)) == index)
            if logs[index] - step < self.lows[index]:
                bend = self.loss(logs + 2 * move, grid) - 2 * self.loss(logs + move, grid) + middle
            else:
                bend = self.loss(logs + move, grid) + self.loss(logs - move, grid) - 2 * middle
            scales[index] = 1 / math.sqrt(min(max(abs(bend) / step**2, 1), 1e8))
        return self.minimise(logs, free, scales, grid, tolerance)[0], scales

    def minimise(
        self, logs: Floats, free: Any, scales: Floats, grid: Grid, tolerance: float
    ) -> tuple[Floats, float]:
        """`tolerance` is the slope that counts as level, per standard error."""
        from scipy.optimize import minimize  # slow to import, and a forecast does not need it

        if not free.any():
            return logs, self.loss(logs, grid)
        axes, first = np.diag(scales)[free], []

        def with_slopes(steps: Floats) -> tuple[float, Floats]:
            point = logs + steps @ axes
            loss = self.loss(point, grid)
            nudged = np.array([self.loss(point + _NUDGE * axis, grid) for axis in axes])
            first.append(loss)
            return loss - first[0], (nudged - loss) / _NUDGE

        bounds = ((np.array([self.lows, self.highs]) - logs) / scales).T[free]
        options = {"gtol": tolerance, "ftol": tolerance**2 / 20, "maxfun": 40, "maxls": 8}
        found = minimize(
            with_slopes,
            np.zeros(len(axes)),
            jac=True,
            method="L-BFGS-B",
            bounds=bounds,
            options=options,
        )
        return (logs + found.x @ axes).clip(self.lows, self.highs), float(found.fun) + first[0]
