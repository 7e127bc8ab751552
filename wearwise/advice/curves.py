"""One policy's objective over the intervals, and the choice among them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wearwise.advice.figures import (
    DOWNTIMES,
    FAILURES,
    HIDDEN,
    burdens,
    completed,
    deciding_objective,
    share_of_limit,
    within_or_closest,
)
from wearwise.advice.plannable import ODD, plannable_intervals
from wearwise.advice.policies import Candidate, candidate_of
from wearwise.advice.results import Estimate, Gain, Outlook, Samples
from wearwise.arrays import Flags, Floats
from wearwise.montecarlo.model import RUN_TO_FAILURE
from wearwise.montecarlo.optimum import WINDOW
from wearwise.montecarlo.results import OTHER_OBJECTIVE
from wearwise.study.schema import Objective, Study

ROUNDING_LOSS = 0.01
"""A rounder interval, or none at all, is preferred where it loses no more than this."""
LEAST_GAIN = 0.03
"""A change of today's interval, or of the expert's policy, must gain more than this."""
_MORE_FAILURES_FOR_ROUNDNESS = 1.25
_STORED_FIGURES = 5


@dataclass(frozen=True)
class Evidence:
    policy: Candidate
    intervals: Sequence[float]
    """In rising order. The last is infinite: no inspections."""
    figures: Floats
    """(rows, intervals, readings) Yearly, in the rows that `figures` names."""


def evidence_of(samples: Samples) -> Evidence:
    hidden = samples.hidden or np.zeros(np.shape(samples.downtime))
    priced = samples.discounted_downtime or samples.downtime
    return Evidence(
        candidate_of(samples.policy, samples.by_age),
        [interval or RUN_TO_FAILURE for interval in samples.intervals],
        np.array([samples.cost, samples.downtime, samples.failures, priced, hidden]),
    )


class PolicyCurve:
    """An index stands for its interval, or for its age where the policy is by age."""

    def __init__(
        self, study: Study, evidence: Evidence, objective: Objective | None = None
    ) -> None:
        """`objective` is given for a rival, which must share that of the expert's policy."""
        self.study, self.policy = study, evidence.policy
        self.intervals = tuple(None if x == RUN_TO_FAILURE else x for x in evidence.intervals)
        self.figures = _rounded(completed(evidence.figures))
        self.means = self.figures.mean(axis=2)
        self.objective = objective or deciding_objective(study, self.figures)
        self.burdens = burdens(self.figures, self.objective, study.downtime_cost)
        self.expected = self.burdens.mean(axis=1)
        self.other = burdens(self.means, OTHER_OBJECTIVE[self.objective], study.downtime_cost)
        self.never = len(self.intervals) - 1
        today = None if objective else study.current_interval
        self.today = self.intervals.index(today) if today else None
        self.roundness = plannable_intervals(study.clock, max(each or 0 for each in self.intervals))
        self.limit_used = share_of_limit(study, self.means)
        self.meets = self.limit_used <= 1
        self.allowed = within_or_closest(self.limit_used)
        """Those that meet the limits or, if none does, come closest."""

    @cached_property
    def outlooks(self) -> list[Outlook]:
        costs = burdens(self.figures, "cost", self.study.downtime_cost)
        rows = np.array([costs, *self.figures[[DOWNTIMES, FAILURES, HIDDEN]]])
        return [
            Outlook(
                interval=None if self.policy.by_age else self.intervals[index],
                cost_a_year=cost,
                downtime_a_year=down,
                failures_a_year=failures,
                hidden_a_year=hidden if self.study.hidden_failures else None,
                meets_limit=bool(self.meets[index]),
            )
            for index, (cost, down, failures, hidden) in enumerate(
                zip(*map(estimates, rows), strict=True)
            )
        ]

    def policy_at(self, index: int) -> Candidate:
        return (
            self.policy._replace(age=self.intervals[index]) if self.policy.by_age else self.policy
        )

    def best(self) -> int:
        return int(np.where(self.allowed, self.expected, np.inf).argmin())

    def choice(self, among: Flags | None = None) -> int:
        """The interval to advise: by default, among those that the limits allow."""
        allowed = self.allowed if among is None else among
        least = self.expected[allowed].min()
        close = np.flatnonzero(allowed & (self.expected <= least * (1 + ROUNDING_LOSS))).tolist()
        failures = self.means[FAILURES]
        most = _MORE_FAILURES_FOR_ROUNDNESS * failures[min(close, key=self.expected.__getitem__)]
        best: int = min((each for each in close if failures[each] <= most), key=self._preference)
        if self.never in close:
            # Inspecting does nothing for the objective, but may do much for the other one.
            best = min(close, key=lambda index: self.other[index])
            if self.other[best] >= self.other[self.never] * (1 - LEAST_GAIN):
                best = self.never
        if self.today is None or not allowed[self.today]:
            return best
        if self.expected[best] >= self.expected[self.today] * (1 - LEAST_GAIN):
            # Inspections that achieve nothing are not worth keeping, however little they cost.
            useless = best == self.never and self.expected[self.today] >= self.expected[best]
            return best if useless else self.today
        return best

    def choice_beside(self, common: float) -> int:
        """A group's choice: the interval that its fleet has in common, unless another gains."""
        own, shared = self.choice(), [self.length(n) for n in range(self.never + 1)].index(common)
        gains = self.expected[own] < self.expected[shared] * (1 - LEAST_GAIN)
        return own if gains or not self.allowed[shared] else shared

    def gain(self, other: "PolicyCurve", chosen: int, baseline: int) -> Gain:
        """Of this curve's `chosen` over the other's `baseline`, reading by reading."""
        gains = other.burdens[baseline] - self.burdens[chosen]
        return Gain(
            over="today" if baseline == other.today else "run_to_failure",
            a_year=estimates(gains[None])[0],
            share=-extra(self.expected[chosen], other.expected[baseline]),
            chance=float((gains > 0).mean()),
        )

    def window(self, chosen: int) -> tuple[float, float] | None:
        if chosen == self.never:
            return None
        return self._end_of_window(chosen, -1), self._end_of_window(chosen, 1)

    def length(self, index: int) -> float:
        return self.intervals[index] or RUN_TO_FAILURE

    def stored(self) -> Samples:
        cost, downtime, failures, priced, hidden = self.figures.tolist()
        return Samples(
            policy=self.policy.described(self.study),
            by_age=self.policy.by_age,
            intervals=self.intervals,
            cost=cost,
            downtime=downtime,
            failures=failures,
            discounted_downtime=priced if self.study.discount_rate else (),
            hidden=hidden if self.study.hidden_failures else (),
        )

    def _preference(self, index: int) -> tuple[int, float]:
        return self.roundness.get(self.length(index), ODD), self.expected[index]

    def _end_of_window(self, chosen: int, step: int) -> float:
        """Where the curve passes its ceiling, between two intervals on a logarithmic scale.

        It ends sooner at the last interval that the limits allow.
        """
        ceiling, inside = self.expected[chosen] * (1 + WINDOW), chosen
        while 0 <= (beyond := inside + step) < self.never and self.allowed[beyond]:
            if self.expected[beyond] > ceiling:
                ends = [inside, beyond]
                lengths = [math.log(self.length(end)) for end in ends]
                return math.exp(np.interp(ceiling, self.expected[ends], lengths))
            inside = beyond
        return self.length(inside)


def estimates(values: Floats) -> list[Estimate]:
    """One for each row of readings."""
    lows, highs = np.percentile(values, (10, 90), axis=1).tolist()
    return [
        Estimate(expected=mean, low=low, high=high)
        for mean, low, high in zip(values.mean(axis=1).tolist(), lows, highs, strict=True)
    ]


def extra(value: float, base: float) -> float:
    return float(value / base - 1) if base > 0 else 0.0


def _rounded(figures: Floats) -> Floats:
    """As they are stored. Rounded before any use, so that stored samples give the same advice."""
    powers = np.floor(np.log10(figures, where=figures > 0, out=np.zeros_like(figures)))
    scale = 10.0 ** (_STORED_FIGURES - 1 - powers).clip(0, 22)
    return np.asarray(np.rint(figures * scale) / scale)
