"""The numbers that records can move: each state's mean time, spread and failure rate."""

from typing import NamedTuple

import numpy as np

from wearwise.advice.footing import spreads_of
from wearwise.arrays import Floats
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

    def __init__(self, study: Study) -> None:
        self.study, self.model = study, Model(study)
        groups = groups_of(study)
        self.group_names = [group.name for group in groups]
        self.shares = np.array([group.share for group in groups] or [1.0])
        """(groups,) Of the fleet's units. A fleet of like units is one group."""
        models = [Model(group.study) for group in groups] or [self.model]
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
