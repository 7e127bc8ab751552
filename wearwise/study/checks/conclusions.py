"""Checks what rules conclude: that a time is above zero, and a likelihood between 0 and 1."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from wearwise.fuzzy.operators import BY_VALUES
from wearwise.study import limits
from wearwise.study.checks.factors import check_range, check_shape
from wearwise.study.findings import FindingLog, Location, suggestion
from wearwise.study.forms import Draft
from wearwise.study.regions import Span, clamp, corners_of, is_linear, levels_in, possible_spans
from wearwise.study.schema import Ageing, Variable
from wearwise.study.systems import ageing_system_from
from wearwise.study.terms import amount, figure
from wearwise.text import quoted

Factors = Mapping[str, Draft | None]

_PROBES = 500


def check_times(ageing: Draft, factors: Factors, log: FindingLog) -> set[str]:
    """Check the transition times. Returns the names of those that inference can use."""
    used = {rule["then"] for rule in ageing["rules"]}
    ends = ageing["range"]
    ranged = check_range(ends, ("ageing", "range"), log)
    sound = set()
    for name, shape in ageing["sets"].items():
        at = ("ageing", "sets", name)
        if not _check_conclusion(name, shape, factors, at, log):
            continue
        if is_linear(shape):
            problem = None
        elif _is_exact(shape):
            problem = None if corners_of(shape)[0] > 0 else "A transition time must be more than 0."
        elif ranged:
            problem = _emptiness(shape, ends, ageing["operators"], at, log)
            problem = problem or _reach_of_zero(shape, ends, ageing["operators"])
        else:
            if ends is None and name in used:
                log.refuse(("ageing", "range"), "The range of the transition times is missing.")
            continue
        if problem:
            (log.error if name in used else log.warn)(at, problem)
        else:
            sound.add(name)
    return sound


def check_likelihoods(repair: Draft, factors: Factors, log: FindingLog) -> set[str]:
    """Check the likelihoods. Returns the names of those that stand for a likelihood of 0."""
    used = {rule["then"] for rule in repair["rules"]}
    impossible = set()
    for name, shape in repair["sets"].items():
        at = ("repair", "sets", name)
        if not _check_conclusion(name, shape, factors, at, log):
            continue
        if is_linear(shape) or _is_exact(shape):
            least, most = _extremes(shape, factors)
            problem = None
            if least < 0 or most > 1:
                value = figure(least if least < 0 else most)
                problem = f"A likelihood lies between 0 and 1, but this one reaches {value}."
            zero = most == 0
        else:
            problem = _emptiness(shape, (0, 1), repair["operators"], at, log)
            zero = not problem and _stands_for_zero(shape, (0, 1), repair["operators"])
        if problem:
            (log.error if name in used else log.warn)(at, problem)
        if zero:
            impossible.add(name)
    return impossible


def _check_conclusion(
    name: str, shape: Any, factors: Factors, at: Location, log: FindingLog
) -> bool:
    if not check_shape(name, shape, at, log):
        return False
    coefficients = shape["coefficients"] if is_linear(shape) else {}
    for factor in coefficients:
        if factor not in factors:
            message = f"There is no factor {quoted(factor)}.{suggestion(factor, factors)}"
            log.error((*at, "coefficients", factor), message)
    return all(
        factors.get(factor) and weight is not None for factor, weight in coefficients.items()
    )


def _is_exact(shape: Any) -> bool:
    return not isinstance(shape, dict) and corners_of(shape)[0] == corners_of(shape)[-1]


def _extremes(shape: Any, factors: Factors) -> tuple[float, float]:
    if not is_linear(shape):
        return corners_of(shape)[0], corners_of(shape)[0]
    least = most = shape["constant"]
    for name, weight in shape["coefficients"].items():
        terms = [
            weight * end for span in possible_spans(factors[name] or Draft({})) for end in span
        ]
        least, most = least + min(terms), most + max(terms)
    return round(least, 12), round(most, 12)


def _samples_in(shape: Any, ends: Sequence[float], operators: Draft) -> np.ndarray | None:
    if operators["defuzzifier"] in BY_VALUES or not operators["samples"]:
        return None
    left, left_top, right_top, right = corners_of(shape)
    xs = np.linspace(ends[0], ends[1], min(operators["samples"], limits.SAMPLES))
    inside: np.ndarray = xs[((left < xs) & (xs < right)) | ((left_top <= xs) & (xs <= right_top))]
    return inside


def _emptiness(
    shape: Any, ends: Sequence[float], operators: Draft, at: Location, log: FindingLog
) -> str | None:
    """Why nothing would be left of this set to defuzzify."""
    left, left_top, right_top, right = corners_of(shape)
    span = f"the range, {figure(ends[0])} to {figure(ends[1])}"
    if right <= ends[0] or left >= ends[1]:
        return f"This set lies outside {span}."
    samples = _samples_in(shape, ends, operators)
    if samples is not None and not samples.size:
        return "This set is so narrow that it falls between two samples. Take more samples."
    if left_top < ends[0] < right_top or left_top < ends[1] < right_top:
        log.warn(at, f"This set reaches beyond {span}, and is cut off there.")
    elif right_top < ends[0] or left_top > ends[1]:
        log.warn(at, f"This set peaks outside {span}, so only its flank counts.")
    return None


def _stands_for_zero(shape: Any, ends: Sequence[float], operators: Draft) -> bool:
    samples = _samples_in(shape, ends, operators)
    if samples is not None and samples.max() <= 0:
        return True
    by_top = operators["defuzzifier"] in ("centre_average", "mean_of_maxima")
    return by_top and max(corners_of(shape)[2], ends[0]) <= 0


def _reach_of_zero(shape: Any, ends: Sequence[float], operators: Draft) -> str | None:
    if max(corners_of(shape)[0], ends[0]) < 0:
        return "This set takes in times below 0. Begin the set, or the range, at 0."
    if _stands_for_zero(shape, ends, operators):
        return "With the chosen way of defuzzifying, this set stands for a transition time of 0."
    return None


def check_formulas(
    state: str,
    rules: Sequence[Draft],
    ageing: Draft,
    sound: Collection[str],
    factors: Sequence[Draft],
    log: FindingLog,
) -> None:
    """Follow each Sugeno formula to its lowest value where its rule applies.

    If that is not above 0, the other rules may still make up for it. Then it is an error only if
    inference gives such a time there or at sampled values nearby, and otherwise a warning.
    """
    formulas = {name for name in sound if is_linear(ageing["sets"][name])}
    if not formulas:
        return
    where = [_spans_by_level(factor) for factor in factors]
    for rule in rules:
        at = ("ageing", "sets", rule["then"])
        if rule["then"] not in formulas:
            continue
        spans = [by[rule["if"].get(f["name"])] for f, by in zip(factors, where, strict=True)]
        if not all(spans):
            continue
        formula = ageing["sets"][rule["then"]]
        weights = [formula["coefficients"].get(factor["name"], 0) for factor in factors]
        lowest = [
            each[0].low if w > 0 else each[-1].high for each, w in zip(spans, weights, strict=True)
        ]
        least = formula["constant"] + sum(w * x for w, x in zip(weights, lowest, strict=True))
        if least > 0:
            continue
        formulas.remove(rule["then"])
        named = zip(factors, lowest, weights, strict=True)
        values = [f"{quoted(f['name'])} is {amount(x, f['unit'])}" for f, x, w in named if w]
        message = f"In the state {quoted(state)}, this formula falls to {figure(least)}"
        message += f" when {' and '.join(values)}" if values else ""
        if ageing["operators"]["defuzzifier"] == "geometric_average":
            log.error(at, f"{message}, but the geometric average needs every time above 0.")
        elif factors and _stays_positive(
            state, rules, ageing, sound, factors, _probes(spans, lowest)
        ):
            log.warn(at, f"{message}. Only the other rules keep the time above 0.")
        else:
            log.error(at, f"{message}, but a transition time must be more than 0.")


def _spans_by_level(factor: Draft) -> dict[str | None, list[Span]]:
    spans = possible_spans(factor)
    if factor["nominal"] is not None:
        nominal = clamp(factor, factor["nominal"])
        if not any(span.low < nominal < span.high for span in spans):
            spans = sorted({*spans, Span(nominal, nominal)})
    levels = levels_in(factor, spans)
    by_level: dict[str | None, list[Span]] = {None: spans}
    for name in factor["sets"]:
        by_level[name] = [span for span, at in zip(spans, levels, strict=True) if name in at]
    return by_level


def _probes(spans: Sequence[Sequence[Span]], lowest: Sequence[float]) -> np.ndarray:
    random = np.random.default_rng(0)
    columns = []
    for choices, corner in zip(spans, lowest, strict=True):
        low, high = np.array(choices)[random.integers(len(choices), size=_PROBES)].T
        values = np.where(random.random(_PROBES) < 0.5, corner, random.uniform(low, high))
        nearest = choices[0] if corner == choices[0].low else choices[-1]
        columns.append([corner, corner + 1e-6 * (nearest.middle - corner), *values])
    return np.array(columns).T


def _stays_positive(
    state: str,
    rules: Sequence[Draft],
    ageing: Draft,
    sound: Collection[str],
    factors: Sequence[Draft],
    probes: np.ndarray,
) -> bool:
    usable = [{key: rule[key] for key in ("state", "if", "then")} for rule in rules]
    operators = {key: value for key, value in ageing["operators"].items() if value is not None}
    if "samples" in operators:
        operators["samples"] = min(operators["samples"], limits.SAMPLES)
    low, high = ageing["range"] or (0, 0)
    base = {
        "range": (low, high) if low < high else (0, 1),
        "sets": {name: ageing["sets"][name] for name in sound},
        "rules": [rule for rule in usable if rule["then"] in sound],
        "operators": operators,
    }
    inputs = [Variable(name=f["name"], range=f["range"], sets=f["sets"]) for f in factors]
    system = ageing_system_from([state, ""], inputs, Ageing.model_validate(base))
    return not (system.infer_many(probes) <= 0).any()
