"""Before the interviews: fuzzy sets in brief, the component, its calendar and its clock."""

from typing import Any

from elicitation.interviews.kinds import NAME, SENTENCE, WORDS, choice, number
from elicitation.interviews.sheet import Sheet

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
PACE = {"operations_per_hour": ("Operations in a working hour", number(positive=True))}


def build(sheet: Sheet) -> dict[str, Any]:
    study, clock = sheet.study, sheet.clock
    calendar = CALENDAR | (PACE if clock.kind == "operations" else {})
    return {
        "name": sheet.field(study, "name", "Name of the study", NAME),
        "component": sheet.field(
            study,
            "component",
            "Component",
            SENTENCE,
            hint="The one part that wears, and is inspected and replaced as a whole.",
        ),
        "description": sheet.field(study, "description", "What it does, and how it fails", WORDS),
        "clock": sheet.field(
            study, ("clock", "kind"), "What wears it?", CLOCKS, default=clock.kind
        ),
        "calendar": [
            sheet.field(study, ("clock", key), label, kind, default=getattr(clock, key))
            for key, (label, kind) in calendar.items()
        ],
        "has_times": bool(sheet.draft.times) or "mission" in study.answers,
    }
