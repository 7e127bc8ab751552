"""The ageing interview read back in brief: the factors' effects, the spreads, and each state."""

from collections.abc import Iterator
from itertools import pairwise

from wearwise.clock import Clock
from wearwise.formatting import number
from wearwise.readback.items import Item
from wearwise.study.beginning import USUAL_SPREAD
from wearwise.study.digests import pick
from wearwise.study.effects import normal_level, normal_time
from wearwise.study.forms import Draft
from wearwise.study.regions import centroid_of
from wearwise.study.terms import UNKNOWN, clock_of, name_of, spoken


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
        if spread == USUAL_SPREAD and not state["spread_words"]:
            told = f"The expert has not said how much, so a usual spread is assumed. {told}"
        yield Item(
            "spread",
            (name,),
            "ageing",
            f"How like units differ in {name_of(name)}",
            f"Units go from {name_of(name)} to {name_of(following['name'])} at their own pace. "
            + told,
            ("states", index, "spread"),
            pick(state, "spread"),
            (scaling_note(mean, clock_of(draft)),) if mean and state["spread_words"] else (),
            words=state["spread_words"] or "",
        )


def scaling_note(mean: float, clock: Clock) -> str:
    """Why the first and the last of ten are not quite the two times that the expert gave."""
    return (
        "The two times that were said keep their ratio, and are scaled to the average stay of "
        f"{spoken(mean, clock, 2)}."
    )


def mean_stay(draft: Draft, state: str) -> float | None:
    """How long the state lasts on average in normal conditions, in the clock's unit."""
    shape = normal_time(draft, state)
    return None if shape is None else centroid_of(shape)
