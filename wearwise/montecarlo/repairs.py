"""The probabilities of a repair's outcomes."""

import math

import numpy as np

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.montecarlo.distributions import Atoms, atoms_of
from wearwise.study.processes import Drawn, RepairCount
from wearwise.study.schema import Study
from wearwise.study.systems import repair_system

MOST_REPAIRS = 10_000
_GRID_LIMIT = 4096


def outcome_probabilities(study: Study, state_name: str) -> Floats:
    """For each repair count (rows), the chance of beginning each state, then of "unchanged".

    The last row holds for all higher counts. A drawn factor affects nothing but this one repair,
    so it is averaged out here instead of being drawn in the simulation.
    """
    factors = study.repair.factors
    system, outcomes = repair_system(study, state_name)
    names = [*(state.name for state in study.states), None]
    counted = [k for k, factor in enumerate(factors) if isinstance(factor.source, RepairCount)]
    lows, highs = np.array([factors[k].range for k in counted]).reshape(-1, 2).T
    most = math.ceil(highs.max(initial=0))
    if study.replace_after_repairs is not None:
        most = min(most, max(study.replace_after_repairs - 1, 0))
    if most > MOST_REPAIRS:
        raise InputError(f"A range of repairs done may reach {MOST_REPAIRS:,} at most.")
    draws, weights = _drawn_conditions(study)
    probabilities = np.zeros((most + 1, len(names)))
    counts_at_once = max(1, 16 * _GRID_LIMIT // len(draws))
    for start in range(0, most + 1, counts_at_once):
        counts = np.arange(start, min(start + counts_at_once, most + 1))
        conditions = np.tile(draws, (len(counts), 1))
        conditions[:, counted] = np.clip(np.repeat(counts, len(draws))[:, None], lows, highs)
        likelihoods = np.nan_to_num(system.infer_many(conditions)).clip(min=0)
        totals = likelihoods.sum(axis=1, keepdims=True)
        if not totals.all():
            raise InputError(
                f"No outcome of a repair in “{state_name}” has a likelihood after "
                f"{counts[totals.argmin() // len(draws)]} repairs."
            )
        shares = (likelihoods / totals).reshape(len(counts), len(draws), -1)
        columns = [names.index(outcome) for outcome in outcomes]
        probabilities[counts[:, None], columns] = (shares * weights[:, None]).sum(axis=1)
    return probabilities


def _drawn_conditions(study: Study) -> tuple[Floats, Floats]:
    """Weighted combinations of the repair factors' values, with 0 for the repair count."""
    atoms = [
        atoms_of(factor.source.distribution, factor)
        if isinstance(factor.source, Drawn)
        else Atoms(np.zeros(1), np.ones(1))
        for factor in study.repair.factors
    ]
    if math.prod(len(each.values) for each in atoms) > _GRID_LIMIT:
        from scipy.stats import qmc  # slow to import, and seldom needed

        shares = qmc.Sobol(len(atoms), seed=0).random(_GRID_LIMIT)
        columns = [each.quantiles(shares[:, k]) for k, each in enumerate(atoms)]
        return np.stack(columns, axis=1), np.full(_GRID_LIMIT, 1 / _GRID_LIMIT)
    conditions, weights = np.empty((1, 0)), np.ones(1)
    for each in atoms:
        repeated = np.repeat(conditions, len(each.values), axis=0)
        conditions = np.column_stack([repeated, np.tile(each.values, len(conditions))])
        weights = np.outer(weights, each.weights).ravel()
    return conditions, weights
