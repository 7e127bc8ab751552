"""A failure rate as the failures that the expert would see, which is easier to judge."""

import math
import re

from wearwise.clock import Clock
from wearwise.formatting import count, number, significant

_FLEETS = (40, 100, 1000, 10_000)
_MOST_FAILED = 0.7
_LONG_STAY = 3


def fleet_named(words: str) -> int | None:
    """The 12 of "among 12 units". It only sizes an example, which is true for any number."""
    found = re.search(r"\b(?:among|on|across|of|in) (\d{1,5}) (?:units|of them)\b", words)
    return int(found[1]) or None if found else None


def failures_among(
    rate: float, clock: Clock, fleet: float | None = None, stay: float | None = None
) -> str:
    """Such as "Of 40 units in this state, about 2 would fail in ten years."

    `rate` is per hour, or a probability per operation. `fleet` is the number of units that the
    expert spoke of, if any, and `stay` how long the state lasts, in the clock's unit.
    """
    if rate <= 0:
        return "No unit would ever fail in this state."
    hazard = -math.log1p(-rate) if clock.kind == "operations" and rate < 1 else rate
    periods = {
        "ten years": 10 * clock.year,
        "a year": clock.year,
        "a month": clock.calendar_month,
        "a working day": clock.day,
        "a working hour": clock.hour,
    }
    if stay and stay < _LONG_STAY * clock.year:  # No unit would be in it for ten years.
        del periods["ten years"]
    shares = {name: -math.expm1(-hazard * length) for name, length in periods.items()}
    period = next((name for name in shares if shares[name] <= _MOST_FAILED), "a working hour")
    share = shares[period]
    units = fleet or next((size for size in _FLEETS if size * share >= 1), _FLEETS[-1])
    opening = f"Of {count(units, 'unit')} in this state"
    if units * share >= 0.95:
        return f"{opening}, about {number(round(units * share))} would fail in {period}."
    if share < 1e-12:
        return f"{opening}, practically none would fail in {period}."
    wait = significant(1 / (hazard * units * clock.year), 2)
    return f"{opening}, one would fail about every {count(wait, 'year')}."
