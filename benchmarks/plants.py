"""Invented plants whose truth is known, and the study that a slightly wrong expert gives of each.

The truth shares no code with Wearwise, and breaks its assumptions on purpose: stays are Weibull
or lognormal, and a unit that is quick through one state tends to be quick through the next.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numba import njit
from scipy.optimize import brentq

from wearwise.arrays import Floats

YEAR, MONTH, WEEK = 8640, 720, 168
LIVES = 40_000
DURATIONS = np.array([2.0, 12, 60])  # of an inspection, a replacement and a failure
# The standard deviations of the logarithms of the expert's errors.
TIME_ERROR, RATE_ERROR, COST_ERROR = 0.25, 0.6, 0.1


@dataclass(frozen=True)
class Plant:
    study: dict[str, Any]
    intervals: Floats
    costs: Floats
    """The true long-run cost a year at each interval."""
    never: float

    def true_cost(self, interval: float | None) -> float:
        if interval is None:
            return self.never
        return float(np.interp(math.log(interval), np.log(self.intervals), self.costs))

    def loss(self, interval: float | None) -> float:
        return self.true_cost(interval) / min(float(self.costs.min()), self.never) - 1


def invented_plant(number: int) -> Plant:
    rng = np.random.default_rng(number)

    def between(low: float, high: float) -> float:
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    def said(value: float, error: float) -> float:
        return float(f"{value * rng.lognormal(0, error):.2g}")

    means = [between(0.7, 12) * YEAR]
    for _ in range(rng.integers(1, 4)):
        means.append(means[-1] * between(0.12, 0.7))
    rates = np.geomspace(
        between(0.003, 0.05) / sum(means), between(0.7, 10) / means[-1], len(means) + 1
    )
    rates[1:-1] *= 0.4
    replacement = between(800, 20_000)
    costs = np.array(
        [replacement * between(0.015, 0.12), replacement, replacement * between(3, 15)]
    )
    first_replaced = len(means) - int(rng.random() < 0.6)
    on_calendar = bool(rng.random() < 0.5)
    stays = _stays(rng, means)
    intervals = np.geomspace(WEEK / 3, 2 * sum(means), 70)
    truth = [
        _cost_a_year(stays, rates, costs, first_replaced, on_calendar, interval)
        for interval in (*intervals, math.inf)
    ]
    sets = {
        f"Time {n}": _as_said(rng, mean * rng.lognormal(0, TIME_ERROR))
        for n, mean in enumerate(means)
    }
    causes = "inspection", "preventive_replacement", "corrective_replacement"
    study = {
        "name": f"Invented plant {number}",
        "clock": {"hours_per_day": 24, "days_per_month": 30, "months_per_year": 12},
        "mission": int(rng.integers(10, 41)) * YEAR,
        "objective": "cost",
        "schedule": "calendar" if on_calendar else "restart",
        "states": [
            {
                "name": f"State {n}",
                "failure_rate": said(rate, RATE_ERROR),
                "action": "replace" if n >= first_replaced else "none",
            }
            for n, rate in enumerate(rates)
        ],
        "ageing": {
            "range": [0, max(corners[-1] for corners in sets.values())],
            "sets": sets,
            "rules": [{"state": f"State {n}", "then": name} for n, name in enumerate(sets)],
        },
        "actions": {
            cause: {"duration": float(hours), "cost": said(cost, COST_ERROR)}
            for cause, hours, cost in zip(causes, DURATIONS, costs, strict=True)
        },
    }
    return Plant(study, intervals, np.array(truth[:-1]), truth[-1])


def _as_said(rng: np.random.Generator, typical: float) -> list[float]:
    """A trapezoid such as "three to four years" gives."""
    unit = YEAR if typical > 2 * YEAR else MONTH if typical > 2 * MONTH else WEEK
    width = rng.uniform(1.1, 1.45)
    low = max(round(typical / width / unit), 1)
    high = max(round(typical * width / unit), low + 1)
    return [0.6 * low * unit, low * unit, high * unit, 1.35 * high * unit]


def _stays(rng: np.random.Generator, means: list[float]) -> Floats:
    """(lives, states) The last state lasts for ever."""
    columns = []
    for mean in means:
        spread = rng.uniform(0.12, 0.7)
        if rng.random() < 0.5:
            shape = brentq(
                lambda k, cv: math.gamma(1 + 2 / k) / math.gamma(1 + 1 / k) ** 2 - 1 - cv**2,
                1,
                50,
                (spread,),
            )
            draws = rng.weibull(shape, LIVES)
        else:
            draws = rng.lognormal(0, math.sqrt(math.log1p(spread**2)), LIVES)
        columns.append(mean * draws)
    stays = np.column_stack(columns) * rng.lognormal(0, rng.uniform(0, 0.25), (LIVES, 1))
    return np.column_stack([stays * means / stays.mean(axis=0), np.full(LIVES, np.inf)])


@njit
def _cost_a_year(
    stays: Floats,
    rates: Floats,
    costs: Floats,
    first_replaced: int,
    on_calendar: bool,
    interval: float,
) -> float:
    """One life after another, visiting every inspection."""
    np.random.seed(0)
    now = total = 0.0
    for life in stays:
        state, left, hazard_left = 0, life[0], np.random.exponential()
        while True:
            wait = (
                (np.floor(now / interval + 1e-9) + 1) * interval - now if on_calendar else interval
            )
            failed = False
            while wait > 0 and not failed:
                to_failure = hazard_left / rates[state]
                ran = min(wait, left, to_failure)
                failed, changes = ran == to_failure, ran == left
                now, wait, left = now + ran, wait - ran, left - ran
                hazard_left -= ran * rates[state]
                if changes:
                    state += 1
                    left = life[state]
            if failed:
                now, total = now + DURATIONS[2], total + costs[2]
                break
            now, total = now + DURATIONS[0], total + costs[0]
            if state >= first_replaced:
                now, total = now + DURATIONS[1], total + costs[1]
                break
    return total / now * YEAR
