"""The lexer: a text cut into words, each with the classes of the grammar that it belongs to."""

import re
import tomllib
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from wearwise.errors import InputError
from wearwise.numbers import WrittenNumber
from wearwise.study import limits

# Each class of a word, with the values that the word can have in it.
Classes = Mapping[str, tuple[Any, ...]]
Lexicon = dict[tuple[str, ...], dict[str, tuple[Any, ...]]]

LONGEST_PHRASE = 8
_SIGNS = str.maketrans("−–—‐‑⁄’‘*", "-----/''×", '"“”\u200b\ufeff')
_ATOM = re.compile(
    r"(?P<clock>\d{1,3}[h:][0-5]\d(?![\w.,:]| ?m))"
    r"|(?P<digits>(?:\d{1,3}(?:[ ']\d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)*|(?<![\w.])\.\d+)"
    r"(?:e[-+]?\d+| ?[x×·] ?10\^[-+]?\d+|(?<=^10)\^[-+]?\d+|(?<=\D10)\^[-+]?\d+)?)"
    r"|(?P<word>[^\W\d_]+(?:'[a-z]+)?)|\^-1|\S",
    re.IGNORECASE,
)
# After a number, a quotation mark that closes nothing means inches.
_INCH_MARK = re.compile(r'^([^"“”]*[\d½¼¾]) ?["”″]')
_ABBREVIATIONS = {"approx", "appx", "ca", "c", "rs", "min", "max", "avg", "est", "deg", "p", "incl"}
_ABBREVIATIONS |= {"mio"}


class Atom(NamedTuple):
    """A run of letters, a typed number or a mark, and where it stands in the text."""

    text: str
    start: int
    end: int
    kind: str | None


class Word(NamedTuple):
    """One or more atoms that the grammar takes as one. An unknown word has no classes."""

    start: int
    end: int
    classes: Classes


def tidy(text: str) -> str:
    """The text with one spelling for each sign, and single spaces."""
    text = re.sub("(?<=10)(?=[⁰¹²³⁴⁵⁶⁷⁸⁹])|(?=⁻)", "^", text.replace("º", "°"))
    while (unquoted := _INCH_MARK.sub(r"\1 inch ", text)) != text:
        text = unquoted
    # Normalising would otherwise turn "1½" into "11/2".
    text = re.sub("([½¼¾⅓⅔])", r" \1 ", text)
    text = unicodedata.normalize(
        "NFKC", text.replace("¾", "three quarters").replace("⅔", "two thirds")
    )
    return " ".join(text.translate(_SIGNS).split())


def atoms_of(text: str) -> list[Atom]:
    """Without the marks that only join a word or end an abbreviation."""
    found = [Atom(m[0], m.start(), m.end(), m.lastgroup) for m in _ATOM.finditer(text)]
    return [
        atom
        for index, atom in enumerate(found)
        if not (index and _only_joins(found[index - 1], atom, found[index + 1 : index + 2]))
    ]


def _only_joins(before: Atom, mark: Atom, rest: Sequence[Atom]) -> bool:
    if before.end != mark.start:
        return False
    if mark.text == "'":  # "two days' work"
        return before.text.endswith("s")
    if mark.text == ".":
        return before.text.lower() in _ABBREVIATIONS
    if mark.text != "-" or not rest or rest[0].start != mark.end:
        return False
    left, right = before.text.lower(), rest[0].text.lower()
    if rest[0].kind != "word":
        return left in ("in", "to", "of", "b")
    cardinals = _cardinals()
    if right in cardinals and (left in cardinals or before.kind == "digits"):
        return cardinals.get(left, 0) >= 20 and cardinals[right] < 10  # but "two-three" is a range
    return before.kind is not None


@cache
def _vocabulary() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text(encoding="utf-8"))


@cache
def _cardinals() -> dict[str, int]:
    table = _vocabulary()["CARDINAL"]
    return {word: int(value) for value, words in table.items() for word in words.split(", ")}


def _phrases(listed: str) -> Iterator[tuple[str, bool]]:
    """Each phrase of a list, and whether it is the form with an ending."""
    for phrase in re.split(r",\s", listed):
        stem, _, ending = phrase.strip().removesuffix(")").partition("(")
        yield stem or phrase.strip(), False
        if ending == "v":
            root, hiss = stem.removesuffix("e"), stem.endswith(("s", "x", "ch", "sh"))
            yield from ((form, False) for form in (f"{root}ed", f"{root}ing"))
            yield stem + ("es" if hiss else "s"), False
        elif ending:
            yield stem + ending, True


@cache
def lexicon() -> Lexicon:
    """The classes of every known phrase, by its atoms in lower case."""
    known: Lexicon = defaultdict(dict)
    for name, entry in _vocabulary().items():
        for value, listed in entry.items() if isinstance(entry, dict) else [(None, entry)]:
            for phrase, is_plural in _phrases(listed):
                classes = known[tuple(phrase.split())]
                classes[name] = (*classes.get(name, ()), value) if value else ()
                if name == "THING":
                    classes["THINGS" if is_plural or phrase.endswith("ies") else "ONE_THING"] = ()
    known[(",",)]["PAUSE"] = ()
    return dict(known)


def key_of(phrase: str) -> tuple[str, ...]:
    return tuple(atom.text.lower() for atom in atoms_of(tidy(phrase)))


def words_of(
    atoms: Sequence[Atom], extra: Lexicon, values: Mapping[int, float], apart: int | None = None
) -> list[Word]:
    """The longest known phrase at each place, but the next longest where one starts at `apart`.

    `extra` holds the phrases of this one question, such as its unit. `values` has the value of
    each typed number, by where it starts.
    """
    known, words, at = lexicon(), list[Word](), 0
    texts = tuple(atom.text.lower() for atom in atoms)
    longest = max([LONGEST_PHRASE, *map(len, extra)])
    while at < len(atoms):
        keys = (texts[at : at + size] for size in range(min(longest, len(atoms) - at), 0, -1))
        fitting = [key for key in keys if key in extra or key in known]
        key = next(iter(fitting[atoms[at].start == apart :]), texts[at : at + 1])
        classes = known.get(key, {}) | extra.get(key, {})
        atom = atoms[at]
        if not classes and "THING" in known.get((key[0].removesuffix("'s"),), {}):
            classes = {"THING": (), "ONE_THING": ()}
        if len(key) == 1 and atom.kind == "digits":
            classes |= {"DIGITS": (values[atom.start],)}
        elif len(key) == 1 and atom.kind == "clock":
            classes |= {"HOURS_MINUTES": (atom.text.lower(),)}
        if words and "AND_ALSO" in words[-1].classes and {"MATTER", "THING"} & classes.keys():
            words[-1] = words[-1]._replace(classes={})  # "$500 plus parts" is not "$500 plus"
        if words and "DIGITS" in words[-1].classes and "UNIT" in classes:
            classes.pop("AT_LEAST", None)  # the "min" of "2 h 30 min"
        is_repeated_pause = "PAUSE" in classes and (not words or "PAUSE" in words[-1].classes)
        if not is_repeated_pause:
            words.append(Word(atom.start, atoms[at + len(key) - 1].end, classes))
        at += len(key)
    return words[:-1] if words and "PAUSE" in words[-1].classes else words


def typed_values(atoms: Sequence[Atom], currency: str | None) -> list[dict[int, float]]:
    """The typed numbers' values by where they start: twice over if "1.500" could be either."""
    texts = [atom.text.lower() for atom in atoms]
    periods = {p for text in texts for p in lexicon().get((text,), {}).get("PERIOD", ())}
    is_counted = bool(currency or periods & {"hour", "operation"} or "rpm" in texts)
    in_euros = currency == "EUR" or "€" in texts
    options = {}
    for atom, following in zip(atoms, [*texts[1:], ""], strict=False):
        if atom.kind == "digits":
            classes = lexicon().get((following,), {})
            options[atom.start] = _values(atom.text, classes, is_counted, in_euros)
    first, last = ({at: values[end] for at, values in options.items()} for end in (0, -1))
    return [first] if first == last else [first, last]


def _values(text: str, following: Classes, is_counted: bool, in_euros: bool) -> list[float]:
    number = WrittenNumber(re.sub(r"^10\^", "1e", text.replace("X", "x")))
    is_long_time = bool({"day", "week", "month", "year"} & set(following.get("PERIOD", ())))
    if not number.ambiguous:
        values = [number.value(number.decimal or ".")]
    elif "," in text:
        could_be_decimal = (is_long_time or "SCALE" in following) and not text.endswith("000")
        values = [number.value("."), *([number.value(",")] if could_be_decimal else [])]
    elif "SCALE" in following or (is_long_time and not text.endswith("0")):
        values = [number.value(".")]
    elif in_euros or (is_counted and text.endswith("000")):
        values = [number.value(",")]
    else:
        could_be_thousands = is_counted or text.endswith("0")
        values = [number.value("."), *([number.value(",")] if could_be_thousands else [])]
    if max(values) > limits.LARGEST:
        raise InputError(f"That number is too large; the limit is {limits.LARGEST:g}.")
    return values
