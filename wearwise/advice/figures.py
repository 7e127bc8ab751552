"""The rows of the yearly figures, and what the study asks of them: its objective and its limits."""

import numpy as np

from wearwise.arrays import Flags, Floats
from wearwise.montecarlo.results import OTHER_OBJECTIVE
from wearwise.study.schema import Objective, Study

# The cost has no price on downtime, and downtime is in working hours. `PRICED` is the downtime
# discounted as costs are, and `HIDDEN` the part of it that is spent failed and unnoticed.
COSTS, DOWNTIMES, FAILURES, PRICED, HIDDEN = range(5)
_AS_CLOSE = 1.03


def completed(figures: Floats) -> Floats:
    """All five rows. Given the first three, nothing is discounted or hidden."""
    if len(figures) > HIDDEN:
        return figures
    return np.array([*figures, figures[DOWNTIMES], np.zeros_like(figures[DOWNTIMES])])


def burdens(figures: Floats, objective: Objective, downtime_cost: float) -> Floats:
    """What the objective minimises, from yearly figures (rows, ...)."""
    figures = completed(figures)
    cost: Floats = figures[COSTS] + downtime_cost * figures[PRICED]
    return cost if objective == "cost" else figures[DOWNTIMES]


def has_limit(study: Study) -> bool:
    return bool(study.max_unavailability or study.max_failures_a_year)


def is_lost_function_free(study: Study) -> bool:
    """Whether nothing counts against standing failed, so that never testing would be cheapest."""
    return study.hidden_failures and not (study.downtime_cost or study.max_unavailability)


def intended_objective(study: Study) -> Objective:
    """The study's own, unless a limit makes it the cost, or the cost would miss the point."""
    if is_lost_function_free(study):
        return "unavailability"
    return "cost" if has_limit(study) else study.objective


def deciding_objective(study: Study, figures: Floats) -> Objective:
    """The objective that decides: the intended one, unless that is zero whatever is done."""
    objective = intended_objective(study)
    matters = burdens(figures, objective, study.downtime_cost).any()
    return objective if matters else OTHER_OBJECTIVE[objective]


def unavailability_of(study: Study, figures: Floats) -> Floats:
    """The share of the time that is downtime, from yearly figures (rows, ...)."""
    return np.asarray(figures[DOWNTIMES] * study.clock.hour / study.clock.year)


def share_of_limit(study: Study, figures: Floats) -> Floats:
    """How much of the tightest limit yearly figures (rows, ...) use. Above 1 breaks it."""
    down = unavailability_of(study, figures)
    failures = figures[FAILURES] / (study.max_failures_a_year or np.inf)
    # Beyond the limit, being stopped more of the time must not pass for coming closer to it.
    failures = np.where(failures > 1, failures / (1 - down).clip(min=1e-9), failures)
    return np.asarray(np.maximum(down / (study.max_unavailability or np.inf), failures))


def allowed_by_limit(study: Study, means: Floats) -> Flags:
    """(intervals,) Which meet the limits or, if none does, come closest.

    `means` are the expected yearly figures (rows, intervals).
    """
    return within_or_closest(share_of_limit(study, means))


def within_or_closest(used: Floats) -> Flags:
    """Which shares of a limit keep within it or, if none does, come about as close as any."""
    return np.asarray(used <= (1 if used.min() <= 1 else used.min() * _AS_CLOSE))
