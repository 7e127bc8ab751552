"""Knowing a record that is stored already, so that a second import adds nothing."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from plant.units.models import Event, Record


class Moment(NamedTuple):
    """What happened and when, as plain values."""

    study: int | None
    part: str
    event: str
    day: int | None
    seconds: int
    meter: float | None

    def keys(self, unit_id: int) -> list[tuple[object, ...]]:
        """A record typed with a date is the same as a file's row with that date and a meter."""
        times = ("meter", self.meter and f"{self.meter:.9g}"), ("day", self.day)
        return [(unit_id, *self[:3], *each) for each in times if each[1] is not None]

    def fits(self, other: "Moment") -> bool:
        """Whether they agree in all that both of them say."""
        return (
            (self.day is None or other.day is None or self.day == other.day)
            and (not self.seconds or not other.seconds or self.seconds == other.seconds)
            and (self.meter is None or other.meter is None or math.isclose(self.meter, other.meter))
        )


def moment_of(record: Record) -> Moment:
    day = record.date.toordinal() if record.date else None
    return Moment(record.study_id, record.part, record.event, day, record.seconds, record.meter)


class Stored:
    """Stored records, withdrawn ones too. Each is the twin of at most one new record."""

    def __init__(self, records: Iterable[Record]) -> None:
        self._by_key: dict[tuple[object, ...], list[tuple[Moment, Record]]] = defaultdict(list)
        self._taken: set[int] = set()
        for record in records:
            first = [Moment(*record.first_given)] if record.first_given else []
            for moment in (*first, moment_of(record)):
                for key in moment.keys(record.unit_id):
                    self._by_key[key].append((moment, record))

    def take_twin(self, unit_id: int, new: Record) -> Record | None:
        moment = moment_of(new)
        for key in moment.keys(unit_id):
            for other, record in self._by_key.get(key, ()):
                # A date for a meter reading is news, and it is what gives a unit its dates.
                dates_it = new.event == Event.IN_SERVICE and None in (other.day, other.meter)
                dates_it &= None not in (moment.day, moment.meter)
                if record.pk not in self._taken and moment.fits(other) and not dates_it:
                    self._taken.add(record.pk)
                    return record
        return None
