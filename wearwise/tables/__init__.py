"""The one reader of tables: CSV, TSV, xlsx and pasted text."""

from wearwise.tables.choices import Choices, Question
from wearwise.tables.headings import Column
from wearwise.tables.reading import read_table
from wearwise.tables.table import Table

__all__ = ["Choices", "Column", "Question", "Table", "read_table"]
