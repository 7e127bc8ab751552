"""What happened to a unit, and when: the plain form in which records are learnt from."""

from datetime import date, datetime, timedelta
from typing import Literal, NamedTuple, get_args

from wearwise.clock import Clock

Event = Literal["installed", "inspection", "repair", "replacement", "failure", "in_service"]
EVENTS: tuple[Event, ...] = get_args(Event)
"""A failure brings a new component, as a replacement does."""

_YEAR = timedelta(days=365.25)


class UnitRecord(NamedTuple):
    """One event of one unit. A unit is a position, whose components follow each other."""

    unit: str
    time: float
    """In the clock's unit, on any axis that runs on through the unit's replacements.

    0 means that the unit was new then. For a date, use `time_of`.
    """
    event: Event = "inspection"
    state: int | None = None
    """The state that was found, counted from 0."""
    reading: float | None = None
    """The indicator's reading, if the state came from one."""
    date: datetime | None = None
    """The date, if the file gave one. Where it gave no meter, `time` is `time_of` this date."""
    row: int = 0
    """The file's row, counted from 1."""
    indicator: str = ""
    """The name of the study's indicator that `reading` is of, if that is known."""


def time_of(moment: date, clock: Clock) -> float:
    """A date as working time in the clock's unit. Each calendar year holds the study's year."""
    if not isinstance(moment, datetime):
        moment = datetime(moment.year, moment.month, moment.day)
    return (moment.replace(tzinfo=None) - datetime.min) / _YEAR * clock.year


def date_of(time: float, clock: Clock) -> datetime:
    """The reverse of `time_of`, to the nearest second."""
    return datetime.min + timedelta(seconds=round(time / clock.year * _YEAR.total_seconds()))
