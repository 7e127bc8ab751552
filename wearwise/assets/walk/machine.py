"""An asset as the compiled walk reads it, and the layout of what the walk writes."""

from typing import Any, NamedTuple

import numpy as np

from wearwise.arrays import Floats, Integers

# The columns of the totals. There is a row for each mode, and a last one for the stops themselves.
COST, DOWNTIME, HIDDEN, INSPECTIONS, REPAIRS, REPLACEMENTS, FAILURES = range(7)
# How long the row was counted for, plain and discounted.
SPAN, DISCOUNTED_SPAN = 7, 8
COLUMNS = 9

MODE = np.dtype(
    [
        ("part", np.int64),
        ("interval", np.float64),  # infinite for never
        ("planned", np.float64),  # its next inspection
        ("failed_at", np.float64),  # infinite unless it has failed unnoticed
        ("buckets_per_unit", np.float64),  # of its course
        ("origin", np.float64),  # the time from which its costs are discounted
        ("counted", np.bool_),  # false once its totals are closed
        # These are of the outage in hand.
        ("inspected", np.bool_),
        ("call", np.int64),  # REPAIR, PREVENTIVE, CORRECTIVE, or RUNNING for nothing
        ("duration", np.float64),
        ("cost", np.float64),
    ],
    align=True,
)
PART = np.dtype([("replaced_for", np.int64), ("duration", np.float64)])


class Machine(NamedTuple):
    """What the modes have in common. Times are in the clock's unit, and prices per that unit."""

    mission: float
    parts: Integers
    """(modes,) The number of each mode's part, below the number of modes."""
    hidden_prices: Floats
    """(modes,) Of the time spent failed unnoticed."""
    downtime_cost: float
    stop_duration: float
    stop_cost: float
    at_once: bool
    discount: float
    """A continuous rate."""
    slack: float = 0.0
    """Each stop falls early or late by up to this share of the plan's shortest interval."""
    enough: float = np.inf
    """A part's totals close at its first replacement after this, so that they hold whole lives.

    Each life is then discounted from its own start, so that late lives tell as much as the first.
    """


class Room(NamedTuple):
    """The working memory of a walk."""

    wears: Any
    """(modes,) Of the type `WEAR`."""
    wears_before: Any
    modes: Any
    """(modes,) Of the type `MODE`."""
    failed_before: Floats
    parts: Any
    """(modes,) Of the type `PART`."""
    totals: Floats
    """(modes + 1, columns) Of the history in hand."""
