"""How much like units differ, asked as: of ten, when does the first get there, and the last?"""

import re
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from elicitation.interviews.kinds import SEPARATOR, Kind, number
from elicitation.interviews.sheet import Sheet, key_of
from elicitation.studies.edits import Edit
from elicitation.studies.models import StateRow
from elicitation.studies.rows import read
from wearwise.clock import Clock
from wearwise.errors import InputError
from wearwise.formatting import exact
from wearwise.phrases import read as read_phrase
from wearwise.readback.ageing_sentences import mean_stay, scaling_note
from wearwise.readback.spreads import WIDEST, describe_spread, spread_between, ten_units
from wearwise.study.beginning import USUAL_SPREAD
from wearwise.study.terms import natural_unit, spoken

_STORED = re.compile(r"The first: (.*); the last: (.*)")
MOST_TICKS = 6


def spread_lines(sheet: Sheet) -> list[dict[str, Any]]:
    """For each state but the last, its part of interviews/rules/spreads.html."""
    return [_line(sheet, state) for state in sheet.rows.states[:-1]]


def reread_spreads(edit: Edit) -> int:
    """Read the answers again after a change of calendar. Counts the spreads that moved."""
    moved = 0
    for state in edit.rows.states:
        ends = _ends(read(state, "spread_words"), edit.rows.clock)
        with suppress(InputError):
            if ends and (spread := spread_between(*ends)) != read(state, "spread"):
                edit.set(state, ["spread"], spread)
                moved += 1
    return moved


def _line(sheet: Sheet, state: StateRow) -> dict[str, Any]:
    clock = sheet.clock
    kind = Kind(
        partial(_parse, clock),
        lambda words: _STORED.sub(rf"\1{SEPARATOR}\2", words),
        widget="span",
        on_calendar=True,
        tell=lambda words: f"“{words}”",
    )
    return {
        "id": key_of(state, "spread-line"),
        "state": state,
        "words": sheet.field(
            state,
            "spread_words",
            "The first and the last of ten",
            kind,
            write=partial(_take_words, state),
            guard=read(state, "spread"),
        ),
        "number": sheet.field(
            state,
            "spread",
            state.name,
            number(minimum=0, maximum=WIDEST),
            subject="spread",
            write=partial(_take_number, state),
        ),
        "picture": lambda: _picture(sheet, state),
    }


def _parse(clock: Clock, text: str) -> str:
    """The two boxes as the words to store. A range in the first box stands for both."""
    first, _, last = (part.strip() for part in text.partition(";"))
    if first and not last and (both := read_phrase("time", first, clock)).is_range:
        first, last = (spoken(end or 0, clock, 6) for end in (both.low, both.high))
    if not (first and last):
        raise InputError("Give both times, such as “2 years” and “8 years”.")
    spread_between(_time(first, clock), _time(last, clock))
    return f"The first: {first}; the last: {last}"


def _time(text: str, clock: Clock) -> float:
    reading = read_phrase("time", text, clock)
    if reading.low is None or reading.high is None:
        raise InputError(f"“{text}” has no end. Ask for a best guess, such as “8 years”.")
    return reading.middle


def _ends(words: str | None, clock: Clock) -> tuple[float, float] | None:
    with suppress(InputError):
        if found := _STORED.fullmatch(words or ""):
            return _time(found[1], clock), _time(found[2], clock)
    return None


def _take_words(state: StateRow, edit: Edit, words: str | None) -> None:
    """The states that have not been asked about follow, so that one answer can do."""
    ends = _ends(words, edit.rows.clock)
    spread = spread_between(*ends) if ends else None
    unasked = (None, USUAL_SPREAD, read(state, "spread"))
    for other in edit.rows.states:
        if ends and not read(other, "spread_words") and read(other, "spread") in unasked:
            edit.set(other, ["spread"], spread)
    edit.set(state, ["spread"], spread)
    edit.set(state, ["spread_words"], words)


def _take_number(state: StateRow, edit: Edit, spread: float | None) -> None:
    edit.set(state, ["spread"], spread)
    edit.set(state, ["spread_words"], None)  # which no longer give it


def _origin(sheet: Sheet, state: StateRow) -> str:
    """Where the spread came from, if the expert was not asked about this state."""
    spread = read(state, "spread")
    if read(state, "spread_words"):
        return ""
    for other in sheet.rows.states:
        if read(other, "spread_words") and read(other, "spread") == spread:
            return f"As for “{other.name}”."
    return "Assumed." if spread == USUAL_SPREAD else ""


def _picture(sheet: Sheet, state: StateRow) -> dict[str, Any]:
    """Ten like units on a timeline, with places in per cent of its width."""
    spread, clock, words = read(state, "spread"), sheet.clock, read(state, "spread_words")
    if spread is None:
        return {"sentence": "Not asked yet, so the advice assumes a spread from the answers."}
    mean = mean_stay(sheet.draft, state.name)
    sentence = describe_spread(spread, mean, clock)
    picture: dict[str, Any] = {"sentence": f"{_origin(sheet, state)} {sentence}".strip()}
    if not mean:
        return picture
    if words:
        picture["sentence"] += f" {scaling_note(mean, clock)}"
    if (ends := _ends(words, clock)) and not ends[0] <= mean <= ends[1] and spread:
        picture["doubt"] = (
            f"In normal conditions it lasts about {spoken(mean, clock, 2)}, which is not between "
            "these two. Only their ratio is used: is one of the answers wrong?"
        )
    size, unit = natural_unit(mean, clock)
    times = ten_units(spread) * mean / size
    steps = np.array([1, 2, 5, 10]) * 10 ** np.floor(np.log10(times[-1] / MOST_TICKS))
    step = steps[steps * MOST_TICKS >= times[-1]][0]
    ticks = np.arange(np.floor(times[-1] / step) + 2) * step
    return picture | {
        "units": [f"{100 * time / ticks[-1]:.1f}" for time in times],
        "ticks": [(f"{100 * tick / ticks[-1]:.1f}", exact(tick)) for tick in ticks],
        "unit": f"{unit}s",
    }
