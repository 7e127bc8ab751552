"""Which intervals could be the advice: a rough scan, downwards from a few lives."""

import math
from collections.abc import Sequence

import numpy as np

from wearwise.advice.figures import (
    COSTS,
    DOWNTIMES,
    burdens,
    has_limit,
    intended_objective,
    share_of_limit,
)
from wearwise.advice.footing import life_of_plan
from wearwise.advice.plannable import ODD, plannable_intervals
from wearwise.advice.policies import experts_policy
from wearwise.advice.trials import Fleet
from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.montecarlo.component import INSPECTION
from wearwise.montecarlo.limits import MOST_INSPECTIONS
from wearwise.montecarlo.model import RUN_TO_FAILURE
from wearwise.plans import Plan
from wearwise.study.schema import OBJECTIVES, Study

_LONGEST_LIVES = 3
_HISTORIES = 2
_CLEARLY_WORSE = 1.1
# The other objective's best is wanted for the frontier, but not at any expense.
_FURTHEST_BELOW = 4
# The scan is rough, so it goes on until it is this well within a limit.
_SAFELY_WITHIN = 0.7
# Failures level off at the rate of the early states. Beyond these, no limit on them is sought.
_MOST_INSPECTIONS_A_LIFE, _LEAST_RUN_BETWEEN_OUTAGES = 500, 4


def worthwhile_intervals(study: Study, fleet: Fleet) -> Plan[list[float]]:
    """The plannable intervals that could be best, with today's and having no inspections.

    The scan goes downwards until the inspections alone come to more than the best found.
    """
    model, horizons = fleet.groups[0].model, [group.horizon for group in fleet.groups]
    lives = [life_of_plan(group.model) for group in fleet.groups]
    longest = min(_LONGEST_LIVES * max(lives), min(horizons) * 0.999)
    longest /= min(model.component.first_interval_factor, 1)
    floor = max(horizons) / MOST_INSPECTIONS / model.shortest_wait
    roundness = plannable_intervals(study.clock, longest)
    rungs = [each for each in roundness if each >= floor]
    shortest = opening = min(lives) / 10 / model.longest_wait
    scanned, fresh, parts, tried = math.inf, [RUN_TO_FAILURE], list[Floats](), list[float]()
    while fresh := [each for each in rungs if shortest <= each < scanned][::-2][::-1] + fresh:
        trial = experts_policy(study), fresh
        (means,) = yield from fleet.screen([trial], _HISTORIES, "Scanning", 0)
        if means is None:
            raise InputError("The ageing rules give no time under some conditions that can occur.")
        parts, tried = [means, *parts], fresh + tried
        worthwhile = _shortest_worthwhile(study, fleet, np.concatenate(parts, axis=1), min(lives))
        scanned, fresh = shortest, []
        shortest = min(shortest, max(shortest / 3, worthwhile))
    shortest = min(worthwhile, opening)
    hopeless = 0 if has_limit(study) else _hopeless_up_to(tried, np.concatenate(parts, axis=1))
    shortest = max(shortest, min(opening, hopeless / 2))
    wanted = [
        each
        for each in rungs
        if each >= max(shortest, scanned / 3) and (each > hopeless or roundness[each] < ODD)
    ] or rungs[-1:]
    today = [study.current_interval] if study.current_interval else []
    apart = [
        each for each in wanted if not any(math.isclose(each, own, rel_tol=1e-6) for own in today)
    ]
    return sorted({*apart, *today, RUN_TO_FAILURE})


def _hopeless_up_to(intervals: Sequence[float], means: Floats) -> float:
    """Up to this interval, some other is clearly better at any price of downtime; or else 0.

    Such short ones are the dearest to simulate, and a few of them are enough for the chart.
    """
    both = means[[COSTS, DOWNTIMES]]
    worse = both[:, :, None] > _CLEARLY_WORSE * both[:, None, :]
    beaten = np.asarray((worse[0] & worse[1]).any(axis=1))
    return [0, *intervals][int(beaten.argmin())]


def _shortest_worthwhile(study: Study, fleet: Fleet, means: Floats, life: float) -> float:
    """The interval below which the inspections alone come to more than the best found.

    `means` are the yearly figures (rows, intervals) so far.
    """
    model, inspection = fleet.groups[0].model, study.actions.inspection
    duration = float(model.component.durations[INSPECTION])
    each = {
        "unavailability": inspection.duration,
        "cost": inspection.cost + study.downtime_cost * inspection.duration,
    }
    within = share_of_limit(study, means) <= _SAFELY_WITHIN
    bounds = {}
    for objective in OBJECTIVES:
        values = burdens(means, objective, study.downtime_cost)
        best = float((values[within] if within.any() else values).min())
        wait = 0.9 * each[objective] * study.clock.year / best - duration if best else math.inf
        bounds[objective] = wait / model.longest_wait
    if not within.any():
        sought = [bounds["unavailability"]] if study.max_unavailability else []
        if study.max_failures_a_year:
            wait = max(life / _MOST_INSPECTIONS_A_LIFE, duration * _LEAST_RUN_BETWEEN_OUTAGES)
            sought.append(wait / model.longest_wait)
        return min(*sought, *bounds.values())
    own = bounds.pop(intended_objective(study))
    (other,) = bounds.values()
    return other if own == math.inf else min(own, max(other, own / _FURTHEST_BELOW))
