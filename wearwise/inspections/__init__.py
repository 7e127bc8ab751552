"""Inspection records: what they hold, and reading them from a table."""

from wearwise.inspections.answers import RecordAnswers
from wearwise.inspections.reading import groups_in as groups_in
from wearwise.inspections.reading import read_records
from wearwise.inspections.reading import records_in as records_in
from wearwise.inspections.records import EVENTS as EVENTS
from wearwise.inspections.records import UnitRecord, time_of
from wearwise.inspections.records import date_of as date_of
from wearwise.inspections.words import UnknownWords as UnknownWords

Answers = RecordAnswers

__all__ = ["RecordAnswers", "UnitRecord", "read_records", "time_of"]
