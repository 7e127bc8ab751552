"""The question of reliability-centred maintenance: which kind of task suits this way of failing?"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wearwise.advice.curves import LEAST_GAIN, PolicyCurve, extra
from wearwise.advice.figures import within_or_closest
from wearwise.advice.policies import Candidate, at_age
from wearwise.advice.results import Kind, Outlook, Strategy
from wearwise.advice.sentences import NOUNS, instruction
from wearwise.formatting import percent
from wearwise.study.schema import Objective, Study

# Each kind as an instruction, and as the subject of a sentence.
_NAMES: dict[Kind, tuple[str, str]] = {
    "on_condition": ("Inspect on condition", "Inspecting on condition"),
    "failure_finding": ("Test for hidden failure", "Testing for hidden failure"),
    "on_age": ("Replace on age", "Replacing on age"),
    "run_to_failure": ("Run to failure", "Running to failure"),
}


class Pick(NamedTuple):
    """One point of a policy's curve."""

    curve: PolicyCurve
    at: int

    @property
    def policy(self) -> Candidate:
        return self.curve.policy_at(self.at)

    @property
    def outlook(self) -> Outlook:
        return self.curve.outlooks[self.at]

    @property
    def expected(self) -> float:
        return float(self.curve.expected[self.at])

    @property
    def how_often(self) -> str:
        """The interval or, with none, the age, as a sentence. The policy describes the rest."""
        interval = self.outlook.interval
        policy = self.policy._replace(age=None) if interval else self.policy
        study, first = self.curve.study, ""
        if interval and policy.first_wait != 1:
            first = f", but a new component first {at_age(interval * policy.first_wait, study)}"
        return f"{instruction(policy.applied_to(study), interval)}{first}."

    @property
    def in_full(self) -> str:
        """`how_often`, with what an inspection does."""
        if self.outlook.interval is None:
            return self.how_often
        return f"{self.how_often} {self.policy.described(self.curve.study).description}"


def kind_of(pick: Pick) -> Kind:
    if pick.outlook.interval is not None:
        return "failure_finding" if pick.curve.study.hidden_failures else "on_condition"
    return "on_age" if pick.policy.age else "run_to_failure"


def strategies_of(
    curves: Sequence[PolicyCurve], advised: Pick, better: Pick | None
) -> tuple[Strategy, ...]:
    """Each kind of task that was tried, at its best."""
    study, best = advised.curve.study, better or advised
    picks = sorted(
        (pick for curve in curves for pick in _with_and_without_task(curve)),
        key=lambda pick: (max(pick.curve.limit_used[pick.at], 1), pick.expected),
    )
    by_kind = {kind_of(pick): pick for pick in reversed([best, advised, *picks])}
    return tuple(
        Strategy(
            kind=kind,
            name=name,
            instruction=pick.in_full,
            outlook=pick.outlook,
            policy=pick.policy._replace(by_age=pick.outlook.interval is None).described(study),
            extra=extra(pick.expected, advised.expected),
            best=pick is best,
        )
        for kind, (name, _) in _NAMES.items()
        if (pick := by_kind.get(kind))
    )


def _with_and_without_task(curve: PolicyCurve) -> list[Pick]:
    """The curve's last point, and its best among those at which the task is ever done."""
    policy = curve.policy
    lengths = np.array([curve.length(index) for index in range(curve.never + 1)])
    done = lengths * (1 if policy.by_age else policy.first_wait) < (policy.age or np.inf)
    acts = policy.by_age or curve.study.hidden_failures or set(policy.actions) != {"none"}
    picks = [Pick(curve, curve.never)]
    if acts and done.any():
        closest = within_or_closest(np.where(done, curve.limit_used, np.inf))
        picks.append(Pick(curve, curve.choice(among=closest)))
    return picks


def strategy_sentence(study: Study, objective: Objective, strategies: Sequence[Strategy]) -> str:
    best = next(each for each in strategies if each.best)
    sentences = [f"The best kind of task is to {best.name.lower()}."]
    if best.kind == "run_to_failure":
        lost = ", though a failure then stays hidden" if study.hidden_failures else ""
        sentences = [f"No task pays, so the best is to run to failure{lost}."]
    if not best.outlook.meets_limit:
        return "No kind of task that was tried meets the limit."
    least, noun = best.outlook.burden(objective).expected, NOUNS[objective]
    for each in (each for each in strategies if each is not best):
        more = extra(each.outlook.burden(objective).expected, least)
        if each.kind == "run_to_failure" and study.hidden_failures:
            effect = "would lose the function for good, unnoticed"
        elif not each.outlook.meets_limit:
            effect = "does not meet the limit"
        elif abs(more) <= LEAST_GAIN:
            effect = f"brings about the same {noun}"
        elif more > 0:
            effect = f"brings {percent(more, 2)} more {noun}"
        else:
            effect = f"may bring {percent(-more, 2)} less {noun}, but not clearly"
        sentences.append(f"{_NAMES[each.kind][1]} {effect}.")
    return " ".join(sentences)
