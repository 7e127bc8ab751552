"""Inspection records: what they hold, and reading them from a table."""

from wearwise.inspections.answers import Answers
from wearwise.inspections.records import EVENTS, UnitRecord, date_of, time_of

__all__ = ["EVENTS", "Answers", "UnitRecord", "date_of", "time_of"]
