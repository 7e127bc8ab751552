"""Forecasts for units that were left out of the fit, held against what was then found.

The units are dealt into folds. Each fold's inspections are forecast, one at a time and from the
unit's earlier records alone, by models that were fitted to the other folds.
"""

import math
from typing import Any, get_args

import numpy as np

from wearwise.arrays import Floats
from wearwise.learning.fitting import Fit, Problem
from wearwise.learning.likelihood import Likelihood
from wearwise.learning.pace import correlation_in
from wearwise.learning.prospects import Prospects
from wearwise.learning.results import Check, Forecast, Score
from wearwise.learning.shares import reported
from wearwise.learning.spells import Spell
from wearwise.learning.wear import Wear

FOLDS, MOST_SPELLS = 5, 1000
_MODELS: tuple[Forecast, ...] = get_args(Forecast)
_MOST_POINTS = 80
_LEAST_CHANCE = 1e-6


def check_fold(problem: Problem, whole: Fit, expert: Wear, fold: int) -> dict[str, Any]:
    """The sums of one fold, as plain values. The whole fit only tells its search where to begin."""
    likelihood = problem.likelihood
    units = np.arange(len(likelihood.histories))
    others = likelihood.among(units[units % FOLDS != fold].tolist())
    own, markov = problem.on(others), Problem(others, None, 1, problem.no_failures)
    learnt = own.wear(own.solve(whole).logs)
    models = [(expert, 0.0), (markov.wear(markov.solve().logs), 0.0), (learnt, 0.0)]
    models.append((learnt, correlation_in(others, learnt)))
    cases = list(_cases(likelihood, units[fold::FOLDS].tolist()))
    if not cases:
        return {"counts": [0, 0], "sums": np.zeros((len(_MODELS), 5)).tolist()}
    pasts, groups, *columns = zip(*cases, strict=True)
    times, before, found, opens = map(np.array, columns)
    prospects = Prospects(likelihood.setting, pasts, groups)
    sums = [
        _sums(reported(likelihood.setting, prospects, *model, times), before, found, opens)
        for model in models
    ]
    return {"counts": [len(cases), int((found > before).sum())], "sums": sums}


def check_from(likelihood: Likelihood, folds: list[dict[str, Any]]) -> Check | None:
    """None if no inspection could be forecast."""
    inspections, changes = np.sum([fold["counts"] for fold in folds], axis=0).tolist()
    if not inspections:
        return None
    totals = np.sum([fold["sums"] for fold in folds], axis=0).tolist()
    scores = [
        Score(
            model=model,
            brier=brier / inspections,
            log_score=logs / inspections,
            changes_foreseen=foreseen,
            covered=covered / stays if stays else 0,
        )
        for model, (brier, logs, foreseen, covered, stays) in zip(_MODELS, totals, strict=True)
    ]
    units = len(likelihood.histories)
    return Check(units=units, inspections=inspections, changes_found=changes, scores=scores)


def _cases(likelihood: Likelihood, units: list[int]) -> Any:
    """Each inspection: its past, group and time, the state before and now, and if a stay opens."""
    for unit in units:
        _, group, spells = likelihood.histories[unit]
        for spell in spells:
            state, opens = spell.points[0][1], True
            for index, (time, low, _, finding, _) in enumerate(spell.points[1:_MOST_POINTS], 1):
                if finding < 0:
                    state, opens = len(likelihood.setting.study.states), True
                    continue
                past = likelihood.cutter.settled(Spell(spell.start, spell.points[:index]))
                yield past, group, time - spell.points[0][0], state, finding, opens
                state, opens = low, low != state


def _sums(chances: Floats, before: Any, found: Any, opens: Any) -> list[float]:
    """The Brier and log scores, the changes foreseen, the stays covered, and the stays.

    A stay ends at some unknown level of its forecast distribution, between the levels at two
    inspections, or above the last. It counts by the part of that span between 5 % and 95 %.
    """
    states, rows = chances.shape[1], np.arange(len(found))
    errors = chances - np.eye(states)[found]
    worse = (chances * (np.arange(states) > before[:, None])).sum(axis=1)
    covered, stays = 0.0, 0
    for stay in np.split(rows, np.flatnonzero(opens)[1:]):
        if before[stay[0]] < states - 1:
            levels = [0.0, *(1 - np.cumprod(1 - worse[stay])).tolist()]
            low, high = levels[-2:] if found[stay[-1]] > before[stay[-1]] else (levels[-1], 1.0)
            inside = max(min(high, 0.95) - max(low, 0.05), 0)
            covered += inside / (high - low) if high - low > 1e-12 else 0.05 < low < 0.95
            stays += 1
    logs = math.fsum(np.log(chances[rows, found].clip(min=_LEAST_CHANCE)))
    return [float((errors**2).sum()), logs, float(worse.sum()), covered, stays]
