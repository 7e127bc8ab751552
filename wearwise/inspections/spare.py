"""Columns beside the records. One that could change the result is used, or asked about."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from wearwise.clock import Clock
from wearwise.formatting import count, listing
from wearwise.inspections.cells import CellReader
from wearwise.inspections.columns import vocabulary
from wearwise.inspections.records import Event, UnitRecord, time_of
from wearwise.inspections.times import PLANNED, dates_in, is_date, is_year
from wearwise.inspections.words import NO, YES, event_in
from wearwise.tables import Table
from wearwise.tables.headings import is_identifier, words_of
from wearwise.tables.sheet import BLANKS
from wearwise.tables.table import name_values

_CHANGES = ("repair", "replacement", "failure")
_OF_A_DATE = vocabulary("last latest previous date year on at")
_TIMES = vocabulary("time hours age cycles operations meter")
_REMARKS = vocabulary("comment remark note description reason because why")
_CLERICAL = vocabulary("created entered changed modified changedate enterdate exported warranty")
_PEOPLE = vocabulary("inspector technician by crew operator author")
_PARTS = vocabulary("site siteid plant component part mode position side end phase point")
_MOST_GROUPS = 12


def action_columns(table: Table) -> list[int]:
    """The spare columns of yes and no under a heading such as "Replaced"."""
    columns = []
    for column in [*table.spare_columns(), table.mapping.get("installed", -1)]:
        event = event_in(table.heading(column)) if column >= 0 else None
        marks = {words_of(text) for text in set(table.texts(column)) if text} if event else set()
        if event not in (None, "inspection") and marks <= {(word,) for word in YES | NO}:
            table.uses[column] = f"Whether there was a {event}".replace("a installed", "an install")
            columns.append(column)
    return columns


def dated_events(
    table: Table, tags: list[str], clock: Clock, began: float | None
) -> list[UnitRecord]:
    """The records in columns such as "Installed" and "Last repair", which hold dates.

    `began` is the time of the table's first record, or None if its times are not dates.
    """
    columns = dict(_dated_columns(table))
    if began is None:
        table.uses |= dict.fromkeys(columns, "not used: the records count running time, not dates")
        return []
    rows_of: dict[tuple[str, datetime, Event], int] = {}
    for column, event in columns.items():
        table.uses[column] = f"Date of {'installation' if event == 'installed' else event}"
        rows = zip(
            tags, dates_in(table, column, table.cells(column)), table.row_numbers, strict=True
        )
        rows_of |= {(tag, date, event): row for tag, date, row in rows if date}
    records = [
        UnitRecord(tag, time_of(date, clock), event, date=date, row=row)
        for (tag, date, event), row in rows_of.items()
    ]
    if set(columns.values()) <= {"installed"}:
        return records
    kept = [record for record in records if record.time >= began]
    if early := len(records) - len(kept):
        table.notes.append(
            f"Left out {count(early, 'date')} of installation or repair from before the first "
            "finding. The table names only the latest repairs, so the history in between is "
            "unknown, and those units count as first seen in mid-life."
        )
    return kept


def _dated_columns(table: Table) -> Iterator[tuple[int, Event]]:
    if table.has("installed") and table.mapping["installed"] not in table.uses:
        yield table.mapping["installed"], "installed"
    for column in table.spare_columns():
        words = [word for word in words_of(table.heading(column)) if word not in _OF_A_DATE]
        event = event_in(" ".join(words))
        if event in _CHANGES:
            texts = {text for text in table.texts(column) if text.casefold() not in BLANKS}
            if all(is_year(text) or is_date(text) for text in texts):
                yield column, event


def account_for_spare_columns(reader: CellReader, tags: list[str], times: list[float]) -> None:
    """Ask about further events, findings or times, and about a column that parts a unit's rows.

    `tags` and `times` are each row's; a wide table has no times.
    """
    table, unused = reader.table, []
    for column in table.spare_columns():
        words, texts = set(words_of(table.heading(column))), table.texts(column)
        values = sorted({text for text in texts if text.casefold() not in BLANKS})
        unused.append(table.name_column(column).removeprefix("column "))
        few = len(values) <= 3 * _MOST_GROUPS
        if few and (changes := [v for v in values if event_in(v) in _CHANGES]):
            if not (words & _REMARKS and table.has("spell")):
                raise table.ask_about(column, f"names events: {name_values(changes)}", "action")
        elif any(event_in(word) in _CHANGES for word in words) and not words & {"cost", "mode"}:
            raise table.ask_about(column, "may say when units were repaired or failed", "action")
        elif few and sum(not v[0].isdigit() and reader.glossary.knows(v) for v in values) > 1:
            raise table.ask_about(column, "names states too", "finding")
        elif words & _TIMES and table.holds_numbers(column) and not words & {"down", "labour"}:
            raise table.ask_about(column, "may be a second time", "time")
        elif (
            times
            and not (
                words & (PLANNED | _CLERICAL | _REMARKS) or is_identifier(table.heading(column))
            )
            and 2 * sum(map(is_date, values)) > len(values)
        ):
            raise table.ask_about(column, "holds dates, which may be those of the records", "date")
        elif 1 < len(values) <= _MOST_GROUPS and not words & (_REMARKS | _PEOPLE):
            table.offer_groups(column)
            if _parts_units(tags, times, texts, bool(words & _PARTS)):
                doubt = (
                    f"has {name_values(values)} for one unit, whose records would be mixed. Choose "
                    "the rows of one, if they are different things"
                )
                question = table.ask_about(column, doubt)
                question.flags = (
                    f'--where "{table.heading(column)}={values[0]}" or {question.flags}'
                )
                raise question
        if is_identifier(table.heading(column)):
            unused.pop()
    if unused:
        more = [f"{len(unused) - 6:,} more"] * (len(unused) > 6)
        table.notes.append(
            f"Not used: column{'s' * (len(unused) > 1)} {listing(unused[:6] + more)}."
        )


def _parts_units(tags: list[str], times: list[float], labels: list[str], by_name: bool) -> bool:
    """Whether the labels tell apart things that share a tag, such as two bearings of one pump."""
    seen = defaultdict(set)
    for row, (tag, label) in enumerate(zip(tags, labels, strict=False)):
        if label:
            seen[tag if by_name or not times else (tag, times[row])].add(label)
    mixed = sum(len(own) > 1 for own in seen.values())
    return mixed > 0 if by_name else 2 * mixed > len(seen)
