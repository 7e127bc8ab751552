"""Failure possibility with dependencies, after Kumar and Chaturvedi (2008).

Dombi's operators rise in both arguments, so the extension principle comes down to applying them
to the ends of α-cuts. A fuzzy number here is an array of two rows, the low and the high ends.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.faulttree.model import GATE_NAMES, BasicEvent, Dependency, FaultTree, Gate, Node
from wearwise.faulttree.results import Possibility, PossibilityCurve
from wearwise.faulttree.validation import nodes_in_use
from wearwise.text import quoted

Cuts = Floats

MAX_COMBINATIONS = 20_000
_NODES_A_PASS = 5000

# The sets are flat-topped, so the levels crowd towards 1 to trace the top as finely as the sides.
_LEVELS = np.unique(np.r_[np.linspace(0, 1, 1001), 1 - np.linspace(0, 0.3, 31) ** 3.5])

STRENGTHS = {
    "slightly": (0.25, 1.5),
    "moderately": (0.5, 2.0),
    "strongly": (0.75, 2.5),
    "very strongly": (0.9, 3.0),
}
"""Words for a type 2 dependency, with their r0 and m."""


def dombi_and(x: ArrayLike, y: ArrayLike) -> Cuts:
    """Dombi's AND: H(x, y) = 1 / (1 + (((1−x)/x)^⅓ + ((1−y)/y)^⅓)³)."""
    with np.errstate(divide="ignore", over="ignore"):
        return np.asarray(1 / (1 + (np.cbrt(1 / _odds(x)) + np.cbrt(1 / _odds(y))) ** 3))


def dombi_or(x: ArrayLike, y: ArrayLike) -> Cuts:
    """Dombi's OR: G(x, y) = s / (1 + s), where s = ((x/(1−x))³ + (y/(1−y))³)^⅓."""
    with np.errstate(divide="ignore", over="ignore"):
        return np.asarray(1 / (1 + 1 / np.cbrt(_odds(x) ** 3 + _odds(y) ** 3)))


def peak_of(event: BasicEvent, tree: FaultTree) -> float:
    """The peak x0 of an event's possibility: as entered, or 1 / (1 + (K log₁₀(1/p_M))³) with K = 1
    / log₁₀(1/p_s).
    """
    if event.x0 is not None:
        return event.x0
    if event.probability is None:
        raise InputError(f"{quoted(event.name)} has neither a probability nor an x₀.")
    if event.probability == 0:
        return 0.0
    standard = event.standard_probability or tree.standard_probability
    return 1 / (1 + (math.log(event.probability) / math.log(standard)) ** 3)


def fuzziness_of(event: BasicEvent) -> float:
    """The exponent m, from k = p_M / p_L."""
    low, middle, _ = event.triple
    for largest_ratio, exponent in ((3, 2.0), (5, 2.5), (10, 3.0)):
        if middle <= largest_ratio * low * (1 + 1e-12):
            return exponent
    return 3.5


def strength_in_words(dependency: Dependency) -> str | None:
    pair = (dependency.r0, dependency.m)
    return next((word for word, numbers in STRENGTHS.items() if numbers == pair), None)


def top_possibility(tree: FaultTree) -> Possibility:
    """The failure possibility of a valid tree's top event.

    Raises `InputError` where the method does not apply.
    """
    alone = linked = _curve(_propagate(tree, ()), tree.health_index)
    if tree.dependencies:
        linked = _curve(_propagate(tree, tree.dependencies), tree.health_index)
    return Possibility(
        health_index=tree.health_index, without_dependencies=alone, with_dependencies=linked
    )


def _odds(x: ArrayLike) -> Cuts:
    share = np.asarray(x, dtype=np.float64)
    return share / (1 - share)


def _fuzzy_number(peak: float, exponent: float, levels: Cuts) -> Cuts:
    """The cuts of 1 / (1 + 20 |x − peak|^exponent) on [0, 1]."""
    with np.errstate(divide="ignore"):
        reach = ((1 / levels - 1) / 20) ** (1 / exponent)
    return np.clip([peak - reach, peak + reach], 0, 1)


def _propagate(tree: FaultTree, dependencies: Sequence[Dependency]) -> Cuts:
    nodes = nodes_in_use(tree, with_causes=bool(dependencies))
    votes = [node for node in nodes if isinstance(node, Gate) and node.kind == "atleast"]
    if sum(math.comb(len(gate.inputs), gate.at_least or 0) for gate in votes) > MAX_COMBINATIONS:
        raise InputError(f"The k-of-n gates have more than {MAX_COMBINATIONS:,} combinations.")
    # Levels are independent, so a large tree takes a few at a time, to bound its memory.
    passes = np.array_split(_LEVELS, 1 + len(nodes) // _NODES_A_PASS)
    return np.hstack([_top_cuts(tree, nodes, dependencies, levels) for levels in passes])


def _top_cuts(
    tree: FaultTree, nodes: list[Node], dependencies: Sequence[Dependency], levels: Cuts
) -> Cuts:
    acting_on = defaultdict(list)
    for dependency in dependencies:
        acting_on[dependency.effect].append(dependency)
    known: dict[str, Cuts] = {}
    for node in nodes:
        cuts = _own_possibility(node, tree, known, levels)
        for link in acting_on[node.name]:
            passed_on = known[link.cause]
            if link.type == 2:
                passed_on = dombi_and(passed_on, _fuzzy_number(link.r0, link.m, levels))
            cuts = dombi_or(cuts, passed_on)
        known[node.name] = cuts
    return known[nodes[-1].name]


def _own_possibility(node: Node, tree: FaultTree, known: dict[str, Cuts], levels: Cuts) -> Cuts:
    if isinstance(node, BasicEvent):
        return _fuzzy_number(peak_of(node, tree), fuzziness_of(node), levels)
    if not isinstance(node, Gate):
        return np.full((2, len(levels)), float(node.state))
    inputs = [known[name] for name in node.inputs]
    match node.kind:
        case "or":
            return reduce(dombi_or, inputs)
        case "and":
            return reduce(dombi_and, inputs)
        case "priority-and":
            return 0.5 * reduce(dombi_and, inputs)
        case "atleast":
            groups = combinations(inputs, node.at_least or 0)
            return reduce(dombi_or, (reduce(dombi_and, group) for group in groups))
    raise InputError(
        f"The method has no operator for {quoted(node.name)}, a {GATE_NAMES[node.kind]} gate."
    )


def _curve(cuts: Cuts, health_index: float | None) -> PossibilityCurve:
    peak = float(cuts[0, -1])
    xs = np.unique(np.r_[np.linspace(0, 1, 101).round(2), peak])
    return PossibilityCurve(
        peak=peak,
        grade=None if health_index is None else _grade(cuts, health_index),
        x=xs.tolist(),
        grades=tuple(_grade(cuts, x) for x in xs),
    )


def _grade(cuts: Cuts, x: float) -> float:
    """The highest level whose cut holds x, interpolated between levels."""
    ends, at = (cuts[0], x) if x <= cuts[0, -1] else (-cuts[1], -x)
    holding = int(np.searchsorted(ends, at, side="right"))
    if holding in (0, len(ends)):
        return float(holding > 0)
    around = slice(holding - 1, holding + 1)
    return float(np.interp(at, ends[around], _LEVELS[around]))
