"""From what the expert says to a proposed fuzzy set, a length of time or a failure rate."""

import re
from dataclasses import dataclass

from wearwise.clock import Clock
from wearwise.errors import InputError
from wearwise.formatting import significant
from wearwise.numbers import parse_number
from wearwise.phrases.measures import figure
from wearwise.phrases.reader import read, understood
from wearwise.phrases.readings import Offer, Reading, Unclear
from wearwise.readback.wording import describe_rate
from wearwise.text import quoted

_CORNERS = re.compile(r"[\d.,e+]+(?:(?:; ?|,? )[\d.,e+]+){2,3}")


@dataclass(frozen=True)
class RateProposal:
    """Per hour, or a probability per operation. The bounds are those of a spoken range."""

    rate: float
    low: float | None
    high: float | None
    reading: str
    fleet: float | None = None
    """How many units the expert spoke of."""


def propose_time(
    text: str, clock: Clock, longest: float | None = None
) -> float | tuple[float, ...]:
    """A set for a transition time: what was said is its top, and a margin on each side its feet.

    "Less than x" is read as x/2 to x, with a foot at 0, and "more than x" as x to 1.5 x.
    Corners are in the clock's unit, and those beyond `longest` are moved back to it.
    """
    if _CORNERS.fullmatch(text.strip()):
        corners = [parse_number(part) for part in re.split("; ?|,? ", text.strip())]
        if corners != sorted(corners):
            raise InputError("The corners must be in rising order.")
        return tuple(corners)
    said = read("time", text, clock)
    low = said.middle / 2 if said.low is None else said.low
    high = 1.5 * said.middle if said.high is None else said.high
    if high <= 0:
        raise InputError("A transition time must be more than 0.")
    if said.manner == "exactly" and low == high:
        return _tidy(low)
    left = 0 if said.low is None else low - _margin(low, said.grain, clock)
    right = high + _margin(high, said.grain, clock)
    corners = [left, low, right] if low == high else [left, low, high, right]
    if said.manner == "exactly":
        corners = [low, low, high, high]
    elif said.manner == "give or take" or said.usual is not None:
        corners = [low, said.middle, high]
    if longest is not None and longest >= high:
        corners = [min(corner, longest) for corner in corners]
    return tuple(map(_tidy, corners))


def reads_as_time(text: str, clock: Clock) -> bool:
    """Whether `propose_time` would take the text. It is quick, as it prepares no question."""
    if not (_CORNERS.fullmatch(text.strip()) or len(understood("time", text, clock)) == 1):
        return False
    try:
        propose_time(text, clock)
    except InputError:
        return False
    return True


def _margin(time: float, unit: float, clock: Clock) -> float:
    """How far off a spoken time may be. It gives the margins that the thesis chose by hand."""
    proportional = min(time / 2, max(clock.year, time / 4))
    coarseness = 2 * min(unit, clock.month)
    return min(time, max(proportional, coarseness))


def in_working_hours(clock: Clock) -> Clock:
    """The clock of outages, which last working hours whatever wears the component."""
    return clock.model_copy(update={"kind": "time"})


def parse_duration(text: str, clock: Clock, in_hours: bool = False) -> float:
    """One length of time on the study's clock, or in working hours. A bare number is in those."""
    clock = in_working_hours(clock) if in_hours else clock
    return one_value(read("duration", text, clock), text, clock.unit)


def one_value(reading: Reading, text: str, unit: str) -> float:
    """The value of a reading, where there is no place for bounds. A range asks which is meant."""
    if reading.low == reading.high:
        return _tidy(reading.middle)
    values = dict.fromkeys(v for v in (reading.low, reading.middle, reading.high) if v is not None)
    # In the unit that was said, if both ends are in it, so that the choice follows the calendar.
    said = re.fullmatch(r"(?:at \w+ |\S+ to )\S+ ([a-z ]+)", reading.text)
    size, name = (reading.grain, said[1]) if said and reading.grain else (1, unit)
    texts = [f"{figure(value / size)} {name}".strip() for value in values]
    raise Unclear(
        f"{quoted(text)} is a range, and one value is needed here. Which is it to be?",
        [Offer(one, one) for one in texts],
    )


def propose_rate(text: str, clock: Clock) -> RateProposal:
    """A failure rate from a statement of how often, or how soon, the component fails.

    An open range such as "at most once a year" gives its end as the rate, and as that bound.
    """
    said = read("rate", text, clock)
    if clock.kind == "operations" and max(said.middle, said.high or 0) >= 1:
        raise InputError("That is a failure at every operation. The probability must be below 1.")
    low, high = (end and _tidy(end) for end in (said.low, said.high))
    if low == high:
        low = high = None
    rate = _tidy(said.middle)
    opening = f"{said.basis}, it fails" if said.basis else "It fails"
    reading = f"{opening} {describe_rate(rate, clock).partition(' (')[0]}."
    return RateProposal(rate, low, high, reading, said.fleet)


def _tidy(value: float) -> float:
    return significant(value, 12)
