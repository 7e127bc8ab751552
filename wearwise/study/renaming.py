"""Where a factor refers to its levels, or to a state, by name."""

from collections.abc import MutableMapping
from typing import Any

Fields = MutableMapping[str, Any]


def rekeyed(named: Fields, old: str, new: str | None) -> dict[str, Any]:
    """The entries in their order, with one of them renamed or, for None, left out."""
    pairs = ((new if name == old else name, value) for name, value in named.items())
    return {name: value for name, value in pairs if name is not None}


def rename_level(factor: Fields, old: str, new: str | None) -> None:
    """Carry a level's new name through the factor's other answers. None deletes the level."""
    process = factor.get("process") or {}
    for holder, key in ((factor, "effects"), (process, "months"), (process, "shares")):
        if old in (holder.get(key) or ()):
            holder[key] = rekeyed(holder[key], old, new)
    if factor.get("normal") != old:
        return
    if new is not None:
        factor["normal"] = new
    else:  # The effects were comparisons with this level.
        del factor["normal"]
        factor.pop("effects", None)


def rename_state(factor: Fields, old: str, new: str) -> None:
    """Carry a state's new name through the factor's effects."""
    for effect in (factor.get("effects") or {}).values():
        if effect.get("state") == old:
            effect["state"] = new
