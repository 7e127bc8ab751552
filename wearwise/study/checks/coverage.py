"""Finds the conditions that can occur and fire no rule, without enumerating the grid.

Between two corners, a factor's levels either apply or do not, so each factor has a few distinct
cases. A set of rules is an integer with one bit a rule, and a case keeps the rules that it does
not contradict. A gap is a choice of one case a factor that keeps none.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import groupby, islice
from operator import and_, or_

from wearwise.formatting import listing
from wearwise.study.forms import Draft
from wearwise.study.regions import Span, levels_in
from wearwise.study.terms import figure, in_unit
from wearwise.text import quoted

MOST_STEPS = 200_000
MOST_NAMED = 4

Conditions = Mapping[str, str]


class TooIntricate(Exception):
    """The search has used up its steps."""


class Budget:
    """The search steps left for a rule base. Without a limit, the search can take very long."""

    def __init__(self) -> None:
        self.left = MOST_STEPS

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0:
            raise TooIntricate


@dataclass(frozen=True)
class Axis:
    """The cases of one factor, or of several that move together: a span for each factor."""

    factors: Sequence[Draft]
    cases: Sequence[tuple[Span, ...]]
    levels: Sequence[tuple[frozenset[str], ...]]

    @classmethod
    def of(cls, factors: Sequence[Draft], cases: Sequence[tuple[Span, ...]]) -> "Axis":
        levels = []
        for factor, spans in zip(factors, zip(*cases, strict=True), strict=True):
            distinct = list(set(spans))
            at = dict(zip(distinct, levels_in(factor, distinct), strict=True))
            levels.append([at[span] for span in spans])
        return cls(factors, cases, list(zip(*levels, strict=True)))

    @classmethod
    def alone(cls, factor: Draft, spans: Sequence[Span]) -> "Axis":
        return cls.of([factor], [(span,) for span in spans])


class RuleIndex:
    """The rules, as bits, that ask for each level of each factor."""

    def __init__(self, rules: Sequence[Conditions]) -> None:
        self.rules = rules
        self.all = (1 << len(rules)) - 1
        self.asking: dict[tuple[str, str], int] = {}
        for position, conditions in enumerate(rules):
            bit = 1 << position
            for condition in conditions.items():
                self.asking[condition] = self.asking.get(condition, 0) | bit

    def kept(self, axis: Axis) -> list[int]:
        """For each case of the axis, the rules that can still fire."""
        free = [self.indifferent_to(factor) for factor in axis.factors]
        by_levels = {
            levels: reduce(and_, map(or_, free, map(self._asking, axis.factors, levels)))
            for levels in set(axis.levels)
        }
        return [by_levels[levels] for levels in axis.levels]

    def indifferent_to(self, factor: Draft) -> int:
        return self.all & ~self._asking(factor, frozenset(factor["sets"]))

    def _asking(self, factor: Draft, levels: frozenset[str]) -> int:
        return reduce(or_, (self.asking.get((factor["name"], level), 0) for level in levels), 0)


def uncovered(axes: Sequence[Axis], index: RuleIndex, budget: Budget) -> list[str]:
    """The gaps in words: the first few, and then a mention of any others."""
    kept = [index.kept(axis) for axis in axes]
    named: list[list[set[int]]] = []
    try:
        for gap in _gaps(kept, index.all, budget):
            if any(all(map(set.__contains__, box, gap)) for box in named):
                continue
            if len(named) == MOST_NAMED:
                return [
                    *(_describe(axes, kept, box) for box in named),
                    "still other conditions hold",
                ]
            named.append(_widen(gap, kept, index.all))
    except TooIntricate:
        if not named:
            raise
    return [_describe(axes, kept, box) for box in named]


def _gaps(kept: Sequence[Sequence[int]], rules: int, budget: Budget) -> Iterator[tuple[int, ...]]:
    # A case that keeps all the rules of another cannot be the only way to a gap.
    hardest = []
    for masks in kept:
        distinct = set(masks)
        budget.spend(len(distinct) ** 2 // 50)
        least = (m for m in distinct if not any(o != m and o & m == o for o in distinct))
        hardest.append(sorted(least, key=masks.index))
    safe_from = [rules]
    for masks in reversed(hardest):
        safe_from.insert(0, reduce(and_, masks, safe_from[0]))
    covered: set[tuple[int, int]] = set()

    def search(chosen: tuple[int, ...], live: int) -> Iterator[tuple[int, ...]]:
        depth = len(chosen)
        if not live:
            yield (*chosen, *(masks[0] for masks in hardest[depth:]))
            return
        budget.spend(len(hardest[depth]))
        sound = True
        for mask in hardest[depth]:
            left = live & mask
            if not left & safe_from[depth + 1] and (depth, left) not in covered:
                for gap in search((*chosen, mask), left):
                    sound = False
                    yield gap
        if sound:
            covered.add((depth - 1, live))

    return iter(()) if safe_from[0] else search((), rules)


def _widen(gap: Sequence[int], kept: Sequence[Sequence[int]], rules: int) -> list[set[int]]:
    """Grow one uncovered combination into as wide a box of them as it allows."""
    box = [{mask} for mask in gap]
    for axis in reversed(range(len(box))):
        others = (reduce(or_, masks) for at, masks in enumerate(box) if at != axis)
        live = reduce(and_, others, rules)
        box[axis] = {mask for mask in kept[axis] if not mask & live}
    return box


def _describe(axes: Sequence[Axis], kept: Sequence[Sequence[int]], box: Sequence[set[int]]) -> str:
    parts, fixed = [], []
    for axis, masks, chosen in zip(axes, kept, box, strict=True):
        inside = [mask in chosen for mask in masks]
        if not all(inside):
            parts.append(describe_cases(axis, inside))
        elif len(axis.cases) == 1:
            fixed.append(describe_cases(axis, inside))
    return " and ".join(parts or fixed) or "any of the conditions that can occur holds"


def describe_cases(axis: Axis, inside: Sequence[bool]) -> str:
    """Such as "“Solids” is from 28 to 45 % (Dense)"."""
    chosen = [case for case, within in enumerate(inside) if within]
    if len(axis.factors) > 1:
        first = zip(axis.factors, axis.cases[chosen[0]], axis.levels[chosen[0]], strict=True)
        return " and ".join(_is(factor, [_stretch([span])], at) for factor, span, at in first)
    runs = (list(run) for within, run in groupby(range(len(inside)), inside.__getitem__) if within)
    stretches = [_stretch([axis.cases[case][0] for case in run]) for run in islice(runs, 5)]
    levels = frozenset().union(*(axis.levels[case][0] for case in chosen))
    return _is(axis.factors[0], stretches, levels)


def _stretch(spans: Sequence[Span]) -> str:
    low, high = figure(spans[0].low), figure(spans[-1].high)
    return low if low == high else f"from {low} to {high}"


def _is(factor: Draft, stretches: Sequence[str], levels: frozenset[str]) -> str:
    names = [name for name in factor["sets"] if name in levels]
    if factor.get("categorical"):
        return f"{quoted(factor['name'])} is {listing(names, 'or') or 'none of its categories'}"
    text = f"{quoted(factor['name'])} is {in_unit(listing(stretches, 'or'), factor['unit'])}"
    return f"{text} ({listing(names, 'or')})" if names else text
