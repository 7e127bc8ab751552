"""The one way to change a register: all or nothing, with a line in its log."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from django.db import transaction
from django.shortcuts import get_object_or_404

from accounts.models import User
from plant.units.models import TAG_LENGTH, LogEntry, Record, Register, Unit, key_of
from plant.units.repeats import moment_of
from wearwise.errors import InputError
from wearwise.formatting import count
from wearwise.text import quoted

_BATCH = 2000


class Change:
    """Changes to one locked register."""

    def __init__(self, register: Register, user: User | None) -> None:
        self.register, self.user = register, user

    def log(self, text: str, unit: Unit | None = None, *, is_import: bool = False) -> LogEntry:
        return self.register.log.create(
            text=text,
            unit=unit,
            user=self.user,
            user_name=str(self.user or ""),
            is_import=is_import,
        )

    def add_units(self, groups: Mapping[str, str], entry: LogEntry) -> list[Unit]:
        """New units, from their groups by tag. The caller has seen that the tags are free."""
        units = [
            Unit(
                register=self.register,
                tag=checked_tag(tag),
                key=key_of(tag),
                group=group,
                entry=entry,
            )
            for tag, group in groups.items()
        ]
        return Unit.objects.bulk_create(units, _BATCH)

    def add_records(self, records: Sequence[Record], entry: LogEntry) -> None:
        for record in records:
            record.entry = entry
        Record.objects.bulk_create(records, _BATCH)

    def edit_unit(self, unit: Unit, tag: str, group: str, retired: bool) -> None:
        said = []
        if tag != unit.tag:
            if units_by_key(self.register).get(key_of(tag), unit).pk != unit.pk:
                raise InputError(f"Another unit has, or had, the tag {quoted(tag)}.")
            said.append(f"Renamed “{unit}” to “{tag}”")
            unit.former_keys = sorted({*unit.former_keys, unit.key} - {key_of(tag)})
        if group != unit.group:
            said.append(
                f"Changed the group of “{tag}” from {unit.group or 'none'} to {group or 'none'}"
            )
        if retired != unit.retired:
            said.append(
                f"Took “{tag}” out of service" if retired else f"Put “{tag}” back in service"
            )
        unit.tag, unit.key, unit.group, unit.retired = checked_tag(tag), key_of(tag), group, retired
        if said:
            unit.save()
            self.log("; ".join(said), unit)

    def delete_unit(self, unit: Unit) -> None:
        self.log(f"Deleted “{unit}” and its {count(unit.records.count(), 'record')}")
        unit.delete()

    def correct(self, record: Record, corrected: Record, what: str) -> None:
        """Put `corrected` in the record's place. `what` says how they differ."""
        corrected.pk, corrected.entry_id = record.pk, record.entry_id
        corrected.withdrawn = record.withdrawn
        corrected.first_given = record.first_given or list(moment_of(record))
        corrected.save(force_update=True)
        self.log(what, record.unit)

    def undo_import(self, entry: LogEntry) -> None:
        """Delete what it added. A unit stays if something else has been recorded for it."""
        records = entry.records.all().delete()[0]
        units = entry.added_units.filter(records=None)
        removed = count(units.count(), "unit")
        units.delete()
        entry.is_import = False
        entry.save()
        self.log(f"Undid an import, deleting {count(records, 'record')} and {removed}: {entry}")


@contextmanager
def changing(register: Register, user: User | None) -> Iterator[Change]:
    """Lock the register. An exception undoes every change."""
    with transaction.atomic():
        locked = get_object_or_404(Register.objects.select_for_update(), pk=register.pk)
        yield Change(register, user)
        register.revision = locked.revision + 1
        register.save(update_fields=["revision"])


def units_by_key(register: Register) -> dict[str, Unit]:
    """Each unit under its tag's key, and under any that it had before."""
    return {key: unit for unit in register.units.all() for key in (*unit.former_keys, unit.key)}


def checked_tag(tag: str) -> str:
    tag = " ".join(tag.split())
    if len(tag) > TAG_LENGTH:
        raise InputError(f"The tag {quoted(tag)} is longer than {TAG_LENGTH} characters.")
    return tag
