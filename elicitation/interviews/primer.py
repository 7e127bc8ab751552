"""Before the interviews: fuzzy sets in brief, the component, its calendar and its clock."""

from collections.abc import Iterator
from typing import Any

from elicitation.interviews.failure_rates import reread_rates
from elicitation.interviews.kinds import NAME, SENTENCE, WORDS, Kind, choice, number
from elicitation.interviews.rules.transition_times import reread_times
from elicitation.interviews.sheet import Field, Sheet
from elicitation.studies.edits import Edit
from elicitation.studies.places import url_of
from elicitation.studies.rows import read
from wearwise.formatting import count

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
        "clock": _clock_field(sheet, "kind", "What wears it?", CLOCKS),
        "calendar": [_clock_field(sheet, key, *asked) for key, asked in calendar.items()],
        "has_times": bool(sheet.rows.times) or "mission" in study.answers,
        "lengths": list(_fixed_lengths(sheet)),
    }


def _clock_field(sheet: Sheet, key: str, label: str, kind: Kind) -> Field:
    """“Three years” must still be three years after the change."""
    before = sheet.clock

    def write(edit: Edit, value: Any) -> None:
        edit.set(sheet.study, ("clock", key), value)
        times, rates = reread_times(edit, before), reread_rates(edit, before)
        if times or rates:
            now = kind.in_words(getattr(edit.rows.clock, key))
            edit.record(
                f"{label.removesuffix('?')}: {now}, so {count(times, 'transition time')} and "
                f"{count(rates, 'failure rate')} were read again from the expert’s words"
            )

    return sheet.field(
        sheet.study, ("clock", key), label, kind, default=getattr(before, key), write=write
    )


def _fixed_lengths(sheet: Sheet) -> Iterator[tuple[str, float, str]]:
    """The lengths of time that are stored without their words: name, length and address."""
    study = sheet.study
    for key, name in (("mission", "Mission"), ("current_interval", "Interval used today")):
        if length := read(study, key):
            yield name, length, url_of(study.pk, [key])
    for index, factor in enumerate(sheet.rows.factors):
        url = url_of(study.pk, ["factors", index, "process"])
        if wait := read(factor, "process", "mean_time_between_changes"):
            yield f"{factor.name} changes every", wait, url
        if cycle := sum(step.get("duration", 0) for step in read(factor, "process", "steps") or ()):
            yield f"{factor.name} repeats every", cycle, url
