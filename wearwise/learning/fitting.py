"""The most likely model of wear, with or without the expert's prior, and its 90 % intervals.

A fit's numbers are the mean times, the spreads and the failure rates, in that order. The search
works on their logarithms. An interval's end is where the best fit with the number held there is
1.35 below the best of all (the profile), so it follows skewed and one-sided evidence.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from wearwise.arrays import Floats
from wearwise.learning.kernel import Grid
from wearwise.learning.likelihood import Likelihood
from wearwise.learning.prior import END_OF_RANGE, Prior
from wearwise.learning.wear import LEAST_SPREAD, MOST_SPREAD, Wear

_FIRST_SPREAD = 0.5
_TIME_REACH = 1e3
_NUDGE = 2e-3
"""The step of a numerical slope, in standard errors."""
_FLAT = 0.02
"""A loss of log-likelihood that tells nothing."""
_CORRELATIONS = (0.2, 0.4, 0.6, 0.7, 0.8, 0.85, 0.9, 0.93, 0.96)
_SPELLS_FOR_CORRELATION = 1000


class Fit(NamedTuple):
    """A best fit, as plain values that a job can store."""

    logs: list[float]
    loss: float
    scales: list[float]
    """About each number's standard error, with the others held."""


class Problem:
    """One thing to minimise. `spread` fixes every spread."""

    def __init__(self, likelihood: Likelihood, prior: Prior | None, spread: float | None) -> None:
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

    def values(self, logs: Floats) -> Floats:
        values = np.exp(logs) - self._floors
        return np.where(values > 1e-9 * self._floors, values, 0)

    def wear(self, logs: Floats | list[float]) -> Wear:
        return Wear(*np.split(self.values(np.asarray(logs)), [self.stays, 2 * self.stays]))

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
        loss = self.loss(logs, self.likelihood.grid(self.wear(logs)))
        return Fit(logs.tolist(), loss, scales.tolist())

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
        return self._minimise(logs, free, scales, grid, tolerance)[0], scales

    def _minimise(
        self, logs: Floats, free: Any, scales: Floats, grid: Grid, tolerance: float
    ) -> tuple[Floats, float]:
        """`tolerance` is the slope that counts as level, per standard error."""
        from scipy.optimize import minimize  # slow to import, and a forecast does not need it

        if not free.any():
            return logs, self.loss(logs, grid)
        axes = np.diag(scales)[free]

        def with_slopes(steps: Floats) -> tuple[float, Floats]:
            point = logs + steps @ axes
            loss = self.loss(point, grid)
            nudged = np.array([self.loss(point + _NUDGE * axis, grid) for axis in axes])
            return loss, (nudged - loss) / _NUDGE

        bounds = ((np.array([self.lows, self.highs]) - logs) / scales).T[free]
        options = {"gtol": tolerance, "ftol": 1e-13, "maxfun": 120, "maxls": 12}
        found = minimize(
            with_slopes,
            np.zeros(len(axes)),
            jac=True,
            method="L-BFGS-B",
            bounds=bounds,
            options=options,
        )
        return (logs + found.x @ axes).clip(self.lows, self.highs), float(found.fun)

    def interval(self, fit: Fit, index: int) -> list[float | None]:
        """One number's estimate, low end and high end. None is what the records leave open."""
        logs = np.array(fit.logs)
        value: float | None = float(self.values(logs)[index])
        if not self.free[index]:
            return [self.spread] * 3
        ends: list[float | None] = []
        flat = []
        for side in (-1, 1):
            logs[index], drop = self._end(fit, index, side)
            ends.append(float(self.values(logs)[index]) if drop is None else None)
            flat.append(drop is not None and drop < _FLAT)
        is_time, is_rate = index < self.stays, index >= 2 * self.stays
        if self.prior or (not is_time and not is_rate and ends != [None, None]):
            edges = np.exp([self.lows[index], self.highs[index]]).tolist()
            return [value, *(end or edge for end, edge in zip(ends, edges, strict=True))]
        if ends == [None, None] or flat[1] or (is_time and flat[0]):
            value = None
        return [value, 0.0 if ends[0] is None and ends[1] is not None else ends[0], ends[1]]

    def _end(self, fit: Fit, index: int, side: int) -> tuple[float, float | None]:
        """Where the interval ends. If that is the edge of the search, also the loss there."""
        best, scales = np.array(fit.logs), np.array(fit.scales)
        grid, others = self.likelihood.grid(self.wear(best)), self.free.copy()
        others[index] = False
        room = abs((self.highs if side > 0 else self.lows)[index] - best[index])
        inner, inside, outer = (0.0, 0.0), best, None
        distance = END_OF_RANGE * scales[index]
        for _ in range(16):
            distance, start = min(distance, room), inside.copy()
            start[index] = best[index] + side * distance
            point, loss = self._minimise(start, others, scales, grid, 0.1)
            score = math.sqrt(2 * max(loss - fit.loss, 0))
            if abs(score - END_OF_RANGE) < 0.04:
                return best[index] + side * min(distance * END_OF_RANGE / score, room), None
            if score > END_OF_RANGE:
                outer = distance, score
            elif distance >= room:
                return start[index], score**2 / 2
            else:
                inner, inside = (distance, score), point
            if outer is None:
                distance *= END_OF_RANGE / max(score, END_OF_RANGE / 4)
            else:
                part = (END_OF_RANGE - inner[1]) / (outer[1] - inner[1])
                distance = inner[0] + min(max(part, 0.2), 0.95) * (outer[0] - inner[0])
        return best[index] + side * min(distance, room), None


def correlation_in(likelihood: Likelihood, wear: Wear) -> float:
    """The likeliest correlation between one component's stays, with their laws held as fitted.

    It is 0 unless it beats 0 by more than chance would, one time in twenty.
    """
    if len(wear.times) < 2:
        return 0.0
    likelihood = likelihood.sample(_SPELLS_FOR_CORRELATION)
    best, most = 0.0, 0.0
    for correlation in _CORRELATIONS:
        grid = likelihood.grid(wear, correlation)
        gain = likelihood(wear, grid, correlation) - likelihood(wear, grid)
        if gain > most:
            best, most = correlation, gain
        elif gain < most - 3:
            break
    return best if most > END_OF_RANGE**2 / 2 else 0.0
