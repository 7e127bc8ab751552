"""The expert's answers, each as one number with a range round it."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from wearwise.advice import doubt
from wearwise.advice.footing import LEAST_ASSUMED_SPREAD
from wearwise.formatting import clock_time, money, number, percent, quantity
from wearwise.robustness import shifts
from wearwise.robustness.results import Location
from wearwise.robustness.time_answers import time_answers
from wearwise.robustness.variants import Answer, Variant
from wearwise.study.outages import OUTAGE_NOUNS
from wearwise.study.processes import Drawn, RandomProcess
from wearwise.study.schema import CAUSES, Study, Variable

PACE_FACTOR = 2
"""The time between a factor's changes may be this many times shorter or longer."""


def answers_of(study: Study, spreads: Sequence[float]) -> list[Answer]:
    """Every answer that the sensitivity analysis edits.

    `spreads` are those that the advice takes, for each state but the last.
    """
    return [
        *time_answers(study),
        *_spreads(study, spreads),
        *_failure_rates(study),
        *_factors(study),
        *_likelihoods(study),
        *_outages(study),
        *_own_repairs(study),
    ]


def _spreads(study: Study, spreads: Sequence[float]) -> Iterator[Answer]:
    for index, (state, spread) in enumerate(zip(study.states, spreads, strict=False)):
        factor = doubt.spread_factor(state)
        yield _bounded(
            f"How units differ when “{state.name}”",
            f"Of ten like units, how soon does the first leave “{state.name}”, and the last?",
            ("states", index, "spread"),
            (None, None),
            (spread / factor, spread * factor or LEAST_ASSUMED_SPREAD),
            partial(number, figures=2),
        )


def _failure_rates(study: Study) -> Iterator[Answer]:
    def say(rate: float) -> str:
        return f"{number(rate * study.clock.year, 2)} a year" if rate else "never"

    for index, state in enumerate(study.states):
        rate = state.failure_rate
        most = (1 + rate) / 2 if study.clock.kind == "operations" else math.inf
        yield _bounded(
            f"Failure rate when “{state.name}”",
            f"How often does the component fail while it is “{state.name}”?",
            ("states", index, "failure_rate"),
            (state.failure_rate_low, state.failure_rate_high),
            (rate / doubt.RATE_FACTOR, min(rate * doubt.RATE_FACTOR, most)),
            say,
        )


def _outages(study: Study) -> Iterator[Answer]:
    in_money = partial(money, currency=study.currency)
    for cause in CAUSES:
        outage, one = getattr(study.actions, cause), OUTAGE_NOUNS[cause]
        for key, question, say in (
            ("duration", f"How long does {one} take?", partial(quantity, unit="h")),
            ("cost", f"What does {one} cost?", in_money),
        ):
            low, value, high = (getattr(outage, key + end) for end in ("_low", "", "_high"))
            label, location = f"{key.capitalize()} of {one}", ("actions", cause, key)
            yield _bounded(label, question, location, (low, high), _usual(value), say)
    if price := study.downtime_cost:
        yield _bounded(
            "Price of downtime",
            "What does an hour of downtime cost?",
            ("downtime_cost",),
            (None, None),
            _usual(price),
            in_money,
        )
    if chance := study.miss_probability:
        yield _bounded(
            "Chance of missing a state",
            "How often does an inspection miss the true state?",
            ("miss_probability",),
            (None, None),
            (chance / doubt.ODDS_FACTOR, min(chance * doubt.ODDS_FACTOR, 1)),
            percent,
        )


def _own_repairs(study: Study) -> Iterator[Answer]:
    for index, state in enumerate(study.states):
        for key, question, say in (
            ("duration", "How long does {} take?", partial(quantity, unit="h")),
            ("cost", "What does {} cost?", partial(money, currency=study.currency)),
        ):
            if (value := getattr(state, f"repair_{key}")) and state.action == "repair":
                one, location = f"a repair when “{state.name}”", ("states", index, f"repair_{key}")
                label = f"{key.capitalize()} of {one}"
                yield _bounded(
                    label, question.format(one), location, (None, None), _usual(value), say
                )


def _usual(value: float) -> tuple[float, float]:
    return value / (1 + doubt.OUTAGE_DOUBT), value * (1 + doubt.OUTAGE_DOUBT)


def _bounded(
    label: str,
    question: str,
    location: Location,
    stated: tuple[float | None, float | None],
    default: tuple[float, float],
    say: Callable[[float], str],
) -> Answer:
    """A plain number. `default` gives an end that is not `stated`."""
    low, high = (usual if end is None else end for end, usual in zip(stated, default, strict=True))

    def apply(variant: Variant, value: float) -> Variant:
        return variant.changed(location, value)

    def apply_within_bounds(variant: Variant, value: float) -> Variant:
        """Edit the answer, and move its bounds with it, since the advice draws between them."""
        *parent, key = location
        given = variant.value_at(location)
        for end, bound in zip(("_low", "_high"), stated, strict=True):
            moved = bound * value / given if bound is not None and given else None
            variant = variant.changed((*parent, f"{key}{end}"), moved)
        return apply(variant, value)

    has_bounds = stated != (None, None)
    edit = apply_within_bounds if has_bounds else apply
    return Answer(label, question, location, (low, high), edit, say, has_bounds)


def _factors(study: Study) -> Iterator[Answer]:
    for index, factor in enumerate(study.factors):
        place = ("factors", index)
        # Categories, seasons and groups are given as levels, with no values that could be off.
        if not factor.categorical and factor.process.kind in ("constant", "random", "cycle"):
            yield _levels(factor, place)
            yield _shift(
                factor,
                f"Usual values of {factor.name}",
                f"What values does {factor.name} usually take?",
                (*place, "process"),
                partial(shifts.shifted_process, factor.process),
            )
        if isinstance(factor.process, RandomProcess):
            wait = factor.process.mean_time_between_changes
            yield _bounded(
                f"Time between changes of {factor.name}",
                f"How often does {factor.name} change?",
                (*place, "process", "mean_time_between_changes"),
                (None, None),
                (wait / PACE_FACTOR, wait * PACE_FACTOR),
                partial(clock_time, clock=study.clock, figures=3),
            )
    for index, repair_factor in enumerate(study.repair.factors):
        if getattr(repair_factor, "categorical", False):
            continue
        yield _levels(repair_factor, ("repair", "factors", index))
        if isinstance(repair_factor.source, Drawn):
            yield _shift(
                repair_factor,
                f"Usual values of {repair_factor.name}",
                f"What values does {repair_factor.name} usually take?",
                ("repair", "factors", index, "source", "distribution"),
                partial(shifts.shifted_distribution, repair_factor.source.distribution),
            )


def _levels(variable: Variable, place: Location) -> Answer:
    return _shift(
        variable,
        f"Levels of {variable.name}",
        f"Where does one level of {variable.name} end and the next begin?",
        (*place, "sets"),
        partial(shifts.shifted_levels, variable),
    )


def _shift(
    variable: Variable,
    label: str,
    question: str,
    location: Location,
    shifted: Callable[[float], object],
) -> Answer:
    reach = doubt.RANGE_SHIFT * (variable.range[1] - variable.range[0])
    return Answer(
        label,
        question,
        location,
        span=(-reach, reach),
        apply=lambda variant, by: variant.changed(location, shifted(by)),
        say=lambda by: f"{quantity(abs(by), variable.unit)} {'higher' if by > 0 else 'lower'}",
    )


def _likelihoods(study: Study) -> Iterator[Answer]:
    first_rules: dict[tuple[str, str | None], int] = {}
    for index, rule in enumerate(study.repair.rules):
        first_rules.setdefault((rule.state, rule.outcome), index)
    for (state, outcome), index in first_rules.items():
        result = "changes nothing" if outcome is None else f"leads to “{outcome}”"
        yield Answer(
            label=f"Repair when “{state}” {result}",
            question=f"How likely is it that a repair when “{state}” {result}?",
            location=("repair", "rules", index, "then"),
            span=(1 / doubt.ODDS_FACTOR, doubt.ODDS_FACTOR),
            apply=partial(_tilted, state, outcome),
            say=lambda by: f"{number(by, 2)} times the odds",
        )


def _tilted(state: str, outcome: str | None, variant: Variant, by: float) -> Variant:
    return variant.changed(
        ("repair",), shifts.tilted_odds(variant.study.repair, state, outcome, by)
    )
