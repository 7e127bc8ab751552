"""The ageing interview read back in brief: the factors' effects, the spreads, and each state."""

from collections.abc import Iterator
from itertools import pairwise

from wearwise.formatting import count, listing, number
from wearwise.readback.items import Item
from wearwise.readback.wording import describe_top
from wearwise.study.digests import pick
from wearwise.study.effects import normal_level, normal_time
from wearwise.study.forms import Draft
from wearwise.study.regions import centroid_of, is_linear
from wearwise.study.terms import UNKNOWN, clock_of, name_of


def describe_ratio(ratio: float | None) -> str:
    """Such as "20 % longer", to follow "lasts"."""
    if ratio is None:
        return UNKNOWN
    if ratio >= 2:
        return f"{number(ratio, 2)} times as long"
    if ratio > 1:
        return f"{number(100 * (ratio - 1), 2)} % longer"
    return {1: "just as long", 0.5: "half as long"}.get(
        ratio, f"{number(100 * ratio, 2)} % as long"
    )


def effect_items(draft: Draft) -> Iterator[Item]:
    for index, factor in enumerate(draft["factors"]):
        if not (factor["effects"] or factor["normal"]):
            continue
        name, effects = factor["name"], factor["effects"]
        yield Item(
            "effects",
            (name,),
            "ageing",
            f"The effect of {name_of(name)}",
            f"In normal conditions, {name} is {name_of(normal_level(factor))}.",
            ("factors", index, "effects"),
            pick(factor, "normal", "effects"),
            tuple(
                f"When it is {name_of(level)}, a state that depends on it lasts "
                f"{describe_ratio(effect['ratio'])}."
                for level, effect in effects.items()
            ),
            "; ".join(f"{level}: {e['words']}" for level, e in effects.items() if e["words"]),
        )


def spread_items(draft: Draft) -> Iterator[Item]:
    for index, (state, following) in enumerate(pairwise(draft["states"])):
        spread, name = state["spread"], state["name"]
        if spread is None and not state["spread_words"]:
            continue
        # Imported late: the simulation takes a second to load, and older studies have no spread.
        from wearwise.readback.spreads import describe_spread

        mean = mean_stay(draft, name)
        told = UNKNOWN if spread is None else describe_spread(spread, mean, clock_of(draft))
        yield Item(
            "spread",
            (name,),
            "ageing",
            f"How like units differ in {name_of(name)}",
            f"Units go from {name_of(name)} to {name_of(following['name'])} at their own pace. "
            + told,
            ("states", index, "spread"),
            pick(state, "spread"),
            words=state["spread_words"] or "",
        )


def mean_stay(draft: Draft, state: str) -> float | None:
    """How long the state lasts on average in normal conditions, in the clock's unit."""
    shape = normal_time(draft, state)
    return None if shape is None else centroid_of(shape)


def rules_in_brief(draft: Draft, state: str) -> list[str]:
    """What a state's ageing rules come to: the normal, the shortest and the longest time."""
    clock, sets = clock_of(draft), draft["ageing"]["sets"]
    rules = [rule for rule in draft["ageing"]["rules"] if rule["state"] == state]
    timed = [r for r in rules if not (sets.get(r["then"]) is None or is_linear(sets[r["then"]]))]
    timed.sort(key=lambda rule: centroid_of(sets[rule["then"]]))
    lines = []
    if (usual := normal_time(draft, state)) is not None:
        named = {name for rule in rules for name in rule["if"]}
        normal = {f["name"]: normal_level(f) for f in draft["factors"] if f["name"] in named}
        lines.append(f"In normal conditions: {describe_top(usual, clock, 2)}{_when(normal)}.")
    for label, rule in zip(("Shortest", "Longest"), timed[:1] + timed[-1:], strict=False):
        lines.append(f"{label}: {describe_top(sets[rule['then']], clock, 2)}{_when(rule['if'])}.")
    if derived := sum(bool(rule["derived"]) for rule in rules):
        lines.append(f"{derived} of its {count(len(rules), 'rule')} follow from the effects.")
    return lines


def _when(conditions: dict[str, str | None]) -> str:
    told = listing(f"{name} is {level}" for name, level in conditions.items())
    return f", if {told}" if told else ""
