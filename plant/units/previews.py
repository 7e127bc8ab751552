"""What an import would add, and what about it looks like a slip, in words."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from plant.units.changes import units_by_key
from plant.units.findings import Findings
from plant.units.models import Event, Record, Register, key_of
from plant.units.storing import Arrival, Sorted
from wearwise.formatting import count, listing
from wearwise.tables.body import name_rows

_NAMED = 5
_RENEWALS = (Event.FAILURE, Event.REPLACEMENT)
_SAME_EVENT_WITHIN = 7
"""Days. A work order often carries another date than the fitter's note."""


def summary_of(result: Sorted) -> list[str]:
    """With a tally of the states, which shows at once if readings were taken in a wrong unit."""
    said = [] if result.is_empty else [f"This adds {result}."]
    if result.new_units:
        said.append(f"New: {_some([f'“{tag}”' for tag in result.new_units])}.")
    if states := _tally(result.new):
        said.append(f"Findings: {listing(f'{n:,} “{name}”' for name, n in states.items())}.")
    events = Counter(each.record.event for each in result.new)
    nouns = {Event.INSTALLED: "installation", **{e: e.value for e in (Event.REPAIR, *_RENEWALS)}}
    if work := [count(events[event], noun) for event, noun in nouns.items() if events[event]]:
        said.append(f"It has {listing(work)}.")
    if result.repeats:
        said.append(f"Stored already, and left out: {count(result.repeats, 'record')}.")
    return said or ["All of it is stored already."]


def _tally(arrivals: Sequence[Arrival]) -> dict[str, int]:
    findings: dict[int, Findings] = {}
    found: Counter[tuple[int, str]] = Counter()
    for each in arrivals:
        if each.mode:
            if id(each.mode) not in findings:
                findings[id(each.mode)] = Findings(each.mode)
            if (state := findings[id(each.mode)].state_given(each.record)) is not None:
                prefix = f"{each.mode.name}: " if each.mode.part else ""
                found[state, prefix + each.mode.states[state].name] += 1
    return {name: found[state, name] for state, name in sorted(found)}


def cautions_of(register: Register, result: Sorted) -> Iterator[str]:
    if rows := sorted({each.row for each in result.differing}):
        yield (
            f"The finding differs from the stored one in {name_rows(rows)}. The stored record "
            "stays: correct it on its unit’s page."
        )
    if result.other_groups:
        yield f"The group is not the stored one, which stays, for {_some(result.other_groups)}."
    units = units_by_key(register)
    if alike := _look_alikes([unit.tag for unit in units.values()], list(result.new_units)):
        yield f"These tags look alike, but would be different units: {_some(alike)}."
    dated = [(each, units.get(key_of(each.tag))) for each in result.new if each.record.date]
    yield from _odd_dates(register, [(each, unit.pk) for each, unit in dated if unit])


def _look_alikes(stored: list[str], new: list[str]) -> list[str]:
    """Tags that differ only in their marks or leading zeros, as "P-001" and "P1" do."""

    def shape(tag: str) -> tuple[str, ...]:
        return tuple(part.lstrip("0") for part in re.findall(r"\d+|[^\W\d_]+", tag.casefold()))

    known = {shape(tag): tag for tag in stored}
    pairs = ((tag, known.setdefault(shape(tag), tag)) for tag in new)
    return [f"“{tag}” beside “{other}”" for tag, other in pairs if tag != other]


def _odd_dates(register: Register, arrivals: list[tuple[Arrival, int]]) -> Iterator[str]:
    stored = Record.objects.filter(unit__register=register, withdrawn=False, date__isnull=False)
    installed: dict[int, date] = {}
    renewed = defaultdict(list)
    for each in stored.filter(event__in=(Event.INSTALLED, *_RENEWALS)):
        assert each.date is not None
        if each.event == Event.INSTALLED:
            installed[each.unit_id] = min(each.date, installed.get(each.unit_id, date.max))
        else:
            renewed[each.unit_id, each.mode_key].append(each.date)
    early, near = set(), set()
    for arrival, unit_id in arrivals:
        record, day = arrival.record, arrival.record.date or date.max
        if day < installed.get(unit_id, date.min):
            early.add(arrival.row)
        others = renewed[unit_id, record.mode_key] if record.event in _RENEWALS else []
        if any(abs((day - other).days) <= _SAME_EVENT_WITHIN for other in others):
            near.add(arrival.row)
    if early:
        yield f"The date in {name_rows(sorted(early))} is before the unit was installed."
    if near:
        yield (
            f"The failure or replacement in {name_rows(sorted(near))} is within a week of a stored "
            "one. If it is the same event, leave the row out under “More options”."
        )


def _some(texts: Sequence[str]) -> str:
    more = [f"{len(texts) - _NAMED:,} more"] if len(texts) > _NAMED else []
    return listing([*texts[:_NAMED], *more])
