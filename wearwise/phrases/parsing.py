"""From a text and the question that it answers to every reading of all its words."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

from wearwise.clock import Clock
from wearwise.errors import InputError
from wearwise.phrases import recurrences  # noqa: F401  (it registers its rules' meanings)
from wearwise.phrases.grammar import Parts, Question, meanings_of
from wearwise.phrases.measures import reading_of
from wearwise.phrases.rates import chance_readings, rate_readings
from wearwise.phrases.readings import Reading
from wearwise.phrases.spans import as_span
from wearwise.phrases.units import Unit, currency_of, length_of, spellings_of
from wearwise.phrases.words import (
    Atom,
    Lexicon,
    Word,
    atoms_of,
    key_of,
    lexicon,
    typed_values,
    words_of,
)

# "Twenty or thirty thousand" needs no unit on a clock of operations, but "three or four" does.
_SURELY_OPERATIONS = 100
_LONGEST_TEXT, _MOST_WORDS = 400, 40
_STARTS = {"time": "time", "duration": "time", "number": "quantity"}
_SO_MANY_A_PERIOD = re.compile(r"(.*?)\s*(?:/|\b(?:per|an?|each)\b)\s*(\w+)")

Found = TypeVar("Found")


def question_for(kind: str, clock: Clock, unit: str = "") -> Question:
    """For a unit such as "taps a day", the question also holds the length of its period."""
    divided = _SO_MANY_A_PERIOD.fullmatch(unit)
    periods = lexicon().get((divided[2].lower(),), {}).get("PERIOD", ()) if divided else ()
    return Question(kind, clock, unit, length_of(periods[0], clock) if len(periods) == 1 else None)


def wordings(
    text: str, question: Question, names: Sequence[str] = (), apart: int | None = None
) -> list[list[Word]]:
    """The text as words: twice over if a typed number in it can be read in two ways.

    There are none if it is too long, or holds a number that is malformed or too large.
    """
    try:
        found = _wordings(text, question, names, apart) if len(text) <= _LONGEST_TEXT else []
    except InputError:
        return []
    return [words for words in found if len(words) <= _MOST_WORDS]


def first_found(
    text: str,
    question: Question,
    find: Callable[[list[Word]], list[Found]],
    names: Sequence[str] = (),
) -> list[Found]:
    """What `find` makes of the text's words or, failing that, of them with one phrase taken apart.

    A known phrase can arise by chance, as "as long as" does in "half as long as that".
    """
    whole = wordings(text, question, names)
    if found := [one for words in whole for one in find(words)]:
        return found
    starts = [
        word.start
        for words in whole[:1]
        for word in words
        if " " in text[word.start : word.end] and "FEW_BUT_SOME" not in word.classes
    ]
    others = (words for start in starts for words in wordings(text, question, names, start))
    return [one for words in others for one in find(words)]


def _wordings(
    text: str, question: Question, names: Sequence[str], apart: int | None
) -> list[list[Word]]:
    atoms = atoms_of(text)
    unit = question.unit
    if question.per and (divided := _SO_MANY_A_PERIOD.fullmatch(unit)):
        unit = divided[1]
    currency = currency_of(unit)
    if question.kind == "number":
        extra = _units(
            atoms, spellings_of(unit) | {question.unit: Unit(question.unit, 1)}, currency
        )
    else:
        extra = _periods(atoms, question.clock)
    for name in names:
        for key in _ways_to_name(name):
            known = extra.setdefault(key, {}).get("NAME", ())
            extra[key]["NAME"] = (*known, name)
    found = [words_of(atoms, extra, values, apart) for values in typed_values(atoms, currency)]
    if question.kind == "number" and not currency and unit[:1].lower() == "k":
        # Beside kV or kelvin, "11k" is not eleven thousand of them.
        found = [[_without_k(word, text) for word in words] for words in found]
    return [[_without_small_kelvin(word, text) for word in words] for words in found]


def _without_small_kelvin(word: Word, text: str) -> Word:
    """For a temperature, "20k" is more likely a slip than 20 kelvin."""
    is_kelvin = any(unit.name == "°K" and unit.offset for unit in word.classes.get("UNIT", ()))
    return word._replace(classes={}) if is_kelvin and text[word.start : word.end] == "k" else word


def _without_k(word: Word, text: str) -> Word:
    if text[word.start : word.end].lower() != "k":
        return word
    return word._replace(classes={k: v for k, v in word.classes.items() if k != "SCALE"})


def _ways_to_name(name: str) -> set[tuple[str, ...]]:
    """The whole name, or its first or last words: "mineral" for "Mineral oil"."""
    key = key_of(name)
    parts = {part for size in range(1, len(key)) for part in (key[:size], key[size:])}
    return {key, *(part for part in parts if len("".join(part)) > 2)} - {()}


def _periods(atoms: Sequence[Atom], clock: Clock) -> Lexicon:
    extra: Lexicon = {}
    texts = [atom.text.lower() for atom in atoms]
    for key in {tuple(texts[at : at + size]) for at in range(len(texts)) for size in (1, 2)}:
        periods = lexicon().get(key, {}).get("PERIOD", ())
        if units := tuple(Unit(p, size) for p in periods if (size := length_of(p, clock))):
            extra[key] = {"UNIT": units}
    if any(a == "m" and (b,) in extra for a, b in pairwise(texts)):
        extra[("m",)] = {"SCALE": ("1000000",)}  # "1M cycles"
    return extra


def _units(atoms: Sequence[Atom], spellings: dict[str, Unit], currency: str | None) -> Lexicon:
    typed = {atom.text for atom in atoms}
    extra: Lexicon = {}
    for spelling, unit in spellings.items():
        # Where "mW" and "MW" are both known, the one that was typed decides.
        rivals = {s for s in (spelling[:1].swapcase() + spelling[1:],) if s in spellings}
        if not spelling or (rivals & typed and spelling not in typed):
            continue
        classes = extra.setdefault(key_of(spelling), {})
        classes["UNIT"] = (*classes.get("UNIT", ()), unit)
        if currency:
            classes["CURRENCY"] = classes["UNIT"]
    if currency:
        extra |= {(short,): {"SCALE": ("1000000",)} for short in ("m", "mil")}
        extra[("/", "-")] = {"SPEECH": ()}  # as in "Rs 500/-"
    return extra


def parses(
    words: Sequence[Word], start: str, question: Question
) -> Iterator[tuple[Parts, Question]]:
    """Each meaning, with each way in which its lengths can be taken."""
    for parts in meanings_of(words, start, question):
        yield parts, question
        yield parts, replace(question, on_the_wall=True)


def readings_of(words: Sequence[Word], question: Question) -> list[Reading]:
    """The readings of all these words, which need not differ."""
    kind = question.kind
    found: list[Reading] = []
    for parts, asked in parses(words, _STARTS.get(kind, kind), question):
        if kind in ("rate", "chance"):
            found += (rate_readings if kind == "rate" else chance_readings)(parts, asked)
        elif reading := reading_of(as_span(parts[0]), asked):
            found.append(reading)
    if kind not in _STARTS:
        return found
    # The "min" of "30 min" is a unit, and not the lower end of a bare 30.
    with_unit = [reading for reading in found if reading.grain]
    if with_unit or kind == "number":
        return with_unit or found
    if any("UNIT" in word.classes or "PERIOD" in word.classes for word in words):
        return []
    if kind == "duration":
        is_plain = not any(
            {"EVERY", "DOING", "MATTER", "AFTER"} & word.classes.keys() for word in words
        )
        return found if is_plain else []
    if question.clock.kind == "time":
        return []
    return [replace(one, grain=1) for one in found if one.middle >= _SURELY_OPERATIONS]


def distinct(readings: Sequence[Reading]) -> list[Reading]:
    """One of each group of readings that have the same ends."""
    kept: dict[tuple[str, ...], Reading] = {}
    for reading in readings:
        ends = tuple("" if end is None else f"{end:.9g}" for end in (reading.low, reading.high))
        if ends not in kept or (reading.manner and not kept[ends].manner):
            kept[ends] = reading
    return list(kept.values())
