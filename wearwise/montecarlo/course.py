"""One history's conditions, summed into each state's cumulative progress.

No policy changes the conditions. So every interval reads its ageing off this one sum, and the
walk never visits the changes of the factors.
"""

from typing import NamedTuple

import numpy as np

from wearwise.arrays import Floats, Integers
from wearwise.compiled import helper, step
from wearwise.montecarlo.component import TIE


class Conditions(NamedTuple):
    """Segments of constant conditions, for a batch of histories."""

    first: Integers
    """(histories + 1,) History `h` owns the segments from `first[h]` up to `first[h + 1]`."""
    starts: Floats
    """(segments,) When each begins, in the clock's unit."""
    rates: Floats
    """(varying states, segments) The rate of progress, per clock unit."""


class Course(NamedTuple):
    """Room for one history, which `follow` fills."""

    starts: Floats
    """(segments + 2,) Ends with infinities."""
    slopes: Floats
    """(varying states, segments)"""
    sums: Floats
    """(varying states, segments + 1) The progress from time 0 to the segment's start."""
    buckets: Integers
    """(2 segments + 2,) For each even bucket of time, the last segment that begins before it."""


@helper
def room_for(conditions: Conditions) -> Course:
    longest, rows = 0, len(conditions.rates)
    for history in range(len(conditions.first) - 1):
        longest = max(longest, conditions.first[history + 1] - conditions.first[history])
    return Course(
        np.empty(longest + 2),
        np.empty((rows, longest)),
        np.empty((rows, longest + 1)),
        np.empty(2 * longest + 2, dtype=np.uint32),
    )


@helper
def follow(course: Course, conditions: Conditions, history: int, mission: float) -> float:
    """Fill the course with one history of the batch. Returns its buckets per clock unit."""
    first, beyond = conditions.first[history], conditions.first[history + 1]
    for_buckets = _index_times(conditions.starts[first:beyond], mission, course)
    for row in range(len(conditions.rates)):
        own_rates = conditions.rates[row, first:beyond]
        _sum_progress(own_rates, course.starts, course.slopes[row], course.sums[row])
    return for_buckets


@step
def progress_between(
    course: Course, buckets_per_unit: float, row: np.uint32, now: float, stop: float, needed: float
) -> tuple[float, float]:
    """The progress from `now` to `stop`, and when it reaches `needed` (infinity if later)."""
    starts, sums, slopes = course.starts, course.sums, course.slopes
    low = _segment_at(now, course, buckets_per_unit)
    high = _segment_at(stop, course, buckets_per_unit)
    before = sums[row, low] + (now - starts[low]) * slopes[row, low]
    after = sums[row, high] + (stop - starts[high]) * slopes[row, high]
    if after - before < needed - TIE:
        return after - before, np.inf
    goal = before + needed
    low = _segment_reaching(goal, sums, row, int(low), int(high))
    return after - before, starts[low] + (goal - sums[row, low]) / slopes[row, low]


@helper
def _index_times(own_starts: Floats, mission: float, course: Course) -> float:
    starts, buckets, segments = course.starts, course.buckets, len(own_starts)
    buckets_per_unit = 2 * segments / mission
    for bucket in range(2 * segments + 2):
        buckets[bucket] = 0
    for segment in range(segments):
        starts[segment] = start = own_starts[segment]
        buckets[np.uint32(start * buckets_per_unit) + 1] = segment
    starts[segments] = starts[segments + 1] = np.inf
    latest = buckets[0]
    for bucket in range(2 * segments + 2):
        latest = max(latest, buckets[bucket])
        buckets[bucket] = latest
    return buckets_per_unit


@helper
def _sum_progress(own_rates: Floats, starts: Floats, slopes: Floats, sums: Floats) -> None:
    total = 0.0
    for segment in range(len(own_rates)):
        slope = own_rates[segment]
        slopes[segment], sums[segment] = slope, total
        total += slope * (starts[segment + 1] - starts[segment])


@step
def _segment_at(time: float, course: Course, buckets_per_unit: float) -> np.uint32:
    segment: int = course.buckets[np.uint32(time * buckets_per_unit)]
    # One step is common and unpredictable, so it is taken without a branch.
    segment += course.starts[np.uint32(segment + 1)] <= time
    while course.starts[np.uint32(segment + 1)] <= time:
        segment += 1
    return np.uint32(segment)


@step
def _segment_reaching(goal: float, sums: Floats, row: np.uint32, low: int, high: int) -> np.uint32:
    """The last segment from `low` to `high` that begins at or below `goal`."""
    candidates = high - low + 1
    while candidates > 1:
        half = candidates >> 1
        low += half * (sums[row, np.uint32(low + half)] <= goal)
        candidates -= half
    return np.uint32(low)
