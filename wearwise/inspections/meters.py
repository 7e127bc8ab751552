"""Running hours that begin again with each component or each row, put on one axis for each unit."""

from collections import defaultdict
from itertools import pairwise

from wearwise.errors import InputError
from wearwise.inspections.answers import RecordAnswers
from wearwise.inspections.records import UnitRecord
from wearwise.tables import Question, Table
from wearwise.text import quoted

_ENDINGS = ("replacement", "failure")


def run_on(table: Table, records: list[UnitRecord], answers: RecordAnswers) -> list[UnitRecord]:
    """The records, on a meter that runs on through replacements."""
    units = defaultdict(list)
    for record in records:
        units[record.unit].append(record)
    dated = all(record.date for record in records)
    falls, steps = [], 0
    for own in units.values():
        if dated:
            own.sort(key=lambda record: (record.date, record.event == "installed"))
        steps += len(own) - 1
        falls += [pair for pair in pairwise(own) if pair[1].time < pair[0].time]
    if answers.meter == "adds-up":
        table.notes.append("Each unit’s times were added up, from row to row.")
        return [record for own in units.values() for record in _added_up(own)]
    odd = [(a, b) for a, b in falls if a.event not in _ENDINGS and b.event != "installed"]
    if dated or answers.meter == "restarts":
        for before, after in odd:
            if not dated or before.date != after.date:
                raise InputError(
                    f"Row {after.row}: the running time of {quoted(after.unit)} is less than in "
                    f"row {before.row}, which came before it, with no replacement between."
                )
    if answers.meter == "restarts":
        table.notes.append("Each component’s running time was counted on from the one before.")
        return [record for own in units.values() for record in _summed(own)]
    # Without dates, falls that follow no replacement only show that the rows are in no order.
    if answers.meter is None and len(odd) < len(falls) / 2 and (dated or len(falls) < steps):
        before, after = next(pair for pair in falls if pair not in odd)
        raise Question(
            f"The running time of {quoted(after.unit)} goes back between rows {before.row} and "
            f"{after.row}. Does it begin again with each new component, or does it run on?",
            "meter",
            flags="--meter restarts or --meter runs-on",
        )
    if not dated and 0 < len(falls) < steps:
        before, after = falls[0]
        table.notes.append(
            f"Running times go back and forth, as in rows {before.row} and {after.row}. Each was "
            "read as a meter, and the rows were put in its order."
        )
    return records


def _added_up(records: list[UnitRecord]) -> list[UnitRecord]:
    added = records[:1]
    for before, record in pairwise(records):
        added.append(
            record._replace(time=added[-1].time + record.time * (record.row != before.row))
        )
    return added


def _summed(records: list[UnitRecord]) -> list[UnitRecord]:
    summed, offset, ended = records[:1], 0.0, records[0].event in _ENDINGS
    for before, record in pairwise(records):
        if record.event == "installed" or (ended and record.time != before.time):
            offset, ended = summed[-1].time, False
        ended = ended or record.event in _ENDINGS
        summed.append(record._replace(time=record.time + offset))
    return summed
