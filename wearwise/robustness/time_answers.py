"""The expert's answers about transition times, each with a range. Derived rules follow them."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from wearwise.advice import doubt
from wearwise.formatting import listing, percent
from wearwise.robustness import shifts
from wearwise.robustness.derived import Level, with_followers
from wearwise.robustness.variants import Answer, Variant
from wearwise.study.schema import Rule, Study

_ENDS = np.array([0.05, 0.95])


def time_answers(study: Study) -> list[Answer]:
    return [*_transition_times(study), *_effects(study)]


def _transition_times(study: Study) -> Iterator[Answer]:
    limits = study.ageing.range
    for name, fuzzy_set in study.ageing.sets.items():
        rules = {
            n: rule
            for n, rule in enumerate(study.ageing.rules)
            if rule.then == name and not rule.derived
        }
        if not rules:
            continue
        low, high = doubt.time_multiples(fuzzy_set, limits, _ENDS).tolist()
        yield Answer(
            label=_time_label(name, list(rules.values())),
            question=_time_question(name, list(rules.values())),
            location=("ageing", "rules", min(rules), "then"),
            span=(round(low, 2), round(high, 2)),
            apply=partial(_scaled, list(rules), []),
            say=_longer,
            stated=doubt.width_of(fuzzy_set, limits) > 0,
        )


def _time_label(name: str, rules: list[Rule]) -> str:
    if len(rules) > 1:
        return f"Time “{name}”"
    when = f" ({', '.join(rules[0].conditions.values())})" if rules[0].conditions else ""
    return f"How long “{rules[0].state}” lasts{when}"


def _time_question(name: str, rules: list[Rule]) -> str:
    """The question to ask again about a time set.

    It names the set where several rules share it, since the set is varied in all of them.
    """
    if len(rules) > 1:
        states = list(dict.fromkeys(f"“{rule.state}”" for rule in rules))
        return f"How long is “{name}”, as used for {listing(states)}?"
    (rule,) = rules
    conditions = " and ".join(f"{key} is {level}" for key, level in rule.conditions.items())
    when = f" when {conditions}" if conditions else ""
    return f"How long does the component stay “{rule.state}”{when}?"


def _effects(study: Study) -> Iterator[Answer]:
    in_use = {x for rule in study.ageing.rules if rule.derived for x in rule.conditions.items()}
    for index, factor in enumerate(study.factors):
        for level, effect in factor.effects.items():
            if (factor.name, level) in in_use and not effect.state:
                yield Answer(
                    label=f"Times when {factor.name} is {level}",
                    question=f"How much longer or shorter does it last when {factor.name} is "
                    f"{level}?",
                    location=("factors", index, "effects", level),
                    span=(1 / (1 + doubt.TIME_DOUBT), 1 + doubt.TIME_DOUBT),
                    apply=partial(_scaled, [], [(factor.name, level)]),
                    say=_longer,
                )


def _longer(by: float) -> str:
    return f"{percent(abs(by - 1), 2)} {'longer' if by > 1 else 'shorter'}"


def _scaled(rules: list[int], levels: list[Level], variant: Variant, by: float) -> Variant:
    multiples = with_followers(variant.study, dict.fromkeys(rules, by), dict.fromkeys(levels, by))
    return variant.changed(("ageing",), shifts.scaled_times(variant.study.ageing, multiples))
