"""The link between dates and a unit's meter of running hours or operations.

A record with both a date and a meter reading is an anchor. Between two anchors the unit is taken
to run evenly, and outside them at the pace of the study's calendar. A unit that has meter readings
and no anchor has no dates: none is made up for it.
"""

from dataclasses import dataclass

import numpy as np

from wearwise.arrays import Floats
from wearwise.clock import Clock

DAYS_A_YEAR = 365.25
_ORIGIN = np.zeros(1)


def pace_of(clock: Clock) -> float:
    """The work done in a day of the wall calendar, on average, in the clock's unit."""
    return clock.year / DAYS_A_YEAR


@dataclass(frozen=True)
class Timeline:
    """Days are counted as by `date.toordinal`. Times are in the clock's unit."""

    days: Floats
    """(anchors,) Rising. Empty where the unit has no dates."""
    times: Floats
    """(anchors,)"""
    pace: float
    metered: bool
    """Whether times are readings of a real meter, and not only a count made from dates."""

    @property
    def is_dated(self) -> bool:
        return len(self.days) > 0

    def is_estimate(self, time: float) -> bool:
        """Whether the day of this time is only worked out from the meter."""
        return self.metered and time not in self.times

    def time_on(self, day: float) -> float:
        """NaN where the unit has no dates; likewise `day_at`."""
        return _along(day, self.days, self.times, self.pace)

    def day_at(self, time: float) -> float:
        return _along(time, self.times, self.days, 1 / self.pace)


def _along(x: float, known: Floats, values: Floats, slope: float) -> float:
    if not len(known):
        return np.nan
    if x >= known[-1]:
        return float(values[-1] + (x - known[-1]) * slope)
    if x <= known[0]:
        return float(values[0] + (x - known[0]) * slope)
    return float(np.interp(x, known, values))


def place(days: Floats, meters: Floats, pace: float) -> tuple[Timeline, Floats]:
    """One unit's timeline, and the time of each of its records.

    `days` and `meters` are (records,), with NaN where a record lacks one. A time is NaN where a
    record has only a date, and nothing tells its order among those that have only a reading.
    """
    unmetered = np.isnan(meters)
    if unmetered.all():
        return Timeline(_ORIGIN, _ORIGIN, pace, metered=False), days * pace
    both = ~(np.isnan(days) | unmetered)
    order = np.lexsort((meters[both], days[both]))
    line = Timeline(days[both][order], np.maximum.accumulate(meters[both][order]), pace, True)
    times = meters.copy()
    if not (line.is_dated and unmetered.any()):
        return line, times
    # Outside the anchors a date gives only an estimate, which may not pass a real reading.
    first = line.days[0] if meters[~unmetered].min() < line.times[0] else -np.inf
    last = line.days[-1] if meters[~unmetered].max() > line.times[-1] else np.inf
    placed = np.flatnonzero(unmetered & (days >= first) & (days <= last))
    if len(placed) and line.time_on(earliest := days[placed].min()) <= 0 < line.times[0]:
        # It ran less than the calendar says. The time 0 itself would mean that it was new.
        line = Timeline(np.append(earliest, line.days), np.append(1e-6, line.times), pace, True)
    times[placed] = [line.time_on(day) for day in days[placed]]
    return line, times
