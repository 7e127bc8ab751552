"""The groups into which a fleet falls, where a factor is fixed for each unit but differs."""

import math
from itertools import product
from typing import NamedTuple

from wearwise.study.forms import Draft
from wearwise.study.processes import ConstantProcess, FleetProcess
from wearwise.study.regions import peak_of
from wearwise.study.schema import Factor, Study


class Group(NamedTuple):
    """The units that are alike in every factor that differs across the fleet."""

    name: str
    """Such as "Oil type: ester"."""
    share: float
    """Of the fleet's units, from 0 to 1."""
    study: Study
    """The study of one such unit, in which those factors are constant."""


class _Case(NamedTuple):
    name: str
    share: float
    factor: Factor


def groups_of(study: Study) -> list[Group]:
    """The groups of the fleet; none if all its units are alike.

    Where several factors differ, every combination is a group, and their shares are multiplied.
    """
    groups = [
        Group(
            ", ".join(case.name for case in cases if case.name),
            math.prod(case.share for case in cases),
            study.model_copy(update={"factors": tuple(case.factor for case in cases)}),
        )
        for cases in product(*map(_cases, study.factors))
    ]
    return groups if len(groups) > 1 else []


def _cases(factor: Factor) -> list[_Case]:
    if not isinstance(factor.process, FleetProcess):
        return [_Case("", 1, factor)]
    fields, shares = Draft(factor.model_dump(mode="json")), factor.process.shares
    return [
        _Case(
            f"{factor.name}: {level}",
            shares[level] / sum(shares.values()),
            factor.model_copy(update={"process": ConstantProcess(value=peak_of(fields, level))}),
        )
        for level in factor.sets
        if shares.get(level)
    ]
