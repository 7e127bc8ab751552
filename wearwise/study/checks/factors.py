"""Checks the factors of ageing and of repair: their ranges, levels and variation."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from wearwise.clock import Clock
from wearwise.formatting import number
from wearwise.study import limits
from wearwise.study.checks.coverage import Axis, describe_cases
from wearwise.study.checks.variation import check_level_names, check_values, check_variation
from wearwise.study.courses import basic_course
from wearwise.study.findings import FindingLog, Location
from wearwise.study.forms import Draft
from wearwise.study.regions import corners_of, is_linear, whole_range
from wearwise.study.terms import amount, figure
from wearwise.text import quoted


def check_names(parts: Sequence[Draft], at: Location, noun: str, log: FindingLog) -> None:
    """Check that each part has a name, and that no two share one."""
    seen = set()
    for index, part in enumerate(parts):
        if part["name"] is None:
            continue
        name = part["name"].strip()
        if not name:
            log.refuse((*at, index, "name"), f"This {noun} needs a name.")
        elif name in seen:
            log.refuse((*at, index, "name"), f"Another {noun} is called {quoted(name)} too.")
        seen.add(name)


def check_range(ends: Sequence[float] | None, at: Location, log: FindingLog) -> bool:
    """Whether the range is given and rises."""
    if ends and ends[0] >= ends[1]:
        low, high = map(figure, ends)
        log.error(at, f"The range must rise, but it goes from {low} to {high}.")
    return bool(ends and ends[0] < ends[1])


def check_shape(name: str, shape: Any, at: Location, log: FindingLog) -> bool:
    """Whether the set is given and its corners are in order."""
    if not name.strip():
        log.error(at, "This set needs a name.")
    if isinstance(shape, list) and shape != sorted(shape):
        corners = "; ".join(map(figure, shape))
        log.error(at, f"The corners must be in rising order, but they are {corners}.")
        return False
    return shape is not None


def check_factors(
    factors: Sequence[Draft], at: Location, clock: Clock, log: FindingLog
) -> dict[str, Draft | None]:
    """Returns each factor by name, as far as coverage can rely on it: None if not at all.

    Its process is then a basic course, or None while that is unknown.
    """
    check_names(factors, at, "factor", log)
    combinations = math.prod(len(factor["sets"]) or 1 for factor in factors)
    if too_many := combinations > limits.GRID:
        message = f"The factors' levels make {combinations:,} combinations"
        log.error(at, f"{message}; the limit is {limits.GRID:,}.")
    _check_groups(factors, at, log)
    usable: dict[str, Draft | None] = {}
    for index, factor in enumerate(factors):
        checked = _check_factor(factor, (*at, index), clock, log)
        if factor["name"] is not None:
            usable[factor["name"]] = None if too_many or factor["name"] in usable else checked
    return usable


def _check_factor(factor: Draft, at: Location, clock: Clock, log: FindingLog) -> Draft | None:
    ranged = check_range(factor["range"], (*at, "range"), log)
    shaped = _check_levels(factor, at, log, ranged=ranged)
    key = "process" if "process" in factor else "source"
    known = factor if ranged else Draft(factor | {"range": None})
    varied = check_variation(known, factor[key], (*at, key), log)
    if factor.get("nominal") is not None:
        check_values(known, [factor["nominal"]], (*at, "nominal"), log)
    if factor.get("normal"):
        check_level_names(factor, [factor["normal"]], (*at, "normal"), log)
    check_level_names(factor, factor.get("effects", ()), (*at, "effects"), log)
    if not (ranged and shaped):
        return None
    _warn_of_gaps(factor, (*at, "sets"), log)
    if not varied:
        return Draft(factor | {key: None})
    return Draft(factor | {key: basic_course(factor, clock)}) if key == "process" else factor


def _check_groups(factors: Sequence[Draft], at: Location, log: FindingLog) -> None:
    fleets = ((factor.get("process") or {}).get("shares", {}) for factor in factors)
    groups = math.prod(sum(map(bool, shares.values())) or 1 for shares in fleets)
    if groups > limits.GROUPS:
        message = f"The factors that differ across the fleet divide it into {groups:,} groups"
        log.error(at, f"{message}; the limit is {limits.GROUPS}.")


def check_changes(
    draft: Draft, usable: Mapping[str, Draft | None], log: FindingLog
) -> float | None:
    """Check that the factors do not change too often. Returns the mission if that holds."""
    mission = draft["mission"]
    if mission is None:
        return None
    changes: dict[Location, float] = {}
    for index, factor in enumerate(draft["factors"]):
        match (usable.get(factor["name"]) or factor)["process"] or factor["process"]:
            case {"kind": "random", "mean_time_between_changes": float(wait)}:
                changes["factors", index, "process", "mean_time_between_changes"] = mission / wait
            case {"kind": "cycle", "steps": steps} if steps and all(s["duration"] for s in steps):
                period = sum(step["duration"] for step in steps)
                changes["factors", index, "process", "steps"] = len(steps) * mission / period
    if (total := sum(changes.values())) <= limits.FACTOR_CHANGES:
        return float(mission)
    log.error(
        max(changes, key=changes.__getitem__),
        f"The factors would change about {number(total)} times in one mission; the limit is "
        f"{limits.FACTOR_CHANGES:,}. Let this one change less often, or shorten the mission.",
    )
    return None


def _check_levels(factor: Draft, at: Location, log: FindingLog, *, ranged: bool) -> bool:
    if not factor["sets"]:
        log.error((*at, "sets"), "This factor needs at least one level.")
    sound = bool(factor["sets"])
    for name, shape in factor["sets"].items():
        place = (*at, "sets", name)
        if is_linear(shape):
            log.error(place, "A formula can be a rule’s conclusion, but not a factor’s level.")
            sound = False
        elif not check_shape(name, shape, place, log):
            sound = False
        elif factor["categorical"] and not _is_code(shape, factor):
            log.error(place, "A category is one exact value within the range, unlike the others.")
            sound = False
        elif ranged:
            left, left_top, right_top, right = corners_of(shape)
            low, high = factor["range"]
            span = f"the range, {figure(low)} to {amount(high, factor['unit'])}"
            if (right <= low and right_top < low) or (left >= high and left_top > high):
                log.warn(place, f"This level lies outside {span}, so it never applies.")
            elif right_top < low or left_top > high:
                log.warn(place, f"This level peaks outside {span}, so it never applies fully.")
    return sound


def _is_code(shape: Any, factor: Draft) -> bool:
    low, high = factor["range"] or (-math.inf, math.inf)
    is_exact = isinstance(shape, float) and low <= shape <= high
    return is_exact and list(factor["sets"].values()).count(shape) == 1


def _warn_of_gaps(factor: Draft, at: Location, log: FindingLog) -> None:
    if all(isinstance(shape, float) for shape in factor["sets"].values()):
        return  # Exact levels are categories, with nothing between them.
    axis = Axis.alone(Draft(factor | {"name": factor["name"] or "the factor"}), whole_range(factor))
    bare = [not levels for (levels,) in axis.levels]
    if any(bare):
        log.warn(at, f"No level applies when {describe_cases(axis, bare)}.")
