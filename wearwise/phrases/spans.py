"""The meaning of ranges, open ends and corrections."""

from dataclasses import dataclass, replace
from itertools import pairwise

from wearwise.phrases.amounts import Term, hours_minutes, in_periods
from wearwise.phrases.grammar import Question, meaning
from wearwise.phrases.units import Unit

# Hours run and operations are counted by a meter, so "5 years or 20,000 hours" is no range.
_METERED = ("hour", "operation")
CALENDAR_PERIODS = ("week", "fortnight", "month", "quarter", "year", "decade")


@dataclass(frozen=True)
class Span:
    """Two ends, which are equal for one value. None is an open end."""

    low: Term | None
    high: Term | None
    usual: Term | None = None
    manner: str = ""

    @property
    def ends(self) -> list[Term]:
        return [end for end in (self.low, self.high) if end]

    @property
    def unit(self) -> Unit | None:
        return self.ends[-1].unit

    @property
    def is_closed(self) -> bool:
        return len(self.ends) == 2

    @property
    def is_single(self) -> bool:
        return self.low == self.high


@dataclass(frozen=True)
class Tag:
    """Which end of a range the words mark: "low", "high" or "either"."""

    end: str


@dataclass(frozen=True)
class End:
    term: Term
    tag: str


def _lend(term: Term, other: Term) -> Term:
    """A term with the unit and the "thousand" that only its neighbour names."""
    # In "$10-15k" the unit leads, but "7 years or 100k" does not mean 7,000 years.
    shares_unit = term.unit is None or (term.is_priced and other.unit in (None, term.unit))
    if shares_unit and term.scale == 1 and 0 < term.value < other.value / other.scale:
        term = replace(term, value=term.value * other.scale, scale=other.scale)
    return replace(term, unit=term.unit or other.unit)


def _together(first: Term, second: Term) -> tuple[Term, Term]:
    return _lend(first, second), replace(second, unit=second.unit or first.unit)


def _mixes_meters(first: Term, second: Term) -> bool:
    names = {term.unit.name for term in (first, second) if term.unit}
    metered = names.intersection(_METERED)
    return (
        len(names) == 2
        and bool(metered)
        and bool("operation" in names or names & {*CALENDAR_PERIODS})
    )


@meaning
def single(question: Question, term: Term) -> Span:
    return Span(term, term)


@meaning
def range_(question: Question, first: Term, second: Term) -> Span | None:
    low, high = _together(first, second)
    # In "20 to 30,000" the thousands are probably meant for both.
    lacks_thousands = None in (first.unit, second.unit) and 0 < 1000 * low.value < high.value
    # Far from the first, a bare second number is likely to be in another unit.
    is_stray = (
        first.unit and not (second.unit or first.is_priced) and high.value > 10 * low.value > 0
    )
    return Span(low, high) if low.size < high.size and not (lacks_thousands or is_stray) else None


@meaning
def alternatives(question: Question, first: Term, second: Term) -> Span | None:
    differ = first.unit and second.unit and first.unit != second.unit
    if differ and second.size < first.size <= 2 * second.size:
        first, second = second, first  # "2 years or 18 months"
    return None if _mixes_meters(first, second) else range_(question, first, second)


@meaning
def between_times_of_day(question: Question, start: str, end: str) -> Span | None:
    """ "10:00 to 14:00" may be four hours. It is also a range, so both are offered."""
    first, last = hours_minutes(question, start), hours_minutes(question, end)
    if not (first and last) or max(first.value, last.value) > 24:
        return None
    length = in_periods(question, (last.value - first.value) % 24, "hour")
    return as_span(length) if length else None


@meaning
def run(question: Question, *terms: Term) -> Span | None:
    """ "Two, three months": rising numbers that lie close, with the unit after the last."""
    is_close = all(a.value < b.value / b.scale <= 2 * a.value for a, b in pairwise(terms))
    if (
        not is_close
        or any(term.unit not in (None, terms[-1].unit) for term in terms)
        or not terms[-1].unit
    ):
        return None
    return range_(question, terms[0], terms[-1])


@meaning
def slashed(question: Question, first: Term, second: Term) -> Span | None:
    is_half = (first.value, second.value) == (1, 2)
    return None if is_half or first.unit else run(question, first, second)


@meaning
def few(question: Question, ends: str, *rest: str | Unit) -> Span:
    scale = next((int(part) for part in rest if isinstance(part, str)), 1)
    unit = next((part for part in rest if isinstance(part, Unit)), None)
    low, high = (Term(int(end) * scale, unit) for end in ends.split())
    return Span(low, high)


@meaning
def give_or_take(question: Question, centre: Term, margin: Term) -> Span | None:
    centre = replace(centre, unit=centre.unit or margin.unit)
    if margin.value <= 0 or (margin.unit and margin.unit.name == "%" != question.unit):
        return None
    width = margin.value * (
        margin.unit.size / centre.unit.size if margin.unit and centre.unit else 1
    )
    low, high = (replace(centre, value=centre.value + side * width) for side in (-1, 1))
    if low.value < 0 and question.kind != "number":
        return None
    return Span(low, high, manner="give or take")


@meaning
def give_or_take_share(question: Question, centre: Term, percent: Term) -> Span | None:
    if question.unit == "%":
        return None
    return give_or_take(question, centre, Term(abs(centre.value) * percent.value / 100))


@meaning
def exactly(question: Question, span: Span) -> Span:
    return replace(span, manner="exactly")


@meaning
def at_most(question: Question, span: Span) -> Span | None:
    return Span(None, span.high) if _is_narrow(span) else None


@meaning
def within_the(question: Question, period: Term) -> Span | None:
    return Span(None, period) if question.kind == "time" else None


def _is_narrow(span: Span) -> bool:
    low, high = span.ends[0].size, span.ends[-1].size
    return high - low <= abs(low)


@meaning
def capped(question: Question, span: Span) -> Span:
    """ "Two or three years at most" gives a lower end as well."""
    return Span(None, span.high) if span.is_single else span


@meaning
def at_least(question: Question, span: Span) -> Span | None:
    """ "At least two or three years" is open from two, but "over 10 or 37 years" is two answers."""
    return Span(span.low, None) if _is_narrow(span) else None


@meaning
def number_or_more(question: Question, number: Term, unit: Unit) -> Span:
    return Span(Term(number.value, unit), None)


@meaning
def at_best(question: Question, span: Span) -> Span | None:
    """The best life is the longest. For an outage or a price it could be either end."""
    return capped(question, span) if question.kind == "time" else None


@meaning
def at_worst(question: Question, span: Span) -> Span | None:
    """The worst life is the shortest. A duration may be an outage or an interval, and is capped."""
    if question.kind == "number":
        return None
    return (at_least if question.kind == "time" else capped)(question, span)


@meaning
def low_tag(question: Question) -> Tag:
    return Tag("low")


@meaning
def high_tag(question: Question) -> Tag:
    return Tag("high")


@meaning
def loose_tag(question: Question) -> Tag:
    return Tag("either")


@meaning
def end(question: Question, first: Tag | Term, second: Tag | Term) -> End | None:
    match first, second:
        case (Tag() as tag, Term() as term) | (Term() as term, Tag() as tag):
            return End(term, tag.end)
    return None


@meaning
def pair(question: Question, *said: End | Term) -> Span | None:
    first, second = (one if isinstance(one, End) else End(one, "either") for one in said)
    terms = _together(first.term, second.term)
    low, high = sorted(zip(terms, (first.tag, second.tag), strict=True), key=lambda e: e[0].size)
    if low[1] == "high" or high[1] == "low" or low[0].size == high[0].size:
        return None
    is_stray = None in (first.term.unit, second.term.unit) and high[0].size > 50 * low[0].size > 0
    return None if _mixes_meters(*terms) or is_stray else Span(low[0], high[0])


@meaning
def with_usual(question: Question, span: Span, usual: Term) -> Span | None:
    if not (span.low and span.high) or span.is_single:
        return None
    usual = _lend(usual, span.high) if usual.value < span.low.value else usual
    usual = replace(usual, unit=usual.unit or span.unit)
    low, high = (replace(end, unit=end.unit or usual.unit) for end in span.ends)
    return Span(low, high, usual) if low.size <= usual.size <= high.size else None


@meaning
def usual_with(question: Question, usual: Term, span: Span) -> Span | None:
    return with_usual(question, span, usual)


@meaning
def correction(question: Question, old: Span | Term, new: Span) -> Span | None:
    if isinstance(old, Term) and not old.unit:
        return None
    model = old if isinstance(old, Term) else old.ends[-1]
    if model.scale > 1 and new.ends[-1].scale == 1 and new.ends[-1].value < model.scale:
        return None  # "12k, no, 15" may or may not keep the thousands
    low, high = (e and replace(e, unit=e.unit or model.unit) for e in (new.low, new.high))
    return replace(new, low=low, high=high)


@meaning
def sharpened(question: Question, rough: Span, sharp: Span) -> Span | None:
    """ "Ninety-odd, say 92"."""
    new = correction(question, rough, sharp)
    if not (new and new.is_single and rough.is_closed):
        return None
    low, high = (replace(end, unit=end.unit or new.unit) for end in rough.ends)
    if rough.is_single:
        return new if abs(new.ends[0].size - low.size) <= 0.1 * abs(low.size) else None
    return with_usual(question, Span(low, high), new.ends[0])


def as_span(said: Span | Term) -> Span:
    return said if isinstance(said, Span) else Span(said, said)


@meaning
def zero(question: Question) -> Span:
    return Span(Term(0), Term(0))


@meaning
def no_time(question: Question) -> Span | None:
    none = in_periods(question, 0, "hour") if question.kind == "duration" else None
    return as_span(none) if none else None
