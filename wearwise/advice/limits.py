"""How the advice stands against the study's highest unavailability and most failures."""

import numpy as np

from wearwise.advice.curves import PolicyCurve
from wearwise.advice.figures import FAILURES, burdens, has_limit, share_of_limit, unavailability_of
from wearwise.advice.results import LimitStanding
from wearwise.advice.sentences import chances
from wearwise.formatting import every, listing, money, number, percent
from wearwise.montecarlo.optimum import without_inspections
from wearwise.study.schema import Study


def standing_of(curve: PolicyCurve, chosen: int) -> LimitStanding | None:
    study = curve.study
    if not has_limit(study):
        return None
    free = curve.choice(among=np.ones_like(curve.allowed))
    met, binds = bool(curve.meets[chosen]), not curve.meets[free]
    costs = burdens(curve.means, "cost", study.downtime_cost)
    dearer = max(float(costs[chosen] - costs[free]), 0) if binds else 0.0
    chance = float((share_of_limit(study, curve.figures[:, chosen]) <= 1).mean())
    means = curve.means[:, chosen]
    limit = _figures(study, study.max_unavailability or 0, study.max_failures_a_year or 0, 6)
    expected = _figures(study, float(unavailability_of(study, means)), means[FAILURES], 3)
    if met:
        sentence = (
            f"The limit is {limit}. The advice is expected to bring {expected}. Given the doubt "
            f"about the answers, it has {chances(chance)} of keeping within the limit. "
        )
        other = curve.intervals[free]
        if not binds:
            sentence += "The limit rules out no better interval. "
        elif dearer and curve.objective == "cost" and (other or not study.hidden_failures):
            verb = "testing" if study.hidden_failures else "inspecting"
            cheapest = (
                f"{verb} {every(other, study.clock)}" if other else without_inspections(study)
            )
            sentence += (
                f"It costs {money(dearer, study.currency, 2)} a year more than {cheapest}, which "
                "would break the limit. "
            )
        if curve.objective == "cost" != study.objective:
            sentence += "With a limit, the aim is the least cost, and not the least downtime."
    else:
        sentence = (
            f"No interval meets the limit of {limit}. The closest is expected to bring "
            f"{expected}. It takes another policy, another design or another limit."
        )
    return LimitStanding(
        met=met, binds=binds, chance=chance, extra_cost_a_year=dearer, sentence=sentence.strip()
    )


def _figures(study: Study, unavailability: float, failures: float, digits: int) -> str:
    """Those of the two that the study limits, in words."""
    parts = []
    if study.max_unavailability:
        parts.append(f"an unavailability of {percent(unavailability, digits)}")
    if study.max_failures_a_year:
        text = number(failures, digits)
        parts.append(f"{text} failure{'' if text == '1' else 's'} a year")
    return listing(parts)
