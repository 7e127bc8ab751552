"""Spoken English about lengths of time, rewritten so that patterns can match it.

"A year and a half" becomes "#1.5 year", and "two to three thousand hrs" "#2000 to #3000 hour".
"""

import re
import unicodedata
from collections.abc import Callable

from wearwise.errors import InputError
from wearwise.numbers import WrittenNumber, parse_number
from wearwise.study import limits
from wearwise.study.schema import Clock
from wearwise.text import quoted

_SPELLINGS = {
    "minute": "minutes? mins?",
    "hour": "hours? hrs? h",
    "day": "days? d",
    "week": "weeks? wks? w",
    "fortnight": "fortnights?",
    "month": "months? mos? mths?",
    "year": "years? yrs? y annum",
    "decade": "decades?",
    "century": "century centuries",
    "operation": "operations? ops? cycles? starts? switchings? strokes? demands?",
}
_ONES = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_SMALL = {word: value for value, word in enumerate(_ONES.split())}
_SMALL |= {word: 10 * value for value, word in enumerate(_TENS.split(), 2)}
_SCALES = {"dozen": 12, "hundred": 100, "thousand": 1e3, "k": 1e3, "million": 1e6, "billion": 1e9}
_FRACTIONS = "(?=[½¼¾⅓⅔])"  # Normalising would otherwise turn "1½" into "11/2".
_IDIOMS = {
    r"\b(working|operating|running|calendar|business) ": "",
    r"\b(a )?couple( of)?\b": "two",
    r"\b(a )?few\b": "two to four",
    r"\bseveral\b": "three to seven",
    r"\bonce or twice\b": "one to two times",
    r"\bonce\b": "one times",
    r"\btwice\b": "two times",
    r"\bthrice\b": "three times",
    r"\bper ?cent\b": "%",
    r"\b(dai|week|month|year)ly\b": r"every \1",
    r"\bdai\b": "day",
    r"\bannually\b": "every year",
}
_TYPED = re.compile(
    r"(?:\d{1,3}(?:[ ']\d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)*|\.\d+)"
    r"(?:e[-+]?\d+| ?[x×*·] ?10\^[-+]?\d+)?"
)

# As in "twenty-five", "one-and-a-half" and "3-year"; any other hyphen means "to".
_JOINING_HYPHEN = r"(?<=ty)-(?=[a-z])|-(?=and|a-|half|to)|(?<=\d )-(?=[a-z])|(?<=half)-|(?<=to)-"

NUMBER = r"#[\d.e+-]+"
UNIT = f"(?:{'|'.join(_SPELLINGS)})"
_SCALE = f"(?:{'|'.join(_SCALES)})"
_WORD = f"(?:{'|'.join(_SMALL)})"
_TO = "(?:to|or)"


def simplify(text: str) -> str:
    """Single spaces between words, each number as "#value", each unit by its one name."""
    if len(text) > limits.TEXT_LENGTH // 10:
        raise InputError("Type just the few words that give the length of time.")
    text = re.sub("(?<=10)(?=[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])", "^", re.sub(_FRACTIONS, " ", text))
    text = (
        unicodedata.normalize("NFKC", text).lower().translate(str.maketrans("−–—‐⁄’#", "----/' "))
    )
    text = " ".join(re.sub(r"(?<![\dx×*·] )(?<![\dx×*·])10\^", "1e", text).split())
    if re.search(r"(?:^|(?:about|exactly|than|in|every) )-\d", text):
        raise InputError(f"{quoted(text)} is below zero.")
    text = _TYPED.sub(_typed, re.sub(r"(?<=[a-z.]) \([^()]*\)", "", text))
    text = re.sub(_JOINING_HYPHEN, " ", text)
    text = re.sub(r"\+ ?/? ?-", "±", text)
    text = re.sub(r"(?<!\de)-|\.\.+", " to ", text)
    text = " ".join(re.findall(rf"{NUMBER}|[^\W\d_]+(?:'[a-z]+)?|[%<>≤≥=+±/;]", text))
    for pattern, plain in _IDIOMS.items():
        text = re.sub(pattern, plain, text)
    for unit, spellings in _SPELLINGS.items():
        text = re.sub(rf"(?<!')\b({spellings.replace(' ', '|')})\b", unit, text)
    text = re.sub(rf"\+ ({UNIT})", r"\1 +", text)
    return _join_fractions(_join_words(text))


def value_of(token: str) -> float:
    return float(token[1:])


def unit_length(unit: str, clock: Clock) -> float:
    """One such unit of working time, on the study's clock."""
    if unit == "operation":
        if clock.kind == "time":
            raise InputError(
                "This is counted in time, not in operations: say hours, days or years, or change "
                "the study’s clock."
            )
        return 1
    # Twenty working days a month make a week of five, and thirty a week of seven.
    week = min(max(round(clock.days_per_month / 4.2), 1), 7) * clock.day
    return {
        "minute": clock.hour / 60,
        "hour": clock.hour,
        "day": clock.day,
        "week": week,
        "fortnight": 2 * week,
        "month": clock.month,
        "year": clock.year,
        "decade": 10 * clock.year,
        "century": 100 * clock.year,
    }[unit]


def _token(value: float) -> str:
    if not abs(value) <= limits.LARGEST:
        raise InputError(f"That number is too large; the limit is {limits.LARGEST:g}.")
    return f"#{value:.15g}"


def _typed(found: re.Match[str]) -> str:
    # Nobody gives hours or operations to three decimals, so "3,500 h" is not ambiguous.
    long_unit = re.match(r" ?(?:working )?[dwmy]", found.string[found.end() :])
    thousands = "," in found[0] and not long_unit and WrittenNumber(found[0]).ambiguous
    return f" {_token(parse_number(found[0], decimal='.' if thousands else None))} "


def _rewrite(pattern: str, value: Callable[..., float], text: str, after: str = "") -> str:
    """Replace each match by the number made from its numbers, and then by `after`."""

    def replace(found: re.Match[str]) -> str:
        return _token(value(*map(value_of, re.findall(NUMBER, found[0])))) + found.expand(after)

    return re.sub(pattern, replace, text)


def _join_words(text: str) -> str:
    text = re.sub(rf"\b{_WORD}\b", lambda word: _token(_SMALL[word[0]]), text)
    text = _rewrite(r"#[2-9]0 #[1-9](?!\S)(?! /)", lambda tens, ones: tens + ones, text)
    text = re.sub(rf"\bhalf (?:of )?an? (?={_SCALE}\b|{UNIT})", "#0.5 ", text)
    text = re.sub(rf"\ban? (?={_SCALE}\b)", "#1 ", text)
    text = _rewrite(rf"{NUMBER} and a half", lambda whole: whole + 0.5, text)
    for word, scale in _SCALES.items():
        text = _scaled(text, word, scale)
    return text


def _scaled(text: str, word: str, scale: float) -> str:
    def replace(found: re.Match[str]) -> str:
        first, last = found["first"], value_of(found["last"])
        token = _token(last * scale + value_of(found["rest"] or "#0"))
        if first is None:
            return token
        shares_scale = value_of(first) < last  # "two to three thousand"
        return f"{_token(value_of(first) * scale) if shares_scale else first}{found['link']}{token}"

    digits = {"hundred": 2, "thousand": 3}.get(word, 0)
    rest = rf"(?: (?:and )?(?P<rest>#\d{{0,{digits}}})(?!\S)(?! {_SCALE}\b))?"
    start = rf"(?:(?P<first>{NUMBER})(?P<link> {_TO} | and ))?"
    return re.sub(rf"{start}(?P<last>{NUMBER}) {word}\b{rest}", replace, text)


def _join_fractions(text: str) -> str:
    text = _rewrite(r"#\d+ #[1-9] / #[2-9](?!\S)", lambda whole, a, b: whole + a / b, text)
    text = _rewrite(r"#[1-9] / #[2-9](?!\S)", lambda a, b: a / b, text)
    text = re.sub(rf"(?<=[\d]) of an? (?={UNIT})", " ", text)
    text = re.sub(rf"\b(?:a )?quarter of an? (?={UNIT})", "#0.25 ", text)
    text = re.sub(rf"\b(?:an? )?half (?={UNIT})", "#0.5 ", text)
    text = re.sub(rf"\ban? (?={UNIT})", "#1 ", text)
    return _rewrite(rf"{NUMBER} ({UNIT}) and a half", lambda whole: whole + 0.5, text, r" \1")
