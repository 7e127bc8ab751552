"""The optional questions of `wearwise.study.options`, at the end of their interview."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from elicitation.interviews.kinds import FLAG, Kind, bounded, duration, hours, money, plain
from elicitation.interviews.lengths import with_words
from elicitation.interviews.sheet import Field, Sheet
from elicitation.studies.models import StateRow
from elicitation.studies.rows import read
from wearwise.formatting import listing
from wearwise.phrases import policies
from wearwise.readback.options import consequence, in_words
from wearwise.study.forms import Draft
from wearwise.study.limits import SMALLEST
from wearwise.study.options import QUESTIONS, Form, Option, Question

FIXED_DATES = "This needs the interval to be counted from the last outage, and not fixed dates."


def further_questions(sheet: Sheet, interview: str) -> dict[str, Any] | None:
    """For interviews/parts/further.html. None if the interview has no such questions."""
    questions = [_question(sheet, one) for one in QUESTIONS if one.interview == interview]
    questions = [one for one in questions if one["rows"] or one["obstacle"]]
    if not questions:
        return None
    shown = [one for one in questions if not one["question"].is_folded]
    questions = [one for one in questions if one["question"].is_folded]
    fields = [field for one in questions for row in one["rows"] for field in row]
    return {
        "shown": shown,
        "questions": questions,
        "topics": listing(dict.fromkeys(one["question"].topic for one in questions)),
        "is_in_use": any(
            field.unread or (field.value is not None and field.value is not False)
            for field in fields
        ),
    }


def _question(sheet: Sheet, question: Question) -> dict[str, Any]:
    first, states = question.options[0], sheet.rows.states
    holders: Sequence[StateRow | None] = states if first.per_state else [None]
    rows = [
        [
            _field(sheet, option, state)
            for option in question.options
            # An answer that no longer applies stays in view, so that it can be taken back.
            if _applies(sheet, option, state) or _is_answered(sheet, question, option, state)
        ]
        for state in holders
    ]
    is_ruled_out = first.form == "pace" and _has_fixed_dates(sheet) and len(states) > 1
    return {
        "question": question,
        "id": f"question-{first.key}",
        "rows": [row for row in rows if row],
        "obstacle": FIXED_DATES if is_ruled_out else "",
    }


def _is_answered(sheet: Sheet, question: Question, option: Option, state: StateRow | None) -> bool:
    """A state's boxes stand in a row, so they come and go together."""
    options = question.options if state else [option]
    return any(read(state or sheet.study, each.key) is not None for each in options)


def _applies(sheet: Sheet, option: Option, state: StateRow | None) -> bool:
    action = read(state, "action") if state else None
    if option.form == "pace":
        return len(sheet.rows.states) > 1 and not _has_fixed_dates(sheet) and action != "replace"
    if option.form == "failures":  # What stands failed unnoticed would seem to meet this limit.
        return not read(sheet.study, "hidden_failures")
    return state is None or action == "repair"


def _has_fixed_dates(sheet: Sheet) -> bool:
    return bool(read(sheet.study, "schedule") == "calendar")


def _field(sheet: Sheet, option: Option, state: StateRow | None = None) -> Field:
    return sheet.field(
        state or sheet.study,
        option.key,
        f"{option.label} “{state.name}”" if state else option.label,
        _kind(sheet, option.form),
        subject="",
        placeholder=f"e.g. {option.example}" if option.example else "",
    )


def _kind(sheet: Sheet, form: Form) -> Kind:
    clock, today = sheet.clock, read(sheet.study, "current_interval")

    def kind(parse: Callable[[str], float], least: float, most: float, unit: str) -> Kind:
        scale = 100 if unit.startswith("%") else 1

        def within_bounds(text: str) -> float:
            value = parse(text)
            bounded(scale * value, scale * least, scale * most, positive=least > 0)
            return value

        return Kind(
            within_bounds,
            lambda value: plain(scale * value),
            unit=unit,
            explain=lambda value: _remark(form, value, sheet.draft),
            tell=lambda value: in_words(form, value, sheet.draft),
        )

    match form:
        case "flag":
            return FLAG
        case "length":
            return duration(clock)
        case "hours":
            return hours(clock)
        case "money":
            return money(read(sheet.study, "currency") or "")
        case "pace":
            return kind(lambda t: policies.read_pace(t, clock, today), 0.01, 100, "× interval")
        case "interest":
            return kind(policies.read_interest, 0, 1, "% a year")
        case "unavailability":
            limit = kind(lambda t: policies.read_unavailability(t, clock), SMALLEST, 1, "%")
        case "failures":
            limit = kind(lambda t: policies.read_failures_a_year(t, clock), SMALLEST, 1e6, "a year")
    return replace(
        limit,
        parse=lambda text: with_words(limit.parse(text), text),
        on_calendar=True,
        keeps_words=True,
    )


def _remark(form: Form, value: float, draft: Draft) -> str:
    return consequence(form, value, draft) or in_words(form, value, draft).capitalize()
