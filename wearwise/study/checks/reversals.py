"""Finds rules by which harsher conditions give a longer life.

Nobody says which end of a factor is the harsh one, so the rules decide it: the direction in which
most of them shorten the life. On a tie it is the direction away from the nominal value.
"""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from wearwise.study.forms import Draft
from wearwise.study.regions import centroid_of, is_linear
from wearwise.study.structure import draft_of
from wearwise.text import quoted


@dataclass(frozen=True)
class Reversal:
    """Two rules of a state in which the harsher level gives the longer time."""

    state: str
    factor: str
    rules: tuple[int, int]
    """The places in `ageing.rules` of the milder rule and of the harsher one."""
    message: str


def find_reversals(document: object) -> list[Reversal]:
    """Neighbouring rules, differing in one factor only, that run against that factor's trend."""
    return reversals_in(draft_of(document))


def reversals_in(draft: Draft) -> list[Reversal]:
    rules = draft["ageing"]["rules"]
    times = _centres(draft["ageing"]["sets"])
    reversals = []
    for factor in draft["factors"]:
        if factor["categorical"]:
            continue  # Categories have no order.
        places = _centres(factor["sets"])
        steps = _steps(factor["name"], places, rules, times)
        shorter = [(a, b) for a, b in steps if times[rules[b]["then"]] < times[rules[a]["then"]]]
        longer = [(a, b) for a, b in steps if times[rules[b]["then"]] > times[rules[a]["then"]]]
        if not (shorter and longer):
            continue
        lead = len(shorter) - len(longer)
        middle = (min(places.values()) + max(places.values())) / 2
        high_is_harsh = (
            lead > 0 if lead else factor["nominal"] is None or factor["nominal"] <= middle
        )
        against = longer if high_is_harsh else [(b, a) for a, b in shorter]
        reversals += [_reversal(factor["name"], pair, rules) for pair in against]
    return reversals


def _centres(sets: Draft) -> dict[str, float]:
    usable = {
        name: shape for name, shape in sets.items() if not (shape is None or is_linear(shape))
    }
    return {name: centroid_of(shape) for name, shape in usable.items()}


def _steps(
    factor: str, places: dict[str, float], rules: list[Draft], times: dict[str, float]
) -> list[tuple[int, int]]:
    """Pairs of rules, the second at this factor's next level up and otherwise alike."""
    rows = defaultdict(list)
    for index, rule in enumerate(rules):
        level = rule["if"].get(factor)
        if level in places and rule["then"] in times and rule["state"]:
            others = frozenset(rule["if"].items() - {(factor, level)})
            rows[rule["state"], others].append((places[level], index))
    return [(a[1], b[1]) for row in rows.values() for a, b in pairwise(sorted(row)) if a[0] < b[0]]


def _reversal(factor: str, pair: tuple[int, int], rules: list[Draft]) -> Reversal:
    milder, harsher = (rules[index] for index in pair)
    others = "".join(
        f", and {name} is {level}" for name, level in milder["if"].items() if name != factor
    )
    message = (
        f"The state {quoted(milder['state'])} lasts longer when {factor} is "
        f"{harsher['if'][factor]} than when it is {milder['if'][factor]}{others}. "
        f"By the other rules, {harsher['if'][factor]} is the harsher of the two. Is that meant?"
    )
    return Reversal(milder["state"], factor, pair, message)
