"""A log of readings: when each was taken, and whether all belong to one series.

The table's columns have the keys "date", "reading" and, optionally, "time_of_day".
"""

import re
from datetime import timedelta
from itertools import pairwise

import numpy as np

from wearwise.arrays import Floats
from wearwise.numbers import same_unit
from wearwise.tables.choices import Question
from wearwise.tables.headings import is_identifier, words_of
from wearwise.tables.sheet import BLANKS
from wearwise.tables.table import Table, name_values
from wearwise.tables.units import CALENDAR_DAYS, CLOCK_HOURS, is_unit, time_unit

_DAYS = {name: hours / 24 for name, hours in CLOCK_HOURS.items()} | CALENDAR_DAYS
_TIME_OF_DAY = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m)?", re.IGNORECASE)
_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?(?: ?[a-z]+)?")
_COMPACT_DATE = re.compile(r"(?:19|20)\d\d[01]\d[0-3]\d")
_NAMES_A_SERIES = frozenset(
    words_of(
        "tag tagname sensor signal parameter variable channel point metric measurement quantity "
        "asset equipment machine device unit uom station item series name quality Messstelle "
        "status flag valid validity"
    )
)
_NO_READING = (-99, -999, -999.9, -9999, -99999, 999.9, 999, 9999, 99999, -32768, 32767, 65535)
_HISTORIAN_STATES = frozenset(
    ["i/o timeout", "bad", "bad input", "no data", "comm fail", "shutdown", "scan off", "intf shut"]
)
_NAMES_A_SETTING = frozenset(words_of("setpoint set sp target limit alarm threshold"))
_OPC_GOOD = "192"
_MOST_SERIES = 200


def days_of(table: Table, unit: str = "") -> Floats:
    """When each row's reading was taken, in days from the first row's, with the shape (rows,).

    `unit` says what plain numbers count: a unit of time, or "date" for a spreadsheet's days.
    """
    heading, cells = table.heading("date"), table.cells("date")
    numbers = all(_NUMBER.fullmatch(cell) and not _COMPACT_DATE.fullmatch(cell) for cell in cells)
    if numbers and unit != "date":
        values = table.numbers("date")
        counted = time_unit(unit or table.unit("date") or heading)
        if counted:
            table.uses[table.mapping["date"]] = f"Elapsed time in {counted}"
            days: Floats = (values - values[0]) * _DAYS[counted]
            return days + _times_of_day(table)
        # Unix times are told by their size, but 45,000 may be a spreadsheet's date or seconds.
        dated = {"date", "datum"} & set(words_of(heading)) and values.min() >= 20_000
        if not (dated or values.min() >= 1e8):
            raise Question(
                f"What do the numbers in {table.name_column(table.mapping['date'])} count? Put "
                "the unit in the heading, as in “Time (s)”, or choose it.",
                "time_unit",
            )
    dates = table.dates("date")
    elapsed = [(date - dates[0]) / timedelta(days=1) for date in dates]
    return np.array(elapsed) + _times_of_day(table)


def readings_of(table: Table) -> Floats:
    """The readings, with the shape (rows,). NaN where there is none, or a code such as -9999."""
    values = _numbers(table)
    coded = np.isin(values, _NO_READING)
    real = values[~coded & ~np.isnan(values)]
    if coded.any() and len(real):
        reach = 5 * max(np.ptp(real), 1)
        coded &= (values < real.min() - reach) | (values > real.max() + reach)
        for code in np.unique(values[coded]):
            table.notes.append(f"{code:g} was read as the logger’s code for no reading.")
        values[coded] = np.nan
    return values


def _numbers(table: Table) -> Floats:
    cells = [
        "" if cell.casefold() in _HISTORIAN_STATES else cell for cell in table.cells("reading")
    ]
    return table.numbers("reading", blanks=True, cells=cells)


def ask_about_setting(table: Table) -> None:
    """A setpoint or an alarm limit is not what the sensor read."""
    index = table.mapping["reading"]
    is_chosen = index in table.chosen or table.choices.mapping is not None
    if not is_chosen and _NAMES_A_SETTING & set(words_of(table.heading(index))):
        raise Question(
            f"The readings would be taken from {table.name_column(index)}, which seems to hold a "
            "setting and not what was measured. Say which column holds the readings.",
            "columns",
        )


def one_series(table: Table) -> str:
    """Ask which rows to read if the log mixes tags, sensors or units.

    Returns the readings' unit if a column gives it, or else an empty text.
    """
    unit = ""
    for index in [*table.spare_columns(), *table.groups]:
        texts = table.texts(index)
        values = {text for text in texts if text.casefold() not in BLANKS}
        names_unit = {"unit", "uom", "einheit"} & set(words_of(table.heading(index)))
        if names_unit and values and all(is_unit(v) and same_unit(v, min(values)) for v in values):
            unit = min(values)
            table.uses.setdefault(index, "Unit")
        elif 1 < len(values) <= min(_MOST_SERIES, len(table) - 1) and _parts(table, index, texts):
            table.doubted.add(index)
            raise Question(
                f"The log holds several series: {table.name_column(index)} has "
                f"{name_values(table.offer_groups(index))}. Choose one, or ignore the column to "
                "pool them.",
                "columns",
            )
    return unit


def _parts(table: Table, index: int, labels: list[str]) -> bool:
    """Whether a column parts the readings: by its heading, by telling apart rows of one instant,
    or because the readings under its labels lie far apart.
    """
    words = words_of(table.heading(index))
    if _NAMES_A_SERIES.issuperset(set(words) - {"id", "no", "number"} or words or [""]):
        return True
    numeric = table.holds_numbers(index)
    instants = list(zip(table.cells("date"), table.cells("time_of_day"), strict=True))
    told_apart = len(set(zip(instants, labels, strict=True))) > 1.2 * len(set(instants))
    if told_apart and (not numeric or len(set(labels)) * len(set(instants)) <= 1.2 * len(labels)):
        return True
    if numeric and _OPC_GOOD in labels and "0" in labels:
        return True
    if numeric and not is_identifier(table.heading(index)):
        return False
    readings, names = _numbers(table), np.array(labels, object)
    groups = [readings[(names == name) & ~np.isnan(readings)] for name in set(labels)]
    spans = sorted((group.min(), group.max()) for group in groups if len(group) > 2)
    return any(b[0] - a[1] > 2 * max(a[1] - a[0], b[1] - b[0]) > 0 for a, b in pairwise(spans))


def _times_of_day(table: Table) -> Floats:
    """In days; all 0 without such a column."""
    days = np.zeros(len(table))
    for row, text in enumerate(table.texts("time_of_day") if table.has("time_of_day") else ()):
        match = _TIME_OF_DAY.fullmatch(text)
        if not match or int(match[1]) > 24 or int(match[2]) > 59:
            raise table.error(row, "time_of_day", "write a time of day as 14:30")
        hours = int(match[1])
        if match[4]:
            hours = hours % 12 + 12 * (match[4].lower() == "pm")
        days[row] = (hours * 3600 + int(match[2]) * 60 + int(match[3] or 0)) / 86_400
    return days
