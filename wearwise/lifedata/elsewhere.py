"""Units that a file mentions outside the rows that were read: in a title, a block or a sheet.

Suspensions are often kept apart from the failures. Without them, the life comes out too short.
"""

import re

from wearwise.errors import InputError
from wearwise.lifedata.sample import LifeData
from wearwise.lifedata.statuses import SAYS_FAILED, SAYS_SUSPENDED
from wearwise.tables import Question, Table
from wearwise.tables.headings import words_of
from wearwise.text import quoted

_ONE_TABLE = "Put all units in one table, with a column “Status” that says failed or suspended."
_NUMBER_OF_UNITS = re.compile(
    r"\b(?:n|sample size|population|fleet(?: size)?) ?(?:[=:]|of) ?(\d[\d,]*)"
    r"|(?<![\d.,-])(\d[\d,]*) (?:(?!h\b|hours|days|cycles)[a-z]+ ){0,3}?"
    r"(?:units|items|specimens|on test|tested|still|surviv|suspen|censor|unfailed)",
    re.IGNORECASE,
)


def refuse_split_tables(table: Table) -> None:
    """Refuse failures and suspensions in blocks under or beside each other."""
    index = table.mapping.get("time")
    if index is None:
        return
    labels = {cell for cell in set(table.cells(index)) if cell[:1].isalpha()}
    if labels := {label for label in labels if _names_a_status(label)}:
        row = next(n for n, cell in enumerate(table.cells(index)) if cell in labels)
        if table.has("last_good"):
            raise table.error(row, index, "leave this cell empty for a unit that has not failed")
        raise table.error(row, index, f"this heads a block of its own. {_ONE_TABLE}")
    for other in table.spare_columns():
        if table.heading(other) == table.heading(index) != "":
            table.doubted.add(other)
            raise Question(
                f"The heading of the times recurs in {table.name_column(other)}, as if two tables "
                f"stood side by side. {_ONE_TABLE}",
                "columns",
            )


def ask_about_other_units(table: Table, data: LifeData) -> None:
    """Ask if a title or comment counts other units than the rows do, or a sheet lists more."""
    for number, text in table.remarks.items():
        for found in _NUMBER_OF_UNITS.finditer(text[:500]):
            units = int((found[1] or found[2]).replace(",", ""))
            if units and units not in (data.units, data.failures, data.suspensions):
                raise Question(
                    f"Row {number} says {quoted(text, 120)}, but the table has {data.summary()}. "
                    "Add a row for the units that did not fail, or leave this row out.",
                    "skip_rows",
                    flags=f"--skip-rows {number} to leave it out",
                )
    if data.suspensions:
        return
    if _names_a_status(table.sheet) and SAYS_SUSPENDED.intersection(words_of(table.sheet)):
        raise InputError(f"The sheet {quoted(table.sheet)} gives no statuses. {_ONE_TABLE}")
    for name in table.other_sheets:
        if _names_a_status(name) and SAYS_SUSPENDED.intersection(words_of(name)):
            raise Question(
                f"The sheet {quoted(name)} seems to list the units that did not fail. "
                f"{_ONE_TABLE} Or choose one sheet.",
                "sheet",
                flags="--sheet NAME to read it alone",
            )


def _names_a_status(text: str) -> bool:
    words = set(words_of(text)) - {"unit", "time", "data", "still", "right"}
    return bool(words) and words <= SAYS_FAILED | SAYS_SUSPENDED
