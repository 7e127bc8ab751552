"""Lowers every kind of process to one of the three basic courses: constant, random or cycle.

The simulation and the search for gaps in the rules know only those three. A new kind of process
therefore needs a case in `basic_course`, and no change to either.
"""

from itertools import groupby
from typing import Any

from wearwise.clock import Clock
from wearwise.study import limits
from wearwise.study.forms import Draft
from wearwise.study.regions import peak_of
from wearwise.study.schema import Factor, Study

MONTHS = range(1, 13)
NEVER = limits.LARGEST
"""As a mean time between changes: the value drawn at time 0 holds for the whole history."""


def basic_course(factor: Draft, clock: Clock) -> Any:
    """The factor's sound process as a basic course, with lengths in the clock's unit."""
    match factor["process"]:
        case {"kind": "seasons", "months": months}:
            level_in = {month: level for level, own in months.items() for month in own}
            steps = [
                {"duration": len(list(run)) * clock.calendar_month, "value": peak_of(factor, level)}
                for level, run in groupby(level_in[month] for month in MONTHS)
            ]
            return {"kind": "cycle", "steps": steps}
        case {"kind": "fleet", "shares": shares}:
            values = [peak_of(factor, level) for level in shares]
            drawn = {"kind": "discrete", "values": values, "weights": list(shares.values())}
            return {"kind": "random", "mean_time_between_changes": NEVER, "distribution": drawn}
    return factor["process"]


def lowered_factor(factor: Factor, clock: Clock) -> Factor:
    """The factor with a basic course as its process."""
    if factor.process.kind in ("constant", "random", "cycle"):
        return factor
    fields = factor.model_dump(mode="json")
    return Factor.model_validate(fields | {"process": basic_course(Draft(fields), clock)})


def lowered(study: Study) -> Study:
    """The study with only basic courses, as the simulation takes it."""
    factors = tuple(lowered_factor(factor, study.clock) for factor in study.factors)
    return study if factors == study.factors else study.model_copy(update={"factors": factors})
