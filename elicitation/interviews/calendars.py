"""How the equipment runs, and reading the expert's words again when that changes."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from elicitation.interviews.failure_rates import reread_rates
from elicitation.interviews.lengths import Path, said, store, with_words
from elicitation.interviews.rules.spreads import reread_spreads
from elicitation.interviews.rules.transition_times import reread_times
from elicitation.studies.edits import Edit
from elicitation.studies.hearing import HEARING, mark_checked, parted_words
from elicitation.studies.models import Row
from elicitation.studies.rows import StudyRows, read
from wearwise.errors import InputError
from wearwise.formatting import count, listing
from wearwise.phrases import read as read_phrase
from wearwise.phrases.stored_words import Saying, amounts_of, lengths_of
from wearwise.study.forms import Draft
from wearwise.study.structure import draft_of

UNANSWERED = "calendar_unanswered"
OTHER = "other"
KEYS = ("hours_per_day", "days_per_month", "months_per_year")
# Five days a week for 52 weeks.
_WEEKDAYS_A_MONTH = 260 / 12


class Calendar(NamedTuple):
    name: str
    note: str
    numbers: tuple[float, float, float]
    """In the order of `KEYS`."""


CALENDARS = {
    "always": Calendar(
        "Round the clock", "Every day. Twelve months of 30 days count as a year.", (24, 30, 12)
    ),
    "two_shifts": Calendar(
        "Two shifts", "16 hours, five days a week.", (16, _WEEKDAYS_A_MONTH, 12)
    ),
    "day_shift": Calendar("Day shift", "8 hours, five days a week.", (8, _WEEKDAYS_A_MONTH, 12)),
    "thesis": Calendar(
        "The thesis’s calendar",
        "The case study’s: 8 hours, 20 days, ten months a year.",
        (8, 20, 10),
    ),
}


def calendar_of(rows: StudyRows) -> str | None:
    """A key of `CALENDARS`, or `OTHER`, or None while nobody has said."""
    if read(rows.study, HEARING, "other_calendar"):
        return OTHER
    if read(rows.study, UNANSWERED):
        return None
    numbers = tuple(getattr(rows.clock, key) for key in KEYS)
    return next((key for key, one in CALENDARS.items() if one.numbers == numbers), OTHER)


def choose_calendar(edit: Edit, key: str | None) -> None:
    study = edit.rows.study
    if key != OTHER and key not in CALENDARS:
        raise InputError("That is not one of the choices.")
    edit.set(study, (HEARING, "other_calendar"), key == OTHER or None)
    if key in CALENDARS:
        numbers = dict(zip(KEYS, CALENDARS[key].numbers, strict=True))
        change_clock(edit, numbers, f"How the equipment runs: {CALENDARS[key].name}")
    elif read(study, UNANSWERED):
        edit.set(study, ("clock", "months_per_year"), 12)


def change_clock(edit: Edit, changes: Mapping[str, Any], what: str) -> None:
    """Change the clock so that “three years” is still three years. `what` is for the history."""
    rows, study = edit.rows, edit.rows.study
    before = rows.clock
    parted = {saying.location for saying in parted_words(study, rows.document())}
    for key, value in changes.items():
        edit.set(study, ("clock", key), value)
    if read(study, UNANSWERED) and all(read(study, "clock", key) for key in KEYS):
        edit.set(study, [UNANSWERED], None)
    moved = {
        "transition time": reread_times(edit, before),
        "spread": reread_spreads(edit),
        "failure rate": reread_rates(edit, before),
        "other length": _reread(edit, lengths_of),
        "amount": _reread(edit, amounts_of),
    }
    # A number that the analyst had adjusted is as much theirs as it was before.
    for saying in parted_words(study, rows.document()):
        if saying.location not in parted and saying.is_readable:
            mark_checked(edit, saying.words, saying.value)
    if counts := [count(number, noun) for noun, number in moved.items() if number]:
        verb = "was" if sum(moved.values()) == 1 else "were"
        what += f", so {listing(counts)} {verb} read again from the expert’s words"
    edit.record(what)


def _reread(edit: Edit, sayings_of: Callable[[Draft], Iterable[Saying]]) -> int:
    """Words that now have two readings keep their number, and Readiness names them."""
    sayings = sayings_of(draft_of(edit.rows.document()))
    moved = [saying for saying in sayings if saying.is_readable and not saying.holds]
    for saying in moved:
        take_length(edit, saying, saying.words)
    return len(moved)


def take_length(edit: Edit, saying: Saying, words: str) -> None:
    """Store what these words read as in the place of a length, a price or a limit."""
    row, path = _holder(edit.rows, saying.location)
    if saying.kind == "amount":
        store(edit, row, path, with_words(saying.reading(words), words), keeps_words=True)
        return
    reading = read_phrase("duration", words, saying.clock)
    value = said(reading.middle, reading, words)
    if path[-1] != "duration" or path[0] != "actions":
        value.bounds = None  # only an outage has a place for them
    elif value.bounds:
        # A bound that was given in words of its own is read from those.
        held = [read(row, *path[:-1], f"duration_{end}_words") for end in ("low", "high")]
        value.bounds = None if any(held) else value.bounds
    store(edit, row, path, value, keeps_words=True)


def _holder(rows: StudyRows, location: Path) -> tuple[Row, Path]:
    if location[0] in ("factors", "states"):
        return getattr(rows, str(location[0]))[location[1]], location[2:]
    return rows.study, location
