"""Times to failure or to suspension, and what they say without any fitted law."""

import numpy as np
from numpy.typing import ArrayLike

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.formatting import count

MOST_FAILURES = 1_000_000
MOST_UNITS = 1_000_000_000
SHORTEST, LONGEST = 1e-15, 1e15


class LifeData:
    """`counts` units failed, or were last seen working, at each time.

    The rows are kept in order of time, with failures before suspensions at equal times.
    """

    def __init__(
        self, times: ArrayLike, failed: ArrayLike, counts: ArrayLike | None = None, unit: str = ""
    ) -> None:
        given, flags = np.asarray(times, dtype=float), np.asarray(failed, dtype=bool)
        numbers = np.ones(given.shape) if counts is None else np.asarray(counts, dtype=float)
        if given.ndim != 1 or not len(given) or not given.shape == flags.shape == numbers.shape:
            raise InputError("Life data needs at least one time, and a status and count for each.")
        if not ((given >= SHORTEST) & (given <= LONGEST)).all():
            raise InputError(f"Every time must be from {SHORTEST:g} to {LONGEST:g}.")
        if not ((numbers >= 1) & (numbers == numbers.round())).all():
            raise InputError("Every count must be a whole number above 0.")
        if numbers.sum() > MOST_UNITS or numbers[flags].sum() > MOST_FAILURES:
            raise InputError(f"The limits are {MOST_UNITS:,} units and {MOST_FAILURES:,} failures.")
        order = np.lexsort((~flags, given))
        self.times, self.failed = given[order], flags[order]
        self.counts = numbers[order].astype(np.int64)
        self.unit = unit
        self.units = int(self.counts.sum())
        self.failures = int(self.counts[self.failed].sum())
        self.suspensions = self.units - self.failures

    def summary(self) -> str:
        return (
            f"{count(self.units, 'unit')}: {self.failures:,} failed, {self.suspensions:,} suspended"
        )

    def plotting_positions(self) -> tuple[Floats, Floats]:
        """Each failure's time and share failed, by Johnson's ranks and Benard's formula."""
        times, at_risk = self._failures()
        ranks = -(self.units + 1) * np.expm1(-np.cumsum(np.log1p(1 / at_risk)))
        return times, (ranks - 0.3) / (self.units + 0.4)

    def survival(self) -> tuple[Floats, Floats]:
        """The Kaplan–Meier estimate just after each distinct time of failure."""
        times, at_risk = self._failures()
        last = np.diff(times, append=np.inf) > 0
        return times[last], np.cumprod(1 - 1 / at_risk, dtype=np.float64)[last]

    def _failures(self) -> tuple[Floats, Floats]:
        """Each failed unit's time, and the units still running just before it."""
        counts = self.counts[self.failed]
        suspended_before = np.cumsum(self.counts * ~self.failed)[self.failed]
        gone = np.repeat(suspended_before, counts) + np.arange(self.failures)
        return np.repeat(self.times[self.failed], counts), (self.units - gone).astype(float)
