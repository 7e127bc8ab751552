"""From what the expert says to a proposed fuzzy set, a length of time or a failure rate."""

import math
import re
from dataclasses import dataclass

from wearwise.errors import InputError
from wearwise.formatting import percent, significant
from wearwise.phrases.speech import NUMBER, UNIT, simplify, unit_length, value_of
from wearwise.readback.wording import describe_rate
from wearwise.study.schema import Clock
from wearwise.text import quoted

# "#1 year and #6 month" is one length. Otherwise "and" ends a range that "between" began.
_LENGTH = rf"{NUMBER} {UNIT}(?:(?: and)? {NUMBER} {UNIT})*"
_TO = "(?:maybe|perhaps|(?:up )?to|or(?: maybe)?)"
_GIVE_OR_TAKE = "(?:±|give or take|plus or minus)"
_STATEMENTS = (
    rf"between (?P<low>{_LENGTH}|{NUMBER}) and (?P<high>{_LENGTH})",
    rf"(?P<low>{_LENGTH}|{NUMBER}) {_TO} (?P<high>{_LENGTH}|{NUMBER})",
    rf"(?P<low>{_LENGTH}|{NUMBER}) {_GIVE_OR_TAKE} (?P<spread>{_LENGTH}|{NUMBER})",
    rf"(?P<low>{_LENGTH})",
)
# Negations come first: "no more than" must not be read as "more than".
_QUALIFIERS = (
    ("about", r"just (?:under|over)|more or less|not exactly"),
    ("less", r"(?:not?|never) (?:more than|longer than|over)|at (?:the )?most|or less|tops"),
    ("more", r"(?:not?|never) (?:less than|shorter than|under)|at least|or (?:more|longer)"),
    ("exactly", r"exactly|precisely"),
    ("less", r"(?:less|fewer|shorter) than|(?:under|below) _|up to|within|max(?:imum)?"),
    ("more", r"(?:more|longer) than|(?:over|above|beyond) _|upwards of|minimum|plus"),
)
_SIGNS = {"<": "less", "≤": "less", ">": "more", "≥": "more", "+": "more", "=": "exactly"}
_UNREAD = re.compile(
    rf"#|%|\b(?:{UNIT}|not?|never|\w+n't|half|quarters?|times|hundreds?|thousands?)\b"
)

# A chance of failing within the time named. Plain "likely" means a mean life of that time.
_CHANCES = {
    r"very unlikely|highly unlikely|very rare(?:ly)?": 0.01,
    r"unlikely|not (?:very )?likely|improbable|rare(?:ly)?": 0.1,
    r"even (?:chance|odds)|as likely as not": 0.5,
    r"very likely|highly likely|(?:almost |nearly )?(?:certain|sure)(?:ly)?": 0.95,
}
_SURELY_OPERATIONS = 100
_NEARLY_IMPOSSIBLE = 1e-6
_HARDLY = (
    r"(?:nearly|almost|practically|virtually|next to) (?:impossible|never)|negligible|hardly ever"
)
_NONE_SEEN = r"\b(?:none|never|no|not|\w+n't)\b"


@dataclass(frozen=True)
class RateProposal:
    """Per hour, or a probability per operation. The bounds are those of a spoken range."""

    rate: float
    low: float | None
    high: float | None
    reading: str


@dataclass(frozen=True)
class _Statement:
    low: float
    high: float
    unit: float
    """The length of the unit in which it was said."""
    rest: str
    """The words round it, with "_" in its place."""


def propose_time(
    text: str, clock: Clock, longest: float | None = None
) -> float | tuple[float, ...]:
    """A set for a transition time: what was said is its top, and a margin on each side its feet.

    "Less than x" is read as x/2 to x, with a foot at 0, and "more than x" as x to 1.5 x.
    Corners beyond `longest` are moved back to it.
    """
    said = simplify(text)
    if re.fullmatch(rf"{NUMBER}(?:(?: ;)? {NUMBER}){{2,3}}", said):
        corners = [value_of(token) for token in re.findall(NUMBER, said)]
        if corners != sorted(corners):
            raise InputError("The corners must be in rising order.")
        return tuple(corners)
    statement = _statement(_as_operations(said) if clock.kind == "operations" else said, clock)
    qualifier, rest = _qualifier(statement.rest) if statement else ("", "")
    if statement is None or _UNREAD.search(rest):
        examples = "“three to four years”, “about 6 weeks”, “less than a year” or “exactly 400 h”"
        if clock.kind == "operations":
            examples = "“20,000 to 30,000 operations”, “about 6 weeks” or “exactly 5000 operations”"
        raise InputError(f"{_not_read(text, 'a length of time')} Try {examples}.")
    low, high = statement.low, statement.high
    if high <= 0:
        raise InputError("A transition time must be more than 0.")
    if qualifier == "exactly" and low == high:
        return _tidy(low)
    if qualifier == "less":
        low = low / 2
    elif qualifier == "more":
        high = 1.5 * high
    left = 0 if qualifier == "less" else low - _margin(low, statement.unit, clock)
    right = high + _margin(high, statement.unit, clock)
    corners = [left, low, right] if low == high else [left, low, high, right]
    if qualifier == "exactly":
        corners = [low, low, high, high]
    elif qualifier == "about" and low < high and re.search(_GIVE_OR_TAKE, said):
        corners = [low, (low + high) / 2, high]
    if longest is not None and longest >= high:
        corners = [min(corner, longest) for corner in corners]
    return tuple(map(_tidy, corners))


def _as_operations(said: str) -> str:
    """“Twenty or thirty thousand” needs no unit, but “three or four” may well mean years."""
    last = re.match(rf".*({NUMBER})", said)
    if last is None or re.search(rf"\b{UNIT}\b", said) or value_of(last[1]) < _SURELY_OPERATIONS:
        return said
    return f"{last[0]} operation{said[last.end() :]}"


def _margin(time: float, unit: float, clock: Clock) -> float:
    """How far off a spoken time may be. It gives the margins that the thesis chose by hand."""
    proportional = min(time / 2, max(clock.year, time / 4))
    coarseness = 2 * min(unit, clock.month)
    return min(time, max(proportional, coarseness))


def parse_duration(text: str, clock: Clock, in_hours: bool = False) -> float:
    """One length of time on the study's clock, or in working hours. A bare number is in those."""
    if in_hours:
        clock = clock.model_copy(update={"kind": "time"})
    said = re.sub(
        r"^(?:about|around|roughly|approx(?:imately)?|exactly|every) ", "", simplify(text)
    )
    if re.fullmatch(NUMBER, said):
        return value_of(said)
    if re.fullmatch(UNIT, said):
        said = f"#1 {said}"
    often = re.fullmatch(rf"({NUMBER}) times (?:(?:every|per|in) )?(?:({NUMBER}) )?({UNIT})", said)
    if often and value_of(often[1]) > 0:  # "twice a year"
        period = value_of(often[2] or "#1") * unit_length(often[3], clock)
        return _tidy(period / value_of(often[1]))
    statement = _statement(said, clock)
    if statement is None or statement.rest != "_" or statement.low != statement.high:
        example = "40 h" if clock.kind == "time" else "5000 operations"
        raise InputError(f"{_not_read(text, 'one length of time')} Try “{example}” or “2 years”.")
    return _tidy(statement.low)


def propose_rate(text: str, clock: Clock) -> RateProposal:
    """A failure rate from a statement of how often, or how soon, the component fails."""
    said = simplify(re.sub(r"(?<=\d) ?/ ?(?=\d)", " in ", text))
    said = re.sub(rf"(?:per|every|each|/) (?={UNIT})", "per #1 ", said)
    said = re.sub(rf"(?<=\d) {UNIT} to #1$", lambda found: f" per #1 {found[0].split()[0]}", said)
    said = re.sub(
        rf"({NUMBER}) (?:in|out of) ({NUMBER})(?!\S)(?! {UNIT}| to| or)", _as_percent, said
    )
    rates, reading = _rates(said, clock) or ((), "")
    if not rates:
        examples = "“about once in 30 years”, “twice a year”, “likely within a week” or “1e-6”"
        raise InputError(f"{_not_read(text, 'a failure rate')} Try {examples}.")
    if clock.kind == "operations" and max(rates) >= 1:
        raise InputError("That is a failure at every operation. The probability must be below 1.")
    rate, *bounds = map(_tidy, rates)
    low, high = (min(bounds), max(bounds)) if len(set(bounds)) > 1 else (None, None)
    return RateProposal(rate, low, high, f"{reading} {describe_rate(rate, clock)}.")


def _as_percent(found: re.Match[str]) -> str:
    part, whole = map(value_of, found.groups())
    return f"#{100 * part / whole!r} %" if whole else found[0]


def _rates(said: str, clock: Clock) -> tuple[tuple[float, ...], str] | None:
    """The rate, then the bounds that a spoken range gives, and how they were arrived at."""
    if "#" not in said:
        if re.search(_HARDLY, said):
            return (_NEARLY_IMPOSSIBLE,), "Taken as one in a million, it fails"
        if re.fullmatch(
            r"(?:it |failure is )?(?:never(?: fails)?|impossible|cannot fail|none)", said
        ):
            return (0,), "It fails"
        return None
    amount = rf"({NUMBER})(?: (?:to|or) ({NUMBER}))?( %)?"
    if alone := re.fullmatch(rf"(?:about )?{amount}", said):
        if alone[3] and clock.kind == "time":
            return None
        return _spread(alone, 0.01 if alone[3] else 1), "It fails"
    counted = re.search(rf"{amount}(?!\S)(?! (?:{UNIT}|to|or|and)\b)", said)
    period = _statement(said.replace(counted[0], "", 1) if counted else said, clock)
    if (
        period is None
        or period.low <= 0
        or re.search(rf"#|%|\b(?:{UNIT}|half|quarter|hundreds?|thousands?)\b", period.rest)
    ):
        return None
    times = ((period.low + period.high) / 2, period.high, period.low)
    if counted and counted[3]:
        return _from_chances(_spread(counted, 0.01), times, clock)
    if counted and value_of(counted[2] or counted[1]) > 0:
        return tuple(
            n / time for n, time in zip(_spread(counted, 1), times, strict=True)
        ), "It fails"
    for words, chance in _CHANCES.items():
        if re.search(rf"\b(?:{words})\b", period.rest):
            return _from_chances((chance,) * 3, times, clock)
    unseen = counted or re.search(_NONE_SEEN, period.rest)
    reading = "At a cautious guess, it fails" if unseen else "With that as its mean life, it fails"
    return tuple(1 / time for time in times), reading


def _spread(found: re.Match[str], scale: float) -> tuple[float, float, float]:
    low, high = sorted(scale * value_of(end) for end in (found[1], found[2] or found[1]))
    return (low + high) / 2, low, high


def _from_chances(
    chances: tuple[float, ...], times: tuple[float, ...], clock: Clock
) -> tuple[tuple[float, ...], str]:
    if max(chances) >= 1:
        raise InputError("No failure rate makes a failure certain. Give a chance below 100 %.")
    rates = [-math.log1p(-chance) / time for chance, time in zip(chances, times, strict=True)]
    if clock.kind == "operations":
        rates = [-math.expm1(-rate) for rate in rates]
    return tuple(rates), f"With a chance of {percent(chances[0])} in that time, it fails"


def _statement(said: str, clock: Clock) -> _Statement | None:
    """The first length of time, or range of them, in a simplified text."""
    for pattern in _STATEMENTS:
        found = re.search(pattern, said)
        units = re.findall(UNIT, found[0]) if found else []
        if found is None or not units:
            continue
        parts = {key: _length(part, units[-1], clock) for key, part in found.groupdict().items()}
        if None in parts.values():
            return None
        low, high, spread = (parts.get(key) or 0 for key in ("low", "high", "spread"))
        ends = sorted((low, high)) if "high" in parts else (max(low - spread, 0), low + spread)
        rest = f"{said[: found.start()]}_{said[found.end() :]}"
        return _Statement(ends[0], ends[1], min(unit_length(unit, clock) for unit in units), rest)
    return None


def _length(said: str, shared_unit: str, clock: Clock) -> float | None:
    terms = re.findall(rf"({NUMBER})(?: ({UNIT}))?", said)
    sizes = [unit_length(unit or shared_unit, clock) for _, unit in terms]
    if sizes != sorted(set(sizes), reverse=True):
        return None  # "A year and six months" is a sum, but "2 years and 3 years" is not.
    return sum(value_of(token) * size for (token, _), size in zip(terms, sizes, strict=True))


def _qualifier(words: str) -> tuple[str, str]:
    """Less, more, exactly or about; and the words that remain."""
    for qualifier, pattern in _QUALIFIERS:
        rest, found = re.subn(rf"\b(?:{pattern})\b", "", words, count=1)
        if found:
            return qualifier, rest
    return next((_SIGNS[word] for word in words.split() if word in _SIGNS), "about"), words


def _not_read(text: str, what: str) -> str:
    return f"{quoted(text)} could not be read as {what}." if text.strip() else f"Enter {what}."


def _tidy(value: float) -> float:
    return significant(value, 12)
