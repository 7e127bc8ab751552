"""From yearly figures under each reading to one decision."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wearwise.advice.frontier import frontier_of
from wearwise.advice.plannable import ODD, plannable_intervals
from wearwise.advice.policies import Candidate
from wearwise.advice.results import Advice, Alternative, Estimate, Gain, Outlook, Samples
from wearwise.advice.sentences import FAILURES_RISE, failures_caution, headline_of, sentence_of
from wearwise.advice.trials import COSTS, DOWNTIMES, FAILURES
from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.montecarlo.model import RUN_TO_FAILURE
from wearwise.montecarlo.optimum import WINDOW
from wearwise.montecarlo.results import OTHER_OBJECTIVE
from wearwise.study.limits import LARGEST
from wearwise.study.schema import Objective, Study

ROUNDING_LOSS = 0.01
"""A rounder interval, or none at all, is preferred where it loses no more than this."""
LEAST_GAIN = 0.03
"""A change of today's interval, or of the expert's policy, must gain more than this."""
_LIKELY = 2 / 3
_NEIGHBOUR = 1.2
_STORED_FIGURES = 5


@dataclass(frozen=True)
class Evidence:
    policy: Candidate
    intervals: Sequence[float]
    """In rising order. The last is infinite: running to failure."""
    figures: Floats
    """(3, intervals, readings) Yearly cost, downtime and failures."""


def advice_from(
    study: Study,
    evidence: Sequence[Evidence],
    *,
    seed: int,
    assumptions: tuple[str, ...],
    cautions: tuple[str, ...],
) -> Advice:
    """The decision, with all that is said about it.

    The first of the evidence is for the expert's policy.
    """
    samples = tuple(_stored(study, each) for each in evidence)
    own, *rivals = (_Curve(study, each) for each in samples)
    chosen = own.choice()
    baseline = own.never if own.today is None else own.today
    outlook = own.outlooks[chosen]
    gain = None if chosen == baseline else own.gain(own, chosen, baseline)
    keeps_today = chosen == own.today
    better = [each for rival in rivals for each in rival.if_better(own, chosen)]
    return Advice(
        interval=outlook.interval,
        keeps_today=keeps_today,
        headline=headline_of(outlook.interval, keeps_today, study.clock),
        sentence=sentence_of(
            study, own.objective, outlook, own.outlooks[baseline], keeps_today, better
        ),
        objective=own.objective,
        downtime_cost=study.downtime_cost,
        cost_a_year=outlook.cost_a_year,
        downtime_a_year=outlook.downtime_a_year,
        failures_a_year=outlook.failures_a_year,
        gain=gain,
        window=own.window(chosen),
        alternatives=(
            *own.alternatives(chosen),
            *better,
        ),
        curve=tuple(own.outlooks),
        frontier=frontier_of(samples[0].intervals, *own.figures[[COSTS, DOWNTIMES]].mean(axis=2)),
        long_run=not study.retired_at_end,
        assumptions=assumptions,
        cautions=(
            *cautions,
            *own.cautions(chosen),
            *failures_caution(outlook, own.outlooks[baseline]),
        ),
        samples=samples,
        seed=seed,
    )


def reprice(study: Study, advice: Advice, downtime_cost: float) -> Advice:
    """The advice for the least cost if a working hour of downtime had this price.

    It needs no simulation. `study` is the one that was advised on.
    """
    if not 0 <= downtime_cost <= LARGEST:
        raise InputError(f"The price of downtime must be from 0 to {LARGEST:g}.")
    priced = study.model_copy(update={"downtime_cost": float(downtime_cost), "objective": "cost"})
    evidence = [
        Evidence(
            Candidate(each.policy.actions, each.policy.replace_after_repairs),
            [interval or RUN_TO_FAILURE for interval in each.intervals],
            np.array([each.cost, each.downtime, each.failures]),
        )
        for each in advice.samples
    ]
    cautions = tuple(
        each for each in advice.cautions if not each.startswith((_AT_THE_EDGE, FAILURES_RISE))
    )
    groups = tuple(
        group.model_copy(update={"advice": reprice(study, group.advice, downtime_cost)})
        for group in advice.groups
    )
    kept = advice.model_dump(include={"policies_tried", "all_policies", "engine_version"})
    return advice_from(
        priced, evidence, seed=advice.seed, assumptions=advice.assumptions, cautions=cautions
    ).model_copy(update=kept | {"groups": groups})


def burdens(figures: Floats, objective: Objective, downtime_cost: float) -> Floats:
    """What the objective minimises, from yearly figures (3, ...)."""
    downtime: Floats = figures[DOWNTIMES]
    return figures[COSTS] + downtime_cost * downtime if objective == "cost" else downtime


def deciding_objective(study: Study, figures: Floats) -> Objective:
    """The objective that decides: the study's own, unless that is zero whatever is done."""
    matters = burdens(figures, study.objective, study.downtime_cost).any()
    return study.objective if matters else OTHER_OBJECTIVE[study.objective]


_AT_THE_EDGE = (
    "The advice is the shortest interval tried, so a shorter one, or monitoring all the time, may "
    "be better still. Check that an inspection’s duration and cost are complete."
)


class _Curve:
    """One policy's objective over the intervals. An index stands for its interval."""

    def __init__(self, study: Study, samples: Samples) -> None:
        self.study, self.policy, self.intervals = study, samples.policy, samples.intervals
        self.figures = np.array([samples.cost, samples.downtime, samples.failures])
        self.objective = deciding_objective(study, self.figures)
        self.burdens = burdens(self.figures, self.objective, study.downtime_cost)
        self.expected = self.burdens.mean(axis=1)
        self.other = burdens(
            self.figures, OTHER_OBJECTIVE[self.objective], study.downtime_cost
        ).mean(axis=1)
        self.never = len(self.intervals) - 1
        today = study.current_interval
        self.today = self.intervals.index(today) if today else None
        self.roundness = plannable_intervals(study.clock, max(each or 0 for each in self.intervals))
        costs = burdens(self.figures, "cost", study.downtime_cost)
        columns = map(_estimates, (costs, self.figures[DOWNTIMES], self.figures[FAILURES]))
        self.outlooks = [
            Outlook(
                interval=interval, cost_a_year=cost, downtime_a_year=down, failures_a_year=fails
            )
            for interval, cost, down, fails in zip(self.intervals, *columns, strict=True)
        ]

    def choice(self) -> int:
        close = np.flatnonzero(self.expected <= self.expected.min() * (1 + ROUNDING_LOSS)).tolist()
        best: int = min(close, key=self._preference)
        if self.never in close:
            # Inspecting does nothing for the objective, but may do much for the other one.
            best = min(close, key=lambda index: self.other[index])
            if self.other[best] >= self.other[self.never] * (1 - LEAST_GAIN):
                best = self.never
        if self.today is not None and self.expected[best] >= self.expected[self.today] * (
            1 - LEAST_GAIN
        ):
            # Inspections that achieve nothing are not worth keeping, however little they cost.
            useless = best == self.never and self.expected[self.today] >= self.expected[best]
            return best if useless else self.today
        return best

    def gain(self, other: "_Curve", chosen: int, baseline: int) -> Gain:
        """Of this curve's `chosen` over the other's `baseline`, reading by reading."""
        gains = other.burdens[baseline] - self.burdens[chosen]
        return Gain(
            over="today" if baseline == other.today else "run_to_failure",
            a_year=_estimates(gains[None])[0],
            share=-_extra(self.expected[chosen], other.expected[baseline]),
            chance=float((gains > 0).mean()),
        )

    def window(self, chosen: int) -> tuple[float, float] | None:
        if chosen == self.never:
            return None
        return self._end_of_window(chosen, -1), self._end_of_window(chosen, 1)

    def alternatives(self, chosen: int) -> list[Alternative]:
        roles = {self.never: "run_to_failure"}
        if chosen != self.never:
            here = self._length(chosen)
            fair = [n for n in range(self.never) if self.roundness.get(self._length(n), ODD) < ODD]
            roles |= dict.fromkeys(
                [n for n in fair if self._length(n) * _NEIGHBOUR <= here][-1:], "shorter"
            )
            roles |= dict.fromkeys(
                [n for n in fair if self._length(n) >= here * _NEIGHBOUR][:1], "longer"
            )
        if self.today is not None:
            roles[self.today] = "today"
        roles[chosen] = "advised"
        return [
            Alternative.model_validate(
                {
                    "role": role,
                    "outlook": self.outlooks[index],
                    "extra": _extra(self.expected[index], self.expected[chosen]),
                }
            )
            for index, role in sorted(roles.items())
        ]

    def if_better(self, experts: "_Curve", advised: int) -> list[Alternative]:
        """This policy at its own best interval, if it clearly beats the expert's at any."""
        chosen, best = self.choice(), int(experts.expected.argmin())
        gain = self.gain(experts, chosen, best)
        if chosen == self.never or gain.share <= LEAST_GAIN or gain.chance < _LIKELY:
            return []
        extra = _extra(self.expected[chosen], experts.expected[advised])
        outlook = self.outlooks[chosen]
        return [Alternative(role="better_policy", outlook=outlook, extra=extra, policy=self.policy)]

    def cautions(self, chosen: int) -> list[str]:
        return [_AT_THE_EDGE] if chosen == 0 < self.never else []

    def _length(self, index: int) -> float:
        return self.intervals[index] or RUN_TO_FAILURE

    def _preference(self, index: int) -> tuple[int, float]:
        return self.roundness.get(self._length(index), ODD), self.expected[index]

    def _end_of_window(self, chosen: int, step: int) -> float:
        """Where the curve passes its ceiling, between two intervals on a logarithmic scale."""
        ceiling, inside = self.expected[chosen] * (1 + WINDOW), chosen
        while 0 <= (beyond := inside + step) < self.never:
            if self.expected[beyond] > ceiling:
                ends = [inside, beyond]
                lengths = [math.log(self._length(end)) for end in ends]
                return math.exp(np.interp(ceiling, self.expected[ends], lengths))
            inside = beyond
        return self._length(inside)


def _estimates(values: Floats) -> list[Estimate]:
    """One for each row of readings."""
    lows, highs = np.percentile(values, (10, 90), axis=1).tolist()
    return [
        Estimate(expected=mean, low=low, high=high)
        for mean, low, high in zip(values.mean(axis=1).tolist(), lows, highs, strict=True)
    ]


def _extra(value: float, base: float) -> float:
    return float(value / base - 1) if base > 0 else 0.0


def _stored(study: Study, evidence: Evidence) -> Samples:
    """The evidence as it is stored.

    Rounded before any use, so that the stored samples give the same advice again.
    """
    figures = evidence.figures
    powers = np.floor(np.log10(figures, where=figures > 0, out=np.zeros_like(figures)))
    scale = 10.0 ** (_STORED_FIGURES - 1 - powers).clip(0, 22)
    cost, downtime, failures = (np.rint(figures * scale) / scale).tolist()
    return Samples(
        policy=evidence.policy.described(study),
        intervals=tuple(None if each == RUN_TO_FAILURE else each for each in evidence.intervals),
        cost=cost,
        downtime=downtime,
        failures=failures,
    )
