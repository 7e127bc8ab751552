"""Inspection records: what they hold, and reading them from a table."""

from wearwise.inspections.answers import RecordAnswers
from wearwise.inspections.reading import read_records
from wearwise.inspections.records import UnitRecord, time_of

__all__ = ["RecordAnswers", "UnitRecord", "read_records", "time_of"]
