"""Checks the factors of ageing and of repair: their ranges, levels and variation."""

import math
from collections.abc import Sequence
from statistics import NormalDist
from typing import Any

from wearwise.formatting import number
from wearwise.study import limits
from wearwise.study.checks.coverage import Axis, describe_cases
from wearwise.study.findings import FindingLog, Location
from wearwise.study.forms import Draft
from wearwise.study.regions import corners_of, is_linear, whole_range
from wearwise.study.terms import amount, figure
from wearwise.text import quoted

# A smaller share of a distribution beyond the range is not worth a warning.
_NEGLIGIBLE = 1e-4


def check_names(parts: Sequence[Draft], at: Location, noun: str, log: FindingLog) -> None:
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
    if ends and ends[0] >= ends[1]:
        low, high = map(figure, ends)
        log.error(at, f"The range must rise, but it goes from {low} to {high}.")
    return bool(ends and ends[0] < ends[1])


def check_shape(name: str, shape: Any, at: Location, log: FindingLog) -> bool:
    if not name.strip():
        log.error(at, "This set needs a name.")
    if isinstance(shape, list) and shape != sorted(shape):
        corners = "; ".join(map(figure, shape))
        log.error(at, f"The corners must be in rising order, but they are {corners}.")
        return False
    return shape is not None


def check_factors(
    factors: Sequence[Draft], at: Location, log: FindingLog
) -> dict[str, Draft | None]:
    """Returns each factor by name, as far as coverage can rely on it: None if not at all."""
    check_names(factors, at, "factor", log)
    combinations = math.prod(len(factor["sets"]) or 1 for factor in factors)
    if too_many := combinations > limits.GRID:
        message = f"The factors' levels make {combinations:,} combinations"
        log.error(at, f"{message}; the limit is {limits.GRID:,}.")
    usable: dict[str, Draft | None] = {}
    for index, factor in enumerate(factors):
        place = (*at, index)
        ranged = check_range(factor["range"], (*place, "range"), log)
        shaped = _check_levels(factor, place, log, ranged=ranged)
        key = "process" if "process" in factor else "source"
        ends = factor["range"] if ranged else None
        varied = _check_variation(factor[key], ends, factor["unit"], (*place, key), log)
        if ranged and factor.get("nominal") is not None:
            _warn_outside([factor["nominal"]], ends, factor["unit"], (*place, "nominal"), log)
        if ranged and shaped:
            _warn_of_gaps(factor, (*place, "sets"), log)
        if factor["name"] is not None:
            sound = ranged and shaped and not too_many and factor["name"] not in usable
            usable[factor["name"]] = (
                Draft(factor | {key: factor[key] if varied else None}) if sound else None
            )
    return usable


def check_changes(draft: Draft, log: FindingLog) -> float | None:
    """Returns the mission, if it is known and short enough to follow the factors through."""
    mission = draft["mission"]
    if mission is None:
        return None
    changes: dict[Location, float] = {}
    for index, factor in enumerate(draft["factors"]):
        match factor["process"]:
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
        elif ranged:
            left, left_top, right_top, right = corners_of(shape)
            low, high = factor["range"]
            span = f"the range, {figure(low)} to {amount(high, factor['unit'])}"
            if (right <= low and right_top < low) or (left >= high and left_top > high):
                log.warn(place, f"This level lies outside {span}, so it never applies.")
            elif right_top < low or left_top > high:
                log.warn(place, f"This level peaks outside {span}, so it never applies fully.")
    return sound


def _warn_of_gaps(factor: Draft, at: Location, log: FindingLog) -> None:
    if all(isinstance(shape, float) for shape in factor["sets"].values()):
        return  # Exact levels are categories, with nothing between them.
    axis = Axis.alone(Draft(factor | {"name": factor["name"] or "the factor"}), whole_range(factor))
    bare = [not levels for (levels,) in axis.levels]
    if any(bare):
        log.warn(at, f"No level applies when {describe_cases(axis, bare)}.")


def _check_variation(
    origin: Draft | None, ends: Any, unit: str, at: Location, log: FindingLog
) -> bool:
    """Whether it is known which values the factor takes."""
    match origin:
        case {"kind": "constant", "value": float(value)}:
            _warn_outside([value], ends, unit, (*at, "value"), log)
            return True
        case {"kind": "cycle", "steps": steps}:
            if not steps:
                log.error((*at, "steps"), "A cycle needs at least one step.")
            values = [step["value"] for step in steps if step["value"] is not None]
            _warn_outside(values, ends, unit, (*at, "steps"), log)
            return bool(steps) and all(None not in step.values() for step in steps)
        case {"kind": "repair_count"}:
            if ends and ends[1] > limits.REPAIR_COUNT:
                message = f"A count of repairs may range up to {limits.REPAIR_COUNT:,}."
                log.error((*at[:-1], "range"), message)
            return True
        case {"distribution": dict(distribution)} if None not in distribution.values():
            return _check_distribution(Draft(distribution), ends, unit, (*at, "distribution"), log)
    return False


def _check_distribution(
    distribution: Draft, ends: Any, unit: str, at: Location, log: FindingLog
) -> bool:
    match distribution:
        case {"values": values, "weights": weights}:
            if None in values or None in weights or (*at, "weights") in log.unreadable:
                return False
            if not values:
                log.error((*at, "values"), "At least one value is needed.")
            elif len(values) != len(weights):
                message = f"Each value needs one weight, but there are {len(values)} values"
                log.error((*at, "weights"), f"{message} and {len(weights)} weights.")
            elif not any(weights):
                log.error((*at, "weights"), "At least one weight must be more than 0.")
            else:
                taken = [value for value, weight in zip(values, weights, strict=True) if weight]
                _warn_outside(taken, ends, unit, (*at, "values"), log)
                return True
        case {"low": low, "high": high}:
            if low > high:
                log.error((*at, "high"), f"This is below the lowest value, {figure(low)}.")
            elif not low <= distribution.get("mode", low) <= high:
                message = f"This must lie between {figure(low)} and {amount(high, unit)}."
                log.error((*at, "mode"), message)
            else:
                _warn_outside([low], ends, unit, (*at, "low"), log)
                _warn_outside([high], ends, unit, (*at, "high"), log)
                return True
        case _:
            if ends and (share := _share_outside(distribution, *ends)) > _NEGLIGIBLE:
                message = f"About {number(100 * share, 2)} % of the values lie"
                log.warn(at, f"{message} {_outside(ends, unit)}, and count as its nearest end.")
            return True
    return False


def _share_outside(distribution: Draft, low: float, high: float) -> float:
    mean, sd = distribution["mean"], distribution["sd"]
    if distribution["kind"] == "lognormal":
        variance = math.log1p((sd / mean) ** 2)
        mean, sd = math.log(mean) - variance / 2, math.sqrt(variance)
        low, high = (math.log(end) if end > 0 else -math.inf for end in (low, high))
    normal = NormalDist(mean, sd)
    return 1 - normal.cdf(high) + normal.cdf(low)


def _warn_outside(
    values: Sequence[float], ends: Any, unit: str, at: Location, log: FindingLog
) -> None:
    if ends and (beyond := [value for value in values if not ends[0] <= value <= ends[1]]):
        message = f"{amount(beyond[0], unit)} lies {_outside(ends, unit)}"
        log.warn(at, f"{message}, and counts as its nearest end.")


def _outside(ends: Sequence[float], unit: str) -> str:
    return f"outside the factor’s range, {figure(ends[0])} to {amount(ends[1], unit)}"
