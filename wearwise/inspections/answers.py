"""What a user can say about a table of records, where the table leaves it open."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

TimeUnit = Literal[
    "hours", "operations", "working-days", "days", "weeks", "months", "years", "date"
]
Findings = Literal["states", "readings"]
Meter = Literal["runs-on", "restarts", "adds-up"]
Zeros = Literal["gaps", "readings"]

DONE, LEAVE_OUT = "done", "ignore"


@dataclass(frozen=True, kw_only=True)
class RecordAnswers:
    """Whatever is None or empty is worked out from the table, or else asked for.

    A `Question`'s options name these fields.
    """

    time_unit: TimeUnit | None = None
    """What plain numbers count. Days, weeks, months and years are those of the wall calendar."""
    findings: Findings | None = None
    """Whether numbers are those of states, from 1, or an indicator's readings."""
    indicator: str | None = None
    """The name of the study's indicator that the readings are of."""
    meter: Meter | None = None
    """Whether running hours go on through a replacement, begin again at 0, or are each the time
    since the row before."""
    zeros: Zeros | None = None
    """Whether a reading of 0 is one, or stands for none."""
    words: Mapping[str, str] = field(default_factory=dict)
    """What further words mean: an event, a state's or an indicator's name, `DONE` for a work
    order's status, or `LEAVE_OUT` for their rows."""
