"""A study as the compiled walk reads it, and the layout of what the walk writes."""

from typing import NamedTuple

import numpy as np

from wearwise.arrays import Floats, Integers
from wearwise.compiled import step

# What the component is doing: the causes of an outage, in the schema's order; running; or
# standing failed, unnoticed.
INSPECTION, REPAIR, PREVENTIVE, CORRECTIVE, RUNNING, HIDDEN = range(6)
# A history's totals. Counts and downtimes have a place for each cause; the states come last.
DOWNTIME, COST, COUNTS, DOWNTIMES, HIDDEN_TIME = 0, 1, 2, 6, 10
# Downtime and all time, each discounted as costs are.
DISCOUNTED_DOWNTIME, DISCOUNTED_TIME, STATE_TIMES = 11, 12, 13
# The columns of the log of spans.
START, END, ACTIVITY, STATE, PROGRESS_BEFORE, PROGRESS_AFTER = range(6)

SET_OF_HISTORIES = 1 << 20
"""Stratified histories belong together if their numbers lie in one block of this size."""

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
    repair_durations: Floats
    """(states,) By the state that the inspection reported. So is `repair_costs`."""
    repair_costs: Floats
    interval_factors: Floats
    """(states,) The wait after the state is reported, as a multiple of the interval."""
    first_interval_factor: float
    replace_at_age: float
    """Infinite for never."""
    hidden_failures: bool
    discount: float
    """The continuous rate: a cost at time t counts exp(-discount t) times."""
    slack: float = 0.0
    """Each inspection falls early or late by up to this share of its wait."""
    enough: float = np.inf
    """A history ends at the first replacement after this time, so that it holds whole lives.

    Each life is then discounted from its own start, so that late lives tell as much as the first.
    """
    strata: int = 1
    """So many consecutive histories share their luck out evenly, as in a Latin hypercube.

    Their mean is then more precise, but has no simple standard error. It is best a prime.
    """


@step
def cost_of(component: Component, counts: Floats, downtime: float) -> float:
    """The cost of so many outages of each cause (causes,), with their downtime at its price."""
    cost = 0.0
    for cause in range(RUNNING):
        cost += counts[cause] * component.costs[cause]
    return cost + downtime * component.downtime_cost


@step
def discounted_length(component: Component, length: float) -> float:
    """The worth at its start of a steady cost of 1 that lasts this long."""
    if component.discount == 0:
        return length
    worth: float = -np.expm1(-component.discount * length) / component.discount
    return worth
