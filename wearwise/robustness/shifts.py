"""Parts of a study moved a little up or down."""

import math

import numpy as np

from wearwise.fuzzy import centroid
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
    RepairRule,
    Variable,
)
from wearwise.study.systems import shape_of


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


def scaled_time(ageing: Ageing, name: str, by: float) -> Ageing:
    """The time set edited to be `by` times as long, and the range widened if it needs to be."""
    low, high = ageing.range
    scaled: FuzzySet
    match ageing.sets[name]:
        case LinearSet(constant=constant, coefficients=weights):
            scaled = LinearSet(
                constant=constant * by,
                coefficients={key: by * each for key, each in weights.items()},
            )
        case GaussianSet(mean=mean, sd=sd):
            scaled = GaussianSet(mean=mean * by, sd=sd * by)
            low, high = (
                min(low, by * max(mean - 4 * sd, low)),
                max(high, by * min(mean + 4 * sd, high)),
            )
        case tuple(corners):
            scaled = tuple(by * corner for corner in corners)
            low, high = min(low, by * max(corners[0], low)), max(high, by * min(corners[-1], high))
        case exact:
            scaled = by * exact
    return ageing.model_copy(update={"sets": ageing.sets | {name: scaled}, "range": (low, high)})


def shifted_likelihoods(
    repair: Repair, state: str, outcome: str | None, words: int
) -> tuple[RepairRule, ...]:
    """One outcome's rules, moved along the scale of likelihood words as far as it goes."""
    centres = {
        name: centroid(shape_of(fuzzy_set), 0, 1)
        for name, fuzzy_set in repair.sets.items()
        if not isinstance(fuzzy_set, LinearSet)
    }
    scale = sorted(
        (name for name in centres if math.isfinite(centres[name])), key=centres.__getitem__
    )

    def moved(rule: RepairRule) -> RepairRule:
        if (rule.state, rule.outcome) != (state, outcome) or rule.then not in scale:
            return rule
        position = min(max(scale.index(rule.then) + words, 0), len(scale) - 1)
        return rule.model_copy(update={"then": scale[position]})

    return tuple(map(moved, repair.rules))
