"""Parts of a study moved a little up or down."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from wearwise.study.processes import (
    ConstantProcess,
    CycleProcess,
    Discrete,
    Distribution,
    Lognormal,
    Process,
    RandomProcess,
)
from wearwise.study.schema import (
    Ageing,
    FuzzySet,
    GaussianSet,
    LinearSet,
    Repair,
    Variable,
)


def shifted_process(process: Process, by: float) -> Process:
    if isinstance(process, ConstantProcess):
        return ConstantProcess(value=process.value + by)
    if isinstance(process, CycleProcess):
        steps = (step.model_copy(update={"value": step.value + by}) for step in process.steps)
        return CycleProcess(steps=tuple(steps))
    assert isinstance(process, RandomProcess), "Other kinds name levels, and have no values."
    distribution = shifted_distribution(process.distribution, by)
    return process.model_copy(update={"distribution": distribution})


def shifted_distribution(distribution: Distribution, by: float) -> Distribution:
    if isinstance(distribution, Discrete):
        values = tuple(value + by for value in distribution.values)
        return Discrete(values=values, weights=distribution.weights)
    if isinstance(distribution, Lognormal):
        mean = max(distribution.mean + by, distribution.mean / 10)
        return Lognormal(mean=mean, sd=distribution.sd)
    positions = {"low", "mode", "high", "mean"} & set(type(distribution).model_fields)
    return distribution.model_copy(
        update={name: getattr(distribution, name) + by for name in positions}
    )


def shifted_levels(variable: Variable, by: float) -> dict[str, FuzzySet]:
    """A factor's levels, moved.

    The middle of the range moves by `by` and its ends stay, so that no gap opens.
    """
    low, high = variable.range
    pivots = low, (low + high) / 2, high

    def moved(value: float) -> float:
        return value + float(np.interp(value, pivots, (0, by, 0)))

    def moved_set(fuzzy_set: FuzzySet) -> FuzzySet:
        if isinstance(fuzzy_set, GaussianSet):
            return GaussianSet(mean=moved(fuzzy_set.mean), sd=fuzzy_set.sd)
        return tuple(map(moved, fuzzy_set)) if isinstance(fuzzy_set, tuple) else fuzzy_set

    return {name: moved_set(fuzzy_set) for name, fuzzy_set in variable.sets.items()}


def scaled_times(ageing: Ageing, multiples: Mapping[int, float]) -> Ageing:
    """The times of some rules, by index, made so many times as long. The range widens to fit."""
    low, high = ageing.range
    for index, by in multiples.items():
        match ageing.sets[ageing.rules[index].then]:
            case GaussianSet(mean=mean, sd=sd):
                ends = mean - 4 * sd, mean + 4 * sd
            case tuple(corners):
                ends = corners[0], corners[-1]
            case _:
                continue
        shortest, longest = np.clip(ends, *ageing.range).tolist()
        low, high = min(low, by * shortest), max(high, by * longest)
    return ageing.model_copy(update=_scaled_rules(ageing, multiples) | {"range": (low, high)})


def tilted_odds(repair: Repair, state: str, outcome: str | None, by: float) -> Repair:
    """One outcome's odds multiplied. Likelihoods end at 1, so to raise it, the others fall."""
    multiples = {
        index: min(by, 1 / by)
        for index, rule in enumerate(repair.rules)
        if rule.state == state and (rule.outcome == outcome) == (by < 1)
    }
    return repair.model_copy(update=_scaled_rules(repair, multiples))


def _scaled_rules(base: Ageing | Repair, multiples: Mapping[int, float]) -> dict[str, object]:
    """The rule base's sets and rules. A set is copied only if its rules move differently."""
    by_set = defaultdict(set)
    for index, rule in enumerate(base.rules):
        by_set[rule.then].add(multiples.get(index, 1))
    sets, rules = dict(base.sets), list(base.rules)
    for index, by in multiples.items():
        old = rules[index].then
        name = old if len(by_set[old]) == 1 else f"{old} × {by:.6g}"
        sets[name] = _scaled_set(base.sets[old], by)
        rules[index] = rules[index].model_copy(update={"then": name})
    return {"sets": sets, "rules": tuple(rules)}


def _scaled_set(fuzzy_set: FuzzySet, by: float) -> FuzzySet:
    match fuzzy_set:
        case LinearSet(constant=constant, coefficients=weights):
            coefficients = {key: by * each for key, each in weights.items()}
            return LinearSet(constant=constant * by, coefficients=coefficients)
        case GaussianSet(mean=mean, sd=sd):
            return GaussianSet(mean=mean * by, sd=sd * by)
        case tuple(corners):
            return tuple(by * corner for corner in corners)
        case exact:
            return by * exact
