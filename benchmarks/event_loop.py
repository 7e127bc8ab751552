"""The plain way to compile the method: one interval and history at a time, every event visited.

It is written for the case study alone, so it is faster than a general loop would be. As in the
thesis, it infers the transition time, on 101 samples, whenever the current has changed. With
`tabulated` it borrows Wearwise's table of transition times instead.
"""

import numpy as np
from numba import njit

from wearwise.arrays import Floats
from wearwise.montecarlo.repairs import outcome_probabilities
from wearwise.study import Study
from wearwise.study.processes import RandomProcess, Triangular
from wearwise.study.schema import CAUSES
from wearwise.study.systems import ageing_system, shape_of


def unavailabilities(study: Study, interval: float, trials: int, tabulated: bool = False) -> Floats:
    """One for each history."""
    (factor,) = study.factors
    process = factor.process
    assert isinstance(process, RandomProcess)
    assert isinstance(process.distribution, Triangular)
    currents = np.linspace(*factor.range, 401)
    rules = [rule for rule in study.ageing.rules if rule.state == "Worn"]
    samples = np.linspace(*study.ageing.range, 101)
    shares: Floats = _histories(
        tabulated,
        np.array([factor.sets[rule.conditions[factor.name]] for rule in rules], dtype=float),
        np.array([shape_of(study.ageing.sets[rule.then]).membership(samples) for rule in rules]),
        samples,
        interval,
        trials,
        float(study.mission),
        process.mean_time_between_changes,
        (process.distribution.low, process.distribution.mode, process.distribution.high),
        currents,
        ageing_system(study).infer_many(currents[:, None]).T.copy(),
        np.array([state.failure_rate for state in study.states]),
        outcome_probabilities(study, "Worn")[:, 1].copy(),
        np.array([getattr(study.actions, cause).duration for cause in CAUSES], dtype=float),
    )
    return shares


@njit(fastmath=True)
def _infer(current: float, levels: Floats, conclusions: Floats, samples: Floats) -> float:
    """Mamdani's three rules, with the centroid by the trapezoidal rule."""
    good, medium, heavy = (
        _grade(current, levels, 0),
        _grade(current, levels, 1),
        _grade(current, levels, 2),
    )
    area = moment = 0.0
    for n in range(len(samples)):
        height = max(
            min(good, conclusions[0, n]),
            min(medium, conclusions[1, n]),
            min(heavy, conclusions[2, n]),
        )
        height *= 0.5 if n == 0 or n == len(samples) - 1 else 1.0
        area += height
        moment += height * samples[n]
    return moment / area


@njit
def _grade(value: float, levels: Floats, level: int) -> float:
    left, peak, right = levels[level, 0], levels[level, 1], levels[level, 2]
    if value < peak:
        return float(max((value - left) / (peak - left), 0.0))
    return float(max((right - value) / (right - peak), 0.0)) if right > peak else 1.0


@njit
def _histories(
    tabulated: bool,
    levels: Floats,
    conclusions: Floats,
    samples: Floats,
    interval: float,
    trials: int,
    mission: float,
    mean_wait: float,
    triangle: tuple[float, float, float],
    currents: Floats,
    times: Floats,
    failure_rates: Floats,
    effective: Floats,
    durations: Floats,
) -> Floats:
    np.random.seed(1)
    shares = np.empty(trials)
    inferred = inferred_at = np.nan
    step = currents[1] - currents[0]
    for trial in range(trials):
        now, due, change, progress, down, current = 0.0, interval, 0.0, 0.0, 0.0, 0.0
        state = repairs = 0
        while now < mission:
            while change <= now:
                current = np.random.triangular(triangle[0], triangle[1], triangle[2])
                change += np.random.exponential(mean_wait)
            time = np.inf
            if state == 1 and not tabulated:
                if current != inferred_at:
                    inferred, inferred_at = _infer(current, levels, conclusions, samples), current
                time = inferred
            elif state < 2:
                time = times[state, int((current - currents[0]) / step + 0.5)]
            worn = now + (1 - progress) * time
            failure = now + np.random.exponential(1 / failure_rates[state])
            when = min(mission, worn, change, failure, due)
            progress, now = progress + (when - now) / time, when
            if when == mission:
                break
            if when == worn:
                state, progress = state + 1, 0.0
            elif when != change:
                outage = durations[3] if when == failure else durations[0]
                if when == due and state == 1:
                    outage += durations[1]
                    if np.random.random() < effective[min(repairs, len(effective) - 1)]:
                        progress = 0.0
                    repairs += 1
                elif when == failure or state == 2:
                    outage += durations[2] if when == due else 0.0
                    state, progress, repairs = 0, 0.0, 0
                down += min(outage, mission - now)
                now += outage
                due = now + interval
        shares[trial] = down / mission
    return shares
