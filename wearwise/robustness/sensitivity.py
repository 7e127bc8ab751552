"""Each answer edited to both ends of its range, one at a time, and the study advised on again."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from wearwise.advice.figures import allowed_by_limit, burdens, share_of_limit
from wearwise.advice.planning import fleet_of
from wearwise.advice.policies import experts_policy
from wearwise.advice.sentences import NOUNS
from wearwise.advice.trials import Fleet
from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.formatting import percent
from wearwise.montecarlo.model import RUN_TO_FAILURE
from wearwise.plans import Plan, Round
from wearwise.robustness.answers import answers_of
from wearwise.robustness.results import Extreme, Influence, Sensitivity
from wearwise.robustness.variants import Bench, Variant, last_least, relative
from wearwise.study.schema import Study

_NOTABLE_SHARE = 0.01
_READINGS = 48
_EVENTS, _FEWEST_HISTORIES, _MOST_HISTORIES = 4e6, 2, 10


def sensitivity_plan(
    bench: Bench, fleet: Fleet, plannable: Sequence[float], trials: int | None, share: float
) -> Plan[tuple[Sensitivity, int]]:
    """The plan that edits each answer. It also gives the histories that each variant had."""
    intervals = [*sorted({float(each) for each in plannable}), RUN_TO_FAILURE]
    readings = min(_READINGS, trials or _READINGS)
    affordable = _EVENTS / (readings * fleet.effort(intervals))
    histories = int(np.clip(affordable, _FEWEST_HISTORIES, _MOST_HISTORIES))
    if trials:
        histories = math.ceil(trials / readings)
    answers = answers_of(bench.study, fleet.groups[0].readings.spreads)
    given = Variant(bench.study)
    variants = [given, *(answer.apply(given, value) for answer in answers for value in answer.span)]
    expect = partial(
        _expected, intervals=intervals, readings=readings, histories=histories, seed=bench.seed
    )
    as_given, *edited = yield Round(
        "Editing each answer", [partial(expect, each.study) for each in variants], share
    )
    at = intervals.index(bench.interval or RUN_TO_FAILURE)

    study = bench.study

    def judged(means: Floats) -> tuple[Floats, int, bool]:
        """The objective, the best interval that the limits allow, and if the examined is one."""
        values = burdens(means, study.objective, study.downtime_cost)
        best = last_least(np.where(allowed_by_limit(study, means), values, np.inf))
        return values, best, bool(share_of_limit(study, means[:, at]) <= 1)

    nominal, nominal_best, was_within = judged(np.array(as_given))

    def extreme(setting: str, means: list[list[float]] | None) -> Extreme | None:
        if means is None:
            return None
        values, best, within = judged(np.array(means))
        # What the advice gives up by being round, or by keeping today's, is no answer's doing.
        regret = (values[at] - values[best]) - max(nominal[at] - nominal[nominal_best], 0)
        return Extreme(
            setting=setting,
            regret=max(regret, 0),
            change=relative(values[at], nominal[at]),
            best=None if intervals[best] == RUN_TO_FAILURE else intervals[best],
            breaks_limit=was_within and not within,
        )

    influences = []
    for answer, *ends in zip(answers, edited[::2], edited[1::2], strict=True):
        low, high = map(extreme, map(answer.say, answer.span), ends)
        influences.append(
            Influence(
                label=answer.label,
                question=answer.question,
                location=answer.location,
                stated=answer.stated,
                notable=any(
                    end.breaks_limit or end.regret > _NOTABLE_SHARE * nominal[at]
                    for end in (low, high)
                    if end
                ),
                low=low,
                high=high,
            )
        )
    # Regrets that differ only by rounding are ranked by their effect on the objective.
    influences.sort(key=lambda each: (not _breaking(each), -round(each.regret, 9), -each.change))
    sensitivity = Sensitivity(influences=tuple(influences), sentence=_sentence(bench, influences))
    return sensitivity, readings * histories


def _expected(
    study: Study, intervals: Sequence[float], readings: int, histories: int, seed: int
) -> list[list[float]] | None:
    """The advice's expected yearly figures (rows, intervals); None if the rules have a gap."""
    try:
        fleet = fleet_of(study, readings, seed)
        means: Floats = fleet.means(experts_policy(study), intervals, readings, histories)
    except InputError:
        return None
    figures: list[list[float]] = means.tolist()
    return figures


def _breaking(influence: Influence) -> Extreme | None:
    return next((end for end in (influence.low, influence.high) if end and end.breaks_limit), None)


def _sentence(bench: Bench, influences: Sequence[Influence]) -> str:
    notable = [each for each in influences if each.notable]
    if not notable:
        return (
            f"No single answer changes the decision: over the range of each, "
            f"{bench.say_choice(bench.interval)} loses less than a further "
            f"{percent(_NOTABLE_SHARE)}."
        )
    top = notable[0]
    if end := _breaking(top):
        return (
            f"Of {len(influences)} answers, {sum(bool(_breaking(each)) for each in notable)} can "
            f"break the limit. One is: {top.label}. If it were {end.setting}, the best would be "
            f"{bench.say_choice(end.best)}."
        )
    worst = max((end for end in (top.low, top.high) if end), key=lambda end: end.regret)
    return (
        f"One answer matters most: {top.label}. If it were {worst.setting}, the best would "
        f"be {bench.say_choice(worst.best)}, and {bench.say_choice(bench.interval)} would lose "
        f"{bench.say_regret(worst.regret)}. Of {len(influences)} answers, {len(notable)} can "
        f"cost more than {percent(_NOTABLE_SHARE)} of the {NOUNS[bench.study.objective]}."
    )
