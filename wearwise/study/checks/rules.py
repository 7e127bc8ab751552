"""Checks the two rule bases: what the rules refer to, and that they cover all that can occur."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from wearwise.study.checks.bounded_coverage import weak_spot
from wearwise.study.checks.conclusions import check_formulas, check_likelihoods, check_times
from wearwise.study.checks.coverage import (
    Axis,
    Budget,
    RuleIndex,
    TooIntricate,
    describe_cases,
    uncovered,
)
from wearwise.study.findings import FindingLog, suggestion
from wearwise.study.forms import Draft
from wearwise.study.regions import Span, clamp, cycles_together, possible_spans
from wearwise.study.structure import UNANSWERED
from wearwise.text import quoted

Factors = Mapping[str, Draft | None]
"""By name; None for a factor whose range or levels are unsound."""


def check_ageing(draft: Draft, factors: Factors, mission: float | None, log: FindingLog) -> None:
    """Check that the ageing rules give each state but the last a time in all conditions."""
    ageing, states = draft["ageing"], draft["states"]
    sound_sets = check_times(ageing, factors, log)
    base = _Base("ageing", ageing, factors, log)
    by_state = base.check_references(states, draft["factors"])
    usable = [factor for factor in factors.values() if factor]
    axes = _ageing_axes(usable, mission, bounded=base.is_bounded)
    nominal = {
        factor["name"]: Axis.alone(factor, [Span(value, value)])
        for factor in usable
        if factor["nominal"] is not None
        for value in [clamp(factor, factor["nominal"])]
    }
    for name in _names(states[:-1]):
        if name not in by_state:
            base.error(name, f"No rule says how long the state {quoted(name)} lasts.")
        elif (rules := by_state[name]) is not None:
            index = RuleIndex([rule["if"] for rule in rules])
            problem = f"No rule of the state {quoted(name)} applies"
            if base.check_coverage(name, index, axes, problem):
                base.check_nominal(name, index, nominal)
            check_formulas(name, rules, ageing, sound_sets, usable, log)
    _warn_of_idle_factors(draft, log)


def check_repair(draft: Draft, factors: Factors, log: FindingLog) -> None:
    """Check that every repair that can occur has an outcome."""
    repair, states = draft["repair"], draft["states"]
    impossible = check_likelihoods(repair, factors, log)
    base = _Base("repair", repair, factors, log)
    by_state = base.check_references(states, repair["factors"])
    most = (
        math.inf if draft["replace_after_repairs"] is None else draft["replace_after_repairs"] - 1
    )
    if most < 0:
        return
    axes = [Axis.alone(f, possible_spans(f, most)) for f in factors.values() if f]
    repaired = _names([state for state in states if state["action"] == "repair"])
    # An inspection that reports the state before the true one brings that state's action.
    mistaken = [after for before, after in pairwise(states) if before["action"] == "repair"]
    by_mistake = _names(mistaken) if draft["miss_probability"] else []
    for name in _names(states):
        if name not in by_state:
            if name in repaired:
                base.error(
                    name,
                    f"The state {quoted(name)} is repaired, but no rule says what comes of it.",
                )
        elif name not in repaired + by_mistake:
            message = f"The state {quoted(name)} is not repaired, so its repair rules are not used."
            log.warn(("repair", "rules"), message, name)
        elif (rules := by_state[name]) is not None:
            index = RuleIndex([rule["if"] for rule in rules if rule["then"] not in impossible])
            problem = f"No outcome of repairing the state {quoted(name)} has any likelihood"
            base.check_coverage(name, index, axes, problem)


def _names(parts: Sequence[Draft]) -> list[str]:
    return list(dict.fromkeys(part["name"] for part in parts if part["name"]))


def _ageing_axes(factors: Sequence[Draft], mission: float | None, *, bounded: bool) -> list[Axis]:
    cycles = [f for f in factors if mission and f["process"] and f["process"]["kind"] == "cycle"]
    axes = [Axis.alone(f, possible_spans(f)) for f in factors if f not in cycles]
    if cycles and mission:
        every_value = bounded or len(cycles) == 1
        axes.append(Axis.of(cycles, cycles_together(cycles, mission, every_value=every_value)))
    return axes


def _warn_of_idle_factors(draft: Draft, log: FindingLog) -> None:
    used = set().union(*(rule["if"] for rule in draft["ageing"]["rules"]))
    for shape in draft["ageing"]["sets"].values():
        if isinstance(shape, dict):
            used.update(shape.get("coefficients", ()))
    for index, factor in enumerate(draft["factors"]):
        if draft["ageing"]["rules"] and factor["name"] and factor["name"] not in used:
            log.warn(("factors", index), "No rule depends on this factor, so it has no effect.")


@dataclass
class _Base:
    key: str
    part: Draft
    factors: Factors
    log: FindingLog

    def __post_init__(self) -> None:
        self.budget = Budget()
        self.is_bounded = self.part["operators"]["conjunction"] == "bounded_product"

    def error(self, state: str, message: str) -> None:
        self.log.error((self.key, "rules"), message, state)

    def check_references(
        self, states: Sequence[Draft], factors: Sequence[Draft]
    ) -> dict[str, list[Draft] | None]:
        """Returns each state's rules; None if a fault keeps them from being judged together."""
        names = _names(states)
        levels = {factor["name"]: factor["sets"] for factor in reversed(factors) if factor["name"]}
        sound = {(name, level) for name, f in self.factors.items() if f for level in f["sets"]}
        unreadable = {
            at[2]
            for at in self.log.unreadable
            if at[:2] == (self.key, "rules") and at[3:4] == ("if",)
        }
        by_state: dict[str, list[Draft]] = defaultdict(list)
        spoilt = set()
        first: dict[object, int] = {}
        last = _names(states[-1:]) if _names(states[:-1]) != names else []
        for index, rule in enumerate(self.part["rules"]):
            state, conditions = rule["state"], frozenset(rule["if"].items())
            by_state[state].append(rule)
            if self.log.full:
                spoilt.add(state)
                continue
            self._check_ends(index, rule, names, last)
            if not conditions <= sound or index in unreadable:
                self._check_conditions(index, rule, levels)
                spoilt.add(state)
            elif (
                twin := first.setdefault((state, conditions, rule.get("outcome")), index)
            ) < index:
                self._warn_of_twin(index, twin)
        return {state: None if state in spoilt else rules for state, rules in by_state.items()}

    def _check_ends(self, index: int, rule: Draft, states: Sequence[str], last: list[str]) -> None:
        at = (self.key, "rules", index)
        for key in ("state", "outcome"):
            name = rule.get(key)
            if name is not None and name not in states and name is not UNANSWERED:
                hint = suggestion(name, states)
                if key == "outcome" and "Did you" not in hint:
                    hint += " For “unchanged”, give null."
                self.log.error((*at, key), f"There is no state {quoted(name)}.{hint}")
        if self.key == "ageing" and rule["state"] in last:
            message = f"{quoted(last[0])} is the last state. None follows it, so it has no rules."
            self.log.error((*at, "state"), message)
        then, sets = rule["then"], self.part["sets"]
        if then is not None and then not in sets:
            noun = "transition time" if self.key == "ageing" else "likelihood"
            message = f"There is no {noun} {quoted(then)}.{suggestion(then, sets)}"
            self.log.error((*at, "then"), message)

    def _check_conditions(self, index: int, rule: Draft, levels: Mapping[str, Draft]) -> None:
        for name, level in rule["if"].items():
            at = (self.key, "rules", index, "if", name)
            if name not in levels:
                noun = "influencing" if self.key == "ageing" else "repair"
                message = f"There is no {noun} factor {quoted(name)}.{suggestion(name, levels)}"
                self.log.error(at, message)
            elif level is not None and level not in levels[name]:
                message = f"{quoted(name)} has no level {quoted(level)}."
                self.log.error(at, message + suggestion(level, levels[name]))

    def _warn_of_twin(self, index: int, twin: int) -> None:
        then, other = (self.part["rules"][each]["then"] for each in (index, twin))
        if then == other:
            self.log.warn((self.key, "rules", index), f"This repeats rule {twin + 1}.")
        elif then and other:
            self.log.warn(
                (self.key, "rules", index),
                f"This contradicts rule {twin + 1}, which concludes {quoted(other)} and not "
                f"{quoted(then)} from the same conditions. The two will be blended.",
            )

    def check_coverage(
        self, state: str, index: RuleIndex, axes: Sequence[Axis], problem: str
    ) -> bool:
        if not index.rules:
            self.error(state, f"{problem}.")
            return False
        mentioned = {name for name, _ in index.asking}
        axes = [axis for axis in axes if any(f["name"] in mentioned for f in axis.factors)]
        try:
            gaps = uncovered(axes, index, self.budget)
        except TooIntricate:
            message = f"The rules of the state {quoted(state)} are too intricate to check for gaps."
            self.error(state, f"{message} Use fewer factors or levels.")
            return False
        if not gaps and self.is_bounded:
            gaps = self._weak_spots(state, index, axes)
        for gap in gaps:
            self.error(state, f"{problem} when {gap}.")
        return not gaps

    def check_nominal(self, state: str, index: RuleIndex, nominal: Mapping[str, Axis]) -> None:
        mentioned = {name for name, _ in index.asking}
        axes = [axis for name, axis in nominal.items() if name in mentioned]
        if len(axes) < len(mentioned):
            return
        if uncovered(axes, index, Budget()) or (
            self.is_bounded and weak_spot(axes, index, Budget())
        ):
            values = " and ".join(describe_cases(axis, [True]) for axis in axes)
            message = f"No rule of the state {quoted(state)} applies at the nominal values"
            self.error(state, f"{message}, when {values}.")

    def _weak_spots(self, state: str, index: RuleIndex, axes: Sequence[Axis]) -> list[str]:
        try:
            spot = weak_spot(axes, index, self.budget)
        except TooIntricate:
            message = f"With the bounded product, the rules of {quoted(state)} are too many"
            self.log.warn((self.key, "rules"), f"{message} to check fully for gaps.", state)
            return []
        return [f"{spot}, since the bounded product of the memberships is 0 there"] if spot else []
