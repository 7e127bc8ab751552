"""The work behind the advice: find where the decision lies, simulate there, try other policies."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

from wearwise.advice.assumptions import assumptions_of, cautions_of
from wearwise.advice.choosing import advice_from
from wearwise.advice.contest import Contest
from wearwise.advice.curves import Evidence, PolicyCurve
from wearwise.advice.footing import life_of_plan
from wearwise.advice.policies import experts_policy
from wearwise.advice.readings import Readings
from wearwise.advice.results import Advice, GroupAdvice
from wearwise.advice.scanning import worthwhile_intervals
from wearwise.advice.trials import Fleet, Trials
from wearwise.advice.warning import pf_interval_of
from wearwise.arrays import Floats
from wearwise.montecarlo.limits import FEWEST_TRIALS, checked_model
from wearwise.plans import Plan, run_plan
from wearwise.study.groups import Group, groups_of
from wearwise.study.pools import members_of
from wearwise.study.schema import Study

# A history of the long run ends with the first life that passes half of this many.
_HORIZON_LIVES = 24
_MOST_EFFORT_A_PATH = 2_000_000
_SCREENING_READINGS = 12


@dataclass(frozen=True)
class Size:
    readings: int
    histories: tuple[int, int, int]
    """For each reading: in a heavy study, in a usual one, and in a light one."""
    events: tuple[float, float]
    """What one policy's histories may take, in a light study and in a usual one."""

    def histories_at(self, effort: float) -> int:
        """Given the events that one history takes."""
        (fewest, usual, most), (light, heavy) = self.histories, self.events
        within = max(light / (self.readings * effort), min(heavy / (self.readings * effort), usual))
        return int(min(max(within, fewest), most))


FULL = Size(160, (5, 11, 23), (5e6, 15e6))
QUICK = Size(48, (2, 3, 5), (1e6, 2e6))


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
    rough = fleet.with_readings(_SCREENING_READINGS)
    intervals = yield from worthwhile_intervals(study, rough)
    histories = size.histories_at(fleet.effort(intervals))
    assumptions, cautions = assumptions_of(study, fleet), cautions_of(study, fleet)
    conclude = partial(advice_from, study, seed=seed, assumptions=assumptions, cautions=cautions)

    def provisional(figures: Floats) -> dict[str, Any]:
        advice = conclude([Evidence(expert, intervals, fleet.whole(figures))])
        return advice.model_dump(mode="json", exclude={"samples"})

    label, share = "Weighing the expert’s doubt", 0.95 if quick else 0.5
    figures = yield from fleet.measure(expert, intervals, histories, label, share, provisional)
    evidence = [Evidence(expert, intervals, fleet.whole(figures))]
    found: dict[str, Any] = {"pf_interval": pf_interval_of(study, fleet)}
    if not quick:
        contest = Contest(fleet, rough, PolicyCurve(study, evidence[0]))
        evidence += yield from contest.plan(histories, 0.45)
        found |= {"policies_tried": contest.tried, "all_policies": contest.search.exhaustive}
    advice = conclude(evidence)
    by_group = tuple(
        GroupAdvice(
            name=group.name,
            share=group.share,
            advice=conclude([Evidence(expert, intervals, own)], fleets=advice),
        )
        for group, own in zip(groups_of(study), figures, strict=False)
    )
    return advice.model_copy(update=found | {"groups": by_group})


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
