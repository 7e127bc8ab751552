"""Each answer edited to both ends of its range, one at a time, and the study advised on again."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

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
_NEIGHBOURS = range(-2, 3)
_EVENTS, _FEWEST_HISTORIES, _MOST_HISTORIES = 4e6, 2, 7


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
    at = intervals.index(bench.interval or RUN_TO_FAILURE)
    size = readings, histories
    pieces = [partial(_advised, each.study, intervals, at, size, bench.seed) for each in variants]
    as_given, *edited = yield Round("Editing each answer", pieces, share)
    nominal = _Advised(*as_given)

    def extreme(setting: str, found: list[Any] | None) -> Extreme | None:
        if found is None:
            return None
        own = _Advised(*found)
        # What the advice gives up by being round, or by keeping today's, is no answer's doing.
        regret = (own.examined - own.least) - max(nominal.examined - nominal.least, 0)
        return Extreme(
            setting=setting,
            regret=max(regret, 0),
            change=relative(own.examined, nominal.examined),
            best=own.best,
            breaks_limit=nominal.within_limit and not own.within_limit,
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
                    end.breaks_limit or end.regret > _NOTABLE_SHARE * nominal.examined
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


class _Advised(NamedTuple):
    """The expected yearly objective at the examined interval, and at the best within the limits."""

    examined: float
    least: float
    best: float | None
    within_limit: bool
    """Of the examined interval."""


def _advised(
    study: Study, intervals: Sequence[float], at: int, size: tuple[int, int], seed: int
) -> list[Any] | None:
    """The fields of `_Advised`; None if the rules have a gap. `size` is readings and histories.

    A rough look finds where the best lies, and only its neighbours are simulated in full.
    """
    (readings, histories), never = size, len(intervals) - 1
    found: dict[int, Floats] = {}
    try:
        fleet = fleet_of(study, readings, seed)

        def means(indexes: Sequence[int], count: int) -> Floats:
            return fleet.means(
                experts_policy(study), [intervals[n] for n in indexes], readings, count
            )

        sparse = range(never + 1)[::-2][::-1]
        best = sparse[_best(study, means(sparse, 1))]
        wanted = {at, never} | {x + step for x in (at, best) for step in _NEIGHBOURS}
        while new := sorted(wanted.intersection(range(never + 1)) - set(found)):
            found.update(zip(new, means(new, histories).T, strict=True))
            tried = sorted(found)
            best = tried[_best(study, np.column_stack([found[each] for each in tried]))]
            wanted = {best + step for step in _NEIGHBOURS}
    except InputError:
        return None
    values = (float(burdens(found[x], study.objective, study.downtime_cost)) for x in (at, best))
    within = bool(share_of_limit(study, found[at]) <= 1)
    return [*values, None if best == never else intervals[best], within]


def _best(study: Study, means: Floats) -> int:
    values = burdens(means, study.objective, study.downtime_cost)
    return last_least(np.where(allowed_by_limit(study, means), values, np.inf))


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
