"""A unit's records put in order, and divided among the components that followed each other."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from operator import itemgetter

from wearwise.inspections import UnitRecord

REPAIRED = -1
# Of several events at one instant, the first of these counts.
_CHANGES = ("failure", "replacement", "installed", "repair")
_RENEWALS = frozenset(_CHANGES[:-1])
_TIME = itemgetter(1)


@dataclass
class Life:
    """What is known of one component."""

    new_at: float | None
    """None if it was first seen in mid-life."""
    end: float
    """When it was last known to be in place."""
    sights: list[tuple[float, int]] = field(default_factory=list)
    """The time and the state of each finding, or `REPAIRED` for a repair."""
    failed: bool = False
    disagreements: int = 0
    """Findings that were left out because a worse one has the same time."""


def by_unit(records: Iterable[UnitRecord]) -> dict[str, list[UnitRecord]]:
    """Each unit's records, in order of time."""
    units = defaultdict(list)
    for record in records:
        units[record.unit].append(record)
    for own in units.values():
        own.sort(key=_TIME)
    return units


def since_renewal(records: list[UnitRecord]) -> list[UnitRecord]:
    """Of one unit's ordered records, those that bear on its present component."""
    for index in range(len(records) - 1, -1, -1):
        if records[index].event in _RENEWALS:
            renewed = records[index].time
            while index and records[index].time == renewed:
                index -= 1
            return records[index:]
    return records


def lives_of(records: list[UnitRecord]) -> Iterator[Life]:
    """From one unit's ordered records. The last life is that of its present component.

    Records of one instant may come in any order. A finding precedes a repair or a replacement,
    unless it is better than the one before it.
    """
    life = Life(0.0 if records[0].time == 0 else None, records[0].time)
    for time, together in groupby(records, _TIME):
        group = list(together)
        if len(group) == 1 and group[0].event == "inspection" and group[0].state is not None:
            life.sights.append((time, group[0].state))
            life.end = time
            continue
        found = sorted({record.state for record in group if record.state is not None})
        events = {record.event for record in group}
        change = next((event for event in _CHANGES if event in events), None)
        before, after = found[-1:], found[:1] if len(found) > 1 else []
        if change is None:
            life.disagreements += len(found[1:])
            after = []
        elif len(found) == 1 and (change == "installed" or _is_better(found[0], life)):
            before, after = [], found
        life.sights += [(time, state) for state in before]
        # Nothing says how long an earlier component lasted, if only the new one is recorded.
        if change != "installed" or before:
            life.end = time
        if change == "repair":
            life.sights.append((time, REPAIRED))
        elif change:
            life.failed = change == "failure"
            yield life
            life = Life(time, time)
        life.sights += [(time, state) for state in after]
    yield life


def _is_better(state: int, life: Life) -> bool:
    return bool(life.sights) and state < life.sights[-1][1]
