"""Reads an answer, or says what must be asked about it."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from wearwise.clock import Clock
from wearwise.errors import InputError
from wearwise.formatting import clock_time, listing
from wearwise.phrases.grammar import Question
from wearwise.phrases.parsing import distinct, first_found, question_for, readings_of, wordings
from wearwise.phrases.readings import Offer, Reading, Unclear
from wearwise.phrases.units import ANY_CURRENCY, currency_of
from wearwise.phrases.words import Word, tidy
from wearwise.study import limits
from wearwise.text import quoted

MOST_OFFERS = 4
_LONGEST_PART = 10
_WANTED = {
    "time": ("a length of time", "“three to four years” or “less than 6 months”"),
    "duration": ("a length of time", "“4 to 6 hours” or “2 years”"),
    "rate": ("a failure rate", "“once in 30 years” or “2 failures in 10 years on 40 units”"),
    "number": ("a number", "“80” or “70 to 90”"),
    "chance": ("a chance", "“9 in 10” or “75 %”"),
}
_FORMS = {"time": "length", "duration": "length", "rate": "rate"}
_NUMBERS = {"DIGITS", "CARDINAL", "PART", "OFTEN", "UNIT", "RECURRING", "COUPLE", "FEW", "SCALE"}
_NUMERALS = {"DIGITS", "CARDINAL", "SCALE"}
_MEASURES = {"UNIT", "PERIOD", "PERCENT", "SCALE"}
_OVERTURNING = {"NOT", "NEVER", "FEW_BUT_SOME", "SURENESS", "CHANCE", "HARDLY"}


def read(kind: str, text: str, clock: Clock | None = None, unit: str = "") -> Reading:
    """The one reading that accounts for every word of `text`.

    `kind` is "time" (until the next state), "duration", "rate", "number" or "chance". Times come
    in the clock's unit and rates per that unit; a number comes in `unit`. The clock is the
    thesis's unless one is given. Raises `Unclear`, an `InputError`, with the readings to offer.
    """
    if kind not in _WANTED:
        raise ValueError(f"The kind must be one of {listing(_WANTED, 'or')}, not {kind!r}.")
    found = understood(kind, text, clock, unit)
    if len(found) == 1:
        return found[0]
    raise _question(tidy(text), question_for(kind, clock or Clock(), unit), found)


@lru_cache(maxsize=4096)
def understood(kind: str, text: str, clock: Clock | None, unit: str = "") -> tuple[Reading, ...]:
    """Every reading of the whole text. This is quicker than `read` where there is none."""
    question = question_for(kind, clock or Clock(), unit)
    found = first_found(tidy(text), question, lambda words: readings_of(words, question))
    return tuple(reading for reading in distinct(found) if _is_in_bounds(reading))


def _is_in_bounds(reading: Reading) -> bool:
    ends = (end for end in (reading.low, reading.high) if end is not None)
    return all(math.isfinite(end) and abs(end) <= limits.LARGEST for end in ends)


def _question(text: str, question: Question, found: Sequence[Reading]) -> InputError:
    wanted, examples = _WANTED[question.kind]
    if question.unit and ANY_CURRENCY not in question.unit and question.kind == "number":
        wanted += f" in {question.unit}"
    if not text:
        return InputError(f"Enter {wanted}.")
    if found:
        message = f"{quoted(text)} can be read in more than one way. Which is meant?"
        return Unclear(message, [_offer(reading, question) for reading in found[:MOST_OFFERS]])
    form, opening = _FORMS.get(question.kind, ""), f"{quoted(text)} could not be read as {wanted}."
    words = next(iter(wordings(text, question)), [])
    unknown = [word for word in words if not word.classes]
    is_money = question.kind == "number" and currency_of(question.unit.partition("/")[0])
    if is_money and any(currency_of(text[word.start : word.end]) for word in unknown):
        return Unclear(f"{opening} It is in another currency, and Wearwise converts none.")
    if completed := _completed(text, words, question):
        return Unclear(f"{opening} {completed[0]}", completed[1], form=form)
    if question.kind == "rate" and any("FLEET" in word.classes for word in words):
        opening += " How many units are there?"
    if question.clock.kind == "time" and form and _counts_operations(words):
        opening += " This study counts time, not operations."
    parts = list(_parts(words, question))
    if not parts:
        pieces = _pieces(text, unknown) if 0 < len(unknown) < len(words) else []
        return Unclear(f"{opening} Try {examples}.", pieces=pieces, form=form)
    offers = [_offer(one, question) for one in distinct([r for _, part in parts for r in part])]
    used = [word for part, _ in parts for word in part]
    left = [word for word in words if word not in used and "PAUSE" not in word.classes]
    advice = "The marked words were not understood." if left else "It holds more than one answer."
    return Unclear(
        f"{opening} {advice}",
        offers[:MOST_OFFERS],
        _pieces(text, left),
        form if form == "rate" else "",
    )


def _counts_operations(words: Sequence[Word]) -> bool:
    return any(word.classes.get("PERIOD") == ("operation",) for word in words)


def _completed(text: str, words: list[Word], question: Question) -> tuple[str, list[Offer]] | None:
    """The question to ask if the words lack just one thing, with the ways to complete them."""
    kind, text = question.kind, text.rstrip(".!? ")
    if not words or not all(word.classes for word in words):
        return None
    if kind in ("time", "duration"):
        units = (
            "years",
            "months",
            "weeks",
            "hours" if question.clock.kind == "time" else "operations",
        )
        attempts = {"In which unit?": [f"{text} {unit}" for unit in units]}
    elif kind == "rate":
        attempts = {
            "In how long?": [f"{text} per year", f"{text} per hour"],
            "Is that for each unit? If not, say among how many.": [f"{text}, per unit"],
            "Is that the mean time between failures?": [f"MTBF {text}"],
        }
        if any("FLEET" in word.classes for word in words):
            attempts = {}
    else:
        return None
    for asked, texts in attempts.items():
        found = [(one, understood(kind, one, question.clock)) for one in texts]
        if offers := [Offer(one, one, its[0]) for one, its in found if len(its) == 1]:
            return asked, offers
    return None


def _parts(words: list[Word], question: Question) -> Iterator[tuple[list[Word], list[Reading]]]:
    """The most that can be read: all the known words, or else the longest runs of them."""
    known = [word for word in words if word.classes]
    if question.kind == "rate" and len(known) < len(words):  # "3 failures a year on 40 widgets"
        nouns = [word if word.classes else word._replace(classes={"THING": ()}) for word in words]
        if found := readings_of(nouns, question):
            yield known, found
            return
    # What follows a number may be its unit, and the number means nothing without it.
    drops_a_unit = any(
        {*_NUMERALS, "PER"} & word.classes.keys() and not following.classes
        for word, following in pairwise(words)
    )
    if len(known) < len(words) and not drops_a_unit and (found := readings_of(known, question)):
        yield known, found
        return
    taken: set[int] = set()
    for size in range(min(_LONGEST_PART, len(words) - 1), 0, -1):
        for start in range(len(words) - size + 1):
            run, places = words[start : start + size], set(range(start, start + size))
            if places & taken or not any(_NUMBERS & word.classes.keys() for word in run):
                continue
            if not _stands_alone(words, start, start + size):
                continue
            found = [one for one in readings_of(run, question) if _is_in_bounds(one)]
            if found := [one for one in found if one.grain or question.kind != "duration"]:
                taken |= places
                yield run, found


def _stands_alone(words: Sequence[Word], start: int, end: int) -> bool:
    """Whether `words[start:end]` would mean the same without the words round it."""
    if any(_OVERTURNING & word.classes.keys() for word in words[:start]):
        return False
    if any(word.classes.keys() & {"LIKELY", "SPEECH"} == {"LIKELY"} for word in words[:start]):
        return False
    if start and {*_NUMERALS, "TIMES"} & words[start - 1].classes.keys():
        return False
    if start and not words[start - 1].classes and words[start - 1].end == words[start].start:
        return False  # the 2 of "cm2"
    if end == len(words):
        return True
    last, following = words[end - 1].classes.keys(), words[end].classes.keys()
    lacks_its_unit = _NUMERALS & last and (
        not following or (words[end - 1].end == words[end].start and "PAUSE" not in following)
    )
    return not (lacks_its_unit or _MEASURES & following)


def _pieces(text: str, marked: Sequence[Word]) -> list[tuple[str, bool]]:
    pieces: list[tuple[str, bool]] = []
    at = 0
    for word in marked:
        gap, said = text[at : word.start], text[word.start : word.end]
        if pieces and not gap.strip():
            pieces[-1] = (pieces[-1][0] + gap + said, False)
        else:
            pieces += [(gap, True), (said, False)]
        at = word.end
    return [piece for piece in [*pieces, (text[at:], True)] if piece[0]] if marked else []


def _offer(reading: Reading, question: Question) -> Offer:
    label = re.sub(r"\d+\.\d{4,}", lambda digits: f"{float(digits[0]):.4g}", reading.text)
    if question.kind == "number" and not reading.grain and ANY_CURRENCY not in question.unit:
        label = f"{label} {question.unit}".strip()
    if "working" in label or "calendar" in label:
        ends = dict.fromkeys(end for end in (reading.low, reading.high) if end is not None)
        label += f" ({' to '.join(clock_time(end, question.clock) for end in ends)})"
    if question.kind == "rate" and reading.manner:
        span = f"{1 / reading.middle:.3g} operations"
        if question.clock.kind == "time":
            span = f"{1 / reading.middle / question.clock.year:.3g} years"
        label = f"each unit once in {span}, {reading.manner}"
    return Offer(label, reading.text, reading)
