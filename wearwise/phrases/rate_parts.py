"""The parts of a statement about failures: how many, of how many units, in how long."""

from dataclasses import dataclass

from wearwise.phrases.amounts import Fraction, Term, in_periods
from wearwise.phrases.grammar import Question, meaning, meaning_of
from wearwise.phrases.spans import Span, as_span
from wearwise.phrases.units import Unit

# Without a noun, the number in "3 a year in 2019" is not that of a fleet.
_DATES = range(1950, 2060)


@dataclass(frozen=True)
class Count:
    """So many failures. `noun` is what was counted: failures, times, units, or "" for unsaid."""

    low: float
    high: float
    noun: str = ""


@dataclass(frozen=True)
class Share:
    """A chance, or a share of the units, from 0 to 1."""

    low: float
    high: float
    form: str = ""
    """"fraction", "words", "odds", or "" for a percentage or a probability."""
    whole: float | None = None
    """The 40 of "3 out of 40"."""


@dataclass(frozen=True)
class Window:
    """A length of time. `link` is the sense of the word before it, as in vocabulary.toml."""

    span: Span
    link: str


@dataclass(frozen=True)
class Fleet:
    size: float
    form: str = ""
    """"per" or "in" after those words, or "basis" if it only says what an answer rests on."""


@dataclass(frozen=True)
class Mark:
    """A word that bears on the whole statement, such as "survives"."""

    name: str


def _count(span: Span, noun: str) -> Count:
    return Count(span.ends[0].value, span.ends[-1].value, noun)


@meaning
def failures(question: Question, span: Span | None = None) -> Count:
    return _count(span, "failures") if span else Count(1, 1, "failures")


@meaning
def trips(question: Question, span: Span) -> Count | None:
    return None if span.ends[-1].value == 1 else _count(span, "failures")


@meaning
def one_trip(question: Question, span: Span) -> Count | None:
    return _count(span, "failures") if span.ends[-1].value == 1 else None


@meaning
def occasions(question: Question, span: Span) -> Count:
    return _count(span, "times")


@meaning
def bare_count(question: Question, span: Span) -> Count:
    return _count(span, "")


@meaning
def failed_units(question: Question, span: Span) -> Count:
    return _count(span, "units")


@meaning
def none_seen(question: Question) -> Count:
    return Count(0, 0, "failures")


def _in_hours(question: Question, span: Span, hours: float) -> list[object] | None:
    period = in_periods(question, hours, "hour")
    return [_count(span, "failures"), Window(as_span(period), "every")] if period else None


@meaning
def fits(question: Question, span: Span) -> list[object] | None:
    return _in_hours(question, span, 1e9)


@meaning
def per_million_hours(question: Question, span: Span) -> list[object] | None:
    return _in_hours(question, span, 1e6)


def _share(span: Span, whole: float, form: str = "") -> Share | None:
    low, high = span.ends[0].value, span.ends[-1].value
    if not 0 <= low <= high <= whole or not whole:
        return None
    return Share(low / whole, high / whole, form, whole if form == "odds" else None)


@meaning
def percentage(question: Question, span: Span) -> Share | None:
    return _share(span, 100)


@meaning
def probability(question: Question, span: Span) -> Share | None:
    return _share(span, 1) if span.ends[-1].value < 1 else None


@meaning
def reliability(question: Question, span: Span) -> list[object] | None:
    share = probability(question, span)
    return [share, Mark("survives")] if share else None


@meaning
def certain(question: Question) -> Share:
    return Share(1, 1)


@meaning
def so_many_in(question: Question, span: Span, whole: Term) -> Share | None:
    return _share(span, whole.value, "odds")


@meaning
def ratio(question: Question, part: Term, whole: Term) -> Share | None:
    return _share(as_span(part), whole.value, "odds") if part.value < whole.value else None


@meaning
def odds_against(question: Question, against: Term, on: Term) -> Share | None:
    return _share(as_span(on), on.value + against.value)


@meaning
def odds_on(question: Question, on: Term, against: Term) -> Share | None:
    return odds_against(question, against, on) if on.value > against.value else None


@meaning
def odds_in_percent(question: Question, share: Share) -> Span | None:
    if question.unit != "%":
        return None
    return Span(Term(100 * share.low, Unit("%", 1)), Term(100 * share.high, Unit("%", 1)))


@meaning
def worded_share(question: Question, chance: str) -> Share:
    return Share(float(chance), float(chance), "words")


@meaning
def fraction_share(question: Question, part: Fraction) -> Share:
    return Share(part.value, part.value, "fraction")


@meaning
def window(question: Question, link: str, said: Span | Term) -> Window | None:
    span = as_span(said)
    is_length = all(end.unit and end.value > 0 for end in span.ends)
    return Window(span, link) if is_length else None


@meaning
def recurring_window(question: Question, said: Span | Term) -> Window | None:
    return window(question, "every", said)


@meaning
def a_window(question: Question, said: Term) -> Window | None:
    """ "Twice a year" recurs, but "lasts a year" does not."""
    return window(question, "a", said)


@meaning
def last_window(question: Question, said: Term) -> list[object] | None:
    """What happened "last year" is a record, and may be that of a whole fleet."""
    period = window(question, "in", said)
    return [period, Mark("some_fleet")] if period else None


@meaning
def coming_window(question: Question, said: Term) -> Window | None:
    """A chance can be for "this year", but a count for it covers only a part of one."""
    return window(question, "coming", said)


@meaning
def bare_window(question: Question, said: Span | Term) -> Window | None:
    return window(question, "", said)


@meaning
def exposure(question: Question, *parts: Term | Unit) -> list[object] | None:
    """ "In 400 unit-years" is one unit for 400 years."""
    count = next((part.value for part in parts if isinstance(part, Term)), 1)
    unit = next(part for part in parts if isinstance(part, Unit))
    period = window(question, "every", Term(count, unit))
    return [period, Fleet(1, "per")] if period else None


def _fleet(size: float, form: str) -> Fleet | None:
    return Fleet(size, form) if size >= 1 and float(size).is_integer() else None


@meaning
def fleet(question: Question, size: Term) -> Fleet | None:
    return _fleet(size.value, "")


@meaning
def fleet_after_in(question: Question, size: Term) -> Fleet | None:
    return _fleet(size.value, "in")


@meaning
def bare_fleet(question: Question, size: Term) -> Fleet | None:
    return None if size.value in _DATES else fleet(question, size)


@meaning
def bare_fleet_after_in(question: Question, size: Term) -> Fleet | None:
    return None if size.value in _DATES else fleet_after_in(question, size)


@meaning
def per_so_many(question: Question, size: Term | str) -> Fleet | None:
    return _fleet(size.value if isinstance(size, Term) else int(size), "per")


@meaning
def each_unit(question: Question) -> Fleet:
    return Fleet(1, "per")


@meaning
def basis(question: Question, size: Term) -> Fleet | None:
    return _fleet(size.value, "basis")


@meaning
def life(question: Question, share: str) -> list[object]:
    """A B10 life is the time by which a tenth have failed."""
    return [Share(float(share), float(share)), Mark("life")]


def _marks(*names: str) -> None:
    """Rules whose whole meaning is a mark of their own name."""
    for name in names:
        meaning_of(name, lambda question, name=name: Mark(name))


_marks(
    "fails",
    "failure",
    "failed",
    "goes",
    "runs",
    "survives",
    "survives_by_denial",
    "fails_by_denial",
)
_marks("some_fleet", "mean_life", "likely", "impossible", "hardly", "at_the_most", "chance_word")
