"""What a policy comes to in a working year, and what one saves against another."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from wearwise.formatting import count, listing
from wearwise.montecarlo.results import Point
from wearwise.report.rounding import difference
from wearwise.study.schema import Study

# A difference within this many standard errors may be the simulation's own noise.
CLEAR = 2


@dataclass(frozen=True)
class Estimate:
    """A mean over simulated histories, with its standard error."""

    mean: float
    error: float

    def __sub__(self, other: "Estimate") -> "Estimate":
        """The errors combine as if independent, which is cautious on shared histories."""
        return Estimate(self.mean - other.mean, math.hypot(self.error, other.error))

    @property
    def sign(self) -> int:
        """1 if clearly above zero, -1 if clearly below, and otherwise 0."""
        noise = max(CLEAR * self.error, 1e-12)
        return (self.mean > noise) - (self.mean < -noise)


class Yearly(NamedTuple):
    cost: Estimate
    downtime: Estimate
    """In working hours, whatever the clock."""
    failures: Estimate


def yearly(study: Study, point: Point) -> Yearly:
    """A point's totals over the mission, as figures for one working year."""
    years = study.mission / study.clock.year
    hours = study.clock.year / study.clock.hour
    return Yearly(
        Estimate(point.cost / years, point.cost_se / years),
        Estimate(point.unavailability * hours, point.unavailability_se * hours),
        Estimate(point.failures / years, point.failures_se / years),
    )


def savings(study: Study, point: Point, baseline: Point) -> Yearly:
    """The yearly differences, positive where `point` does better than `baseline`."""
    pairs = zip(yearly(study, baseline), yearly(study, point), strict=True)
    return Yearly(*(before - after for before, after in pairs))


def savings_clause(study: Study, point: Point, baseline: Point) -> str:
    """The savings in words: "saves 300 EUR and 2 h of downtime a year, but adds 0.1 failures"."""
    saved = savings(study, point, baseline)
    amounts = (
        difference(abs(saved.cost.mean), study.currency or "in cost"),
        f"{difference(abs(saved.downtime.mean), 'h')} of downtime",
        count(abs(saved.failures.mean), "failure"),
    )
    gains, losses = (
        listing(text for text, each in zip(amounts, saved, strict=True) if each.sign == sign)
        for sign in (1, -1)
    )
    alike = listing(
        (name for name, each in zip(Yearly._fields, saved, strict=True) if not each.sign), "or"
    )
    if not (gains or losses):
        return f"makes no clear difference to {alike}"
    if gains and losses:
        clause = f"saves {gains} a year, but adds {losses}"
    else:
        clause = f"saves {gains} a year" if gains else f"adds {losses} a year"
    return f"{clause}, with no clear difference in {alike}" if alike else clause
