"""From a parsed span to a reading: its numbers, and words that say it beyond doubt."""

import re
from dataclasses import replace

from wearwise.formatting import significant
from wearwise.phrases.amounts import Term, calendar_unit
from wearwise.phrases.grammar import Question
from wearwise.phrases.readings import Reading
from wearwise.phrases.spans import Span
from wearwise.phrases.units import ANY_CURRENCY, may_be_wall_time


def rounded(value: float) -> float:
    """Without the noise of binary fractions."""
    return significant(value, 14)


def figure(value: float) -> str:
    """A number that reads one way only: "1.125" could be over a thousand, and "1.1250" cannot."""
    text = f"{value:.12g}" if abs(value) >= 1000 else f"{value:.6g}"
    return f"{text}0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


def settle(span: Span, question: Question) -> Span:
    """The span in working time or in calendar time, if it could be in either."""
    clock = question.clock
    doubtful = {
        end.unit for end in span.ends if end.unit and may_be_wall_time(end.value, end.unit, clock)
    }

    def settled(term: Term | None) -> Term | None:
        if not (term and term.unit and term.unit in doubtful):
            return term
        working = term.unit._replace(is_settled=True)
        wall = calendar_unit(question, term.unit)
        return replace(term, unit=wall if question.on_the_wall else working)

    return Span(settled(span.low), settled(span.high), settled(span.usual), span.manner)


def reading_of(span: Span, question: Question) -> Reading | None:
    if question.kind != "number":
        span = settle(span, question)
    low, high, usual = (
        rounded(end.size) if end else None for end in (span.low, span.high, span.usual)
    )
    if low is not None and high is not None and low > high:
        return None
    grain = min(end.grain or (end.unit.size if end.unit else 0) for end in span.ends)
    names = {end.unit.name for end in span.ends if end.unit} - {question.unit}
    currencies = names if question.unit.startswith(ANY_CURRENCY) else set()
    if len(currencies) > 1:
        return None
    text = spell(span, question)
    return Reading(low, high, text, usual, span.manner, grain, currency="".join(currencies))


def spell(span: Span, question: Question) -> str:
    low, high = (_spell(end, question) for end in (span.ends[0], span.ends[-1]))
    if not span.is_closed:
        return f"at least {low}" if span.low else f"at most {high}"
    if span.ends[0].size == span.ends[1].size:
        return f"exactly {low}" if span.manner == "exactly" else low
    if span.ends[0].unit == span.unit:
        low = figure(span.ends[0].value)
    return f"{low} to {high}" + (f", usually {_spell(span.usual, question)}" if span.usual else "")


def _spell(term: Term, question: Question) -> str:
    if not term.unit or term.unit.name.startswith(ANY_CURRENCY):
        return figure(term.value)
    name = term.unit.name
    if question.kind != "number":
        name = f"working {name}" if term.unit.is_settled and " " not in name else name
        name = name if term.value == 1 else f"{name}s".replace("centurys", "centuries")
    return f"{figure(term.value)} {name}"
