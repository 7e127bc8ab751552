"""From the library's records to stored ones: what is new, and what is there already."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime

from accounts.models import User
from plant.units.changes import changing, checked_tag, units_by_key
from plant.units.findings import Findings
from plant.units.models import Event, Record, Register, key_of
from plant.units.modes import Mode
from plant.units.repeats import Stored
from plant.units.states import present_list
from wearwise.clock import Clock
from wearwise.formatting import count
from wearwise.inspections import UnitRecord, time_of
from wearwise.study.indicators import state_of_reading

WHOLE_UNIT = (Event.INSTALLED, Event.IN_SERVICE)
"""For an asset, these are about every mode."""


@dataclass
class Arrival:
    """A record on its way in, and not yet saved."""

    tag: str
    record: Record
    mode: Mode | None
    row: int = 0


@dataclass
class Batch:
    """What an import holds."""

    arrivals: list[Arrival] = field(default_factory=list)
    groups: dict[str, str] = field(default_factory=dict)
    """For every tag, the group that was given, or ""."""


@dataclass
class Sorted:
    """A batch, held against what is stored."""

    new_units: dict[str, str]
    regrouped: dict[str, str]
    """The groups given for stored units that have none."""
    new: list[Arrival]
    repeats: int
    differing: list[Arrival]
    """Repeats whose finding is not the stored one."""
    other_groups: list[str]
    """The tags of units whose stored group is not the one given."""

    def __str__(self) -> str:
        installing = self.new and all(each.record.event == Event.INSTALLED for each in self.new)
        parts = [
            count(len(self.new), "installation date" if installing else "record"),
            count(len(self.new_units), "new unit"),
        ]
        grouped = f", and the group of {count(len(self.regrouped), 'unit')}"
        return " and ".join(parts) + (grouped if self.regrouped else "")

    @property
    def is_empty(self) -> bool:
        return not (self.new or self.new_units or self.regrouped)


def arrival_of(register: Register, given: UnitRecord, mode: Mode | None, clock: Clock) -> Arrival:
    """A reading is kept in place of its state, which then follows the study's limits.

    Without a mode, it is about the whole of an asset's unit.
    """
    dated_only = given.date is not None and given.time == time_of(given.date, clock)
    record = Record(event=given.event, meter=None if dated_only else given.time)
    record.in_operations = clock.kind == "operations"
    if given.date:
        midnight = datetime.combine(given.date.date(), datetime.min.time())
        record.date, record.seconds = given.date.date(), (given.date - midnight).seconds
    if mode is None or (register.asset_id and given.event in WHOLE_UNIT):
        return Arrival(given.unit, record, None, given.row)
    record.study_id, record.part = mode.key
    if given.reading is not None:
        set_reading(record, mode, given.indicator, given.reading)
    if given.state != _meant(mode, given):
        record.state = given.state
    return Arrival(given.unit, record, mode, given.row)


def _meant(mode: Mode, given: UnitRecord) -> int | None:
    if given.reading is None or mode.study is None:
        return None
    return state_of_reading(mode.study, given.indicator, given.reading)


def set_reading(record: Record, mode: Mode, indicator: str, reading: float) -> None:
    record.indicator, record.reading = indicator, reading
    record.indicator_row = next((r.pk for r in mode.rows.indicators if r.name == indicator), None)


def name_states(arrivals: Iterable[Arrival]) -> None:
    """Tie each chosen state to the list of states as it stands."""
    lists: dict[int, int] = {}
    for each in arrivals:
        if each.mode and each.record.state is not None:
            stored = each.mode.stored
            if stored.pk not in lists:
                lists[stored.pk] = present_list(stored, each.mode.states).pk
            each.record.states_id = lists[stored.pk]


def sort_batch(register: Register, batch: Batch) -> Sorted:
    units = units_by_key(register)
    result = Sorted({}, {}, [], 0, [], [])
    spellings: dict[str, str] = {}
    for tag, group in batch.groups.items():
        if (unit := units.get(key_of(tag))) is None:
            first = spellings.setdefault(key_of(tag), checked_tag(tag))
            result.new_units[first] = result.new_units.get(first) or group
        elif group and not unit.group:
            result.regrouped[tag] = group
        elif group and group != unit.group:
            result.other_groups.append(tag)
    stored = Stored(Record.objects.filter(unit__register=register))
    modes = {id(each.mode): each.mode for each in batch.arrivals if each.mode}
    findings = {key: Findings(mode) for key, mode in modes.items()}
    for each in batch.arrivals:
        unit = units.get(key_of(each.tag))
        if (twin := stored.take_twin(unit.pk, each.record) if unit else None) is None:
            result.new.append(each)
            continue
        result.repeats += 1
        settled = twin.first_given or twin.withdrawn or each.mode is None
        if not settled and _differ(twin, each.record, findings[id(each.mode)]):
            result.differing.append(each)
    return result


def _differ(stored: Record, new: Record, findings: Findings) -> bool:
    if stored.reading is not None and new.reading is not None:
        return stored.reading != new.reading
    state = findings.state_given(new)
    return not findings.waits(stored.states_id) and findings.state_of(stored) != state


def store_batch(register: Register, user: User | None, batch: Batch, source: str) -> Sorted:
    """Add what is new. `source` is for the log, as in "Imported “records.csv”"."""
    with changing(register, user) as change:
        result = sort_batch(register, batch)
        if result.is_empty:
            return result
        entry = change.log(f"{source}: {result}", is_import=True)
        change.add_units(result.new_units, entry)
        units = units_by_key(register)
        for tag, group in result.regrouped.items():
            register.units.filter(pk=units[key_of(tag)].pk).update(group=group)
        for each in result.new:
            each.record.unit = units[key_of(each.tag)]
        name_states(result.new)
        change.add_records([each.record for each in result.new], entry)
    return result
