"""Beyond the interval: the action in each state, the pace of inspections, and the age limit."""

import copy
from collections.abc import Mapping
from typing import Any, NamedTuple

from wearwise.advice.results import Policy
from wearwise.errors import InputError
from wearwise.formatting import calendar_time, clock_time, count, listing, number
from wearwise.study.forms import StudyDocument
from wearwise.study.schema import Action, Study

_FRACTIONS = {0.25: "a quarter of", 0.5: "half", 2: "twice"}


class Candidate(NamedTuple):
    """A policy that may be tried in place of the expert's."""

    actions: tuple[Action, ...]
    most_repairs: int | None
    factors: tuple[float, ...] = ()
    """Each state's `interval_factor`; empty where all are 1."""
    first_factor: float | None = None
    age: float | None = None
    by_age: bool = False
    """There are no inspections, and each interval tried stands for an age of replacement."""

    @property
    def first_wait(self) -> float:
        """That of a new component, as a multiple of the interval."""
        return self.first_factor or (self.factors or (1,))[0]

    def applied_to(self, study: Study) -> Study:
        factors = self.factors or (1,) * len(self.actions)
        states = tuple(
            state.model_copy(update={"action": action, "interval_factor": factor})
            for state, action, factor in zip(study.states, self.actions, factors, strict=True)
        )
        changes = {
            "states": states,
            "replace_after_repairs": self.most_repairs,
            "first_interval_factor": self.first_factor,
            "replace_at_age": self.age,
        }
        return study.model_copy(update=changes)

    def described(self, study: Study) -> Policy:
        clauses = [] if self.by_age else self._at_inspections(study)
        if self.age:
            clauses.append(f"replace {at_age(self.age, study)}, whatever its state")
        if self.by_age:
            clauses.append("do not inspect")
        description = "; ".join(clauses) or "do nothing at any inspection"
        return Policy(
            actions=self.actions,
            replace_after_repairs=self.most_repairs,
            interval_factors=self.factors,
            first_interval_factor=self.first_factor,
            replace_at_age=self.age,
            description=f"{description[0].upper()}{description[1:]}.",
        )

    def _at_inspections(self, study: Study) -> list[str]:
        names = [f"“{state.name}”" for state in study.states]
        clauses = ["replace when found failed"] if study.hidden_failures else []
        for action in "repair", "replace":
            if own := [
                x for x, chosen in zip(names, self.actions, strict=True) if chosen == action
            ]:
                clauses.append(f"{action} when {listing(own, 'or')}")
        if self.most_repairs is not None:
            clauses.append(f"replace instead after {count(self.most_repairs, 'repair')}")
        if self.first_factor:
            clauses.append(f"inspect a new component after {_times(self.first_factor)}")
        paced: dict[float, list[str]] = {}
        for name, action, factor in zip(names, self.actions, self.factors, strict=False):
            if factor != 1 and action != "replace":
                paced.setdefault(factor, []).append(name)
        return clauses + [
            f"after finding {listing(own, 'or')}, come back in {_times(factor)}"
            for factor, own in paced.items()
        ]


def _times(factor: float) -> str:
    if factor == 1:
        return "the interval"
    return f"{_FRACTIONS.get(factor, f'{number(factor, 3)} times')} the interval"


def at_age(age: float, study: Study) -> str:
    """Such as "after 3 years of running" or "after 50,000 operations"."""
    if study.clock.kind == "operations":
        return f"after {clock_time(age, study.clock, 12)}"
    return f"after {calendar_time(age, study.clock)} of running"


def experts_policy(study: Study) -> Candidate:
    actions = tuple(state.action for state in study.states)
    factors = tuple(state.interval_factor for state in study.states)
    return Candidate(
        actions,
        study.replace_after_repairs if "repair" in actions else None,
        factors if set(factors) != {1} else (),
        study.first_interval_factor,
        study.replace_at_age,
    )


def candidate_of(policy: Policy, by_age: bool = False) -> Candidate:
    return Candidate(
        policy.actions,
        policy.replace_after_repairs,
        policy.interval_factors,
        policy.first_interval_factor,
        policy.replace_at_age,
        by_age,
    )


def adopt(document: Mapping[str, Any], policy: Policy) -> StudyDocument:
    """A copy of a study's document with this policy in place of its own. Nothing else changes."""
    adopted = copy.deepcopy(dict(document))
    states = adopted.get("states") or []
    if len(states) != len(policy.actions):
        raise InputError("The study’s states have changed since this policy was found.")
    factors = policy.interval_factors or (1,) * len(states)
    for state, action, factor in zip(states, policy.actions, factors, strict=True):
        state["action"] = action
        _put(state, "interval_factor", None if factor == 1 else factor)
    if adopted.get("replace_at_age") != policy.replace_at_age:
        adopted.pop("replace_at_age_words", None)
    for key in "replace_after_repairs", "first_interval_factor", "replace_at_age":
        _put(adopted, key, getattr(policy, key))
    return StudyDocument(adopted)


def _put(part: dict[str, Any], key: str, value: float | None) -> None:
    if value is None:
        part.pop(key, None)
    else:
        part[key] = value
