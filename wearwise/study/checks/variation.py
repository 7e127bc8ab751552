"""Checks how a factor's value comes about: its process over time, or its source at a repair."""

import math
from calendar import month_name
from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import NormalDist
from typing import Any

from wearwise.formatting import listing, number
from wearwise.study import limits
from wearwise.study.courses import MONTHS
from wearwise.study.findings import FindingLog, Location, suggestion
from wearwise.study.forms import Draft
from wearwise.study.terms import amount, figure
from wearwise.text import quoted

# A smaller share of a distribution beyond the range is not worth a warning.
_NEGLIGIBLE = 1e-4


def check_variation(factor: Draft, origin: Any, at: Location, log: FindingLog) -> bool:
    """Whether it is known which values the factor takes. Its range is None if unsound."""
    match origin:
        case {"kind": "constant", "value": float(value)}:
            return check_values(factor, [value], (*at, "value"), log)
        case {"kind": "cycle", "steps": steps}:
            if not steps:
                log.error((*at, "steps"), "A cycle needs at least one step.")
            values = [step["value"] for step in steps if step["value"] is not None]
            fits = check_values(factor, values, (*at, "steps"), log)
            return fits and bool(steps) and all(None not in step.values() for step in steps)
        case {"kind": "seasons", "months": months}:
            named = check_level_names(factor, months, (*at, "months"), log)
            return _check_months(months.values(), (*at, "months"), log) and named
        case {"kind": "fleet", "shares": shares}:
            named = check_level_names(factor, shares, (*at, "shares"), log)
            if not any(shares.values()):
                log.error((*at, "shares"), "Say how many of the units are at each level.")
            return named and any(shares.values()) and None not in shares.values()
        case {"kind": "repair_count"}:
            if factor["categorical"]:
                log.error(at, "A count of repairs is a number, so it cannot have categories.")
            if factor["range"] and factor["range"][1] > limits.REPAIR_COUNT:
                message = f"A count of repairs may range up to {limits.REPAIR_COUNT:,}."
                log.error((*at[:-1], "range"), message)
            return True
        case {"distribution": dict(distribution)} if None not in distribution.values():
            return _check_distribution(factor, Draft(distribution), (*at, "distribution"), log)
    return False


def check_level_names(factor: Draft, names: Iterable[str], at: Location, log: FindingLog) -> bool:
    """Whether all these are levels of the factor."""
    unknown = [name for name in names if name not in factor["sets"]]
    for name in unknown:
        log.error(at, f"There is no level {quoted(name)}.{suggestion(name, factor['sets'])}")
    return not unknown


def check_values(factor: Draft, values: Sequence[float], at: Location, log: FindingLog) -> bool:
    """Whether the factor can take these values. One outside its range is only warned of."""
    if factor["categorical"]:
        if strays := [value for value in values if value not in factor["sets"].values()]:
            log.error(at, "This is none of the factor’s categories. Choose one of them.")
        return not strays
    ends = factor["range"]
    if ends and (beyond := [value for value in values if not ends[0] <= value <= ends[1]]):
        message = f"{amount(beyond[0], factor['unit'])} lies {_outside(factor)}"
        log.warn(at, f"{message}, and counts as its nearest end.")
    return True


def _check_months(seasons: Iterable[Sequence[int | None]], at: Location, log: FindingLog) -> bool:
    given = Counter(month for months in seasons for month in months)
    if None in given:
        return False
    twice = [month_name[month] for month in MONTHS if given[month] > 1]
    missing = [month_name[month] for month in MONTHS if not given[month]]
    if twice:
        log.error(at, f"Each month has one level, but there are two for {listing(twice)}.")
    if missing:
        log.error(at, f"No level is given for {listing(missing) if given else 'any month'}.")
    return not (twice or missing)


def _check_distribution(factor: Draft, distribution: Draft, at: Location, log: FindingLog) -> bool:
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
                return check_values(factor, taken, (*at, "values"), log)
        case _ if factor["categorical"]:
            log.error(at, "There is nothing between categories, so this must be “discrete”.")
        case {"low": low, "high": high}:
            if low > high:
                log.error((*at, "high"), f"This is below the lowest value, {figure(low)}.")
            elif not low <= distribution.get("mode", low) <= high:
                message = f"This must lie between {figure(low)} and {amount(high, factor['unit'])}."
                log.error((*at, "mode"), message)
            else:
                check_values(factor, [low], (*at, "low"), log)
                return check_values(factor, [high], (*at, "high"), log)
        case _:
            ends = factor["range"]
            if ends and (share := _share_outside(distribution, *ends)) > _NEGLIGIBLE:
                message = f"About {number(100 * share, 2)} % of the values lie"
                log.warn(at, f"{message} {_outside(factor)}, and count as its nearest end.")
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


def _outside(factor: Draft) -> str:
    low, high = factor["range"]
    return f"outside the factor’s range, {figure(low)} to {amount(high, factor['unit'])}"
