"""Life data from a table, in whichever layout it has."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from wearwise.errors import InputError
from wearwise.formatting import count
from wearwise.lifedata.ages import read_ages
from wearwise.lifedata.answers import Answers, Ones
from wearwise.lifedata.columns import COLUMNS
from wearwise.lifedata.elsewhere import ask_about_other_units, refuse_split_tables
from wearwise.lifedata.layouts.counts import counted_rows, counts_failures, side_by_side
from wearwise.lifedata.layouts.rows import Rows
from wearwise.lifedata.layouts.units import unit_rows
from wearwise.lifedata.sample import LifeData
from wearwise.lifedata.spare import account_for_spare_columns
from wearwise.lifedata.statuses import SAYS_FAILED, SAYS_SUSPENDED, holds_flags
from wearwise.tables import Choices, Question, Table, read_table
from wearwise.tables.headings import is_identifier, is_quantity, words_of
from wearwise.tables.sheet import BLANKS, OPEN_ENDS
from wearwise.tables.table import name_values

_AGES = ("time", "last_good", "entry")


def read_life_data(
    source: Path | bytes | str,
    ones: Ones | None = None,
    choices: Choices | None = None,
    answers: Answers | None = None,
) -> LifeData:
    """Read a file, its bytes or pasted text.

    Where the table can be read in two ways, a `wearwise.tables.Question` is raised. `choices`
    answers those about columns and rows, `ones` what 1 means, and `answers` the rest.
    """
    return life_data_of(read_table(source, COLUMNS, choices), ones, answers)


def life_data_of(
    table: Table, ones: Ones | None = None, answers: Answers | None = None
) -> LifeData:
    """The life data in a table of `COLUMNS`. What had to be assumed is added to its notes."""
    answers = answers or Answers()
    answers = replace(answers, ones=ones or answers.ones)
    if table.has("at_risk") and table.has("count") and not table.has("failed"):
        table.mapping["failed"] = table.mapping.pop("count")  # as R's "n.event"
    if table.has("mode") and not any(table.cells("mode")) and table.has("failed"):
        del table.mapping["mode"]
    refuse_split_tables(table)
    if pair := _lists_of_ages(table):
        (failures, suspensions), unit = read_ages(table, pair, answers.hours_per_day)
        rows, times, has_statuses = side_by_side(failures, suspensions), failures.lower, True
    else:
        keys = [key for key in _AGES if table.has(key)]
        read, unit = read_ages(table, [table.mapping[key] for key in keys], answers.hours_per_day)
        ages, counted = dict(zip(keys, read, strict=True)), counts_failures(table)
        if table.has("at_risk") and not counted:
            raise table.ask_about(table.mapping["at_risk"], "needs a count of failures beside it")
        # A column that is still unexplained may be the very answer to the layout's question.
        times = ages["time"].lower
        try:
            rows = (counted_rows if counted else unit_rows)(table, ages, answers)
        except Question as question:
            if "start" in question.options:
                account_for_spare_columns(table, times, has_statuses=True)
            raise
        has_statuses = counted or table.has("failed") or bool(np.isinf(rows.upper).any())
    account_for_spare_columns(table, times, has_statuses=has_statuses or table.has("suspended"))
    data = _life_data(table, rows, unit)
    ask_about_other_units(table, data)
    return data


def _lists_of_ages(table: Table) -> list[int]:
    """The column of ages at failure and that of ages at suspension, if the table is two lists."""
    columns = [table.mapping[key] for key in ("time", "failed", "suspended") if table.has(key)]
    if table.has("time"):
        if table.has("last_good"):
            return []
        if len(columns) == 1:
            columns += table.spare_numbers()
        if len(columns) != 2 or any(
            holds_flags(table, index) or not table.holds_numbers(index) for index in columns
        ):
            return []
        words = {index: set(words_of(table.heading(index))) for index in columns}
        columns.sort(key=lambda index: bool(words[index] & SAYS_SUSPENDED))
        failures, suspensions = (words[index] for index in columns)
        if not (failures & SAYS_FAILED and suspensions & SAYS_SUSPENDED - {"running", "working"}):
            return []
    elif not all(map(table.holds_numbers, columns)):
        raise _no_times()
    for index in table.filled_columns():
        # Beside other numbers these two may be counts, and a mode would belong to only one of them.
        numbers = any(map(is_quantity, table.texts(index)))
        doubtful = numbers and not is_identifier(table.heading(index))
        if index not in columns and (doubtful or index in table.mapping.values()):
            raise table.ask_about(index, "stands beside two lists of times", "time")
    if any(holds_flags(table, index) or "0" in table.texts(index) for index in columns):
        raise _no_times()
    for index in columns:
        marks = set(table.texts(index)) - {""}
        if marks := {text for text in marks if text.casefold() in BLANKS | OPEN_ENDS}:
            place = table.name_column(index)
            table.notes.append(f"In {place}, {name_values(sorted(marks))} stands for no unit.")
    table.uses |= dict(zip(columns, ("Times of failure", "Times of suspension"), strict=True))
    return columns


def _no_times() -> Question:
    return Question(
        "No column says how long the units ran. Dates do not: give each unit’s age.",
        "columns",
        flags="--column time=HEADING",
    )


def _life_data(table: Table, rows: Rows, unit: str) -> LifeData:
    failed = np.isfinite(rows.upper)
    times = np.where(failed, rows.upper, rows.lower)
    kept = rows.counts > 0
    late = (rows.entries > rows.lower) & (rows.lower > 0) | failed & (rows.entries >= times)
    for wrong, column, cause in (
        (failed & (times == 0), "time", "a time of failure must be above 0"),
        (late, "entry", "observation must begin before the unit fails or is last seen working"),
    ):
        if (wrong & kept).any():
            raise table.error(int(rows.sources[(wrong & kept).argmax()]), column, cause)
    if left_out := int(rows.counts[kept & (times == 0)].sum()):
        table.notes.append(f"Left out {count(left_out, 'unit')} suspended at time 0.")
    kept &= times > 0
    if not kept.any():
        raise InputError("The table holds no unit that has run for any time.")
    return LifeData(
        times[kept],
        failed[kept],
        rows.counts[kept],
        unit,
        last_good=rows.lower[kept],
        entries=rows.entries[kept],
        modes=_modes(table)[rows.sources[kept]],
    )


def _modes(table: Table) -> np.ndarray:
    """Each row's failure mode. Spellings that differ only in case or spacing are one mode."""
    spellings: dict[str, str] = dict.fromkeys(BLANKS, "")
    names = [" ".join(text.split()) for text in table.texts("mode")]
    return np.array([spellings.setdefault(name.casefold(), name) for name in names], object)
