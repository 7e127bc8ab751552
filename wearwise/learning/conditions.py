"""How much stays differ only because the conditions change while a component runs."""

from itertools import pairwise

import numpy as np

from wearwise.arrays import Floats
from wearwise.montecarlo.model import Model

_HISTORIES, _FEWEST_HISTORIES, _STAYS_A_HISTORY, _MOST_STAYS = 48, 4, 8, 200
# Conditions that change too often for this effort even out within a stay.
_MOST_EFFORT = 200_000


def spreads_from_conditions(model: Model, stretches: Floats) -> Floats:
    """(states but the last,) The coefficient of variation of stays without a spread.

    Each stay is made `stretches` times as long as the model has it.
    """
    ageing, spreads = model.ageing, np.zeros(len(stretches))
    if not (varying := ageing.varying_states):
        return spreads
    length = _STAYS_A_HISTORY * float((stretches / ageing.typical)[varying].max())
    if ageing.effort * _FEWEST_HISTORIES < _MOST_EFFORT:
        length = max(length, model.study.mission)  # every history has a slow cycle in step
    effort = max(ageing.effort * length / model.study.mission, 1)
    if (histories := min(int(_MOST_EFFORT / effort), _HISTORIES)) < _FEWEST_HISTORIES:
        return spreads
    stays: list[list[Floats]] = [[] for _ in varying]
    for _, (first, starts, rates) in model.batches(1, range(histories), length):
        for begin, end in pairwise(first):
            times = np.append(starts[begin:end], length)
            for state, own, rate in zip(varying, stays, rates[:, begin:end], strict=True):
                progress = np.append(0, np.cumsum(rate * np.diff(times))) / stretches[state]
                # Stays begin evenly in progress, as they do in a long run of lives.
                count = min(int(4 * (progress[-1] - 1)), _MOST_STAYS)
                entered = np.linspace(0, progress[-1] - 1, max(count, 0))
                own.append(np.diff(np.interp([entered, entered + 1], progress, times), axis=0)[0])
    for state, pooled in zip(varying, map(np.concatenate, stays), strict=True):
        spreads[state] = round(pooled.std() / pooled.mean(), 3) if len(pooled) else 0
    return spreads
