"""Inspection records: what they hold, and reading them from a table."""

from wearwise.inspections.answers import Answers
from wearwise.inspections.reading import groups_in, read_records, records_in
from wearwise.inspections.records import EVENTS, UnitRecord, date_of, time_of
from wearwise.inspections.words import UnknownWords

__all__ = [
    "EVENTS",
    "Answers",
    "UnitRecord",
    "UnknownWords",
    "date_of",
    "groups_in",
    "read_records",
    "records_in",
    "time_of",
]
