"""The expert's own answers with their doubt: what is believed before any record is read."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from wearwise.advice import doubt
from wearwise.arrays import Floats
from wearwise.learning.wear import MOST_SPREAD, Setting
from wearwise.study.pools import members_of
from wearwise.study.schema import Belief, State

END_OF_RANGE = float(ndtri(0.95))
_ENDS = np.array([0.05, 0.95])
# An answer of 0 is taken as small and vague, or no record could ever move it.
_FAILURES_A_LIFE_FOR_NONE, _FACTOR_FOR_NONE = 0.001, 10
_SPREAD_FOR_NONE = Belief(value=0.05, low=0.0125, high=0.2)
_NARROWEST, _WIDEST = 1.05, 100


class Prior(NamedTuple):
    """Beliefs in the order of a fit's numbers: the mean times, the spreads, the failure rates."""

    said: list[Belief]
    """As the expert gave them."""
    logs: Floats
    """(3, numbers) The logarithms of each one's value, low end and high end, with hazards."""

    def penalty(self, logs: Floats) -> float:
        """Half the sum of the squared standard scores: each side of an answer is lognormal."""
        centres, lows, highs = self.logs
        reach = np.where(logs < centres, centres - lows, highs - centres)
        return float((((logs - centres) / reach * END_OF_RANGE) ** 2).sum() / 2)


def prior_of(setting: Setting) -> Prior:
    """Where records have been adopted, it is what stood before them, so none counts twice."""
    study, said = setting.study, _own_beliefs(setting)
    if study.pool:
        members = members_of(study)
        beliefs = [_own_beliefs(Setting(member.study)) for member in members]
        weights = np.array([member.weight for member in members])
        each = np.array([_logs(setting, own) for own in beliefs])
        said = [
            _pooled(each[:, :, index], weights) if any(b[index].value for b in beliefs) else own
            for index, own in enumerate(beliefs[0])
        ]
    stays = len(study.states) - 1
    for index, state in enumerate(study.states):
        if state.learnt:
            said[2 * stays + index] = state.learnt.failure_rate
        if state.learnt and index < stays:
            said[index] = state.learnt.time or said[index]
            said[stays + index] = state.learnt.spread or said[stays + index]
    logs = _logs(setting, said)
    if study.clock.kind == "operations":
        chances = np.exp(logs[:, 2 * stays :]).clip(max=1 - np.array([[1e-3], [1e-2], [1e-6]]))
        logs[:, 2 * stays :] = np.log(-np.log1p(-chances))
    return Prior(said, logs)


def _own_beliefs(setting: Setting) -> list[Belief]:
    states, wear = setting.study.states, setting.wear
    times = [_time(setting, index) for index in range(len(wear.times))]
    factors = map(doubt.spread_factor, states)
    spreads = [
        Belief(value=spread, low=spread / factor, high=min(spread * factor, MOST_SPREAD))
        for spread, factor in zip(wear.spreads.tolist(), factors, strict=False)
    ]
    return [*times, *spreads, *map(_rate, states)]


def _time(setting: Setting, index: int) -> Belief:
    """The doubt about the state's answers and about each factor's values, taken together."""
    study, ageing = setting.study, setting.model.ageing
    own = np.zeros(2)
    for word, weight in ageing.set_shares[index].items():
        multiples = doubt.time_multiples(study.ageing.sets[word], study.ageing.range, _ENDS)
        own += weight * np.log(multiples)
    squares = own**2
    for factor in range(len(study.factors)):
        shifts = (-doubt.RANGE_SHIFT, doubt.RANGE_SHIFT)
        moved = [0.0, *(math.log(ageing.slowing(factor, shift)[index]) for shift in shifts)]
        squares += np.array([min(moved), max(moved)]) ** 2
    time, (shorter, longer) = float(setting.wear.times[index]), np.exp(np.sqrt(squares)).tolist()
    return Belief(value=time, low=time / shorter, high=time * longer)


def _rate(state: State) -> Belief:
    ends = state.failure_rate_low, state.failure_rate_high
    low, high = doubt.doubted(state.failure_rate, *ends, doubt.RATE_FACTOR, _ENDS).tolist()
    return Belief(value=state.failure_rate, low=low, high=high)


def _logs(setting: Setting, beliefs: list[Belief]) -> Floats:
    stays = len(setting.wear.times)
    life = sum(belief.value for belief in beliefs[:stays]) or setting.study.mission
    rows = []
    for index, belief in enumerate(beliefs):
        if belief.value == 0 and index < 2 * stays:
            belief = _SPREAD_FOR_NONE
        elif belief.value == 0:
            value = belief.high / _FACTOR_FOR_NONE or _FAILURES_A_LIFE_FOR_NONE / life
            belief = Belief(
                value=value, low=value / _FACTOR_FOR_NONE, high=value * _FACTOR_FOR_NONE
            )
        value = belief.value
        low = min(belief.low or value / _WIDEST, value / _NARROWEST)
        rows.append([value, low, max(belief.high, value * _NARROWEST)])
    return np.log(rows).T.copy()


def _pooled(logs: Floats, weights: Floats) -> Belief:
    """The median and the 90 % range of a mixture of beliefs, given as (experts, 3) logarithms."""
    centres, lows, highs = logs.T[:, :, None]
    axis = np.linspace((2 * lows - centres).min(), (2 * highs - centres).max(), 4001)
    reach = np.where(axis < centres, centres - lows, highs - centres)
    below = weights @ ndtr((axis - centres) / reach * END_OF_RANGE)
    low, value, high = np.exp(np.interp([0.05, 0.5, 0.95], below, axis)).tolist()
    return Belief(value=value, low=low, high=high)
