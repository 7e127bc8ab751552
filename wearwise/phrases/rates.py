"""Which parts of a statement about failures go together, and the rate that they give.

A statement is read only if one of these patterns uses every part of it.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from wearwise.formatting import percent
from wearwise.phrases.grammar import Parts, Question
from wearwise.phrases.measures import figure, rounded, settle
from wearwise.phrases.rate_parts import Count, Fleet, Mark, Share, Window
from wearwise.phrases.readings import Reading
from wearwise.phrases.spans import Tag

NEARLY_IMPOSSIBLE = 1e-6
# A bare number above this is more likely meant per year than per hour.
_SURELY_HOURLY = 1e-3
_FAILING = {"fails", "failure", "failed"}
_OPPOSITE = {"low": "high", "high": "low", "": ""}


@dataclass(frozen=True)
class _Statement:
    question: Question
    parts: Parts
    count: Count | None
    share: Share | None
    window: Window | None
    fleet: Fleet | None
    bound: str
    """"high" for "at most", "low" for "at least", or ""."""
    marks: frozenset[str]

    @property
    def times(self) -> tuple[float, float, float]:
        """The middle, the longest and the shortest of the window, in the clock's unit."""
        assert self.window
        ends = [end.size for end in settle(self.window.span, self.question).ends]
        return (ends[0] + ends[-1]) / 2, ends[-1], ends[0]


def rate_readings(parts: Parts, question: Question) -> list[Reading]:
    said = _statement(parts, question)
    if said is None:
        return []
    if not said.window:
        found = _timeless(said)
    elif said.share:
        found = _from_share(said, said.share, said.window)
    elif said.count:
        found = _from_count(said, said.count, said.window)
    else:
        found = _from_life(said, said.window)
    return [replace(reading, text=_spell(reading, question)) for reading in found]


def _statement(parts: Parts, question: Question) -> _Statement | None:
    slots: list[list[Any]] = [
        [part for part in parts if isinstance(part, kind)]
        for kind in (Count, Share, Window, Fleet, Tag)
    ]
    if slots[3][1:] == [Fleet(1, "per")] and parts[0] == slots[3][0]:  # "6 pumps, each once a year"
        del slots[3][0]
    if any(len(slot) > 1 for slot in slots):
        return None
    counted, share, window, fleet, tag = (slot[0] if slot else None for slot in slots)
    names = [part.name for part in parts if isinstance(part, Mark)]
    if sum("denial" in name for name in names) > 1:
        return None
    marks, bound = set(names), tag.end if tag else ""
    if "at_the_most" in marks and (counted or share) and not bound:
        marks, bound = marks - {"at_the_most"}, "high"
    if "chance_word" in marks and counted and not (share or counted.noun) and counted.high < 1:
        share = Share(counted.low, counted.high)  # "the yearly chance is 0.02"
        counted = None
    if share or not counted:
        marks.discard("chance_word")
    if fleet or share:
        marks.discard("some_fleet")
    return _Statement(question, parts, counted, share, window, fleet, bound, frozenset(marks))


def _timeless(said: _Statement) -> Iterator[Reading]:
    per_operation = said.question.clock.kind == "operations"
    number = said.count or said.share
    if said.fleet or (said.count and said.share):
        return
    if number is None:
        if said.marks - _FAILING == {"hardly"}:
            basis = f"Taken as one in a million {'operations' if per_operation else 'hours'}"
            yield _reading([NEARLY_IMPOSSIBLE] * 3, basis=basis)
        elif said.marks - {"fails", "failure"} == {"impossible"}:
            yield _reading([0] * 3)
    elif isinstance(number, Count):
        if not (number.noun or said.marks) and (per_operation or number.high <= _SURELY_HOURLY):
            yield _reading(_spread(number), said.bound)
    elif per_operation and said.marks <= _FAILING and number.form in ("", "odds"):
        yield _reading(_spread(number), said.bound)


def _from_count(said: _Statement, counted: Count, window: Window) -> Iterator[Reading]:
    fleet, units = said.fleet, said.fleet.size if said.fleet else 1
    if not window.span.is_closed or window.link == "coming" or (fleet and fleet.form == "basis"):
        return
    if counted.high == 0:
        # Whether it was one unit or forty changes the guess forty times, so the fleet is needed.
        is_plain = said.marks <= _FAILING | {"goes", "runs"} and not said.bound
        if fleet and is_plain and window.link != "every":
            basis = "At a cautious guess of one failure in all that time"
            yield _reading([1 / (units * time) for time in said.times], "", basis, fleet)
        return
    # "One fails every year" counts units, and says nothing of how many there are.
    counts_units = counted.noun == "units" or (
        not counted.noun and said.marks - {"failure", "runs"}
    )
    # Units that "ran" are the fleet, but "it runs twice a day" is no failure.
    verbs = _FAILING | {"goes"} | ({"runs"} if units > 1 else set())
    if not said.marks <= verbs or (counts_units and not fleet):
        return
    if window.link in ("", "until") and not (fleet and counted.noun == "failures"):
        return
    if (
        counted.noun == "times"
        and units > 1
        and said.parts.index(fleet) < said.parts.index(counted)
    ):
        return  # "40 units fail once a year" may be each of them
    if _is_share(said, counted):
        return
    rates = [n / (units * time) for n, time in zip(_spread(counted), said.times, strict=True)]
    yield _reading(rates, said.bound, fleet=fleet)


def _is_share(said: _Statement, counted: Count) -> bool:
    """ "9 in 10 fail within a year" is a share, which the count over the time would understate."""
    fleet = said.fleet
    is_adjacent = (counted, fleet) in pairwise(said.parts) and not counted.noun
    return bool(fleet and is_adjacent and fleet.form == "in")


def _from_share(said: _Statement, share: Share, window: Window) -> Iterator[Reading]:
    survives = _survives(said, window)
    if survives is None or (said.fleet and said.fleet.form != "basis" and said.fleet.size != 1):
        return
    if share.form == "fraction" and (not said.marks or isinstance(said.parts[0], Mark)):
        return  # "half a year" is a length
    if not (window.span.is_closed or "survives" in said.marks or (survives and window.span.low)):
        return
    middle, low, high = _spread(share)
    chances = (1 - middle, 1 - high, 1 - low) if survives else (middle, low, high)
    if max(chances) >= 1 or (survives and not max(chances)):
        return
    rates = [-math.log1p(-p) / time for p, time in zip(chances, said.times, strict=True)]
    if said.question.clock.kind == "operations":
        rates = [-math.expm1(-rate) for rate in rates]
    bound = _OPPOSITE[said.bound] if survives else said.bound
    basis = f"With a chance of {percent(chances[0])} of failing in that time"
    by_chance = _reading(rates, bound, basis, said.fleet)
    if not (share.whole and "failed" in said.marks and window.link == "in"):
        yield by_chance
        return
    # "3 out of 40 failed in ten years" is a record, in which failed units may have been replaced.
    rates = [p / time for p, time in zip(chances, said.times, strict=True)]
    by_count = _reading(rates, bound, fleet=Fleet(share.whole))
    if chances[0] <= 0.2:
        yield by_count
        return
    yield replace(by_count, manner="if failed units were replaced")
    yield replace(by_chance, manner="if failed units were not replaced")


def _survives(said: _Statement, window: Window) -> bool | None:
    """Whether the share is of those that survive. None if the words do not tell."""
    marks, link = said.marks - {"likely"}, window.link
    if said.count:  # "a 90 % chance of no failure"
        return True if said.count.high == 0 and marks <= {"survives", "goes", "runs"} else None
    if marks == {"life"}:
        return False if link in ("", "a") else None
    if marks == {"survives_by_denial"}:
        return True
    if marks - {"goes", "runs"} == {"survives"} and link != "within":
        return window.span.low is not None  # "last less than a year" is to fail within it
    if marks == {"runs"}:
        return True if link in ("", "until") and window.span.low else None
    if marks == {"fails_by_denial"}:
        return False
    if marks == {"goes"}:
        return {"": True, "within": False, "in": False}.get(link)
    if marks <= _FAILING and link and (marks or link != "until"):
        return False
    return None


def _from_life(said: _Statement, window: Window) -> Iterator[Reading]:
    marks, link = said.marks, window.link
    if said.fleet and said.fleet.size != 1:
        return
    is_mean = (
        "mean_life" in marks and marks <= {"mean_life", "goes", "runs", "survives"} and not link
    )
    lasts = marks in ({"survives"}, {"goes"}, {"runs"}) and not link
    recurs = link == "every" and marks <= {"fails", "failure", "goes", "likely"}
    is_likely = marks - {"fails", "failure", "goes"} == {"likely"} and link in ("in", "within")
    # "Fails within a year" gives only a limit, but "within two to six weeks" says when.
    ends_then = marks == {"fails"} and (
        link in ("in", "until") or (link == "within" and not window.span.is_single)
    )
    if is_mean or lasts or recurs or is_likely or ends_then:
        bound = "" if window.span.is_closed else "high" if window.span.low else "low"
        basis = "" if recurs or is_mean else "With that as its mean life"
        yield _reading([1 / time for time in said.times], bound, basis)


def _spread(said: Count | Share) -> tuple[float, float, float]:
    return (said.low + said.high) / 2, said.low, said.high


def _reading(
    rates: Sequence[float], bound: str = "", basis: str = "", fleet: Fleet | None = None
) -> Reading:
    """`rates` are the middle, the lowest and the highest."""
    middle, low, high = map(rounded, rates)
    return Reading(
        None if bound == "high" else low,
        None if bound == "low" else high,
        usual=middle if low != high and not bound else None,
        basis=basis,
        fleet=fleet.size if fleet and fleet.size > 1 else None,
    )


def _spell(reading: Reading, question: Question) -> str:
    clock = question.clock
    size, period = (clock.year, "year") if clock.kind == "time" else (1, "operation")
    ends = [end * size for end in dict.fromkeys((reading.low, reading.high)) if end is not None]
    bound = "at most " if reading.low is None else "at least " if reading.high is None else ""
    if reading.fleet and min(ends) * reading.fleet >= 0.1:
        counts = " to ".join(figure(float(f"{end * reading.fleet:.3g}")) for end in ends)
        return f"{bound}{counts} per {period} among {figure(reading.fleet)} units"
    if len(ends) == 1 and 0 < ends[0] < 0.99:
        return f"{bound}once in {figure(float(f'{1 / ends[0]:.3g}'))} {period}s"
    return f"{bound}{' to '.join(figure(float(f'{end:.3g}')) for end in ends)} per {period}"


def chance_readings(parts: Parts, question: Question) -> list[Reading]:
    [share] = parts
    text = " to ".join(figure(100 * end) for end in dict.fromkeys((share.low, share.high)))
    return [Reading(rounded(share.low), rounded(share.high), f"{text} %")]
