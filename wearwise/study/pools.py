"""A study whose times, spreads, failure rates and repair odds come from several experts."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from wearwise.formatting import listing, percent
from wearwise.study.renaming import Fields, rekeyed
from wearwise.study.schema import Opinion, StateAnswers, Study

STATE_ANSWERS = tuple(key for key in StateAnswers.model_fields if key != "name")
"""The keys of a state that each expert answers."""


class Member(NamedTuple):
    """One expert of a pool."""

    name: str
    weight: float
    """The chance that this expert's model holds. A pool's weights add up to 1."""
    study: Study
    """With this expert's answers, and no pool."""


def members_of(study: Study, *, weightless: bool = False) -> list[Member]:
    """The pool's experts or, without a pool, the study's own alone.

    Those with a weight of 0 are left out, unless `weightless`.
    """
    if (pool := study.pool) is None:
        return [Member("", 1, study)]
    alone = study.model_copy(update={"pool": None})
    members = [
        Member(pool.own_name, pool.own_weight, alone),
        *(Member(each.name, each.weight, with_opinion(alone, each)) for each in pool.opinions),
    ]
    total = sum(member.weight for member in members)
    return [
        member._replace(weight=member.weight / total)
        for member in members
        if member.weight or weightless
    ]


def with_opinion(study: Study, opinion: Opinion) -> Study:
    """The study with another expert's answers in place of its own."""
    answers = {state.name: dict(state) for state in opinion.states}
    ageing = {key: value for key, value in opinion.ageing if value is not None}
    changes = {
        "states": tuple(state.model_copy(update=answers[state.name]) for state in study.states),
        "ageing": study.ageing.model_copy(update=ageing),
        "repair": study.repair.model_copy(update=dict(opinion.repair)),
    }
    return study.model_copy(update=changes)


def describe_pool(study: Study) -> str:
    """Who counts how much, in a sentence. Empty without a pool."""
    if study.pool is None:
        return ""
    members = members_of(study)
    if len(members) == 1:
        return f"The times, spreads, failure rates and repair odds are those of {members[0].name}."
    shares = listing([f"{member.name} ({percent(member.weight, 2)})" for member in members])
    return (
        f"The times, spreads, failure rates and repair odds are a pool of {shares}. Each "
        "expert’s answers hold with that chance."
    )


def rename_pooled_state(pool: Fields, old: str, new: str) -> None:
    """Carry a state's new name through a pool, as the study file has it."""
    for opinion in pool.get("opinions", ()):
        for state in opinion.get("states", ()):
            state["name"] = new if state.get("name") == old else state.get("name")
    for rule in (*_rules(pool, "ageing"), *_rules(pool, "repair")):
        rule.update({key: new for key in ("state", "outcome") if rule.get(key) == old})


def rename_pooled_factor(pool: Fields, base: str, old: str, new: str) -> None:
    """Likewise a factor's. `base` is "ageing" or "repair"."""
    for rule in _rules(pool, base):
        rule["if"] = rekeyed(rule.get("if", {}), old, new)
    for opinion in pool.get("opinions", ()):
        for shape in opinion.get(base, {}).get("sets", {}).values():
            if isinstance(shape, dict) and "coefficients" in shape:
                shape["coefficients"] = rekeyed(shape["coefficients"], old, new)


def rename_pooled_level(pool: Fields, base: str, factor: str, old: str, new: str) -> None:
    """Likewise a level's."""
    for rule in _rules(pool, base):
        if rule.get("if", {}).get(factor) == old:
            rule["if"][factor] = new


def _rules(pool: Mapping[str, Any], base: str) -> Iterator[dict[str, Any]]:
    for opinion in pool.get("opinions", ()):
        yield from opinion.get(base, {}).get("rules", ())
