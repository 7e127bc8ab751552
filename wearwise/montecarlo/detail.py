"""One interval seen closely: over time, in the spread of its cost, and history by history."""

import math
from functools import partial
from typing import Any

import numpy as np

from wearwise.arrays import Floats
from wearwise.montecarlo.component import ACTIVITY, CORRECTIVE, END, HIDDEN, RUNNING, START, STATE
from wearwise.montecarlo.limits import checked_model
from wearwise.montecarlo.lives import life_of, thresholds_of
from wearwise.montecarlo.model import RUN_TO_FAILURE, Model
from wearwise.montecarlo.results import Detail
from wearwise.plans import Plan, Round
from wearwise.study.schema import Study

DETAIL_TRIALS = 2000
_BINS = 300
_COST_BINS = 30
_PERCENTILES = (5, 25, 50, 75, 95)
_LIVES = 3
_HISTORIES_PER_PIECE = 500
# Every history's cost is kept for the histogram, and more would not show on a chart.
_MOST_TRIALS = 50_000


def detail_plan(
    study: Study, interval: float | None, trials: int = DETAIL_TRIALS, seed: int = 1
) -> Plan[Detail]:
    """The plan that follows one interval over the mission. None is running to failure."""
    trials = min(trials, _MOST_TRIALS)
    model, policy = _prepared(study, interval, trials, seed)
    edges = np.linspace(0, study.mission, _BINS + 1)
    pieces = [
        partial(_observe, model, policy, seed, range(trials)[start:][:_HISTORIES_PER_PIECE], edges)
        for start in range(0, trials, _HISTORIES_PER_PIECE)
    ]
    observed = yield Round("Following the best interval over time", pieces)
    occupancy = np.sum([each["occupancy"] for each in observed], axis=0)
    shares = (occupancy / (trials * np.diff(edges))).clip(0, 1)
    costs = np.concatenate([each["costs"] for each in observed]).round(6)
    counts, cost_edges = np.histogram(costs, _cost_bins(costs))
    percentiles = np.percentile(costs, _PERCENTILES).tolist()
    beginnings = thresholds_of(model)
    return Detail(
        interval=interval,
        trials=trials,
        bin_edges=edges.tolist(),
        unavailability=shares[-1].tolist(),
        state_probabilities=shares[:-1].tolist(),
        cost_edges=cost_edges.tolist(),
        cost_shares=(counts / trials).tolist(),
        cost_percentiles=dict(zip(_PERCENTILES, percentiles, strict=True)),
        thresholds=tuple(beginnings[1:].tolist()),
        lives=tuple(life_of(model, policy, seed, history, beginnings) for history in range(_LIVES)),
    )


def first_failures(
    study: Study, interval: float | None, *, trials: int = DETAIL_TRIALS, seed: int = 1
) -> Floats:
    """(trials,) When each history first fails, in the clock's unit; infinity for never."""
    model, policy = _prepared(study, interval, trials, seed)
    return np.array(
        [
            log[np.isin(log[:, ACTIVITY], (CORRECTIVE, HIDDEN)), START].min(initial=math.inf)
            for log, _ in model.logs(policy, seed, range(trials))
        ]
    )


def _prepared(study: Study, interval: float | None, trials: int, seed: int) -> tuple[Model, float]:
    intervals = [math.ceil(study.mission) if interval is None else interval]
    model = checked_model(study, intervals, trials, seed)
    return model, RUN_TO_FAILURE if interval is None else interval


def _observe(
    model: Model, interval: float, seed: int, histories: range, edges: Floats
) -> dict[str, Any]:
    """Time spent in each bin by state, with downtime last; and each history's cost."""
    states = len(model.study.states)
    # A span adds its part of the bins at its two ends, and a step up and down for those between.
    partial_times = np.zeros((states + 1, len(edges) + 1))
    steps = np.zeros_like(partial_times)
    costs = []
    for log, cost in model.logs(interval, seed, histories):
        costs.append(cost)
        rows = np.where(log[:, ACTIVITY] != RUNNING, states, log[:, STATE].astype(int))
        for column, sign in (START, 1), (END, -1):
            following = np.searchsorted(edges, log[:, column]).clip(1, len(edges) - 1)
            np.add.at(
                partial_times, (rows, following - 1), sign * (edges[following] - log[:, column])
            )
            np.add.at(steps, (rows, following), sign)
    bins = len(edges) - 1
    occupancy = partial_times[:, :bins] + steps.cumsum(axis=1)[:, :bins] * np.diff(edges)
    return {"occupancy": occupancy.tolist(), "costs": costs}


def _cost_bins(costs: Floats) -> Floats:
    """The edges of the histogram of cost.

    Costs lie on a lattice of prices, so narrow bins would show a comb.
    """
    low, high = costs.min(), costs.max()
    if low == high:
        margin = max(abs(low) * 0.01, 0.5)
        return np.array([low - margin, high + margin])
    return np.linspace(low, high, min(_COST_BINS, len(np.unique(costs))) + 1)
