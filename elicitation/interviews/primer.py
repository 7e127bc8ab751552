"""Before the interviews: fuzzy sets in brief, the component, its calendar and its clock."""

from collections.abc import Iterator
from typing import Any

from elicitation.interviews.calendars import (
    CALENDARS,
    OTHER,
    UNANSWERED,
    calendar_of,
    change_clock,
    choose_calendar,
)
from elicitation.interviews.kinds import NAME, SENTENCE, WORDS, Kind, choice, number
from elicitation.interviews.sheet import Field, Sheet
from elicitation.studies.edits import Edit
from elicitation.studies.hearing import HEARING
from elicitation.studies.places import url_of
from elicitation.studies.rows import read
from wearwise.errors import InputError
from wearwise.study.outages import OUTAGE_NOUNS

RUNNING = choice(
    {key: one.name for key, one in CALENDARS.items()} | {OTHER: "Other"},
    notes={key: one.note for key, one in CALENDARS.items()} | {OTHER: "Give the hours and days."},
)
CLOCKS = choice(
    {"time": "Working time", "operations": "Operations"},
    notes={
        "time": "It wears by the hour, and is inspected every so many hours.",
        "operations": "It wears with each use, and is inspected every so many operations.",
    },
)
CALENDAR = {
    "hours_per_day": ("Hours in a working day", number("h", positive=True, maximum=24)),
    "days_per_month": ("Working days in a month", number("days", positive=True, maximum=31)),
    "months_per_year": ("Working months in a year", number("months", positive=True, maximum=12)),
}
PACE = "operations_per_hour", "Operations in a working hour", number(positive=True)


def build(sheet: Sheet) -> dict[str, Any]:
    study, clock = sheet.study, sheet.clock
    return {
        "running": sheet.custom(
            "study-running",
            "How does the equipment run?",
            RUNNING,
            calendar_of(sheet.rows),
            choose_calendar,
            location=("clock",),
        ),
        "is_unanswered": read(study, UNANSWERED),
        "name": sheet.field(study, "name", "Name of the study", NAME),
        "component": sheet.field(
            study,
            "component",
            "Component",
            SENTENCE,
            hint="The one part that wears, and is inspected and replaced as a whole.",
        ),
        "description": sheet.field(study, "description", "What it does, and how it fails", WORDS),
        "clock": _clock_field(sheet, "kind", "What wears it?", CLOCKS),
        "calendar": [_clock_field(sheet, key, *asked) for key, asked in CALENDAR.items()],
        "pace": clock.kind == "operations" and _clock_field(sheet, *PACE),
        "has_times": bool(sheet.rows.times) or "mission" in study.answers,
        "lengths": list(_fixed_lengths(sheet)),
    }


def _clock_field(sheet: Sheet, key: str, label: str, kind: Kind) -> Field:
    is_open = key in CALENDAR and read(sheet.study, UNANSWERED)

    def write(edit: Edit, value: Any) -> None:
        if value is None and key in CALENDAR and not is_open:
            raise InputError("This cannot be left empty.")
        if key in CALENDAR and not is_open:
            edit.set(sheet.study, (HEARING, "other_calendar"), None)
        change_clock(edit, {key: value}, f"{label.removesuffix('?')}: {kind.in_words(value)}")

    default = None if is_open else getattr(sheet.clock, key)
    return sheet.field(sheet.study, ("clock", key), label, kind, default=default, write=write)


def _fixed_lengths(sheet: Sheet) -> Iterator[tuple[str, float, str]]:
    """The lengths of time that are stored without their words: name, length and address."""
    study = sheet.study
    for key, name in (("mission", "Mission"), ("current_interval", "Interval used today")):
        if (length := read(study, key)) and not read(study, f"{key}_words"):
            yield name, length, url_of(study.pk, [key])
    for cause, noun in OUTAGE_NOUNS.items():
        outage = read(study, "actions", cause) or {}
        if (
            outage.get("duration", 0) >= sheet.clock.hours_per_day
            and "duration_words" not in outage
        ):
            url = url_of(study.pk, ["actions", cause, "duration"])
            yield f"{noun.capitalize()} takes", outage["duration"] * sheet.clock.hour, url
    for index, factor in enumerate(sheet.rows.factors):
        url, process = (
            url_of(study.pk, ["factors", index, "process"]),
            read(factor, "process") or {},
        )
        wait, steps = process.get("mean_time_between_changes"), process.get("steps", ())
        if wait and "mean_time_between_changes_words" not in process:
            yield f"{factor.name} changes every", wait, url
        if any("duration" in step and "duration_words" not in step for step in steps):
            yield (
                f"{factor.name} repeats every",
                sum(step.get("duration", 0) for step in steps),
                url,
            )
