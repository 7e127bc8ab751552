"""The P-F interval: how long a component runs between showing wear and failing, if left alone."""

import numpy as np

from wearwise.advice.mixture import pooled
from wearwise.advice.readings import Readings
from wearwise.advice.results import Estimate, PFInterval
from wearwise.advice.trials import Fleet
from wearwise.arrays import Floats
from wearwise.formatting import calendar_time, clock_time, percent, significant
from wearwise.study.schema import Study

_SLICES, _UNITS = 64, 32
_QUICKEST = 0.1
_WORTH_SAYING = 0.005


def pf_interval_of(study: Study, fleet: Fleet) -> PFInterval | None:
    """From the first state after the new one that calls for an action, or else from the second.

    None if there is no such state, or if the last state never fails.
    """
    acted_on = [n for n, state in enumerate(study.states) if n and state.action != "none"]
    start = acted_on[0] if acted_on else 1
    everyone = [group.readings for group in fleet.groups]
    if start >= len(study.states) or not all(each.hazards[:, -1].all() for each in everyone):
        return None
    figures = np.array([_means(each, start) for each in everyone])
    times, unwarned = fleet.whole(pooled(figures, fleet.weights))
    drawn = np.array([_drawn(each, start) for each in everyone])
    shares = np.outer(fleet.weights, fleet.shares).repeat(drawn.shape[1])
    order = drawn.argsort(axis=None)
    below = np.cumsum(shares[order]) / shares.sum()
    shortest = float(drawn.ravel()[order[np.searchsorted(below, _QUICKEST)]])
    # A mean over the doubt would lean to the long, unsafe side of what the expert said.
    low, middle, high = np.percentile(times, (10, 50, 90)).tolist()
    typical, name = Estimate(expected=middle, low=low, high=high), study.states[start].name
    sentence = (
        f"The P-F interval, from the start of “{name}” to failure if nothing is done, averages "
        f"{_about(middle, study)} (plausibly {_about(low, study)} to {_about(high, study)}). One "
        "unit in ten has less than "
        f"{_about(shortest, study)}."
    )
    if (early := float(unwarned.mean())) >= _WORTH_SAYING:
        sentence += f" Left alone, {percent(early, 2)} of units fail before that warning."
    return PFInterval(
        state=name, typical=typical, shortest=shortest, unwarned=early, sentence=sentence
    )


def _stays(readings: Readings) -> Floats:
    """(readings, states but the last, slices) Equally likely stays, under the usual conditions."""
    count, states, _ = readings.thresholds.shape
    progress = readings.thresholds.reshape(count, states, _SLICES, -1).mean(axis=3)
    return np.asarray(progress / readings.model.component.rates[:, None])[:, :-1]


def _means(readings: Readings, start: int) -> Floats:
    """(2, readings) The mean time from the state's start to failure; the share failed before it."""
    stays, hazards = _stays(readings), readings.hazards
    failing = -np.expm1(-hazards[:, :-1, None] * stays).mean(axis=2)
    lasting = np.divide(failing, hazards[:, :-1], out=stays.mean(axis=2), where=hazards[:, :-1] > 0)
    time = 1 / hazards[:, -1]
    for state in reversed(range(start, stays.shape[1])):
        time = lasting[:, state] + (1 - failing[:, state]) * time
    return np.array([time, 1 - (1 - failing[:, :start]).prod(axis=1)])


def _drawn(readings: Readings, start: int) -> Floats:
    """(readings × units,) Single units' times from the state's start to failure."""
    stays, rng = _stays(readings), np.random.default_rng(readings.seed)
    with np.errstate(divide="ignore"):
        lives = (
            rng.exponential(size=(*readings.hazards.shape, _UNITS)) / readings.hazards[..., None]
        )
    time = lives[:, -1]
    for state in reversed(range(start, stays.shape[1])):
        stay = np.take_along_axis(stays[:, state], rng.integers(_SLICES, size=time.shape), axis=1)
        time = np.where(lives[:, state] < stay, lives[:, state], stay + time)
    return np.asarray(time).ravel()


def _about(length: float, study: Study) -> str:
    if study.clock.kind == "operations":
        return clock_time(max(round(significant(length, 2)), 1), study.clock)
    return calendar_time(length, study.clock).removeprefix("about ")
