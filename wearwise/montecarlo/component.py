"""A study as the compiled walk reads it, and the layout of what the walk writes."""

from typing import NamedTuple

import numpy as np

from wearwise.arrays import Floats, Integers
from wearwise.compiled import step

# What the component is doing: the causes of downtime, in the schema's order, or running.
INSPECTION, REPAIR, PREVENTIVE, CORRECTIVE, RUNNING = range(5)
# A history's totals. Counts and downtimes have a place for each cause; the states come last.
DOWNTIME, COST, COUNTS, DOWNTIMES, STATE_TIMES = 0, 1, 2, 6, 10
# The columns of the log of spans.
START, END, ACTIVITY, STATE, PROGRESS_BEFORE, PROGRESS_AFTER = range(6)

TIE = 1e-11
"""Instants this close, relative to the mission or to a state's width, count as the same."""


class Component(NamedTuple):
    """A study as plain numbers and arrays, for the compiled walk.

    Times are in the clock's unit, and rates and `downtime_cost` are per that unit.
    """

    mission: float
    counts_operations: bool
    calendar_schedule: bool
    hazards: Floats
    """(states,)"""
    rates: Floats
    """(states,) Of progress, where constant. The last state's is 1: its progress is plain time."""
    rate_rows: Integers
    """(states,) The state's row in the rates along a path, or -1."""
    actions: Integers
    """(states,) REPAIR, PREVENTIVE, or RUNNING for none."""
    outcomes: Floats
    """(states, repair counts, states) The cumulative chance that a repair begins each state."""
    most_repairs: int
    miss_probability: float
    thresholds: Floats
    """(states, quantiles) The equally likely amounts of progress that end a state."""
    redrawn: Integers
    """(states,) 1 where a repair that begins the state draws its threshold again, else 0."""
    durations: Floats
    """(causes,)"""
    costs: Floats
    """(causes,)"""
    downtime_cost: float
    slack: float = 0.0
    """Each inspection falls early or late by up to this share of the interval."""
    enough: float = np.inf
    """A history ends at the first replacement after this time, so that it holds whole lives."""


@step
def cost_of(component: Component, counts: Floats, downtime: float) -> float:
    """The cost of so many outages of each cause (causes,), with their downtime at its price."""
    cost = 0.0
    for cause in range(RUNNING):
        cost += counts[cause] * component.costs[cause]
    return cost + downtime * component.downtime_cost
