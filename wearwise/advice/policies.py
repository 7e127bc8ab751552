"""Beyond the interval: the action in each state, and replacing after so many repairs."""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from wearwise.advice.results import Policy
from wearwise.formatting import count, listing
from wearwise.plans import Plan
from wearwise.study.schema import Action, Study

REPAIR_LIMITS = (1, 2, 3, 4, 5, 6, 8, 12)
_OPENING_LIMITS = (None, 1, 3)
EXHAUSTIVE_LIMIT = 60
_MOST_DESCENTS = 12


class Candidate(NamedTuple):
    """A policy that may be tried in place of the expert's."""

    actions: tuple[Action, ...]
    most_repairs: int | None

    def applied_to(self, study: Study) -> Study:
        states = tuple(
            state.model_copy(update={"action": action})
            for state, action in zip(study.states, self.actions, strict=True)
        )
        return study.model_copy(
            update={"states": states, "replace_after_repairs": self.most_repairs}
        )

    def described(self, study: Study) -> Policy:
        clauses = []
        for action in "repair", "replace":
            pairs = zip(study.states, self.actions, strict=True)
            if names := [f"“{state.name}”" for state, chosen in pairs if chosen == action]:
                clauses.append(f"{action} when {listing(names, 'or')}")
        if self.most_repairs is not None:
            clauses.append(f"replace instead after {count(self.most_repairs, 'repair')}")
        description = "; ".join(clauses) or "do nothing at any inspection"
        if set(self.actions) == {"replace"}:
            description = "replace on schedule, whatever its state"
        return Policy(
            actions=self.actions,
            replace_after_repairs=self.most_repairs,
            description=f"{description[0].upper()}{description[1:]}.",
        )


Scoring = Callable[[Sequence[Candidate], float], Plan[list[float]]]
"""Gives each candidate's least objective, within a share of the progress bar."""


def experts_policy(study: Study) -> Candidate:
    return _candidate([state.action for state in study.states], study.replace_after_repairs)


class PolicySearch:
    """Tries every policy where there are few, and otherwise descends from simple ones."""

    def __init__(self, study: Study, scoring: Scoring) -> None:
        self.expert, self.choices, self.scoring = experts_policy(study), _choices(study), scoring
        self.limits = (None, *REPAIR_LIMITS) if "replace" in self.choices[0] else (None,)
        self.scores: dict[Candidate, float] = {}
        self.exhaustive = False

    def plan(self, share: float) -> Plan[None]:
        if math.prod(map(len, self.choices)) <= EXHAUSTIVE_LIMIT:
            everything = self._with_limits(itertools.product(*self.choices))
            self.exhaustive = len(everything) <= EXHAUSTIVE_LIMIT
            if self.exhaustive:
                return (yield from self._add({self.expert, *everything}, share))
        yield from self._descend(share)

    def rivals(self) -> list[Candidate]:
        """The others, best first, without those that differ only in what never happens."""
        seen, rivals = {self.scores[self.expert], math.inf}, []
        for candidate in self._ranked():
            if self.scores[candidate] not in seen:
                seen.add(self.scores[candidate])
                rivals.append(candidate)
        return rivals

    def _with_limits(self, action_lists: Iterable[Sequence[Action]]) -> set[Candidate]:
        return {_candidate(actions, limit) for actions in action_lists for limit in self.limits}

    def _add(self, candidates: set[Candidate], share: float) -> Plan[None]:
        new = sorted(candidates - set(self.scores), key=repr)
        self.scores.update(zip(new, (yield from self.scoring(new, share)), strict=True))

    def _descend(self, share: float) -> Plan[None]:
        """From the best "repair from here, replace from there", change one thing at a time."""
        choices, states = self.choices, range(len(self.choices))
        thresholds = {
            _candidate([_by_thresholds(n, *ends, choices[n]) for n in states], limit)
            for ends in itertools.combinations_with_replacement(range(len(choices) + 1), 2)
            for limit in self.limits
            if limit in _OPENING_LIMITS
        }
        yield from self._add({self.expert, *thresholds}, share / 2)
        for step in range(_MOST_DESCENTS):
            best = self._ranked()[0]
            neighbours = self._with_limits([best.actions]) | {
                _candidate([*best.actions[:n], action, *best.actions[n + 1 :]], best.most_repairs)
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


def _choices(study: Study) -> list[tuple[Action, ...]]:
    """Only what the expert has described: a repair needs rules, an action a duration or a cost."""
    described = {rule.state for rule in study.repair.rules}
    used = {state.action for state in study.states}
    repair, replacement = study.actions.repair, study.actions.preventive_replacement
    known: dict[Action, bool] = {
        "none": True,
        "repair": "repair" in used or bool(repair.duration or repair.cost),
        "replace": "replace" in used or bool(replacement.duration or replacement.cost),
    }
    return [
        tuple(
            action
            for action, is_known in known.items()
            if is_known and (action != "repair" or state.name in described)
        )
        for state in study.states
    ]


def _by_thresholds(state: int, repair: int, replace: int, allowed: Sequence[Action]) -> Action:
    action: Action = "replace" if state >= replace else "repair" if state >= repair else "none"
    return action if action in allowed else "none"


def _candidate(actions: Iterable[Action], most_repairs: int | None) -> Candidate:
    chosen = tuple(actions)
    return Candidate(chosen, most_repairs if "repair" in chosen else None)
