"""The numbers that records can move: each state's mean time, spread and failure rate."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from wearwise.advice.footing import spreads_of
from wearwise.arrays import Floats
from wearwise.learning.conditions import spreads_from_conditions
from wearwise.montecarlo.model import Model
from wearwise.montecarlo.repairs import outcome_probabilities
from wearwise.study.groups import groups_of
from wearwise.study.schema import Study

LEAST_SPREAD, MOST_SPREAD = 0.01, 3.0
# A repair may end in any way, whatever its rules say: one odd record must not be impossible.
_ODD_OUTCOMES = 0.002
_MOST_MISSED = 0.95


class Wear(NamedTuple):
    """How a component wears out, in the clock's unit."""

    times: Floats
    """(states but the last,) The mean stays."""
    spreads: Floats
    """(states but the last,) Their coefficients of variation."""
    rates: Floats
    """(states,) The hazards of failure."""


def wear_of(study: Study) -> Wear:
    """The study's answers, with the spreads that the advice assumes where none is stated.

    Where the fleet has groups, a time is the mean over its units.
    """
    return Setting(study).wear


class Setting:
    """All that a study says about what its records will look like."""

    def __init__(self, study: Study, *, steady: bool = False) -> None:
        """With `steady`, conditions that change add nothing to the spread."""
        self.study, self.model = study, Model(study)
        groups = groups_of(study)
        self.group_names = [group.name for group in groups]
        self.shares = np.array([group.share for group in groups] or [1.0])
        """(groups,) Of the fleet's units. A fleet of like units is one group."""
        self._steady = steady
        self._models = models = [Model(group.study) for group in groups] or [self.model]
        own = np.array([1 / model.ageing.typical for model in models])
        times = self.shares @ own
        self.ratios: Floats = own / times
        """(groups, states but the last) Each group's mean times over the fleet's."""
        self.wear = Wear(times, np.array(spreads_of(self.model)), self.model.component.hazards)
        self.miss = min(float(study.miss_probability), _MOST_MISSED)
        repaired = {rule.state for rule in study.repair.rules}
        self.described = [s.name in repaired and s.action == "repair" for s in study.states]
        """For each state, whether the study says what comes of repairing it."""
        self.outcomes = self._outcomes()
        """(repairs done, states, states + 1) The chance of each new beginning, then of none."""

    @cached_property
    def unsteadiness(self) -> Floats:
        """(states but the last,) The spread that changing conditions add to a state's own.

        It is taken at the expert's own times, so that an adoption does not alter it.
        """
        times = self.wear.times
        if self._steady:
            return np.zeros(len(times))
        learnt = (state.learnt.time if state.learnt else None for state in self.study.states)
        said = [own.value if own else time for own, time in zip(learnt, times, strict=False)]
        stretches = np.array(said) / times
        each = [spreads_from_conditions(model, stretches) for model in self._models]
        return np.asarray(self.shares @ np.array(each))

    def whole_spreads(self, wear: Wear) -> Floats:
        """(states but the last,) Each state's own spread together with that of the conditions."""
        return np.asarray(np.hypot(wear.spreads, self.unsteadiness))

    def _outcomes(self) -> Floats:
        states = self.study.states
        tables = {
            index: outcome_probabilities(self.study, state.name)
            for index, state in enumerate(states)
            if self.described[index]
        }
        counts = max(map(len, tables.values()), default=1)
        outcomes = np.zeros((counts, len(states), len(states) + 1))
        outcomes[..., -1] = 1
        for index, table in tables.items():
            outcomes[:, index] = table
        return (1 - _ODD_OUTCOMES) * outcomes + _ODD_OUTCOMES / (len(states) + 1)
