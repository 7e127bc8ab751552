"""Counting minimal cut sets without listing them, and listing the most probable."""

import heapq
import math
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wearwise.arrays import Floats
from wearwise.faulttree.exact.building import ModularDiagram
from wearwise.faulttree.results import CutSet
from wearwise.formatting import significant

# A linked list, (item, rest) or None: search branches share their tails.
Chain = tuple[int, "Chain"] | None

_COST_OF_IMPOSSIBLE = 1e4
_TIE = 1e-11  # Equal costs differ by rounding; taking the event then ends a search soonest.


def count_cut_sets(family: ModularDiagram) -> int:
    with np.errstate(over="ignore", invalid="ignore"):
        total = _count(family, np.float64)
    return int(total if total < 2**53 else _count(family, object))


def smallest_cut_set(family: ModularDiagram) -> int | None:
    size = _cheapest(family, dict.fromkeys(family.events, 1.0))[0][family.top]
    return int(size) if math.isfinite(size) else None


def likeliest_cut_sets(family: ModularDiagram, wanted: int, quantified: bool) -> list[CutSet]:
    """The most probable cut sets, by best-first search.

    An event costs −log p, or 1 in a tree without probabilities.
    """
    costs = {
        level: _cost(event.triple[1]) if quantified else 1.0
        for level, event in family.events.items()
    }
    least, costs = _cheapest(family, costs)
    diagram, tie_break = family.diagram, count()
    found: list[CutSet] = []
    # Each entry: the cost of its best completion, the nodes left to follow, the levels chosen.
    branches: list[tuple[float, int, Chain, Chain]] = []
    if family.top:
        branches.append((least[family.top], 0, (family.top, None), None))
    while branches and len(found) < wanted:
        total, _, pending, chosen = heapq.heappop(branches)
        while pending:
            node, pending = pending
            if node == 1:
                continue
            level, low, high = (int(a[node]) for a in (diagram.level, diagram.low, diagram.high))
            taken: tuple[Chain, Chain] = ((high, pending), (level, chosen))
            if level in family.modules:
                taken = ((family.modules[level], (high, pending)), chosen)
            left_out: tuple[Chain, Chain] = ((low, pending), chosen)
            saving = least[low] - least[high] - costs[level]
            (pending, chosen), other = (taken, left_out) if saving > -_TIE else (left_out, taken)
            if low:
                heapq.heappush(branches, (total + abs(saving), next(tie_break), *other))
        found.append(_cut_set(family, chosen, quantified))
        if len(branches) > 20 * wanted:
            branches = heapq.nsmallest(wanted, branches)
    return sorted(found, key=_rank)


def _rank(cut_set: CutSet) -> tuple[float, int, tuple[str, ...]]:
    return -significant(cut_set.probability or 0, 12), len(cut_set.events), cut_set.events


def _cost(probability: float) -> float:
    return -math.log(probability) if probability else _COST_OF_IMPOSSIBLE


def _cut_set(family: ModularDiagram, chosen: Chain, quantified: bool) -> CutSet:
    events = []
    while chosen:
        level, chosen = chosen
        events.append(family.events[level])
    return CutSet(
        events=tuple(sorted(event.name for event in events)),
        probability=math.prod(event.triple[1] for event in events) if quantified else None,
    )


def _count(family: ModularDiagram, dtype: type) -> Any:
    diagram = family.diagram
    sets: NDArray[Any] = np.zeros(len(diagram.level), dtype)
    sets[1] = 1
    for level, layer in diagram.layers():
        ways = sets[family.modules[level]] if level in family.modules else 1
        sets[layer] = sets[diagram.low[layer]] + ways * sets[diagram.high[layer]]
    return sets[family.top]


def _cheapest(family: ModularDiagram, costs: dict[int, float]) -> tuple[Floats, dict[int, float]]:
    """The cost of each node's cheapest set, and of each level, the modules' included."""
    diagram, costs = family.diagram, dict(costs)
    least = np.zeros(len(diagram.level))
    least[0] = np.inf
    for level, layer in diagram.layers():
        if level in family.modules:
            costs[level] = least[family.modules[level]]
        with_it = costs[level] + least[diagram.high[layer]]
        least[layer] = np.minimum(least[diagram.low[layer]], with_it)
    return least, costs
