"""The expert against the records: where they agree, where they conflict, and where too few tell."""

import math
from collections import Counter
from collections.abc import Sequence

from wearwise.inspections import UnitRecord
from wearwise.learning.prior import Prior, prior_of
from wearwise.learning.results import Comparison, ExpertsTimes, Range, StateLearnt, Verdict
from wearwise.learning.wear import Setting
from wearwise.study.beginning import USUAL_SPREAD
from wearwise.study.pools import members_of
from wearwise.study.schema import Belief, Study

Ranges = Sequence[Sequence[float | None]]
_STATED_DOUBT = 1.5
_OPEN = Range(value=None, low=None, high=None)


def states_learnt(
    study: Study,
    records: Sequence[UnitRecord],
    prior: Prior,
    alone: Ranges,
    both: Ranges,
    records_alone: bool,
) -> list[StateLearnt]:
    """`alone` and `both` hold the estimate and the ends of as many numbers as were fitted."""
    stays = len(study.states) - 1
    compared: list[Comparison] = []
    for index, said in enumerate(prior.said):
        is_chance = index >= 2 * stays and study.clock.kind == "operations"
        expert = Range(**said.model_dump())
        own = _range(alone[index], is_chance) if index < len(alone) else _OPEN
        if (
            stays <= index < 2 * stays
            and own.low != own.high
            and compared[index - stays].records.value is None
        ):
            own = _OPEN  # a stay of unknown length has no known spread
        joint = _range(both[index], is_chance) if index < len(both) else expert
        # "It never fails" stands until the records rule out the small rate that stood for it.
        if (
            index >= 2 * stays
            and said.value == 0
            and (joint.low or 0) <= math.exp(prior.logs[0, index])
        ):
            joint = Range(value=0, low=0, high=min(joint.high or 0, said.high))
        reach = math.exp(prior.logs[2, index]) if said.value == 0 else said.high
        verdict = _verdict(said.low, reach, own)
        joint = own if records_alone else joint
        compared.append(Comparison(expert=expert, records=own, both=joint, verdict=verdict))
    findings = Counter(record.state for record in records)
    return [
        StateLearnt(
            name=state.name,
            time=compared[index] if index < stays else None,
            spread=compared[stays + index] if index < stays else None,
            failure_rate=compared[2 * stays + index],
            findings=findings[index],
            spread_assumed=index < stays and _is_assumed(study, prior.said[stays + index]),
        )
        for index, state in enumerate(study.states)
    ]


def _is_assumed(study: Study, spread: Belief) -> bool:
    """By the prior, which an adoption keeps: an unstated spread has the wider doubt."""
    unstated = spread.value > _STATED_DOUBT * spread.low and not study.pool
    return unstated or spread.value == USUAL_SPREAD


def experts_times(study: Study, states: list[StateLearnt]) -> list[ExpertsTimes]:
    """A pool can agree with the records although one of its experts does not."""
    if not study.pool or any(state.learnt for state in study.states):
        return []
    found, experts = [state.time.records for state in states if state.time], []
    for member in members_of(study):
        said = prior_of(Setting(member.study)).said[: len(found)]
        verdicts = [
            _verdict(each.low, each.high, own) for each, own in zip(said, found, strict=True)
        ]
        times = [Range(**each.model_dump()) for each in said]
        experts.append(ExpertsTimes(name=member.name, times=times, verdicts=verdicts))
    return experts


def _range(numbers: Sequence[float | None], is_chance: bool) -> Range:
    """A hazard becomes the chance per operation, where the study counts those."""
    value, low, high = (-math.expm1(-n) if n and is_chance else n for n in numbers)
    return Range(value=value, low=low, high=high)


def _verdict(low: float, high: float, own: Range) -> Verdict:
    """They conflict if the ranges do not meet. Records that are vaguer than the expert are few."""
    if (own.low or 0) > high or (own.high is not None and own.high < low):
        return "conflict"
    if own.high is None or (low and not own.low):
        return "too_few"
    if not own.low or not low:
        return "agree" if own.high <= high else "too_few"
    return "agree" if own.high / own.low <= max(high / low, 1.5) else "too_few"
