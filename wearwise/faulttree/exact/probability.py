"""The top probability, its α-cuts and each event's importance, read off the diagram."""

from itertools import product

import numpy as np

from wearwise.arrays import Floats
from wearwise.faulttree.exact.building import ModularDiagram
from wearwise.faulttree.results import AlphaCut, Importance

Ranges = dict[int, tuple[float, float]]

ALPHAS = (0.0, 0.25, 0.5, 0.75, 1.0)
MAX_TWO_WAY_EVENTS = 8
_MAX_CORNER_WORK = 50_000_000
_ROUNDING = 1e-12


def probability_and_importance(function: ModularDiagram) -> tuple[float, list[Importance]]:
    """The top probability and each event's importance.

    One sweep up gives the first, one down its derivatives.
    """
    diagram = function.diagram
    given = {level: event.triple[1] for level, event in function.events.items()}
    value, _ = _sweep(function, {level: (p, p) for level, p in given.items()})
    top = float(value[function.top])
    weight = np.zeros(len(value))
    weight[function.top] = 1
    slopes = dict.fromkeys(given, 0.0)
    for level, layer in diagram.layers(upwards=False):
        low, high, here = diagram.low[layer], diagram.high[layer], weight[layer].copy()
        slope = float((here * (value[high] - value[low])).sum())
        if level in given:
            chance, slopes[level] = given[level], slope
        else:
            chance = value[function.modules[level]]
            weight[function.modules[level]] += slope
        np.add.at(weight, high, here * chance)
        np.add.at(weight, low, here * (1 - chance))
    measures = [
        _importance(event.name, given[level], slopes[level], top)
        for level, event in function.events.items()
    ]
    measures.sort(key=lambda row: (-round(row.criticality or 0, 12), row.event))
    return top, measures


def alpha_cuts(function: ModularDiagram, two_way: set[str]) -> tuple[list[AlphaCut], bool]:
    """The α-cuts of the top probability, and whether they are exact.

    The probability is linear in each event, so its extremes lie at corners. The sweep finds the
    right end for an event that acts one way only. The events named `two_way` are tried at both
    ends; if they are too many, the sweep alone gives bounds that enclose the true cut.
    """
    triples = {level: event.triple for level, event in function.events.items()}
    uncertain = [level for level, (low, _, high) in triples.items() if low < high]
    open_ends = [level for level in uncertain if function.events[level].name in two_way]
    work = len(function.diagram.level) + 1000 * len(triples)
    exact = not open_ends or (
        len(open_ends) <= MAX_TWO_WAY_EVENTS and work << len(open_ends) <= _MAX_CORNER_WORK
    )
    tried = open_ends if exact else []
    cuts = []
    for alpha in ALPHAS if uncertain else ALPHAS[-1:]:
        ranges = {
            level: (middle - (1 - alpha) * (middle - low), middle + (1 - alpha) * (high - middle))
            for level, (low, middle, high) in triples.items()
        }
        ends = []
        for corner in product(*(set(ranges[level]) for level in tried)):
            fixed = {level: (end, end) for level, end in zip(tried, corner, strict=True)}
            ends += [float(bound[function.top]) for bound in _sweep(function, ranges | fixed)]
        cuts.append(AlphaCut(alpha=alpha, low=min(ends), high=max(ends)))
    if not uncertain:
        cuts = [cuts[0].model_copy(update={"alpha": alpha}) for alpha in ALPHAS]
    return cuts, exact


def _sweep(function: ModularDiagram, ranges: Ranges) -> tuple[Floats, Floats]:
    """The least and greatest probability of each node, as each event moves within its range."""
    diagram = function.diagram
    least = np.zeros(len(diagram.level))
    least[1] = 1
    crisp = all(low == high for low, high in ranges.values())
    most = least if crisp else least.copy()
    for level, layer in diagram.layers():
        root = function.modules.get(level)
        first, second = ranges[level] if root is None else (least[root], most[root])
        for value, extreme in ((least, np.minimum), (most, np.maximum))[: 1 if crisp else 2]:
            low, high = value[diagram.low[layer]], value[diagram.high[layer]]
            value[layer] = first * high + (1 - first) * low
            if first != second:
                value[layer] = extreme(value[layer], second * high + (1 - second) * low)
    return least, most


def _importance(name: str, chance: float, slope: float, top: float) -> Importance:
    if_certain = max(top + (1 - chance) * slope, 0.0)
    if_impossible = top - chance * slope
    defined = top > 1e-300
    return Importance(
        event=name,
        probability=chance,
        birnbaum=slope,
        criticality=chance * slope / top if defined else None,
        diagnosis=chance * if_certain / top if defined else None,
        achievement_worth=if_certain / top if defined else None,
        reduction_worth=top / if_impossible if if_impossible > _ROUNDING * top else None,
    )
