"""Forecasts for a study that may pool several experts."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from wearwise.arrays import Floats, Integers
from wearwise.inspections import UnitRecord
from wearwise.learning import Forecaster
from wearwise.study.pools import members_of
from wearwise.study.schema import Study


class PooledForecaster:
    """As a `Forecaster`, with each expert's forecast counting by that expert's weight."""

    def __init__(
        self,
        study: Study,
        records: Sequence[UnitRecord],
        units: Sequence[str],
        groups: Mapping[str, str],
    ) -> None:
        members = members_of(study)
        self._weights = np.array([member.weight for member in members])
        self._each = [Forecaster(member.study, records, units, groups) for member in members]

    @property
    def note(self) -> str:
        return self._each[0].note

    @property
    def surprising(self) -> NDArray[np.bool_]:
        """(units,) Whose history is next to impossible for every expert."""
        return np.asarray(np.all([each.surprising for each in self._each], axis=0))

    def states(self, now: Floats) -> Floats:
        return np.tensordot(self._weights, [each.states(now) for each in self._each], 1)

    def failing(self, now: Floats, until: Floats) -> Floats:
        return np.tensordot(self._weights, [each.failing(now, until) for each in self._each], 1)

    def draws(self, now: Floats, count: int, seed: int) -> tuple[Integers, Floats]:
        drawn = np.array([each.draws(now, count, seed) for each in self._each])
        whose = np.random.default_rng(seed).choice(len(drawn), drawn.shape[2:], p=self._weights)
        states, left = np.take_along_axis(drawn, whose[None, None], axis=0)[0]
        return states.astype(np.int64), left
