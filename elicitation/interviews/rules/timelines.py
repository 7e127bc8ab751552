"""One invented story, a failure between two inspections, told under each schedule.

Times are in hundredths of the drawing's width.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from wearwise.study.schema import Schedule

INTERVAL, INSPECTION = 18, 2
FAILURE, REPLACEMENT = 52, 12
END = 100


@dataclass(frozen=True)
class Stretch:
    kind: str
    """Running, inspection or failure."""
    start: int
    length: int

    @property
    def is_whole_interval(self) -> bool:
        return self.kind == "running" and self.length == INTERVAL


def timelines() -> dict[str, object]:
    return {
        "restart": list(stretches("restart")),
        "calendar": list(stretches("calendar")),
        "interval": INTERVAL,
        "dates": range(0, END - INTERVAL + 1, INTERVAL),
    }


def stretches(schedule: Schedule) -> Iterator[Stretch]:
    now = 0
    while now < END:
        due = now + INTERVAL if schedule == "restart" else (now // INTERVAL + 1) * INTERVAL
        if now < FAILURE < due:
            outage = Stretch("failure", FAILURE, REPLACEMENT)
        else:
            outage = Stretch("inspection", due, INSPECTION)
        yield Stretch("running", now, min(outage.start, END) - now)
        if outage.start < END:
            yield outage
        now = outage.start + outage.length
