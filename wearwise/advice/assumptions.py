"""What the advice assumed, and what should be known before it is followed."""

import numpy as np

from wearwise.advice import doubt
from wearwise.advice.footing import SLACK, life_of_plan
from wearwise.advice.trials import Fleet
from wearwise.formatting import calendar_time, listing, number, percent
from wearwise.montecarlo.stays import stay_quantiles
from wearwise.study.cautions import cautions_of as doubts_about
from wearwise.study.pools import describe_pool
from wearwise.study.schema import Study

# Of ten like units, the first and the last lie at about these shares.
_FIRST_AND_LAST = np.array([0.05, 0.95])
_FEWEST_LIVES = 8


def assumptions_of(study: Study, fleet: Fleet) -> tuple[str, ...]:
    horizon = (
        f"The equipment is retired after {calendar_time(study.mission, study.clock)}, and is new "
        "at the start. The advice does not hold if it stays in service longer."
        if study.retired_at_end
        else "The equipment stays in service, so the figures are for the long run. If it is to "
        "be retired, say so in the study."
    )
    slack = f"Each inspection may fall up to {percent(SLACK)} of the interval early or late."
    return (*answers_assumed(study, fleet), slack, horizon, *_discounting(study))


def answers_assumed(study: Study, fleet: Fleet) -> list[str]:
    """What is assumed about the expert's answers, whatever the plan."""
    pool = [describe_pool(study)] if study.pool else []
    return [*pool, *_spreads(study, fleet), _doubts(study), *_records(study)]


def cautions_of(study: Study, fleet: Fleet) -> tuple[str, ...]:
    cautions = doubts_about(study)
    if alike := [f"“{state.name}”" for state in study.states[:-1] if state.spread == 0]:
        cautions.append(
            f"The study says that like units stay {listing(alike)} for exactly the same time. Real "
            "units differ, and advice that ignores this can be far too hopeful."
        )
    lives = min(group.horizon / life_of_plan(group.model) for group in fleet.groups)
    if not study.retired_at_end and lives < _FEWEST_LIVES:
        cautions.append(
            "The conditions change too often to follow the long run, so the figures cover only "
            f"about {number(lives / 2, 1)} lives of the component, and may be too low."
        )
    return tuple(cautions)


def _records(study: Study) -> list[str]:
    """Which times were learnt, and so have less doubt than `_doubts` says."""
    by_source: dict[str, list[str]] = {}
    for state in study.states:
        if state.learnt and doubt.learnt_time_factor(study, state):
            by_source.setdefault(state.learnt.source, []).append(f"“{state.name}”")
    return [
        f"Records moved the time in {listing(names)} ({source.rstrip('.')}). There, the doubt is "
        "what the records leave, and not the expert’s range."
        for source, names in by_source.items()
    ]


def _discounting(study: Study) -> list[str]:
    if not study.discount_rate:
        return []
    return [
        f"Costs are discounted at {percent(study.discount_rate, 3)} a year, from a new component. "
        "The cost a year is the steady yearly sum that has the same present value."
    ]


def _spreads(study: Study, fleet: Fleet) -> list[str]:
    spreads = np.max([group.readings.spreads for group in fleet.groups], axis=0).tolist()
    assumed: dict[float, list[str]] = {}
    for state, spread in zip(study.states, spreads, strict=False):
        if state.spread is None:
            assumed.setdefault(spread, []).append(f"“{state.name}”")
    sentences = []
    for spread, names in assumed.items():
        first, last = (percent(each, 2) for each in stay_quantiles(spread, _FIRST_AND_LAST))
        sentences.append(
            f"The study does not say how much like units differ in {listing(names)}. It is assumed "
            f"that the quickest of ten takes {first} of the typical time, and the slowest {last} "
            f"(a spread of {number(spread, 2)})."
        )
    return sentences


def _doubts(study: Study) -> str:
    defaults = [
        f"a failure rate may be {doubt.RATE_FACTOR} times lower or higher",
        f"a duration or cost may be off by {percent(doubt.OUTAGE_DOUBT)}",
    ]
    if study.repair.rules:
        defaults.append(
            f"the odds that a repair helps may be off by a factor of {doubt.ODDS_FACTOR}"
        )
    if study.factors:
        defaults.append(f"a factor may be off by {percent(doubt.RANGE_SHIFT)} of its range")
    times = (
        "Each typical time may lie anywhere in the expert’s range, and may be off by "
        f"{percent(doubt.TIME_DOUBT)} in any case. "
    )
    return (
        f"{times if study.ageing.rules else ''}Where no bounds were given, {listing(defaults)}. "
        "The expected figures are averages over this doubt."
    )
