"""The share of each state by age: as inspections found it, and as a model predicts it."""

from collections.abc import Sequence

import numpy as np

from wearwise.arrays import Floats
from wearwise.learning.likelihood import Likelihood
from wearwise.learning.prospects import Prospects
from wearwise.learning.results import Shares
from wearwise.learning.spells import Spell
from wearwise.learning.wear import Setting, Wear

_MOST_SPELLS, _MOST_INSPECTIONS = 2000, 8000
_MOST_BANDS, _FEWEST_IN_A_BAND = 12, 15
# A state that is seen again less often than this is one at which components are taken out.
_SELDOM = 0.2
_CELLS = 12


def shares_by_age(
    likelihood: Likelihood, expert: Wear, learnt: Wear, correlation: float
) -> Shares | None:
    """None if no inspection follows a known start. Inspections after a repair are left out.

    Worn components are taken out, so old ones are healthier than if they were left alone. Each
    prediction is therefore for a component that its previous inspection did not take out.
    """
    sample, setting = likelihood.sample(_MOST_SPELLS), likelihood.setting
    spells = [(group, spell) for _, group, own in sample.histories for spell in own]
    new = [(group, spell) for group, spell in spells if spell.is_new]
    since_new = 2 * len(new) >= len(spells)
    kept_in = _worst_kept([spell for _, spell in spells], len(setting.study.states))
    cases = []
    for group, spell in new if since_new else spells:
        origin, low, high, *_ = before = spell.points[0]
        start, opening = (spell.start[0] - origin, spell.start[1] - origin), (0.0, *before[1:])
        for point in spell.points[1:]:
            if point[3] < 0:
                break
            left_in = before[0] > origin and before[1] <= kept_in
            passed = [(before[0] - origin, low, max(kept_in, high), -1, -1)] if left_in else []
            cases.append((point[0] - origin, point[3], group, Spell(start, [opening, *passed])))
            before = point
    if not cases:
        return None
    cases = sorted(cases, key=lambda case: case[0])[:: len(cases) // _MOST_INSPECTIONS + 1]
    ages, findings, groups, priors = zip(*cases, strict=True)
    prospects, times = Prospects(setting, priors, groups, _CELLS), np.array(ages)
    bands = _bands(times)
    sizes = np.bincount(bands)

    def means(values: Floats) -> list[list[float]]:
        columns = [np.bincount(bands, column) / sizes for column in values.T]
        return list(np.column_stack(columns).round(4).tolist())

    return Shares(
        since_new=since_new,
        ages=(np.bincount(bands, times) / sizes).tolist(),
        inspections=sizes.tolist(),
        found=means(np.eye(len(setting.study.states))[list(findings)]),
        expert=means(reported(setting, prospects, expert, 0, times)),
        learnt=means(reported(setting, prospects, learnt, correlation, times)),
    )


def reported(
    setting: Setting, prospects: Prospects, wear: Wear, correlation: float, times: Floats
) -> Floats:
    """(spells, states) The chance that an inspection at each time reports each state.

    A model under which no component could still be running then predicts the last state.
    """
    chances = prospects.summed(prospects.outlook(wear, correlation, times, times))
    chances[chances.sum(axis=1) < 0.5, -1] = 1
    missed = setting.miss * chances[:, 1:]
    chances[:, 1:] -= missed
    chances[:, :-1] += missed
    return np.asarray(chances / chances.sum(axis=1, keepdims=True))


def _worst_kept(spells: Sequence[Spell], states: int) -> int:
    """The worst state in which inspections leave a component as it is."""
    seen, again = np.zeros(states), np.zeros(states)
    for spell in spells:
        for point, later in zip(spell.points, [*spell.points[1:], None], strict=True):
            if point[3] >= 0:
                seen[point[3]] += 1
                again[point[3]] += later is not None and later[3] >= 0
    taken_out = (state for state in range(1, states) if again[state] < _SELDOM * seen[state])
    return next(taken_out, states) - 1


def _bands(ages: Floats) -> np.ndarray:
    """The band of each sorted age. Bands are equally wide, but a thin one joins its neighbour."""
    even = np.minimum(ages / max(ages[-1], 1e-300) * _MOST_BANDS, _MOST_BANDS - 1).astype(int)
    fewest = min(_FEWEST_IN_A_BAND, len(ages) // 4)
    merged, band, held = np.zeros(_MOST_BANDS, int), 0, 0
    for index, size in enumerate(np.bincount(even, minlength=_MOST_BANDS)):
        merged[index], held = band, held + size
        if held >= max(fewest, 1) and (even > index).sum() >= max(fewest, 1):
            band, held = band + 1, 0
    return np.asarray(merged[even])
