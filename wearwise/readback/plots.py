"""Membership plots of a study's sets, drafts included."""

from typing import Any

import numpy as np

from wearwise.documents import Chart, membership_chart
from wearwise.readback.ageing_sentences import mean_stay
from wearwise.readback.items import Item
from wearwise.readback.wording import likelihood_words
from wearwise.study.effects import DERIVED
from wearwise.study.forms import Draft
from wearwise.study.regions import corners_of, is_linear
from wearwise.study.terms import clock_of, natural_unit


def chart_for(item: Item, draft: Draft) -> Chart | None:
    """The plot that belongs beside a review item, if it has one."""
    match item.location:
        case ("factors", int(index)):
            return _levels_chart(draft["factors"][index])
        case ("repair", "factors", int(index)):
            return _levels_chart(draft["repair"]["factors"][index])
        case ("repair", "sets"):
            words = likelihood_words(draft["repair"])
            return _chart("Words for a likelihood", "Likelihood", words, (0, 1))
        case ("ageing", "sets"):
            return _times_chart(draft)
        case ("states", int(index), "spread") if item.kind == "spread":
            return _spread_chart(draft, draft["states"][index])
    return None


def _spread_chart(draft: Draft, state: Draft) -> Chart | None:
    # Imported late: the simulation takes a second to load, and older studies have no spread.
    from wearwise.readback.spreads import spread_chart

    mean = mean_stay(draft, state["name"])
    # A state that merely follows another's answer would repeat its picture.
    if not (mean and state["spread"] and (state["spread_words"] or state is draft["states"][0])):
        return None
    return spread_chart(state["name"], state["spread"], mean, clock_of(draft))


def _levels_chart(factor: Draft) -> Chart | None:
    if factor["categorical"]:
        return None
    name = factor["name"] or "Factor"
    label = f"{name} ({factor['unit']})" if factor["unit"] else name
    return _chart(f"Levels of {name}", label, factor["sets"], factor["range"])


def _times_chart(draft: Draft) -> Chart | None:
    sets = _drawable(draft["ageing"]["sets"])
    sets = {name: shape for name, shape in sets.items() if not name.startswith(DERIVED)}
    if not sets:
        return None
    exact = [shape for shape in sets.values() if isinstance(shape, float)]
    low, high = draft["ageing"]["range"] or (0, 0)
    high = max([high, *(1.1 * value for value in exact)])
    size, unit = natural_unit(high, clock_of(draft))
    return _chart(
        "Words for a transition time", f"Transition time ({unit}s)", sets, (low, high), size
    )


def _drawable(sets: dict[str, Any]) -> dict[str, Any]:
    return {name: shape for name, shape in sets.items() if not (shape is None or is_linear(shape))}


def _chart(
    title: str, label: str, sets: dict[str, Any], ends: Any, size: float = 1
) -> Chart | None:
    sets = _drawable(sets)
    if not (sets and ends and ends[0] < ends[1]):
        return None
    curves = {name: outline_of(shape, ends[0], ends[1], size) for name, shape in sets.items()}
    return membership_chart(title, label, curves, range=(ends[0] / size, ends[1] / size))


def outline_of(shape: Any, low: float, high: float, size: float) -> tuple[list[float], list[float]]:
    """A set's line on a plot from `low` to `high`, with its x in units of `size`."""
    if isinstance(shape, dict):
        near = shape["mean"] + shape["sd"] * np.linspace(-4, 4, 49)
        xs = np.unique(np.clip([low, *near, high], low, high))
        return (xs / size).tolist(), np.exp(
            -(((xs - shape["mean"]) / shape["sd"]) ** 2) / 2
        ).tolist()
    corners = dict.fromkeys(zip(corners_of(shape), (0.0, 1.0, 1.0, 0.0), strict=True))
    if len(corners) == 2:
        return [shape_end / size for shape_end, _ in corners], [0, 1]
    return [x / size for x, _ in corners], [height for _, height in corners]
