"""Finds where the centroid and the geometric average blend the same answers very differently.

A centroid weights each answer by its area, so a long, vague time swamps a short one that applies
far more. Both blends are estimated here on samples, because validation runs after every answer
and must not wait for the compiled fuzzy engine to load.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import Any

import numpy as np

from wearwise.arrays import Floats
from wearwise.formatting import listing, significant
from wearwise.study.findings import FindingLog
from wearwise.study.forms import Draft
from wearwise.study.regions import corners_of, is_linear, membership, possible_spans, reach_of
from wearwise.study.terms import clock_of, name_of, spoken, value_in_words

MUCH = 2
"""The ratio of the two blends that is warned of: more than the doubt in a spoken time."""
_CASES, _SAMPLES_A_SET, _MOST_SAMPLES = 64, 24, 300
_NORMS: dict[str, Callable[[Any, Any], Any]] = {
    "min": np.minimum,
    "product": np.multiply,
    "bounded_product": lambda a, b: np.maximum(a + b - 1, 0),
    "max": np.maximum,
    "algebraic_sum": lambda a, b: a + b - a * b,
    "bounded_sum": lambda a, b: np.minimum(a + b, 1),
}


def warn_of_blends(draft: Draft, factors: Mapping[str, Draft | None], log: FindingLog) -> None:
    """Warns once for each state. The ageing rules must be free of errors."""
    ageing, clock = draft["ageing"], clock_of(draft)
    if ageing["operators"]["defuzzifier"] != "centroid":
        return
    usable = {name: factor for name, factor in factors.items() if factor}
    cases = _cases(usable)
    degrees = {
        (name, level): membership(shape, cases[name])
        for name, factor in usable.items()
        for level, shape in factor["sets"].items()
    }
    by_state = defaultdict(list)
    for rule in ageing["rules"]:
        by_state[rule["state"]].append(rule)
    for state, rules in by_state.items():
        words = {rule["then"] for rule in rules}
        if len(words) < 2 or any(is_linear(ageing["sets"][word]) for word in words):
            continue
        centroid, geometric = both_blends(ageing, rules, degrees)
        worst = int(np.nan_to_num(np.abs(np.log(centroid / geometric))).argmax())
        if not max(centroid[worst] / geometric[worst], geometric[worst] / centroid[worst]) >= MUCH:
            continue
        named = {name for rule in rules for name in rule["if"]}
        conditions = listing(
            f"{name} is {value_in_words(factor, significant(cases[name][worst], 3))}"
            for name, factor in usable.items()
            if name in named
        )
        log.warn(
            ("ageing", "operators", "defuzzifier"),
            f"The centroid lets a long answer outweigh a short one: it makes {name_of(state)} "
            f"last {spoken(centroid[worst], clock, 2)}{conditions and ' when '}{conditions}, "
            f"where the geometric average gives {spoken(geometric[worst], clock, 2)}. Unless the "
            "expert agrees with the first, blend the answers by the geometric average.",
            state,
        )


def _cases(factors: Mapping[str, Draft]) -> dict[str, Floats]:
    """(cases,) values of each factor that can occur, the same on every call."""
    random = np.random.default_rng(0)
    cases = {}
    for name, factor in factors.items():
        spans = np.array(possible_spans(factor))
        cases[name] = random.uniform(*spans[random.integers(len(spans), size=_CASES)].T)
    return cases


def both_blends(
    ageing: Draft, rules: Sequence[Draft], degrees: Mapping[tuple[str, str], Floats]
) -> tuple[Floats, Floats]:
    """(cases,) times by the centroid and by the geometric average; nan where no rule fires.

    `degrees` holds the (cases,) memberships of each factor's each level.
    """
    conjoin, imply, join = (
        _NORMS[ageing["operators"][key]] for key in ("conjunction", "implication", "aggregation")
    )
    cases = len(next(iter(degrees.values()), [0]))
    strengths = defaultdict(list)
    for rule in rules:
        conditions = (degrees[condition] for condition in rule["if"].items())
        strengths[rule["then"]].append(reduce(conjoin, conditions, np.ones(cases)))
    times, widths = _samples([ageing["sets"][word] for word in strengths], ageing["range"])
    outline = np.zeros((cases, len(times)))
    logarithms, weights, strongest, exact_total, exact_weight = np.zeros((5, cases))
    with np.errstate(divide="ignore", invalid="ignore"):
        for word, own in strengths.items():
            shape, total, most = ageing["sets"][word], np.sum(own, axis=0), np.max(own, axis=0)
            centre, *_, end = corners_of(shape)
            if centre == end:
                exact_total += total * centre
                exact_weight += total
            else:
                curve = membership(shape, times)
                centre = float((curve * widths) @ times / (curve @ widths))
                strongest = np.maximum(strongest, most)
                for strength in [most] if join is np.maximum else filter(np.any, own):
                    outline = join(outline, imply(strength[:, None], curve))
            logarithms += total * np.log(centre)
            weights += total
        balance = np.nan_to_num(outline @ (times * widths) / (outline @ widths))
        centroid = (strongest * balance + exact_total) / (strongest + exact_weight)
        return centroid, np.exp(logarithms / weights)


def _samples(shapes: Sequence[Any], ends: Sequence[float] | None) -> tuple[Floats, Floats]:
    """The middles and widths of strips over the range, narrow where the sets are."""
    spans = [(max(corners_of(shape)[0], 0), reach_of([shape])) for shape in shapes]
    starts, stops = np.array(spans).T
    edges = np.unique(np.clip(np.linspace(starts, stops, _SAMPLES_A_SET), *(ends or (0, 0))))
    edges = np.unique([*edges[:: len(edges) // _MOST_SAMPLES + 1], edges[-1]])
    return (edges[:-1] + edges[1:]) / 2, np.diff(edges)
