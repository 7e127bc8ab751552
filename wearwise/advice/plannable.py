"""The intervals that a planner can enter, and how round each is."""

import itertools
import math
from collections.abc import Iterator

from wearwise.clock import Clock
from wearwise.formatting import significant

ROUND, FAIR, ODD = range(3)

_HOURS = {1: ODD, 2: ODD, 4: ODD, 8: ODD, 12: ODD}
_DAYS = {1: ROUND, 2: FAIR, 3: FAIR, 4: ODD, 5: ODD, 6: ODD, 8: ODD, 10: FAIR, 12: ODD}
_WEEKS = {1: ROUND, 2: ROUND, 3: FAIR, 4: FAIR, 5: ODD, 6: FAIR, 7: ODD, 8: ODD}
_MONTHS = (
    dict.fromkeys((5, 7, 8, 10, 11, 14, 15, 16, 21, 27, 33, 42, 54), ODD)
    | dict.fromkeys((2, 4, 9, 18, 30), FAIR)
    | dict.fromkeys((1, 3, 6, 12, 24, 36, 48, 60), ROUND)
)
# Two significant figures, in steps of about a tenth.
_FIGURES = (
    dict.fromkeys((11, 12, 13, 16, 18, 22, 28, 35, 45, 55), ODD)
    | dict.fromkeys((15, 25, 30, 40, 60, 70, 80, 90), FAIR)
    | dict.fromkeys((10, 20, 50), ROUND)
)


def plannable_intervals(clock: Clock, longest: float) -> dict[float, int]:
    """Each interval up to `longest`, in rising order and the clock's unit, with its roundness."""
    rungs = _whole_numbers() if clock.kind == "operations" else _calendar(clock)
    chosen = itertools.takewhile(lambda rung: rung[0] <= longest, rungs)
    return {significant(interval, 12): roundness for interval, roundness in chosen}


def _calendar(clock: Clock) -> Iterator[tuple[float, int]]:
    short = {hours: each for hours, each in _HOURS.items() if hours < clock.hours_per_day}
    days = {days: each for days, each in _DAYS.items() if days * clock.day < 2 * clock.week}
    rungs: dict[float, int] = {}
    for size, amounts in (
        (clock.hour, short),
        (clock.day, days),
        (clock.week, _WEEKS),
        (clock.calendar_month, _MONTHS),
    ):
        rungs |= {
            significant(size * amount, 12): roundness for amount, roundness in amounts.items()
        }
    yield from sorted(rungs.items())
    for years, roundness in _whole_numbers():
        if years > max(_MONTHS) / 12:
            yield years * clock.year, roundness


def _whole_numbers() -> Iterator[tuple[float, int]]:
    for decade in itertools.count(-1):
        for figures, roundness in sorted(_FIGURES.items()):
            amount = round(figures * math.pow(10, decade), 6)
            if amount.is_integer():
                yield amount, roundness
