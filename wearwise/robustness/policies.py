"""The advice's search for other policies, in the analysis's own terms."""

from wearwise.advice.choosing import best_rival, curves_of
from wearwise.advice.curves import evidence_of
from wearwise.advice.results import Advice
from wearwise.advice.sentences import NOUNS
from wearwise.advice.strategies import Pick
from wearwise.formatting import every, percent
from wearwise.robustness.results import Policies, Policy
from wearwise.robustness.variants import mission_curve
from wearwise.study.schema import Study


def policies_of(study: Study, advice: Advice) -> Policies:
    own, *rivals = curves_of(study, [evidence_of(each) for each in advice.samples])
    picks = sorted((Pick(each, each.choice()) for each in rivals), key=lambda pick: pick.expected)
    better = best_rival(own, rivals)
    picks.sort(key=lambda pick: pick != better)
    return Policies(
        expert=_policy(study, Pick(own, own.intervals.index(advice.interval))),
        alternatives=tuple(_policy(study, each) for each in picks),
        beaten=better is not None,
        tried=advice.policies_tried,
        exhaustive=advice.all_policies,
        sentence=_sentence(study, advice),
    )


def _sentence(study: Study, advice: Advice) -> str:
    better = next((each for each in advice.alternatives if each.policy), None)
    if better is None or better.policy is None:
        others = advice.policies_tried - 1
        return {
            0: "The study describes no other action, so there is no other policy to try.",
            1: "The one other policy does not beat the expert’s.",
        }.get(others, f"None of the {others:,} other policies tried clearly beats the expert’s.")
    effect = f"lowers the {NOUNS[advice.objective]} by {percent(-better.extra, 2)}"
    if advice.limit and not advice.limit.met:
        effect = "meets the limit"
    if interval := better.outlook.interval:
        effect += f", {every(interval, study.clock)}"
    return f"Another policy {effect}. {better.policy.description}"


def _policy(study: Study, pick: Pick) -> Policy:
    curve = mission_curve(study, pick.curve.means)
    return Policy(
        **pick.policy.described(study).model_dump(),
        interval=pick.outlook.interval,
        unavailability=curve.unavailability[pick.at],
        cost=curve.cost[pick.at],
    )
