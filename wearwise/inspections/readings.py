"""From readings to states, and what is odd about them: zeros for gaps, and improvements."""

from collections.abc import Iterable, Sequence
from functools import cache, partial
from itertools import pairwise
from operator import attrgetter

from wearwise.errors import InputError
from wearwise.formatting import count, percent
from wearwise.inspections.cells import CellReader
from wearwise.inspections.records import UnitRecord
from wearwise.study.indicators import ends_of, state_of_reading
from wearwise.study.schema import Study
from wearwise.tables import Question
from wearwise.tables.body import name_rows
from wearwise.text import quoted

_FEWEST_GAPS = 5


def with_states(reader: CellReader, records: list[UnitRecord]) -> list[UnitRecord]:
    """Each reading's state by the study's limits. A state that the table names itself stands."""
    study, notes = reader.study, reader.table.notes
    state_of = cache(partial(state_of_reading, study))
    stated, differing = [], []
    for record in _without_gaps(reader, records):
        if record.reading is not None:
            state = state_of(record.indicator, record.reading)
            if record.state is None and state is not None:
                stated.append(record._replace(state=state))
                continue
            if record.state is None and record.indicator in reader.limited:
                reading = reader.indicators.describe(record.reading, record.indicator)
                raise InputError(
                    f"Row {record.row}: {reading} is within the limits of no state. Correct the "
                    f"reading, or the study’s limits on {quoted(record.indicator)}."
                )
            if state not in (None, record.state):
                differing.append(record.row)
        stated.append(record)
    if differing:
        notes.append(
            f"The state and the reading disagree in {name_rows(differing)}. The state counts."
        )
    read = {record.state for record in stated if record.reading is not None}
    if read == {len(study.states) - 1}:
        last = quoted(study.states[-1].name)
        notes.append(f"Every reading means the last state, {last}. Check their unit and meaning.")
    bare = [r for r in stated if r.reading is not None and r.state is None]
    if bare and not any(record.state is not None for record in stated):
        raise InputError(
            f"Row {bare[0].row} has a reading, but the study’s states have no limits that turn it "
            "into a state. Give them limits on an indicator, or give a column of states."
        )
    return stated


def _without_gaps(reader: CellReader, records: list[UnitRecord]) -> list[UnitRecord]:
    """A 0 that would mean wear may stand for no reading. It does if the wear comes and goes."""
    study, answer = reader.study, reader.answers.zeros
    doubtful = [n for n in reader.limited if answer or state_of_reading(study, n, 0) != 0]

    def is_zero(record: UnitRecord) -> bool:
        return record.reading == 0 and record.state is None and record.indicator in doubtful

    zeros = [record.row for record in records if is_zero(record)]
    if not zeros or answer == "readings":
        return records
    recovered = sum(
        is_zero(one) and bool(other.reading) for one, other in _successive_readings(records)
    )
    if not answer and recovered < max(_FEWEST_GAPS, len(zeros) / 2):
        raise Question(
            f"Is the 0 in {name_rows(zeros)} a reading, or does it stand for none?",
            "zeros",
            flags="--zeros readings or --zeros gaps",
        )
    why = "" if answer else ", since ordinary readings follow with no repair between"
    reader.table.notes.append(
        f"Left out {count(len(zeros), 'reading')} of 0 as gaps{why}: {name_rows(zeros)}."
    )
    return [
        record._replace(reading=None) if is_zero(record) else record
        for record in records
        if not (is_zero(record) and record.event == "inspection")
    ]


def improved_readings(study: Study, records: Iterable[UnitRecord]) -> str:
    """A sentence on the readings that are better than the one before. Empty if none is."""
    rising = {each.name: _rises_with_wear(study, each.name) for each in study.indicators}
    if len(known := list(filter(None, rising.values()))) == 1:
        rising[""] = known[0]  # for records that do not name their indicator
    pairs = [pair for pair in _successive_readings(records) if rising.get(pair[0].indicator)]
    better = [
        (one, other)
        for one, other in pairs
        if ((other.reading or 0) - (one.reading or 0)) * rising[one.indicator] < 0
    ]
    if not better:
        return ""
    crossed = sum((other.state or 0) < (one.state or 0) for one, other in better)
    outcome = (
        f"In {crossed:,} of these the state improves, which learning takes as a misreading or an "
        "unrecorded repair. The rest change nothing."
    )
    return (
        f"A reading is better than the one before it, with no repair between, in {len(better):,} "
        f"of {count(len(pairs), 'pair')} ({percent(len(better) / len(pairs), 2)}). "
        + (outcome if crossed else "The state stays the same in each, so they change nothing.")
    )


def _rises_with_wear(study: Study, indicator: str) -> int:
    """1 if it does, -1 if it falls, and 0 if the limits do not say."""
    ends = [ends_of(vars(s.limits[indicator])) for s in study.states if indicator in s.limits]
    return (ends[0] < ends[-1]) - (ends[0] > ends[-1]) if ends else 0


def _successive_readings(records: Iterable[UnitRecord]) -> Sequence[tuple[UnitRecord, UnitRecord]]:
    """Pairs of one indicator's readings of one unit, with no repair or renewal at or between."""
    pairs: list[tuple[UnitRecord, UnitRecord]] = []
    ordered = sorted(records, key=attrgetter("unit", "time"))
    changed = {(r.unit, r.time) for r in ordered if r.event not in ("inspection", "in_service")}
    last: dict[str, UnitRecord] = {}
    for before, record in pairwise([*ordered[:1], *ordered]):
        if before.unit != record.unit or (record.unit, record.time) in changed:
            last = {}
        if record.reading is not None and (record.unit, record.time) not in changed:
            if record.indicator in last:
                pairs.append((last[record.indicator], record))
            last[record.indicator] = record
    return pairs
