"""Checks the states' limits on each indicator: their order, their overlaps and their gaps."""

from itertools import pairwise
from typing import NamedTuple

from wearwise.study.findings import FindingLog, Location, suggestion
from wearwise.study.forms import Draft
from wearwise.study.indicators import ends_of
from wearwise.study.terms import figure, name_of
from wearwise.text import quoted


class _Band(NamedTuple):
    low: float
    high: float
    position: int
    state: str
    at: Location


def check_limits(draft: Draft, log: FindingLog) -> None:
    bands: dict[str, list[_Band]] = {
        indicator["name"]: [] for indicator in draft["indicators"] if indicator["name"]
    }
    for index, state in enumerate(draft["states"]):
        for name, limits in state["limits"].items():
            at = ("states", index, "limits", name)
            low, high = ends_of(limits)
            if any(place[: len(at)] == at for place in log.unreadable):
                continue
            if name not in bands:
                log.error(at, f"There is no indicator {quoted(name)}.{suggestion(name, bands)}")
            elif limits["low"] is None and limits["high"] is None:
                log.error(at, "Give the lowest reading of this state, its highest, or both.")
            elif low > high:
                message = f"The lowest reading, {figure(low)}, is above the highest"
                log.error(at, f"{message}, {figure(high)}.")
            else:
                bands[name].append(_Band(low, high, index, name_of(state["name"]), at))
    for own in bands.values():
        _check_neighbours(sorted(own), log)


def _check_neighbours(bands: list[_Band], log: FindingLog) -> None:
    for lower, upper in pairwise(bands):
        at = max(lower, upper, key=lambda band: band.position).at
        both = f"{lower.state} and {upper.state}"
        if upper.low < lower.high or lower[:2] == upper[:2]:
            log.error(at, f"The limits of {both} overlap, so one reading would mean both states.")
        elif upper.low > lower.high and not _are_next_grades(lower.high, upper.low):
            log.warn(
                at,
                f"A reading between {figure(lower.high)} and {figure(upper.low)} means no state: "
                f"it lies between the limits of {both}.",
            )
    order = [band.position for band in bands]
    if order not in (sorted(order), sorted(order, reverse=True)):
        message = "The readings neither rise nor fall from each state to the next. Is that meant?"
        log.warn(max(bands, key=lambda band: band.position).at, message)


def _are_next_grades(lower: float, upper: float) -> bool:
    """Whether the ends are like 6 and 7 on a scale of whole grades, with nothing between."""
    return lower.is_integer() and upper == lower + 1
