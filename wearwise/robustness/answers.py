"""The expert's answers, each as one number with a range round it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from wearwise.formatting import clock_time, listing, money, percent, quantity
from wearwise.fuzzy import Gaussian, Shape, Singleton, centroid
from wearwise.robustness import shifts
from wearwise.robustness.results import Location
from wearwise.robustness.variants import Variant
from wearwise.study.processes import Drawn, RandomProcess
from wearwise.study.schema import CAUSES, LinearSet, Rule, Study, Variable
from wearwise.study.systems import shape_of

# The declared defaults, for answers that state no uncertainty of their own.
RATE_FACTOR = 3
PACE_FACTOR = 2
TIME_SPREAD = 0.2
OUTAGE_SPREAD = 0.25
RANGE_SHIFT = 0.1
# Sets may reach down to no time at all, which no simulation can follow.
_LEAST_STRETCH = 0.02

_NOUNS = {
    "inspection": "an inspection",
    "repair": "a repair",
    "preventive_replacement": "a preventive replacement",
    "corrective_replacement": "a replacement after failure",
}

Cut = Callable[[float], tuple[float, float]]


@dataclass(frozen=True)
class Answer:
    label: str
    question: str
    location: Location
    nominal: float
    span: tuple[float, float]
    """The two ends that the sensitivity tries."""
    apply: Callable[[Variant, float], Variant]
    say: Callable[[float], str]
    cut: Cut | None = None
    """The values possible to at least a given degree; None unless the expert stated them."""
    logarithmic: bool = False


def answers_of(study: Study) -> list[Answer]:
    return [
        *_transition_times(study),
        *_failure_rates(study),
        *_factors(study),
        *_likelihoods(study),
        *_outages(study),
    ]


def _transition_times(study: Study) -> Iterator[Answer]:
    for name, fuzzy_set in study.ageing.sets.items():
        rules = {n: rule for n, rule in enumerate(study.ageing.rules) if rule.then == name}
        if not rules:
            continue
        cut: Cut | None = None
        say: Callable[[float], str] = partial(clock_time, clock=study.clock, figures=3)
        if isinstance(fuzzy_set, LinearSet):
            nominal, say = 1.0, lambda share: f"{percent(share)} of the time given"
        elif isinstance(shape := shape_of(fuzzy_set), Singleton):
            nominal = shape.value
        else:
            nominal = _centre(shape, study.ageing.range)
            if (support := shape.cut(0.01))[0] < support[1]:
                cut = partial(_time_cut, shape, nominal, study.ageing.range)
        if not nominal > 0:
            continue
        yield Answer(
            label=f"Transition time “{name}”",
            question=_time_question(name, list(rules.values())),
            location=("ageing", "rules", min(rules), "then"),
            nominal=nominal,
            span=cut(0.5) if cut else (nominal * (1 - TIME_SPREAD), nominal * (1 + TIME_SPREAD)),
            apply=partial(_stretched, name, nominal),
            say=say,
            cut=cut,
        )


def _time_question(name: str, rules: list[Rule]) -> str:
    """About the set where several rules share it, since it is varied in all of them."""
    if len(rules) > 1:
        states = list(dict.fromkeys(f"“{rule.state}”" for rule in rules))
        return f"How long is “{name}”, as used for {listing(states)}?"
    (rule,) = rules
    conditions = " and ".join(f"{key} is {level}" for key, level in rule.conditions.items())
    when = f" when {conditions}" if conditions else ""
    return f"How long does the component stay “{rule.state}”{when}?"


def _centre(shape: Shape, limits: tuple[float, float]) -> float:
    centre = centroid(shape, *limits)
    return shape.mean if math.isnan(centre) and isinstance(shape, Gaussian) else centre


def _time_cut(
    shape: Shape, nominal: float, limits: tuple[float, float], alpha: float
) -> tuple[float, float]:
    """Widened to hold the centroid, which can lie outside a lopsided set's cut."""
    low, high = np.clip(shape.cut(alpha), *limits).tolist()
    return max(min(low, nominal), _LEAST_STRETCH * nominal), max(high, nominal)


def _stretched(name: str, nominal: float, variant: Variant, time: float) -> Variant:
    return variant.changed(
        ("ageing",), shifts.scaled_time(variant.study.ageing, name, time / nominal)
    )


def _failure_rates(study: Study) -> Iterator[Answer]:
    def say(rate: float) -> str:
        return f"once in {clock_time(1 / rate, study.clock, 2)}" if rate else "never"

    for index, state in enumerate(study.states):
        rate = state.failure_rate
        most = (1 + rate) / 2 if study.clock.kind == "operations" else math.inf
        yield _bounded(
            f"Failure rate when “{state.name}”",
            f"How often does the component fail while it is “{state.name}”?",
            ("states", index, "failure_rate"),
            (state.failure_rate_low, rate, state.failure_rate_high),
            (rate / RATE_FACTOR, min(rate * RATE_FACTOR, most)),
            say,
            logarithmic=rate > 0 and state.failure_rate_low != 0,
        )


def _outages(study: Study) -> Iterator[Answer]:
    def spread(value: float) -> tuple[float, float]:
        return value * (1 - OUTAGE_SPREAD), value * (1 + OUTAGE_SPREAD)

    in_money = partial(money, currency=study.currency)
    for cause in CAUSES:
        outage, one = getattr(study.actions, cause), _NOUNS[cause]
        for key, question, say in (
            ("duration", f"How long does {one} take?", partial(quantity, unit="h")),
            ("cost", f"What does {one} cost?", in_money),
        ):
            low, value, high = (getattr(outage, key + end) for end in ("_low", "", "_high"))
            label, location = f"{key.capitalize()} of {one}", ("actions", cause, key)
            yield _bounded(label, question, location, (low, value, high), spread(value), say)
    if price := study.downtime_cost:
        yield _bounded(
            "Price of downtime",
            "What does an hour of downtime cost?",
            ("downtime_cost",),
            (None, price, None),
            spread(price),
            in_money,
        )
    if chance := study.miss_probability:
        yield _bounded(
            "Chance of missing a state",
            "How often does an inspection miss the true state?",
            ("miss_probability",),
            (None, chance, None),
            (chance / PACE_FACTOR, min(chance * PACE_FACTOR, 1)),
            percent,
        )


def _bounded(
    label: str,
    question: str,
    location: Location,
    triple: tuple[float | None, float, float | None],
    default: tuple[float, float],
    say: Callable[[float], str],
    logarithmic: bool = False,
) -> Answer:
    """A plain number, whose bounds, if it has any, make it a triangular fuzzy number."""
    stated_low, nominal, stated_high = triple
    low = nominal if stated_low is None else stated_low
    high = nominal if stated_high is None else stated_high

    def cut(alpha: float) -> tuple[float, float]:
        return between(low, nominal, alpha, logarithmic), between(high, nominal, alpha, logarithmic)

    def apply(variant: Variant, value: float) -> Variant:
        return variant.changed(location, value)

    if stated_low is None and stated_high is None:
        return Answer(label, question, location, nominal, default, apply, say)
    return Answer(label, question, location, nominal, (low, high), apply, say, cut, logarithmic)


def between(start: float, end: float, share: float, logarithmic: bool) -> float:
    return start * math.pow(end / start, share) if logarithmic else start + (end - start) * share


def _factors(study: Study) -> Iterator[Answer]:
    for index, factor in enumerate(study.factors):
        place = ("factors", index)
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
                (None, wait, None),
                (wait / PACE_FACTOR, wait * PACE_FACTOR),
                partial(clock_time, clock=study.clock, figures=3),
            )
    for index, repair_factor in enumerate(study.repair.factors):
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
    reach = RANGE_SHIFT * (variable.range[1] - variable.range[0])
    return Answer(
        label,
        question,
        location,
        nominal=0,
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
            nominal=0,
            span=(-1, 1),
            apply=partial(_reworded, state, outcome),
            say=lambda words: f"one word {'more' if words > 0 else 'less'} likely",
        )


def _reworded(state: str, outcome: str | None, variant: Variant, words: float) -> Variant:
    rules = shifts.shifted_likelihoods(variant.study.repair, state, outcome, round(words))
    return variant.changed(("repair", "rules"), rules)
