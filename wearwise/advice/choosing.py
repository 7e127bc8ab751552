"""From yearly figures under each reading to one decision."""

from collections.abc import Sequence

import numpy as np

from wearwise.advice.curves import (
    LEAST_GAIN,
    ROUNDING_LOSS,
    Evidence,
    PolicyCurve,
    evidence_of,
    extra,
)
from wearwise.advice.figures import COSTS, DOWNTIMES, PRICED, burdens
from wearwise.advice.frontier import frontier_of
from wearwise.advice.limits import standing_of
from wearwise.advice.plannable import ODD
from wearwise.advice.results import Advice, Alternative, PriceBand
from wearwise.advice.rivals import complexity
from wearwise.advice.sentences import (
    AT_THE_EDGE,
    OF_THE_DECISION,
    better_sentence,
    failures_caution,
    headline_of,
    hidden_cautions,
    limit_caution,
    sentence_of,
)
from wearwise.advice.strategies import Pick, kind_of, strategies_of, strategy_sentence
from wearwise.errors import InputError
from wearwise.montecarlo.model import RUN_TO_FAILURE
from wearwise.study.limits import LARGEST
from wearwise.study.schema import Study

__all__ = ["LEAST_GAIN", "ROUNDING_LOSS", "Evidence", "advice_from", "burdens", "reprice"]

_LIKELY = 2 / 3
_NEIGHBOUR = 1.2
# A change of price does not bear on these.
_KEPT = ("policies_tried", "all_policies", "pf_interval", "engine_version")


def advice_from(
    study: Study,
    evidence: Sequence[Evidence],
    *,
    seed: int,
    assumptions: tuple[str, ...],
    cautions: tuple[str, ...],
    fleets: Advice | None = None,
) -> Advice:
    """The decision, with all that is said about it.

    The first of the evidence is for the expert's policy. For one group of a fleet, `fleets` is the
    advice for the whole.
    """
    own, *rivals = curves = curves_of(study, evidence)
    chosen = own.choice_beside(fleets.interval or RUN_TO_FAILURE) if fleets else own.choice()
    advised = Pick(own, chosen)
    baseline = own.never if own.today is None else own.today
    outlook, before, keeps_today = advised.outlook, own.outlooks[baseline], chosen == own.today
    better = best_rival(own, rivals)
    proposals = [_proposal(better, advised)] if better else []
    strategies = strategies_of(curves, advised, better)
    limit = standing_of(own, chosen)
    sentence = sentence_of(study, own.objective, outlook, before, keeps_today, limit)
    return Advice(
        interval=outlook.interval,
        keeps_today=keeps_today,
        headline=headline_of(study, outlook.interval, keeps_today),
        sentence=" ".join([sentence, *(each.sentence for each in proposals)]),
        objective=own.objective,
        downtime_cost=study.downtime_cost,
        cost_a_year=outlook.cost_a_year,
        downtime_a_year=outlook.downtime_a_year,
        failures_a_year=outlook.failures_a_year,
        gain=None if chosen == baseline else own.gain(own, chosen, baseline),
        window=own.window(chosen),
        alternatives=(*_alternatives(own, chosen), *proposals),
        curve=tuple(own.outlooks),
        frontier=_frontier(own),
        long_run=not study.retired_at_end,
        strategy=kind_of(advised),
        strategies=strategies,
        strategy_sentence=strategy_sentence(study, own.objective, strategies),
        limit=limit,
        assumptions=assumptions,
        cautions=(
            *cautions,
            *([AT_THE_EDGE] if chosen == 0 < own.never and outlook.meets_limit else []),
            *hidden_cautions(study, outlook),
            *limit_caution(limit),
            *failures_caution(study, outlook, before),
        ),
        samples=tuple(each.stored() for each in curves),
        seed=seed,
    )


def reprice(study: Study, advice: Advice, downtime_cost: float) -> Advice:
    """The advice for the least cost if a working hour of downtime had this price.

    It needs no simulation. `study` is the one that was advised on.
    """
    if not 0 <= downtime_cost <= LARGEST:
        raise InputError(f"The price of downtime must be from 0 to {LARGEST:g}.")
    priced = study.model_copy(update={"downtime_cost": float(downtime_cost), "objective": "cost"})
    whole = _decided_again(priced, advice)
    groups = tuple(
        group.model_copy(update={"advice": _decided_again(priced, group.advice, whole)})
        for group in advice.groups
    )
    return whole.model_copy(update={"groups": groups})


def _decided_again(study: Study, advice: Advice, fleets: Advice | None = None) -> Advice:
    return advice_from(
        study,
        [evidence_of(each) for each in advice.samples],
        seed=advice.seed,
        assumptions=advice.assumptions,
        cautions=tuple(each for each in advice.cautions if not each.startswith(OF_THE_DECISION)),
        fleets=fleets,
    ).model_copy(update={key: getattr(advice, key) for key in _KEPT})


def curves_of(study: Study, evidence: Sequence[Evidence]) -> list[PolicyCurve]:
    own = PolicyCurve(study, evidence[0])
    return [own, *(PolicyCurve(study, each, own.objective) for each in evidence[1:])]


def best_rival(own: PolicyCurve, rivals: Sequence[PolicyCurve]) -> Pick | None:
    """The best other policy, at its own interval, if it clearly beats the expert's at any."""
    picks = [pick for rival in rivals if _beats(pick := Pick(rival, rival.choice()), own)]
    return min(picks, key=lambda pick: pick.expected * complexity(pick.curve.policy), default=None)


def _beats(pick: Pick, experts: PolicyCurve) -> bool:
    curve, index = pick
    if not curve.meets[index]:
        return False
    if index == curve.never:
        # With no inspections only the age differs; and to drop it would leave a failure hidden.
        is_new = curve.policy.by_age and experts.policy.age
        if not is_new or curve.study.hidden_failures:
            return False
    if not experts.meets.any():
        return True
    gain = curve.gain(experts, index, experts.best())
    return gain.share > LEAST_GAIN and gain.chance >= _LIKELY


def _proposal(better: Pick, advised: Pick) -> Alternative:
    study, objective = advised.curve.study, advised.curve.objective
    return Alternative(
        role="better_policy",
        outlook=better.outlook,
        extra=extra(better.expected, advised.expected),
        policy=better.policy.described(study),
        instruction=better.how_often,
        sentence=better_sentence(study, objective, advised.outlook, better.outlook, better.policy),
    )


def _alternatives(curve: PolicyCurve, chosen: int) -> list[Alternative]:
    roles = {curve.never: "run_to_failure"}
    if chosen != curve.never:
        here = curve.length(chosen)
        fair = [n for n in range(curve.never) if curve.roundness.get(curve.length(n), ODD) < ODD]
        shorter = [n for n in fair if curve.length(n) * _NEIGHBOUR <= here]
        longer = [n for n in fair if curve.length(n) >= here * _NEIGHBOUR]
        roles |= dict.fromkeys(shorter[-1:], "shorter") | dict.fromkeys(longer[:1], "longer")
    if curve.today is not None:
        roles[curve.today] = "today"
    roles[chosen] = "advised"
    return [
        Alternative.model_validate(
            {
                "role": role,
                "outlook": curve.outlooks[index],
                "extra": extra(curve.expected[index], curve.expected[chosen]),
            }
        )
        for index, role in sorted(roles.items())
    ]


def _frontier(curve: PolicyCurve) -> tuple[PriceBand, ...]:
    allowed = np.flatnonzero(curve.allowed)
    costs, downtimes, priced = curve.means[[COSTS, DOWNTIMES, PRICED]][:, allowed]
    return frontier_of([curve.intervals[index] for index in allowed], costs, downtimes, priced)
