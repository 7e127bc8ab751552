"""Normal conditions, and the times that follow from each factor's effect by itself.

The effects multiply: a level that halves a time does so whatever the other factors are. This is
the usual assumption of accelerated life models. The expert can override any combination.
"""

from collections.abc import Mapping
from typing import Any

from wearwise.formatting import significant
from wearwise.study.forms import Draft
from wearwise.study.regions import is_linear, middle_of

DERIVED = "derived: "
"""Begins the name of a transition time that was derived."""


def normal_level(factor: Mapping[str, Any]) -> str | None:
    """The name of the level that counts as normal; None for a factor without usable levels."""
    if factor.get("normal") in factor["sets"]:
        return str(factor["normal"])
    middles = {
        name: middle_of(shape)
        for name, shape in factor["sets"].items()
        if not (shape is None or is_linear(shape))
    }
    nominal = factor.get("nominal")
    if nominal is None:
        return next(iter(middles), None)
    return min(middles, key=lambda name: abs(middles[name] - nominal), default=None)


def normal_time(draft: Draft, state: str) -> Any:
    """The set that says how long the state lasts in normal conditions; None if there is none."""
    normal = {factor["name"]: normal_level(factor) for factor in draft["factors"]}
    rules = [
        rule
        for rule in draft["ageing"]["rules"]
        if rule["state"] == state and rule["if"].items() <= normal.items()
    ]
    closest = max(rules, key=lambda rule: len(rule["if"]), default=None)
    shape = draft["ageing"]["sets"].get(closest["then"]) if closest else None
    return None if is_linear(shape) else shape


def stretched(fuzzy_set: Any, ratio: float) -> Any:
    """An exact value, corners or a bell, with every length multiplied by the ratio."""
    if isinstance(fuzzy_set, dict):
        return fuzzy_set | {key: stretched(fuzzy_set[key], ratio) for key in ("mean", "sd")}
    if isinstance(fuzzy_set, list):
        return [stretched(corner, ratio) for corner in fuzzy_set]
    return significant(fuzzy_set * ratio, 9)
