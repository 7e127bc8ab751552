"""Why the optimum of the model as written is not the advice."""

import math

from wearwise.advice.choosing import LEAST_GAIN
from wearwise.advice.results import Advice
from wearwise.advice.sentences import NOUNS
from wearwise.formatting import listing, percent
from wearwise.montecarlo.results import Result
from wearwise.study.schema import Study

_SHORT_MISSION = 4


def why_different(study: Study, advice: Advice, result: Result) -> str:
    """Why the model's optimum is not the advice, in words; nothing where it is."""
    optimum = result.recommended.interval
    if math.isclose(optimum or 0, advice.interval or 0, rel_tol=1e-3):
        return ""
    noun = NOUNS[advice.objective]
    advised = advice.at(advice.interval).burden(advice.objective).expected
    loss = advice.at(optimum).burden(advice.objective).expected / advised - 1 if advised else 0
    if loss <= LEAST_GAIN:
        if advice.keeps_today:
            return "The two differ little in effect, so the advice keeps today’s interval."
        if advice.interval is not None:
            return "The two differ little in effect, and a planner can enter the advice."
    takes = ["every answer is exactly right", "every inspection is on time"]
    if any(state.spread is None for state in study.states[:-1]) and not study.ageing.scatter:
        takes.insert(0, "like units wear out at the same pace")
    renewals = result.recommended.failures + result.recommended.replacements
    if advice.long_run and renewals < _SHORT_MISSION:
        takes.append("nothing matters after the mission ends")
    outcome = f"bring about {percent(loss, 2)} more {noun} than the advice"
    return (
        f"The model as written takes it that {listing(takes)}. Without those assumptions, its "
        f"optimum would {outcome if loss > LEAST_GAIN else 'do no better than running to failure'}."
    )
