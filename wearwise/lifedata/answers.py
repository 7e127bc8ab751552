"""What a user can say about life data, where the table leaves it open."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

Ones = Literal["failed", "suspended"]
Start = Literal["last-good", "entry", "new"]
Found = Literal["exact", "since-previous", "since-new"]
Times = Literal["lives", "readings"]


@dataclass(frozen=True, kw_only=True)
class Answers:
    """Whatever is None or empty is worked out from the table, or else asked for."""

    ones: Ones | None = None
    """What 1 means in a column of statuses."""
    failed_words: Collection[str] = ()
    suspended_words: Collection[str] = ()
    """Further statuses that mean a failure or a suspension. "blank" stands for an empty cell."""
    hours_per_day: float | None = None
    """Running hours in a calendar day, for a table that mixes hours with days or longer."""
    start: Start | None = None
    """What the earlier of two times is: the age when last seen working, the age at entry into
    the records, or the clock's reading when the unit was new."""
    found: Found | None = None
    """When the failures at a single time happened: at that time, since the previous inspection,
    or at any age before, because each unit was inspected only once."""
    times: Times | None = None
    """Where a unit has several rows: whether each time is a life of its own, or a reading of a
    meter that runs on after a failure."""
