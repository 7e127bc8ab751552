"""A history as a curve of effective age."""

import numpy as np

from wearwise.arrays import Floats
from wearwise.montecarlo.component import HIDDEN, RUNNING
from wearwise.montecarlo.model import Model
from wearwise.montecarlo.results import HIDDEN_CAUSE, Event, Life
from wearwise.study.schema import CAUSES

_MOST_SPANS = 1000
_MOST_INNER_CORNERS = 1000


def thresholds_of(model: Model) -> Floats:
    """The effective age at which each state begins."""
    return np.concatenate([[0.0], np.cumsum(model.ageing.widths())])


def life_of(model: Model, interval: float, seed: int, history: int, beginnings: Floats) -> Life:
    """One history, on an axis of age where the states begin at `beginnings`.

    One with very many events is cut short, since no chart could show them all.
    """
    only = range(history, history + 1)
    log = next(model.logs(interval, seed, only))[0][:_MOST_SPANS]
    _, conditions = next(model.batches(seed, only))
    bends = np.append(conditions.starts, model.study.mission)
    sums = np.pad(np.cumsum(conditions.rates * np.diff(bends), axis=1), ((0, 0), (1, 0)))
    shown = bends[bends < log[-1, 1]]
    shown = shown[:: len(shown) // _MOST_INNER_CORNERS + 1]
    widths = np.append(np.diff(beginnings), 1)

    times: list[float] = []
    ages: list[float] = []
    events = []
    for start, end, activity, state_number, before, after in log.tolist():
        state, row = int(state_number), model.component.rate_rows[int(state_number)]
        instants, progress = np.array([start, end]), np.array([before, after])
        if activity != RUNNING:
            kind = HIDDEN_CAUSE if activity == HIDDEN else CAUSES[int(activity)]
            events.append(Event(time=start, kind=kind, state=state))
        elif row >= 0 and end > start:
            instants = np.concatenate([[start], shown[(shown > start) & (shown < end)], [end]])
            summed = np.interp(instants, bends, sums[row])
            progress = np.interp(summed, summed[[0, -1]], progress)
        times += instants.tolist()
        ages += (beginnings[state] + widths[state] * progress).tolist()
    return Life(times=tuple(times), ages=tuple(ages), events=tuple(events))
