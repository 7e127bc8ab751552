"""The advice's search for other policies, in the analysis's own terms."""

import numpy as np

from wearwise.advice.choosing import burdens
from wearwise.advice.results import Advice, Samples
from wearwise.advice.sentences import NOUNS
from wearwise.formatting import every, percent
from wearwise.robustness.results import Policies, Policy
from wearwise.robustness.variants import last_least, mission_curve
from wearwise.study.schema import Study


def policies_of(study: Study, advice: Advice) -> Policies:
    better = next((each for each in advice.alternatives if each.policy), None)
    others = advice.policies_tried - 1
    sentence = {
        0: "The study describes no other action, so there is no other policy to try.",
        1: "The one other policy does not beat the expert’s.",
    }.get(others, f"None of the {others:,} other policies tried clearly beats the expert’s.")
    if better and better.policy and better.outlook.interval:
        sentence = (
            f"Another policy lowers the {NOUNS[advice.objective]} by {percent(-better.extra, 2)}, "
            f"{every(better.outlook.interval, study.clock)}. {better.policy.description}"
        )
    own, *rivals = advice.samples
    return Policies(
        expert=_policy(study, own, own.intervals.index(advice.interval)),
        alternatives=tuple(
            _policy(study, each, each.intervals.index(better.outlook.interval) if better else None)
            for each in rivals
        ),
        beaten=better is not None,
        tried=advice.policies_tried,
        exhaustive=advice.all_policies,
        sentence=sentence,
    )


def _policy(study: Study, samples: Samples, row: int | None) -> Policy:
    """A policy's figures at the interval of this row or, given None, at its best."""
    means = np.mean([samples.cost, samples.downtime, samples.failures], axis=2)
    if row is None:
        row = last_least(burdens(means, study.objective, study.downtime_cost))
    curve = mission_curve(study, means)
    return Policy(
        **samples.policy.model_dump(),
        interval=samples.intervals[row],
        unavailability=curve.unavailability[row],
        cost=curve.cost[row],
    )
