"""What the simulation's benchmarks share."""

import statistics
import timeit
from collections.abc import Callable

GRID = [float(interval) for interval in range(500, 7001, 500)]


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    return statistics.median(timeit.repeat(work, number=1, repeat=repeats))
