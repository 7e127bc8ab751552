"""The work behind the advice: find where the decision lies, simulate there, try other policies."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from wearwise.advice.assumptions import assumptions_of, cautions_of
from wearwise.advice.choosing import Evidence, advice_from, burdens
from wearwise.advice.footing import life_of_plan
from wearwise.advice.plannable import plannable_intervals
from wearwise.advice.policies import Candidate, PolicySearch, experts_policy
from wearwise.advice.readings import Readings
from wearwise.advice.results import Advice, GroupAdvice
from wearwise.advice.trials import COSTS, DOWNTIMES, Fleet, Trials
from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.montecarlo.component import INSPECTION
from wearwise.montecarlo.limits import FEWEST_TRIALS, MOST_INSPECTIONS, checked_model
from wearwise.montecarlo.model import RUN_TO_FAILURE
from wearwise.plans import Plan, run_plan
from wearwise.study.groups import Group, groups_of
from wearwise.study.pools import members_of
from wearwise.study.schema import Study

# A history of the long run ends with the first life that passes half of this many.
_HORIZON_LIVES = 24
_MOST_EFFORT_A_PATH = 2_000_000
_LONGEST_LIVES = 3
_SCAN_READINGS, _SCREEN_READINGS = 32, 24
# The other objective's best is wanted for the frontier, but not at any expense.
_FURTHEST_BELOW = 4
# Only a policy that screens about as well as the expert's is simulated in full.
_WORTH_CONFIRMING = 1.02


@dataclass(frozen=True)
class Size:
    readings: int
    fewest_histories: int
    most_histories: int
    events: float
    """What the histories of one policy may take, as far as the two bounds allow."""


FULL = Size(160, 6, 24, 30e6)
QUICK = Size(48, 2, 6, 3e6)


def advise(study: Study, *, seed: int = 1, threads: int | None = None) -> Advice:
    """The interval with the least expected objective over spread, doubt, lateness and the long run.

    The same seed gives the same advice on any number of threads; None uses every core.
    """
    return run_plan(advice_plan(study, seed), threads)


def advice_plan(study: Study, seed: int = 1, quick: bool = False) -> Plan[Advice]:
    """The plan behind `advise`.

    `quick` is for a preview: it takes fewer readings, and tries no other policy.
    """
    size, expert = QUICK if quick else FULL, experts_policy(study)
    fleet = fleet_of(study, size.readings, seed)
    intervals = yield from worthwhile_intervals(study, fleet)
    affordable = size.events / (size.readings * fleet.effort(intervals))
    histories = int(np.clip(affordable, size.fewest_histories, size.most_histories))
    assumptions, cautions = assumptions_of(study, fleet), cautions_of(study, fleet)
    conclude = partial(advice_from, study, seed=seed, assumptions=assumptions, cautions=cautions)

    def provisional(figures: Floats) -> dict[str, Any]:
        advice = conclude([Evidence(expert, intervals, fleet.whole(figures))])
        return advice.model_dump(mode="json", exclude={"samples"})

    label, share = "Weighing the expert’s doubt", 0.95 if quick else 0.5
    figures = yield from fleet.measure(expert, intervals, histories, label, share, provisional)
    evidence = [Evidence(expert, intervals, fleet.whole(figures))]
    advice = conclude(evidence)
    if not quick:
        search = PolicySearch(study, partial(_scores, fleet, advice, intervals))
        yield from search.plan(0.2)
        for rival in search.rivals()[:1]:
            if search.scores[rival] < _WORTH_CONFIRMING * search.scores[expert]:
                label = "Confirming another policy"
                its = yield from fleet.measure(rival, intervals, histories, label, 0.25)
                evidence.append(Evidence(rival, intervals, fleet.whole(its)))
        searched = {"policies_tried": len(search.scores), "all_policies": search.exhaustive}
        advice = conclude(evidence).model_copy(update=searched)
    by_group = tuple(
        GroupAdvice(
            name=group.name, share=group.share, advice=conclude([Evidence(expert, intervals, own)])
        )
        for group, own in zip(groups_of(study), figures, strict=False)
    )
    return advice.model_copy(update={"groups": by_group})


def fleet_of(study: Study, readings: int, seed: int) -> Fleet:
    """The study's groups, each with its readings and its horizon."""
    members = members_of(study)
    fleets = [groups_of(each.study) or [Group("", 1, each.study)] for each in members]
    trials = []
    for group in (group for groups in fleets for group in groups):
        model = checked_model(group.study, [math.ceil(study.mission)], FEWEST_TRIALS, seed)
        horizon = study.mission
        if not study.retired_at_end:
            effort = model.ageing.effort
            affordable = horizon * max(_MOST_EFFORT_A_PATH / effort, 1) if effort else math.inf
            horizon = math.ceil(min(_HORIZON_LIVES * life_of_plan(model), affordable))
        trials.append(
            Trials(Readings(model, readings, seed), float(horizon), not study.retired_at_end)
        )
    return Fleet(trials, [group.share for group in fleets[0]], [each.weight for each in members])


def worthwhile_intervals(study: Study, fleet: Fleet) -> Plan[list[float]]:
    """The plannable intervals that could be best, with today's and running to failure.

    A rough scan goes downwards until the inspections alone come to more than the best found.
    """
    lives = [life_of_plan(group.model) for group in fleet.groups]
    longest = min(_LONGEST_LIVES * max(lives), min(group.horizon for group in fleet.groups) * 0.999)
    floor = max(group.horizon for group in fleet.groups) / MOST_INSPECTIONS
    rungs = [each for each in plannable_intervals(study.clock, longest) if each >= floor]
    shortest, least = min(lives) / 10, np.full(2, math.inf)
    scanned, fresh = math.inf, [RUN_TO_FAILURE]
    while fresh := [each for each in rungs if shortest <= each < scanned][::-2][::-1] + fresh:
        readings = min(_SCAN_READINGS, fleet.count)
        (means,) = yield from fleet.screen([experts_policy(study)], fresh, readings, "Scanning", 0)
        if means is None:
            raise InputError("The ageing rules give no time under some conditions that can occur.")
        both = means[DOWNTIMES], means[COSTS] + study.downtime_cost * means[DOWNTIMES]
        least = np.minimum(least, np.min(both, axis=1))
        scanned, fresh = shortest, []
        shortest = min(shortest, max(shortest / 3, _shortest_worthwhile(fleet, study, least)))
    shortest = min(_shortest_worthwhile(fleet, study, least), min(lives) / 10)
    wanted = [each for each in rungs if each >= max(shortest, scanned / 3)] or rungs[-1:]
    today = [study.current_interval] if study.current_interval else []
    apart = [
        each for each in wanted if not any(math.isclose(each, own, rel_tol=1e-6) for own in today)
    ]
    return sorted({*apart, *today, RUN_TO_FAILURE})


def _shortest_worthwhile(fleet: Fleet, study: Study, least: Floats) -> float:
    """The interval below which the inspections alone come to more than the best found.

    `least` is the least yearly downtime and cost so far.
    """
    component, clock = fleet.groups[0].model.component, study.clock
    hours = study.actions.inspection.duration
    each = hours, study.actions.inspection.cost + study.downtime_cost * hours
    downtime, cost = (
        0.9 * burden * clock.year / best - component.durations[INSPECTION] if best > 0 else math.inf
        for burden, best in zip(each, least.tolist(), strict=True)
    )
    own, other = (cost, downtime) if study.objective == "cost" else (downtime, cost)
    if own == math.inf:
        return other
    return min(own, max(other, own / _FURTHEST_BELOW))


def _scores(
    fleet: Fleet,
    advice: Advice,
    intervals: Sequence[float],
    policies: Sequence[Candidate],
    share: float,
) -> Plan[list[float]]:
    """Each policy's least objective, roughly.

    Every other interval is enough to rank policies, and the very short ones are the dearest.
    """
    shortest = (advice.interval or 0) / 2
    tried = [each for each in intervals if each >= shortest][::-2][::-1]
    means = yield from fleet.screen(
        policies, tried, _SCREEN_READINGS, "Trying other policies", share
    )
    return [
        math.inf
        if each is None
        else float(burdens(each, advice.objective, advice.downtime_cost).min())
        for each in means
    ]
