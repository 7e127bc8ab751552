"""The meaning of what recurs: "quarterly", "twice a year", "200 a week"."""

from dataclasses import replace

from wearwise.phrases.amounts import Term, in_periods
from wearwise.phrases.grammar import Question, meaning
from wearwise.phrases.spans import CALENDAR_PERIODS, Span, as_span, range_
from wearwise.phrases.units import Unit, length_of


def _span(term: Term | None) -> Span | None:
    return Span(term, term) if term else None


@meaning
def recurring(question: Question, said: str) -> Span | None:
    count, period = said.split()
    return _span(in_periods(question, float(count), period))


@meaning
def so_many_recurring(question: Question, count: Term, said: str) -> Span | None:
    """ "6-monthly". But "2 yearly" failures are two a year."""
    one, period = said.split()
    if one != "1" or question.kind == "rate":
        return None
    return _span(in_periods(question, count.value, period))


@meaning
def every_nth(question: Question, ordinal: str, unit: Unit) -> Span | None:
    return _span(Term(int(ordinal), unit))


@meaning
def occasion(question: Question, period: str) -> Span | None:
    return _span(in_periods(question, 1, period))


@meaning
def often(question: Question, *counts: str | Term) -> Span | None:
    terms = [count if isinstance(count, Term) else Term(int(count)) for count in counts]
    return range_(question, *terms) if len(terms) == 2 else _span(terms[0])


@meaning
def amount(question: Question, span: Span) -> Span | None:
    """A count, which has no unit."""
    return None if any(end.unit for end in span.ends) else span


@meaning
def so_often(question: Question, times: Span, said: Span | Term) -> Span | None:
    period = as_span(said)
    if not period.unit or min(end.value for end in times.ends) <= 0:
        return None
    pairs = zip(period.ends, reversed(times.ends), strict=True)
    low, high = (replace(end, value=end.value / count.value) for end, count in pairs)
    return Span(low, high)


@meaning
def so_many_a_period(question: Question, times: Span, period: Term) -> Span | None:
    """ "2 a year" is an interval, but "8 a day" may as well be hours."""
    is_long = period.unit and period.unit.name in CALENDAR_PERIODS
    return so_often(question, times, period) if question.kind == "duration" and is_long else None


@meaning
def often_so(question: Question, period: Span | Term, times: Span) -> Span | None:
    return so_often(question, times, period)


@meaning
def each_period(question: Question, span: Span, said: str) -> Span | None:
    """ "200 a week", where the unit asked for is so many in some period."""
    count, _, period = said.rpartition(" ")
    length = length_of(period, question.clock)
    if not (question.per and length):
        return None
    factor = question.per / (length * float(count or 1))
    low, high, usual = (
        end and Term(end.size * factor, Unit(question.unit, 1))
        for end in (span.low, span.high, span.usual)
    )
    return Span(low, high, usual, span.manner)


@meaning
def inspections(question: Question, times: Span) -> Span | None:
    return times if question.kind == "duration" else None
