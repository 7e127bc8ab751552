"""How derived ageing rules follow an edit of the answers that they come from."""

import math
from collections.abc import Mapping

from wearwise.study.effects import normal_level
from wearwise.study.schema import Study

Level = tuple[str, str]
"""A factor's name, and that of one of its levels."""


def with_followers(
    study: Study, said: Mapping[int, float], effects: Mapping[Level, float]
) -> dict[int, float]:
    """By the index of a rule, how many times as long its time becomes.

    `said` are such multiples for the expert's own rules, and `effects` for the levels' ratios. A
    derived time is its state's normal time, times the ratios of its levels.
    """
    rules = study.ageing.rules
    if not any(rule.derived for rule in rules):
        return dict(said)
    normal = {factor.name: normal_level(factor.model_dump(mode="json")) for factor in study.factors}

    def moved(state: str, conditions: Mapping[str, str | None]) -> float:
        """The multiple of the expert's closest rule for these conditions."""
        fitting = [
            index
            for index, rule in enumerate(rules)
            if rule.state == state and not rule.derived
            if rule.conditions.items() <= conditions.items()
        ]
        return said.get(max(fitting, key=lambda n: len(rules[n].conditions), default=-1), 1)

    usual = {state.name: moved(state.name, normal) for state in study.states}
    # Where the expert gave a time in place of a ratio, the ratio follows both of its times.
    ratios = {
        (factor.name, level): moved(state, normal | {factor.name: level}) / usual[state]
        for factor in study.factors
        for level, effect in factor.effects.items()
        if (state := effect.state) in usual
    } | dict(effects)
    followers = {
        index: usual[rule.state] * math.prod(ratios.get(x, 1) for x in rule.conditions.items())
        for index, rule in enumerate(rules)
        if rule.derived
    }
    return {index: by for index, by in followers.items() if by != 1} | dict(said)
