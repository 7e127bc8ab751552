"""Life data: the ages at which units failed, or were last seen working."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.formatting import count, listing
from wearwise.lifedata.turnbull import Turnbull, turnbull
from wearwise.tables.table import name_values
from wearwise.text import quoted

MOST_FAILURES = 1_000_000
MOST_UNITS = 1_000_000_000
MOST_MODES = 200
SHORTEST, LONGEST = 1e-15, 1e15
NO_MODE = "Not stated"


class LifeData:
    """Rows of `counts` units that had failed by, or were last seen working at, the age `times`.

    All arrays have the shape (rows,), and all ages are in `unit`.

    - `last_good` is the age at which a failed unit was last seen working. By default it is the
      time itself: an exact failure. An earlier age is interval censoring, and 0 left censoring.
    - `entries` is the age at which observation began (left truncation). By default it is 0.
    - `modes` names how each failed unit failed.

    The rows are kept in order of time, with failures before suspensions at equal times.
    """

    def __init__(
        self,
        times: ArrayLike,
        failed: ArrayLike,
        counts: ArrayLike | None = None,
        unit: str = "",
        *,
        last_good: ArrayLike | None = None,
        entries: ArrayLike | None = None,
        modes: ArrayLike | None = None,
    ) -> None:
        given, flags = np.asarray(times, dtype=float), np.asarray(failed, dtype=bool)
        numbers = np.ones(given.shape) if counts is None else np.asarray(counts, dtype=float)
        good = given if last_good is None else np.asarray(last_good, dtype=float)
        entered = np.zeros(given.shape) if entries is None else np.asarray(entries, dtype=float)
        named = np.full(given.shape, "", object) if modes is None else np.asarray(modes, object)
        shapes = {each.shape for each in (given, flags, numbers, good, entered, named)}
        if given.ndim != 1 or not len(given) or len(shapes) > 1:
            raise InputError("Life data needs at least one time, and a status and count for each.")
        good = np.where(flags, good, given)
        _check_ages(given, flags, good, entered)
        _check_counts(numbers, flags)
        order = np.lexsort((~flags, given))
        self.times, self.failed, self.entries = given[order], flags[order], entered[order]
        self.last_good = np.maximum(good, entered)[order]
        self.counts = numbers[order].astype(np.int64)
        self.modes = np.where(flags, named, "")[order]
        self.unit = unit
        self.units = int(self.counts.sum())
        self.failures = int(self.counts[self.failed].sum())
        self.suspensions = self.units - self.failures
        self.found_later = int(self.counts[self.last_good < self.times].sum())
        """Failures that are only known to lie in an interval."""
        self.late_entries = int(self.counts[self.entries > 0].sum())
        if not (self.last_good > self.entries).any():
            raise InputError(
                "No unit is known to have worked for any time, so no life can be fitted."
            )
        if len(set(self.modes)) > MOST_MODES + 1:
            raise InputError(f"There are more than the limit of {MOST_MODES} failure modes.")

    @property
    def is_right_censored(self) -> bool:
        """Whether every failure has an exact time, and every unit was observed from new."""
        return not (self.found_later or self.late_entries)

    def summary(self) -> str:
        """The counts as read, in words."""
        first = int(self.counts[self.last_good == 0].sum())
        kinds = {
            "at a known time": self.failures - self.found_later,
            "before the first inspection": first,
            "between inspections": self.found_later - first,
        }
        failed = f"{self.failures:,} failed"
        if self.found_later:
            failed += f" ({listing([f'{n:,} {kind}' for kind, n in kinds.items() if n])})"
        late = f"; {self.late_entries:,} not observed from new" * bool(self.late_entries)
        return f"{count(self.units, 'unit')}: {failed}, {self.suspensions:,} suspended{late}"

    def failures_by_mode(self) -> dict[str, int]:
        """The number of failures in each mode, the commonest first.

        Empty if the data name no modes.
        """
        totals: dict[str, int] = {}
        if any(self.modes):
            for mode, number in zip(self.modes[self.failed], self.counts[self.failed], strict=True):
                totals[mode or NO_MODE] = totals.get(mode or NO_MODE, 0) + int(number)
        return dict(sorted(totals.items(), key=lambda pair: (-pair[1], pair[0])))

    def of_mode(self, mode: str) -> "LifeData":
        """The data of one failure mode. A failure in another mode becomes a suspension at the
        age when the unit was last seen working; if it never was, the unit is left out.
        """
        known = list(self.failures_by_mode())
        name = next((each for each in known if each.casefold() == mode.casefold()), None)
        if name is None:
            has = f"The modes are {name_values(known)}." if known else "The data name no modes."
            raise InputError(f"No unit failed by {quoted(mode)}. {has}")
        name = mode if mode in known else name
        failed = self.failed & ((self.modes == name) | ((self.modes == "") & (name == NO_MODE)))
        times = np.where(failed, self.times, self.last_good)
        kept = times > 0
        return LifeData(
            times[kept],
            failed[kept],
            self.counts[kept],
            self.unit,
            last_good=self.last_good[kept],
            entries=self.entries[kept],
        )

    @cached_property
    def estimate(self) -> Turnbull:
        """The nonparametric (Turnbull) estimate of reliability."""
        ends = np.where(self.failed, self.times, np.inf)
        return turnbull(self.entries, self.last_good, ends, self.counts.astype(float))

    def survival(self) -> tuple[Floats, Floats]:
        """Ages, and the Turnbull estimate of reliability just after each.

        For exact times of failure, this is the Kaplan–Meier estimate.
        """
        return self.estimate.ends, self.estimate.reliability

    def plotting_positions(self) -> tuple[Floats, Floats]:
        """Ages and shares failed, for a probability plot.

        Right-censored data give a point for each failure, by Johnson's ranks and Benard's
        formula. All other data give the steps of the Turnbull estimate that stay below 100 %.
        """
        if not self.is_right_censored:
            times, reliability = self.survival()
            return times[reliability > 0], 1 - reliability[reliability > 0]
        counts = self.counts[self.failed]
        suspended_before = np.cumsum(self.counts * ~self.failed)[self.failed]
        at_risk = self.units - np.repeat(suspended_before, counts) - np.arange(self.failures)
        ranks = -(self.units + 1) * np.expm1(-np.cumsum(np.log1p(1 / at_risk)))
        return np.repeat(self.times[self.failed], counts), (ranks - 0.3) / (self.units + 0.4)


def _check_ages(times: Floats, failed: ArrayLike, last_good: Floats, entries: Floats) -> None:
    if not ((times >= SHORTEST) & (times <= LONGEST)).all():
        raise InputError(f"Every time must be from {SHORTEST:g} to {LONGEST:g}.")
    if not ((last_good >= 0) & (last_good <= times)).all():
        raise InputError("A unit is last seen working at an age from 0 to that of its failure.")
    if not ((entries >= 0) & np.where(failed, entries < times, entries <= times)).all():
        raise InputError("An age at entry must be 0 or more, and before the unit’s time.")


def _check_counts(counts: Floats, failed: ArrayLike) -> None:
    if not ((counts >= 1) & (counts == counts.round())).all():
        raise InputError("Every count must be a whole number above 0.")
    if counts.sum() > MOST_UNITS or np.where(failed, counts, 0).sum() > MOST_FAILURES:
        raise InputError(f"The limits are {MOST_UNITS:,} units and {MOST_FAILURES:,} failures.")
