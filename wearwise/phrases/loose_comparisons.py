"""A comparison that is a range or has an open end, where one ratio is needed: it asks which."""

import re
from collections.abc import Iterator, Sequence

from wearwise.clock import Clock
from wearwise.phrases.measures import figure
from wearwise.phrases.reader import understood
from wearwise.phrases.readings import Offer, Unclear
from wearwise.phrases.relative import Relative, read_relative
from wearwise.text import quoted

_NUMBER = r"(\d+(?:\.\d{1,2})?)"
_RANGE = re.compile(rf"(?:between )?{_NUMBER} ?%? ?(?:to|-|–|or|and) ?{_NUMBER}(.+)", re.I)
_OPEN_END = re.compile(r"(?:at least|at most|more than|less than|up to|over|under) (.+)", re.I)
_HALF_AGAIN = re.compile(r"half (?:as (?:long|much) again|again as (?:long|much))", re.I)


def read_comparison(text: str, clock: Clock, names: Sequence[str] = ()) -> Relative | None:
    """As `read_relative` for a time, but "20 to 30 % longer" raises `Unclear`, with offers."""
    if understood("time", text, clock):  # which spares a second parse
        return None
    if relative := read_relative(text, clock, names):
        return relative
    if _HALF_AGAIN.fullmatch(text.strip()):
        return Relative(1.5)
    offers = [
        Offer(one, one) for one in _narrowed(text.strip()) if read_relative(one, clock, names)
    ]
    if offers:
        message = f"{quoted(text)} leaves a choice, and one comparison is needed. Which is typical?"
        raise Unclear(message, offers)
    return None


def _narrowed(text: str) -> Iterator[str]:
    if found := _RANGE.fullmatch(text):
        low, high = float(found[1]), float(found[2])
        yield from (f"{figure(value)}{found[3]}" for value in (low, (low + high) / 2, high))
    elif found := _OPEN_END.fullmatch(text):
        yield found[1]
