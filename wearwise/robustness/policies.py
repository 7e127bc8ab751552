"""Beyond the interval: the action in each state, and replacing after so many repairs."""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from wearwise.formatting import count, listing, percent
from wearwise.montecarlo.optimum import clearly_better
from wearwise.montecarlo.results import Point, Result
from wearwise.montecarlo.search import SEARCH_HISTORIES, curve_plan
from wearwise.plans import Plan, part_of
from wearwise.robustness.results import Policies, Policy
from wearwise.robustness.variants import Bench, Variant, relative
from wearwise.study.schema import Action, Study

REPAIR_LIMITS = (1, 2, 3, 4, 5, 6, 8, 12)
_OPENING_LIMITS = (None, 1, 3)
EXHAUSTIVE_LIMIT = 200
_FINALISTS = 3
_MOST_TRIALS = 20_000
_MOST_DESCENTS = 12


class Candidate(NamedTuple):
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


def policies_plan(
    bench: Bench, expert_result: Result, intervals: Sequence[float] | None, share: float
) -> Plan[Policies]:
    """Screens on the search's histories, then treats the finalists as the expert's was treated."""
    study = bench.study
    expert = _candidate([state.action for state in study.states], study.replace_after_repairs)
    choices = _choices(study)
    screen = _Screen(bench, expert, choices)
    exhaustive = math.prod(map(len, choices)) <= EXHAUSTIVE_LIMIT
    everything = screen.with_limits(itertools.product(*choices)) if exhaustive else set()
    exhaustive = exhaustive and len(everything) <= EXHAUSTIVE_LIMIT
    if exhaustive:
        yield from screen.add({expert, *everything}, share / 2)
    else:
        yield from screen.descend(share / 2)

    finalists, trials = [], min(expert_result.trials, _MOST_TRIALS)
    for candidate in screen.finalists():
        plan = curve_plan(candidate.applied_to(study), intervals, trials, bench.seed)
        result = yield from part_of(plan, share / 2 / _FINALISTS, "Confirming other policies")
        finalists.append((candidate, result.best_for(study.objective)))
    finalists.sort(key=lambda each: each[1].value(study.objective))
    own = expert_result.best_for(study.objective)
    beaten = bool(finalists) and clearly_better(finalists[0][1], own, study.objective)
    alternatives = tuple(_policy(study, *each) for each in finalists)
    others = len(screen.scores) - 1
    sentence = {
        0: "The study describes no other action, so there is no other policy to try.",
        1: "The one other policy does not beat the expert’s.",
    }.get(others, f"None of the {others:,} other policies tried beats the expert’s.")
    if beaten:
        best = alternatives[0]
        saving = -relative(finalists[0][1].value(study.objective), own.value(study.objective))
        sentence = (
            f"Another policy lowers the {study.objective} by {percent(saving, 2)}, at "
            f"{bench.say(best.interval)}: {best.description[0].lower()}{best.description[1:]}"
        )
    return Policies(
        expert=_policy(study, expert, own),
        alternatives=alternatives,
        beaten=beaten,
        tried=len(screen.scores),
        exhaustive=exhaustive,
        sentence=sentence,
    )


class _Screen:
    """Each candidate's least objective over the intervals."""

    def __init__(
        self, bench: Bench, expert: Candidate, choices: Sequence[Sequence[Action]]
    ) -> None:
        histories = range(SEARCH_HISTORIES, SEARCH_HISTORIES + len(bench.histories))
        self.bench, self.expert = replace(bench, histories=histories), expert
        self.choices = choices
        self.limits = (None, *REPAIR_LIMITS) if "replace" in choices[0] else (None,)
        self.scores: dict[Candidate, float] = {}

    def with_limits(self, action_lists: Iterable[Sequence[Action]]) -> set[Candidate]:
        return {_candidate(actions, limit) for actions in action_lists for limit in self.limits}

    def add(self, candidates: set[Candidate], share: float) -> Plan[None]:
        new = sorted(candidates - set(self.scores), key=repr)
        variants = [Variant(candidate.applied_to(self.bench.study)) for candidate in new]
        curves = yield from self.bench.attempts(variants, "Trying other policies", share)
        for candidate, curve in zip(new, curves, strict=True):
            self.scores[candidate] = self.bench.objective(curve).min() if curve else math.inf

    def descend(self, share: float) -> Plan[None]:
        """From the best "repair from here, replace from there", change one thing at a time."""
        choices, states = self.choices, range(len(self.choices))
        thresholds = {
            _candidate([_by_thresholds(n, *ends, choices[n]) for n in states], limit)
            for ends in itertools.combinations_with_replacement(range(len(choices) + 1), 2)
            for limit in self.limits
            if limit in _OPENING_LIMITS
        }
        yield from self.add({self.expert, *thresholds}, share / 2)
        for step in range(_MOST_DESCENTS):
            best = self._ranked()[0]
            neighbours = self.with_limits([best.actions]) | {
                _candidate([*best.actions[:n], action, *best.actions[n + 1 :]], best.most_repairs)
                for n in states
                for action in choices[n]
            }
            if neighbours <= set(self.scores):
                return
            yield from self.add(neighbours, share / 2 ** (step + 2))

    def finalists(self) -> list[Candidate]:
        """A candidate that scores exactly as a simpler one differs only in what never happens."""
        seen, finalists = {self.scores[self.expert], math.inf}, []
        for candidate in self._ranked():
            if self.scores[candidate] not in seen:
                seen.add(self.scores[candidate])
                finalists.append(candidate)
        return finalists[:_FINALISTS]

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


def _policy(study: Study, candidate: Candidate, point: Point) -> Policy:
    clauses = []
    for action in "repair", "replace":
        pairs = zip(study.states, candidate.actions, strict=True)
        if names := [f"“{state.name}”" for state, chosen in pairs if chosen == action]:
            clauses.append(f"{action} when {listing(names, 'or')}")
    if candidate.most_repairs is not None:
        clauses.append(f"replace instead after {count(candidate.most_repairs, 'repair')}")
    description = "; ".join(clauses) or "do nothing at any inspection"
    return Policy(
        actions=candidate.actions,
        replace_after_repairs=candidate.most_repairs,
        description=f"{description[0].upper()}{description[1:]}.",
        interval=point.interval,
        unavailability=point.unavailability,
        cost=point.cost,
    )
