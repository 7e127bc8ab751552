"""The search for a better policy: first the actions, then the pace and the age limit."""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence

from wearwise.advice.policies import Candidate, experts_policy
from wearwise.plans import Plan
from wearwise.study.schema import Action, Study

REPAIR_LIMITS = (1, 2, 3, 4, 5, 6, 8, 12)
_OPENING_LIMITS = (None, 1, 3)
EXHAUSTIVE_LIMIT = 60
_MOST_DESCENTS = 12
_SOONER = (0.5, 0.25)
_BASES = 2
# Each rule that a planner must keep in mind has to earn this much.
_PRICE_OF_A_RULE = 1.03
_OPTIONS = ("factors", "first_factor", "age")

Scoring = Callable[[Sequence[Candidate], float], Plan[list[float]]]
"""Gives each candidate's least objective, within a share of the progress bar."""


class PolicySearch:
    """Tries every choice of actions where there are few, and otherwise descends from simple ones.

    The best are then tried at another pace and with an age limit.
    """

    def __init__(self, study: Study, scoring: Scoring) -> None:
        self.study, self.scoring = study, scoring
        self.expert, self.choices = experts_policy(study), _choices(study)
        self.limits = (None, *REPAIR_LIMITS) if can_replace(study) else (None,)
        self.scores: dict[Candidate, float] = {}
        self.exhaustive = False
        """Whether every choice of actions was tried."""

    def plan(self, share: float) -> Plan[None]:
        if math.prod(map(len, self.choices)) <= EXHAUSTIVE_LIMIT:
            everything = self._with_limits(itertools.product(*self.choices))
            self.exhaustive = len(everything) <= EXHAUSTIVE_LIMIT
            if self.exhaustive:
                return (yield from self._add({self.expert, *everything}, share))
        yield from self._descend(share)

    def refine(
        self, later: Sequence[float], ages: Sequence[float], share: float
    ) -> Plan[list[Candidate]]:
        """Vary one option at a time. Gives the finalists, which combine the best of each.

        `later` are the factors to try for a new component's wait.
        """
        bases = dict.fromkeys([*self.rivals()[:_BASES], self.expert])
        options = {base: self._options(base, later, ages) for base in bases}
        yield from self._add({x for own in options.values() for y in own for x in y}, share)
        finalists: list[Candidate] = []
        for base, own in options.items():
            bests = [min([base, *each], key=self._worth) for each in own]
            joined = base._replace(
                **{k: getattr(x, k) for k, x in zip(_OPTIONS, bests, strict=True)}
            )
            finalists += base, min(bests, key=self._worth), joined
        return [each for each in dict.fromkeys(finalists) if each != self.expert]

    def rivals(self) -> list[Candidate]:
        """The others, best first, without those that differ only in what never happens."""
        seen, rivals = {self.scores[self.expert], math.inf}, []
        for candidate in self._ranked():
            if self.scores[candidate] not in seen:
                seen.add(self.scores[candidate])
                rivals.append(candidate)
        return rivals

    def _options(
        self, base: Candidate, later: Sequence[float], ages: Sequence[float]
    ) -> list[list[Candidate]]:
        """For each of `_OPTIONS`, the variants of `base` that differ in it alone."""
        paces: list[tuple[float, ...]] = [()]
        firsts: list[float | None] = [None]
        if self.study.schedule == "restart" and len(base.actions) > 1:
            kept = [n for n, action in enumerate(base.actions) if n and action != "replace"]
            paces += [
                tuple(factor if n >= start and n in kept else 1 for n in range(len(base.actions)))
                for start in sorted({*kept[:1], *kept[-2:]})
                for factor in _SOONER
            ]
            firsts += later
        return [
            [base._replace(factors=each) for each in paces],
            [base._replace(first_factor=each) for each in firsts],
            [base._replace(age=each) for each in (None, *ages)],
        ]

    def _worth(self, candidate: Candidate) -> float:
        return self.scores[candidate] * complexity(candidate)

    def _candidate(self, actions: Iterable[Action], most_repairs: int | None) -> Candidate:
        chosen = tuple(actions)
        most = most_repairs if "repair" in chosen else None
        pairs = zip(self.expert.factors, chosen, self.expert.actions, strict=False)
        factors = tuple(
            1 if n and action == "replace" != own else factor
            for n, (factor, action, own) in enumerate(pairs)
        )
        paced = factors if set(factors) - {1} else ()
        return self.expert._replace(actions=chosen, most_repairs=most, factors=paced)

    def _with_limits(self, action_lists: Iterable[Sequence[Action]]) -> set[Candidate]:
        return {self._candidate(each, limit) for each in action_lists for limit in self.limits}

    def _add(self, candidates: set[Candidate], share: float) -> Plan[None]:
        if new := sorted(candidates - set(self.scores), key=repr):
            self.scores.update(zip(new, (yield from self.scoring(new, share)), strict=True))

    def _descend(self, share: float) -> Plan[None]:
        """From the best "repair from here, replace from there", change one thing at a time."""
        choices, states = self.choices, range(len(self.choices))
        thresholds = {
            self._candidate([_by_thresholds(n, *ends, choices[n]) for n in states], limit)
            for ends in itertools.combinations_with_replacement(range(len(choices) + 1), 2)
            for limit in self.limits
            if limit in _OPENING_LIMITS
        }
        yield from self._add({self.expert, *thresholds}, share / 2)
        for step in range(_MOST_DESCENTS):
            best = self._ranked()[0]
            actions = best.actions
            neighbours = self._with_limits([actions]) | {
                self._candidate([*actions[:n], action, *actions[n + 1 :]], best.most_repairs)
                for n in states
                for action in choices[n]
            }
            if neighbours <= set(self.scores):
                return
            yield from self._add(neighbours, share / 2 ** (step + 2))

    def _ranked(self) -> list[Candidate]:
        def changes(candidate: Candidate) -> int:
            pairs = zip(candidate.actions, self.expert.actions, strict=True)
            limit_differs = candidate.most_repairs != self.expert.most_repairs
            return sum(one != other for one, other in pairs) + limit_differs

        return sorted(self.scores, key=lambda each: (self.scores[each], changes(each)))


def complexity(candidate: Candidate) -> float:
    """What a policy's score is multiplied by, so that the simpler of two like ones wins."""
    return float(_PRICE_OF_A_RULE ** sum(bool(getattr(candidate, key)) for key in _OPTIONS))


def can_replace(study: Study) -> bool:
    """Whether the study says what a preventive replacement takes."""
    outage = study.actions.preventive_replacement
    used = study.replace_at_age or any(state.action == "replace" for state in study.states)
    return bool(used or outage.duration or outage.cost)


def _choices(study: Study) -> list[tuple[Action, ...]]:
    """Only what the expert has described: a repair needs rules, an action a duration or a cost.

    Replacing a component that is found as new is left to the age limit, which needs no inspection.
    """
    described = {rule.state for rule in study.repair.rules}
    usual = study.actions.repair
    priced = bool(usual.duration or usual.cost) or any(
        state.action == "repair" and None in (state.repair_duration, state.repair_cost)
        for state in study.states
    )
    choices = []
    for index, state in enumerate(study.states):
        has_figures = priced or None not in (state.repair_duration, state.repair_cost)
        known: dict[Action, bool] = {
            "none": True,
            "repair": state.name in described and has_figures,
            "replace": can_replace(study) and index > 0,
        }
        choices.append(tuple(action for action, is_known in known.items() if is_known))
    return choices


def _by_thresholds(state: int, repair: int, replace: int, allowed: Sequence[Action]) -> Action:
    action: Action = "replace" if state >= replace else "repair" if state >= repair else "none"
    return action if action in allowed else "none"
