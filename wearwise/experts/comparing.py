"""The advice under each expert and under the pool, and which disagreements move it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from wearwise.advice.figures import allowed_by_limit, burdens, share_of_limit
from wearwise.advice.planning import advice_plan, fleet_of
from wearwise.advice.policies import experts_policy
from wearwise.advice.results import Advice
from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.experts.results import Comparison, Disagreement, Standpoint
from wearwise.experts.topics import Topic, answer_to, topics_of, with_answer
from wearwise.montecarlo.model import RUN_TO_FAILURE
from wearwise.montecarlo.optimum import WINDOW
from wearwise.plans import Plan, Round, part_of, run_plan
from wearwise.study.pools import Member, members_of
from wearwise.study.schema import Study

# The curves reach this many times below the shortest advice, and above the longest.
_REACH = 3
_CURVE_READINGS, _TOPIC_READINGS = 160, 48
_EVENTS_A_PIECE, _MOST_HISTORIES = 6e6, 8


def compare(study: Study, *, seed: int = 1, threads: int | None = None) -> Comparison:
    """Compare the experts of the study's pool. One with a weight of 0 is only shown."""
    return run_plan(comparison_plan(study, seed), threads)


def comparison_plan(study: Study, seed: int = 1, quick: bool = False) -> Plan[Comparison]:
    """The plan behind `compare`. Each advice is what `advise` gives for that study and seed.

    With `quick`, each is that of a preview.
    """
    if study.pool is None:
        raise InputError("The study has one expert, so there is nobody to compare with.")
    members = members_of(study, weightless=True)
    share = 0.6 / (len(members) + 1)
    pool = yield from part_of(advice_plan(study, seed, quick), share, "Finding the pool’s advice")
    advices = []
    for member in members:
        label = "Finding each expert’s advice"
        advices.append((yield from part_of(advice_plan(member.study, seed, quick), share, label)))

    intervals = _intervals([pool, *advices])
    judge, expect = _Judge(study, pool, intervals), partial(_means, intervals=intervals, seed=seed)
    studies = [member.study for member in members]
    means = yield from expect(studies, _CURVE_READINGS, "Drawing each expert’s curve", 0.1)

    counted = [member for member in members if member.weight]
    weights = np.array([member.weight for member in counted])
    variants, places = _variants(study, counted)
    found = yield from expect(variants, _TOPIC_READINGS, "Ranking the disagreements", 0.3)
    as_given = np.tensordot(weights, found[: len(counted)], 1)
    disagreements = [
        judge.disagreement(
            topic, np.average(found[place], axis=1, weights=weights), weights, as_given
        )
        for topic, place in places.items()
    ]
    disagreements.sort(key=lambda each: (not each.matters, -each.expected_loss, -each.worst_loss))

    pooled = np.tensordot([member.weight for member in members], means, 1)
    return Comparison(
        objective=pool.objective,
        intervals=tuple(map(_or_none, intervals)),
        experts=tuple(map(judge.standpoint, members, advices, means)),
        pool=judge.standpoint(Member("The pool", 1, study), pool, pooled),
        disagreements=tuple(disagreements),
        seed=seed,
    )


def _intervals(advices: Sequence[Advice]) -> list[float]:
    """Those that some advice tried, round all that are advised."""
    tried = {each.interval for advice in advices for each in advice.curve if each.interval}
    advised = [advice.interval or math.inf for advice in advices]
    shortest = min([*advised, max(tried, default=0) / _REACH]) / _REACH
    near = [each for each in tried if shortest <= each <= max(advised) * _REACH]
    return [*sorted(near), RUN_TO_FAILURE]


def _variants(
    study: Study, members: Sequence[Member]
) -> tuple[list[Study], dict[Topic, list[list[int]]]]:
    """Each expert's study with each other's answer, for the topics on which they differ.

    The experts' own come first. A topic's places in the list are (whose answer, whose study).
    """
    variants, places = [member.study for member in members], {}
    for topic in topics_of(study):
        answers = [answer_to(topic, member.study) for member in members]
        if all(answer == answers[0] for answer in answers):
            continue
        made = {(host, answers.index(answer)): host for host, answer in enumerate(answers)}
        sources = [answers.index(answer) for answer in answers]
        for source in dict.fromkeys(sources):
            for host, member in enumerate(members):
                if (host, source) not in made:
                    made[host, source] = len(variants)
                    variants.append(with_answer(member.study, topic, members[source].study))
        places[topic] = [[made[host, source] for host in range(len(members))] for source in sources]
    return variants, places


def _means(
    studies: Sequence[Study],
    readings: int,
    label: str,
    share: float,
    *,
    intervals: Sequence[float],
    seed: int,
) -> Plan[Floats]:
    """(studies, rows, intervals) The expected yearly figures. All meet the same random numbers."""
    effort = fleet_of(studies[0], readings, seed).effort(intervals)
    histories = int(np.clip(_EVENTS_A_PIECE / (readings * effort), 1, _MOST_HISTORIES))

    def expected(study: Study) -> Any:
        fleet = fleet_of(study, readings, seed)
        return fleet.means(experts_policy(study), intervals, readings, histories).tolist()

    return np.array((yield Round(label, [partial(expected, study) for study in studies], share)))


@dataclass(frozen=True)
class _Judge:
    """Reads expected yearly figures (rows, intervals) as the study's objective and limits ask."""

    study: Study
    pool: Advice
    intervals: list[float]

    def standpoint(self, member: Member, advice: Advice, means: Floats) -> Standpoint:
        own, pooled = (
            self.intervals.index(each.interval or RUN_TO_FAILURE) for each in (advice, self.pool)
        )
        curve = self._curve(means)
        return Standpoint(
            name=member.name,
            weight=member.weight,
            interval=advice.interval,
            headline=advice.headline,
            cost_a_year=advice.cost_a_year,
            downtime_a_year=advice.downtime_a_year,
            failures_a_year=advice.failures_a_year,
            curve=tuple(curve.tolist()),
            loss=_more(curve[pooled] - curve[own], curve[own]),
            breaks_limit=self._breaks_limit(means, pooled, own),
        )

    def disagreement(
        self, topic: Topic, means: Floats, weights: Floats, pooled: Floats
    ) -> Disagreement:
        """What following the pool's advice loses if the topic is left unsettled.

        `means` has the pool's figures for each expert, had everyone given that one's answer, and
        `pooled` its figures as they are.
        """
        advised = self.intervals.index(self.pool.interval or RUN_TO_FAILURE)
        bests = list(map(self._best, means))
        curves = np.array([self._curve(each) for each in means])
        settled, usual = curves[range(len(bests)), bests], self._curve(pooled)
        # What the advice gives up by being round, or by keeping today's, is no expert's doing.
        least = usual[self._best(pooled)]
        losses = (curves[:, advised] - settled * (1 + _more(usual[advised] - least, least))).clip(0)
        return Disagreement(
            topic=topic,
            expected_loss=_more(weights @ losses, weights @ settled),
            worst_loss=max(map(_more, losses, settled)),
            breaks_limit=any(map(self._breaks_limit, means, [advised] * len(bests), bests)),
            bests=tuple(_or_none(self.intervals[index]) for index in bests),
        )

    def _curve(self, means: Floats) -> Floats:
        return burdens(means, self.pool.objective, self.study.downtime_cost)

    def _best(self, means: Floats) -> int:
        allowed = allowed_by_limit(self.study, means)
        return int(np.where(allowed, self._curve(means), np.inf).argmin())

    def _breaks_limit(self, means: Floats, followed: int, best: int) -> bool:
        """Clearly, and by more than the best interval would."""
        used = share_of_limit(self.study, means)
        return bool(used[followed] > max(used[best], 1) * (1 + WINDOW))


def _more(excess: float, base: float) -> float:
    return max(float(excess / base), 0) if base > 0 else 0


def _or_none(interval: float) -> float | None:
    return None if interval == RUN_TO_FAILURE else interval
