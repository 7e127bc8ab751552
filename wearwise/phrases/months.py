"""Reads the months of a season."""

from wearwise.clock import Clock
from wearwise.errors import InputError
from wearwise.phrases.grammar import Question, meaning, meanings_of
from wearwise.phrases.parsing import first_found
from wearwise.phrases.words import tidy
from wearwise.text import quoted


def read_months(text: str) -> tuple[int, ...]:
    """The months from 1 to 12 in the order said: "Nov to Feb", "June, July and August"."""
    question = Question("months", Clock())
    # Between two months a hyphen is a range, though it joins other words.
    text = tidy(text)
    found = first_found(
        text.replace("-", " - "), question, lambda words: meanings_of(words, "months", question)
    )
    if len(found) != 1:
        raise InputError(
            f"{quoted(text)} could not be read as months. Try “June to August” or “Dec, Jan, Feb”."
        )
    return tuple(dict.fromkeys(found[0]))


@meaning
def month_run(question: Question, first: str, last: str | None = None) -> list[int]:
    length = (int(last or first) - int(first)) % 12 + 1
    return [(int(first) - 1 + step) % 12 + 1 for step in range(length)]


@meaning
def whole_year(question: Question, said: str) -> list[int]:
    return list(range(1, 13))
