"""Other policies against the expert's: screened roughly, and the best simulated in full."""

import math
from collections.abc import Sequence

import numpy as np

from wearwise.advice.curves import Evidence, PolicyCurve
from wearwise.advice.figures import burdens, share_of_limit
from wearwise.advice.footing import life_of_plan
from wearwise.advice.plannable import ODD, plannable_intervals
from wearwise.advice.policies import Candidate
from wearwise.advice.rivals import PolicySearch, can_replace, complexity
from wearwise.advice.trials import Fleet, Trial
from wearwise.montecarlo.model import RUN_TO_FAILURE
from wearwise.plans import Plan

# The histories for each reading of a screening.
_ROUGH, _FINER = 2, 7
# Only a policy that screens better than the expert's is simulated in full.
_WORTH_CONFIRMING = 0.995
_SURE_TO_LOSE, _FEW = 1.1, 3
# A policy is simulated in full this far to each side of the interval that screened best.
_REACH = 1.4
_SHORTEST_SHARE = 1 / 3
# A rough figure may break a limit by chance, so that costs much, but does not rule it out.
_PENALTY_POWER = 4
# With inspections to catch early wear, the best age lies beyond the best one without them.
_AGE_MULTIPLES = (1, 1.5, 2.5)
_FIRST_FACTORS = (2, 4, 8, 16, 32, 64)


class Contest:
    """Finds the best other policy with inspections, and the best age without them."""

    def __init__(self, fleet: Fleet, rough: Fleet, expert: PolicyCurve) -> None:
        """`rough` is the fleet with the few readings that serve for screening."""
        self.rough = rough
        self.fleet, self.expert, self.study = fleet, expert, expert.study
        self.search = PolicySearch(self.study, self._rough_scores)
        self.intervals = [each or RUN_TO_FAILURE for each in expert.intervals]
        self.bests: dict[Candidate, float] = {}
        """The interval at which each policy screened best."""

    @property
    def tried(self) -> int:
        return len(self.bests)

    def plan(self, histories: int, share: float) -> Plan[list[Evidence]]:
        expert, scores, ages = self.search.expert, dict[Candidate, float](), list[float]()
        if can_replace(self.study):
            by_age = expert._replace(age=None, by_age=True)
            (scores[by_age],) = yield from self._scores([(by_age, self.intervals)], _FINER, 0)
            ages = self._ages(self.bests[by_age])
        yield from self.search.plan(share * 0.2)
        finalists = yield from self.search.refine(self._later(), ages, share * 0.2)
        shortlisted = [(each, self._shortlist()) for each in (expert, *finalists)]
        own, *others = yield from self._scores(shortlisted, _FINER, share * 0.2)
        if finalists:
            best = int(np.argmin(np.multiply(others, list(map(complexity, finalists)))))
            if others[best] < _WORTH_CONFIRMING * own:
                scores = {finalists[best]: others[best]} | scores
        # One that is sure to lose is wanted only for a row of the table of tasks.
        hopeless = _SURE_TO_LOSE * min(own, *scores.values(), math.inf)
        trials: dict[Trial, int] = {
            (policy, self._near(self.bests[policy])): _FEW if score > hopeless else histories
            for policy, score in scores.items()
        }
        label = "Confirming other policies"
        measured = yield from self.fleet.measure_each(trials, label, share * 0.4)
        return [
            Evidence(policy, intervals, self.fleet.whole(figures))
            for (policy, intervals), figures in zip(trials, measured, strict=True)
        ]

    def _shortlist(self) -> list[float]:
        """Every other interval is enough to rank policies, and the very short are the dearest."""
        advised = self.expert.intervals[self.expert.choice()] or 0
        return [each for each in self.intervals if each >= advised * _SHORTEST_SHARE][::-2][::-1]

    def _near(self, best: float) -> tuple[float, ...]:
        near = [each for each in self.intervals[:-1] if best / _REACH <= each <= best * _REACH]
        return *near, RUN_TO_FAILURE

    def _later(self) -> list[float]:
        """A new component's waits to try: the three longest that end within its first stay."""
        stay = min(1 / group.model.component.rates[0] for group in self.fleet.groups)
        leaders = self.search.expert, *self.search.rivals()[:1]
        interval = min(self.bests[each] for each in leaders)
        fitting: list[float] = [each for each in _FIRST_FACTORS if each * interval <= stay]
        return fitting[-3:] or [_FIRST_FACTORS[0]]

    def _ages(self, best_alone: float) -> list[float]:
        life = max(life_of_plan(group.model) for group in self.fleet.groups)
        start = min(best_alone, life)
        rungs = plannable_intervals(self.study.clock, 2 * start * max(_AGE_MULTIPLES))
        fair = [age for age, roundness in rungs.items() if roundness < ODD]
        return sorted(
            {
                min(fair, key=lambda age: abs(math.log(age / (start * multiple))))
                for multiple in (_AGE_MULTIPLES if fair else ())
            }
        )

    def _rough_scores(self, policies: Sequence[Candidate], share: float) -> Plan[list[float]]:
        intervals = self._shortlist()
        return self._scores([(each, intervals) for each in policies], _ROUGH, share)

    def _scores(self, trials: Sequence[Trial], histories: int, share: float) -> Plan[list[float]]:
        """Each policy's least objective over its intervals; infinite if it cannot be simulated."""
        study, scores = self.study, []
        screened = yield from self.rough.screen(trials, histories, "Trying other policies", share)
        for (policy, intervals), means in zip(trials, screened, strict=True):
            values = np.full(len(intervals), np.inf)
            if means is not None:
                penalty = share_of_limit(study, means).clip(1, 1e9) ** _PENALTY_POWER
                values = burdens(means, self.expert.objective, study.downtime_cost) * penalty
            # With no inspections, policies differ only by their age, which is tried by itself.
            idle = np.array(intervals) * policy.first_wait >= (policy.age or math.inf)
            best = int(np.where(idle, np.inf, values).argmin())
            self.bests[policy] = intervals[best]
            scores.append(float(values[best]))
        return scores
