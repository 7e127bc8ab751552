"""The expert's words in a study, each beside the number that the study holds for it.

Words can part from their number: an earlier release misread them, or the calendar changed and
left them with two readings. This finds such words. It changes nothing.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from wearwise.clock import Clock
from wearwise.errors import InputError
from wearwise.formatting import money
from wearwise.phrases.policies import read_failures_a_year, read_price, read_unavailability
from wearwise.phrases.proposals import in_working_hours, propose_rate, propose_time, reads_as_time
from wearwise.phrases.reader import read, understood
from wearwise.phrases.readings import Offer, Unclear
from wearwise.phrases.rereading import ROUNDING, top_of
from wearwise.readback.options import in_words
from wearwise.readback.wording import describe_rate, describe_time, length
from wearwise.study.digests import digest_of
from wearwise.study.findings import Location
from wearwise.study.forms import Draft
from wearwise.study.regions import is_linear
from wearwise.study.terms import clock_of

_OUTAGE_LENGTHS = ("duration", "duration_low", "duration_high")


@dataclass(frozen=True)
class Saying:
    """Words, and the value stored for them at `location`. `kind` is as for `read`."""

    kind: str
    location: Location
    words: str
    value: Any
    clock: Clock

    @property
    def stamp(self) -> str:
        """Stands for these words with this value, wherever they are moved to."""
        return stamp_of(self.words, self.value)

    @property
    def holds(self) -> bool:
        """Whether the words have one reading, and the value is that reading."""
        if self.kind == "time":
            if not reads_as_time(self.words, self.clock):
                return False
            ends = zip(top_of(self.value), top_of(self.reading(self.words)), strict=True)
            return all(math.isclose(*pair, rel_tol=ROUNDING) for pair in ends)
        found = understood(self.kind, self.words, self.clock)
        tolerance = ROUNDING if self.kind == "rate" else 1e-9
        return len(found) == 1 and math.isclose(self.value, found[0].middle, rel_tol=tolerance)

    @property
    def is_readable(self) -> bool:
        return len(understood(self.kind, self.words, self.clock)) == 1

    def reading(self, text: str) -> Any:
        """The value that a text would give in this place."""
        if self.kind == "time":
            return propose_time(text, self.clock)
        if self.kind == "rate":
            return propose_rate(text, self.clock).rate
        return read(self.kind, text, self.clock).middle

    def describe(self, value: Any) -> str:
        if self.kind == "time":
            return describe_time(value, self.clock).partition(" (at the outside")[0]
        return (describe_rate if self.kind == "rate" else length)(value, self.clock)

    def _check(self) -> None:
        """Raise the question that the words leave, if any."""
        read(self.kind, self.words, self.clock)

    def offers(self) -> list[Offer]:
        """The readings to choose from now: one if the words are clear, and perhaps none."""
        try:
            self._check()
            texts = [self.words]
        except InputError as error:
            texts = [offer.text for offer in error.offers] if isinstance(error, Unclear) else []
        offers = []
        for text in texts:
            try:
                offers.append(Offer(self.describe(self.reading(text)), text))
            except InputError:
                continue
        return [
            offer
            for offer in offers
            if self.is_readable or offer.label != self.describe(self.value)
        ]


@dataclass(frozen=True)
class AmountSaying(Saying):
    """Words for an amount that depends on the calendar, such as "8k a day" or "3 days a year"."""

    read_as: Callable[[str], float] = field(compare=False)
    tell: Callable[[float], str] = field(compare=False)

    @property
    def holds(self) -> bool:
        return self.is_readable and math.isclose(self.value, self.reading(self.words), rel_tol=1e-5)

    @property
    def is_readable(self) -> bool:
        try:
            self.reading(self.words)
        except InputError:
            return False
        return True

    def reading(self, text: str) -> float:
        return self.read_as(text)

    def describe(self, value: Any) -> str:
        return self.tell(value)

    def _check(self) -> None:
        self.reading(self.words)


def stamp_of(words: str, value: Any) -> str:
    """The same for 8 and 8.0, and for a list and a tuple."""
    numbers = top_of(value) if isinstance(value, dict | list | tuple) else (value, value)
    return digest_of([words.casefold(), [float(number) for number in numbers]])[:16]


def sayings_of(draft: Draft) -> Iterator[Saying]:
    clock = clock_of(draft)
    yield from _times(draft, clock)
    for index, state in enumerate(draft["states"]):
        words, rate = state["failure_words"], state["failure_rate"]
        if words and rate is not None and not state["failure_source"]:
            yield Saying("rate", ("states", index, "failure_rate"), words, rate, clock)
    yield from lengths_of(draft)
    yield from amounts_of(draft)


def _times(draft: Draft, clock: Clock) -> Iterator[Saying]:
    """Only for sets made from words. The analyst chose a set that has a name such as "Long"."""
    sets, rules = draft["ageing"]["sets"], draft["ageing"]["rules"]
    said = {(rule["words"] or "").casefold() for rule in rules}
    seen = set()
    for index, rule in enumerate(rules):
        name, words = rule["then"], rule["words"]
        shape = sets.get(name)
        if not words or shape is None or is_linear(shape) or (name, words.casefold()) in seen:
            continue
        seen.add((name, words.casefold()))
        is_its_name = name.casefold() == words.casefold()
        if is_its_name or (name.casefold() in said and understood("time", words, clock)):
            yield Saying("time", ("ageing", "rules", index), words, shape, clock)


def lengths_of(draft: Draft) -> Iterator[Saying]:
    """Each length that has words. They are under its key with "_words" added."""
    clock = clock_of(draft)
    places: list[tuple[Location, Any, Clock]] = [
        ((key,), draft, clock) for key in ("mission", "current_interval", "replace_at_age")
    ]
    for index, state in enumerate(draft["states"]):
        places.append((("states", index, "repair_duration"), state, in_working_hours(clock)))
    for cause, outage in (draft["actions"] or {}).items():
        places += [
            (("actions", cause, k), outage, in_working_hours(clock)) for k in _OUTAGE_LENGTHS
        ]
    for index, factor in enumerate(draft["factors"]):
        at, process = ("factors", index, "process"), factor["process"] or {}
        places.append(((*at, "mean_time_between_changes"), process, clock))
        for number, step in enumerate(process.get("steps") or ()):
            places.append(((*at, "steps", number, "duration"), step, clock))
    for location, holder, its_clock in places:
        value, words = ((holder or {}).get(f"{location[-1]}{end}") for end in ("", "_words"))
        if words and value is not None:
            yield Saying("duration", location, words, value, its_clock)


def amounts_of(draft: Draft) -> Iterator[Saying]:
    """The price of downtime and the limits, where they were given in words."""
    clock, currency = clock_of(draft), draft["currency"] or ""
    ways: dict[str, tuple[Callable[[str], float], Callable[[float], str]]] = {
        "downtime_cost": (
            partial(read_price, clock=clock, currency=currency),
            lambda price: f"{money(price, currency, 6)} an hour",
        ),
        "max_unavailability": (
            partial(read_unavailability, clock=clock),
            partial(in_words, "unavailability", draft=draft),
        ),
        "max_failures_a_year": (
            partial(read_failures_a_year, clock=clock),
            partial(in_words, "failures", draft=draft),
        ),
    }
    for key, (read_as, tell) in ways.items():
        if (words := draft[f"{key}_words"]) and draft[key] is not None:
            yield AmountSaying("amount", (key,), words, draft[key], clock, read_as, tell)
