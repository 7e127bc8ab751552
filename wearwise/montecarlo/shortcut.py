"""A quicker stand-in for ageing rules whose exact answer needs a numerical method."""

import math
from dataclasses import replace

import numpy as np

from wearwise.arrays import Floats
from wearwise.fuzzy import System
from wearwise.fuzzy.operators import BY_VALUES
from wearwise.study.schema import Ageing, GaussianSet

_STRIPS = (64, 128, 256, 512, 1024, 2048)
# Of the rates of ageing: the error that they may share, and that which may scatter round it.
_BIAS, _SCATTER = 2e-4, 2e-3


def is_numerical(ageing: Ageing) -> bool:
    """Whether an exact inference needs a numerical integration or search."""
    operators = ageing.operators
    polygons = (
        operators.aggregation == "max"
        and operators.implication != "bounded_product"
        and operators.defuzzifier == "centroid"
        and not any(isinstance(each, GaussianSet) for each in ageing.sets.values())
    )
    return not (polygons or operators.defuzzifier in BY_VALUES or operators.samples)


def on_strips(system: System, probes: Floats) -> System:
    """The system on the fewest strips that match it at `probes` (conditions, factors).

    If none do, it stays exact.
    """
    exact = system.infer_many(probes)
    for strips in _STRIPS:
        quick = replace(system, operators=replace(system.operators, strips=strips))
        errors = exact / quick.infer_many(probes) - 1
        scatter = errors.std(axis=0)
        unexplained = abs(errors.mean(axis=0)) - 2 * scatter / math.sqrt(len(probes))
        if np.all((scatter <= _SCATTER) & (unexplained <= _BIAS)):
            return quick
    return system
