"""The one reader of tables: CSV, TSV, xlsx and pasted text."""

from wearwise.tables.headings import Column
from wearwise.tables.reading import read_table
from wearwise.tables.table import Choices, Table

__all__ = ["Choices", "Column", "Table", "read_table"]
