"""The states' limits on each indicator, read back."""

from collections.abc import Iterator, Mapping

from wearwise.readback.items import Item
from wearwise.study.forms import Draft
from wearwise.study.terms import UNKNOWN, amount, figure, name_of


def describe_limits(limits: Mapping[str, float | None], unit: str | None = "") -> str:
    """The readings that mean a state: "2 to 4 mm", "at least 4 mm"."""
    low, high = limits.get("low"), limits.get("high")
    if low is None:
        return UNKNOWN if high is None else f"at most {amount(high, unit)}"
    if high is None:
        return f"at least {amount(low, unit)}"
    return amount(low, unit) if low == high else f"{figure(low)} to {amount(high, unit)}"


def limit_items(draft: Draft) -> Iterator[Item]:
    for indicator in draft["indicators"]:
        name, unit = indicator["name"], indicator["unit"]
        limited = [
            (index, state["name"], state["limits"][name] or {})
            for index, state in enumerate(draft["states"])
            if name in state["limits"]
        ]
        if limited:
            yield Item(
                "limits",
                (name,),
                "states",
                f"Readings of {name_of(name)}",
                f"A reading of {name_of(name)} gives the state. One on a border means the worse.",
                ("states", limited[0][0], "limits", name),
                [[state, limits] for _, state, limits in limited],
                tuple(
                    f"{name_of(state)} is {describe_limits(limits, unit)}."
                    for _, state, limits in limited
                ),
                context=unit,
            )
