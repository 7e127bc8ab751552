"""The options of `wearwise.study.options` read back, where they are off their defaults."""

from collections.abc import Iterator
from typing import Any

from wearwise.clock import Clock
from wearwise.formatting import calendar_time, clock_time, count, number, percent, significant
from wearwise.readback.items import Item
from wearwise.readback.wording import outage_length
from wearwise.study.findings import Location
from wearwise.study.forms import Draft
from wearwise.study.options import QUESTIONS, Form, Option
from wearwise.study.schema import Study
from wearwise.study.structure import draft_of
from wearwise.study.terms import UNKNOWN, amount, clock_of, name_of

_PACES = {
    0.25: "a quarter of the interval",
    0.5: "half the interval",
    1: "the usual interval",
    2: "twice the interval",
}
_CONTEXTS = {"length": "clock", "failures": "clock", "money": "currency"}


def option_sentences(study: Study) -> list[str]:
    return [item.sentence for item in option_items(draft_of(study))]


def option_items(draft: Draft) -> Iterator[Item]:
    for question in QUESTIONS:
        for option in question.options:
            yield from _items(option, question.interview, draft)


def _items(option: Option, interview: str, draft: Draft) -> Iterator[Item]:
    holders: list[tuple[Location, Draft]] = [((), draft)]
    if option.per_state:
        holders = [(("states", index), state) for index, state in enumerate(draft["states"])]
    # A draft holds such a field only while it is off its default.
    for at, holder in (each for each in holders if option.key in each[1]):
        value, state = holder[option.key], holder["name"] if option.per_state else None
        told, follows = in_words(option.form, value, draft), consequence(option.form, value, draft)
        yield Item(
            f"option-{option.key}",
            (state,) if option.per_state else (),
            interview,
            f"{option.label} {name_of(state)}" if option.per_state else option.label,
            option.sentence.format(value=told, state=name_of(state)),
            (*at, option.key),
            value,
            (follows,) if follows else (),
            holder.get(f"{option.key}_words") or "",
            draft.get(_CONTEXTS.get(option.form, "")),
        )


def describe_age(age: float, clock: Clock) -> str:
    """An age limit on the wall calendar, as the advice gives it: "16 months (2,133.33 h)"."""
    if clock.kind == "operations":
        return f"{clock_time(age, clock, 12)} ({calendar_time(age, clock)})"
    return f"{calendar_time(age, clock)} ({clock_time(age, clock, 6)})"


def describe_pace(factor: float) -> str:
    """A wait, such as "half the interval"."""
    return _PACES.get(factor, f"{number(factor)} times the interval")


def in_words(form: Form, value: Any, draft: Draft) -> str:
    """An option's value, to stand in its sentence."""
    if value is None:
        return UNKNOWN
    match form:
        case "pace":
            return describe_pace(value)
        case "length":
            return describe_age(value, clock_of(draft))
        case "hours":
            return outage_length(value)
        case "money":
            return amount(value, draft["currency"])
        case "interest":
            return f"{percent(value, 6)} a year"
        case "unavailability":
            return f"{percent(value, 4)} of the time"
        case "failures":
            return f"{count(value, 'failure')} a year"
    return ""


def consequence(form: Form, value: Any, draft: Draft) -> str:
    """What an option's value comes to, for the expert to check. Empty if it speaks for itself."""
    clock, today = clock_of(draft), draft["current_interval"]
    if not value:
        return ""
    match form:
        case "pace" if today:
            wait, usual = (calendar_time(time, clock) for time in (value * today, today))
            return f"With today’s interval of {usual}, that is {wait}."
        case "interest":
            return f"A cost of 1,000 in ten years counts as {number(1000 / (1 + value) ** 10)} now."
        case "unavailability":
            hours = count(significant(value * clock.year / clock.hour, 3), "working hour")
            hidden = ", with the time spent failed and unnoticed" * bool(draft["hidden_failures"])
            return f"That is {hours} a year{hidden}."
        case "failures" if value < 1:
            return f"That is one failure in {number(1 / value)} years."
    return ""
