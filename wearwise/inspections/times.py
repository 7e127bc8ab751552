"""When each record was made: running hours, operations or dates, as time on the study's clock."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from wearwise.arrays import Floats
from wearwise.clock import Clock
from wearwise.formatting import clock_time, exact
from wearwise.inspections.answers import RecordAnswers
from wearwise.inspections.columns import vocabulary
from wearwise.inspections.records import time_of
from wearwise.tables import Question, Table
from wearwise.tables.body import name_rows
from wearwise.tables.dates import OrderError, read_dates
from wearwise.tables.headings import words_of
from wearwise.tables.numeric import CellError
from wearwise.tables.sheet import BLANKS, column_letter
from wearwise.tables.units import CALENDAR_DAYS, CLOCK_HOURS, time_unit
from wearwise.text import quoted

_YEAR = re.compile(r"(?:18|19|20|21)\d\d(?:[.,]0+)?")
_MONTH = re.compile(r"[a-z]{3,9}\.?[ -]\d{4}", re.IGNORECASE)
_DATE = re.compile(r"\d[-/]\d+[-/]\d|\d{4}-\d\d$|\d\.\d\d?\.\d|[a-z]{3}.* \d{4}|\d-[a-z]{3}", re.I)
_TIME_OF_DAY = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d))? ?([ap]m)?", re.IGNORECASE)
_COUNTS = dict.fromkeys(vocabulary("operations ops cycles starts"), 1.0)
_COUNTS |= dict.fromkeys(vocabulary("kilocycles kcycles"), 1000.0)
_DISTANCES = vocabulary("km miles mi odometer revs")
PLANNED = vocabulary("due next target targ planned plan scheduled sched required")
_GAPS = vocabulary("since between interval delta increment per")
_SINCE_NEW = vocabulary("new install installed installation commissioning start")
_NOT_RUNNING = PLANNED | vocabulary("labour labor down downtime duration outage repair remaining")
_WORKING = vocabulary("working running run operating")
_THOUSANDS = re.compile(
    r"kh|khrs?|(?:x ?|× ?)?1[, ]?000 ?(?:h|hrs?|hours)|thousands? (?:of )?hours"
)


class Times(NamedTuple):
    times: list[float]
    """In the clock's unit."""
    dates: list[datetime | None]
    is_meter: bool


def is_year(text: str) -> bool:
    return _YEAR.fullmatch(text) is not None


def is_date(text: str) -> bool:
    return _DATE.search(text) is not None


def dates_in(table: Table, column: int, cells: Sequence[str]) -> list[datetime | None]:
    """A blank gives None, and a year its middle. The cells are a column's, or else headings."""
    spelt: dict[str, int] = {}
    for row, cell in enumerate(cells):
        if cell.casefold() not in BLANKS:
            spelt.setdefault(cell, row)
    whole = [
        f"{c[:4]}-07-01" if is_year(c) else f"1 {c}" if _MONTH.fullmatch(c) else c for c in spelt
    ]
    try:
        dates = read_dates(whole, table.choices.day_first, table.choices.year_first)
    except CellError as fault:
        error = (
            table.error(list(spelt.values())[fault.index], column, fault.cause)
            if column >= 0
            else None
        )
        message = str(error or f"Among the headings, {fault.cause}.")
        flags = "--dates day-first, month-first or year-first"
        raise (
            Question(message, "dates", flags=flags)
            if isinstance(fault, OrderError)
            else error or Question(message, "columns")
        ) from None
    known = dict(zip(spelt, dates, strict=True))
    return [known.get(cell) for cell in cells]


def on_clock(dates: Sequence[datetime], clock: Clock) -> Times:
    times = {date: time_of(date, clock) for date in set(dates)}
    return Times([times[date] for date in dates], list(dates), is_meter=False)


def note_dates(table: Table, clock: Clock, *, years: bool) -> None:
    middles = " A year alone stands for its middle." * years
    table.notes.append(
        f"A year between dates counts as {clock_time(clock.year, clock)}, by the study’s calendar. "
        f"If these units ran more or less than that, give their meters.{middles}"
    )


def times_in(table: Table, clock: Clock, answers: RecordAnswers) -> Times:
    """The time of each row. Where a table has both a meter and dates, the meter counts."""
    keys = [key for key in ("time", "date") if table.has(key) and any(table.cells(key))]
    if not keys:
        message = "No column says when: give running hours, operations or a date."
        raise Question(message, "columns", flags="--column time=HEADING or --column date=HEADING")
    hours = _times_of_day(table) if len(keys) == 2 else None
    columns = [table.mapping[key] for key in keys[hours is not None :]]
    dated = [column for column in columns if _holds_dates(table, column, answers, len(columns))]
    meters = [column for column in columns if column not in dated]
    if len(dated) > 1 or len(meters) > 1:
        raise table.ask_about(columns[1], "holds a second time", "time")
    dates: list[datetime | None] = [None] * len(table)
    if dated:
        if PLANNED.intersection(words_of(table.heading(dated[0]))):
            place = table.name_column(dated[0])
            table.notes.append(f"The dates in {place} seem planned, but were taken as actual.")
        table.uses[dated[0]] = "Date"
        dates = dates_in(table, dated[0], table.cells(dated[0]))
        if hours:
            dates = [date and date + hour for date, hour in zip(dates, hours, strict=True)]
    if meters:
        return Times(_meter(table, meters[0], clock, answers, bool(dated)).tolist(), dates, True)
    if None in dates:
        raise table.error(dates.index(None), dated[0], "it is empty")
    note_dates(table, clock, years=any(map(is_year, set(table.cells(dated[0])))))
    times = on_clock([date for date in dates if date], clock)
    _note_strays(table, np.array(times.times))
    return times


def _note_strays(table: Table, times: Floats) -> None:
    early, late = np.quantile(times, [0.1, 0.9]) if len(times) >= 10 else (-np.inf, np.inf)
    strays = np.flatnonzero((times < early - (late - early)) | (times > late + (late - early)))
    if len(strays) and late > early:
        rows = name_rows([table.row_numbers[row] for row in strays])
        table.notes.append(f"The date is far from all the others in {rows}. Check the year.")


def _holds_dates(table: Table, column: int, answers: RecordAnswers, columns: int) -> bool:
    cells = [cell for cell in table.cells(column)[:2000] if cell.casefold() not in BLANKS]
    words = set(words_of(table.heading(column)))
    if 2 * sum(map(is_date, cells)) > len(cells):
        return True
    if answers.time_unit and (columns == 1 or column == table.mapping.get("time")):
        return answers.time_unit == "date"
    if all(map(is_year, cells)):
        if column == table.mapping.get("date") or "year" in words:
            return True
        if words <= {"time", "t"} and not table.unit(column):
            raise _ask_unit(
                f"Are the numbers in {table.name_column(column)} years of the calendar?"
            )
    return column == table.mapping.get("date") and "year" not in words


def _meter(
    table: Table, column: int, clock: Clock, answers: RecordAnswers, has_dates: bool
) -> Floats:
    words, place = set(words_of(table.heading(column))), table.name_column(column)
    if not answers.meter and (words & _NOT_RUNNING or (words & _GAPS and not words & _SINCE_NEW)):
        raise Question(
            f"C{place[1:]} does not seem to be a meter. Is each number the time since the unit’s "
            "row before, or does it run on? If it is no running time, do not use it.",
            "meter",
            "columns",
            flags=f"--meter adds-up, runs-on or restarts, or --ignore {column_letter(column)}",
        )
    values = table.numbers(column, blanks=has_dates)
    if (empty := np.isnan(values)).any():
        doubt = f"is empty in row {table.row_numbers[empty.argmax()]}; without it, the dates count"
        raise table.ask_about(column, doubt)
    if (values < 0).any():
        raise table.error(int((values < 0).argmax()), column, "a time cannot be below 0")
    return values * size_of(table, table.unit(column), table.heading(column), place, clock, answers)


def size_of(
    table: Table, unit: str, heading: str, place: str, clock: Clock, answers: RecordAnswers
) -> float:
    """What one of the numbers in `place` is in the clock's unit. Any conversion is noted."""
    words = words_of(unit) or words_of(heading)
    counted = next((word for word in words if word in _COUNTS or word in _DISTANCES), "")
    timed = next(filter(None, map(time_unit, words)), "")
    if _THOUSANDS.search(f"{unit} {heading}".casefold()) and not answers.time_unit:
        name, size = "a thousand hours", 1000 * clock.hour
    elif answers.time_unit:
        name = answers.time_unit.replace("-", " ")
        size = {"hours": clock.hour, "operations": 1, "working days": clock.day}.get(name) or (
            _calendar_size(name, clock)
        )
    elif counted in _COUNTS and clock.kind == "operations":
        name, size = f"{counted}s", _COUNTS[counted]
    elif counted:
        table.notes.append(
            f"The study counts {'working hours' if clock.kind == 'time' else 'operations'}, and "
            f"{place} does not. Its numbers were taken as they stand, one for one."
        )
        return 1.0
    elif timed in CLOCK_HOURS:
        name, size = timed, CLOCK_HOURS[timed] * clock.hour
    elif timed == "days" and _WORKING.intersection(words_of(heading)):
        name, size = "working days", clock.day
    elif timed == "days" and clock.has_days_off and "calendar" not in words_of(heading):
        raise _ask_unit(f"Does {place} count working days, or days of the calendar?")
    elif timed:
        name, size = timed, _calendar_size(timed, clock)
    elif unit:
        raise _ask_unit(f"What is {quoted(unit)}, the unit of {place}?")
    else:
        own = "working hours" if clock.kind == "time" else "operations"
        table.notes.append(f"The numbers in {place} were read as {own}.")
        return 1.0
    if size != 1:
        table.notes.append(
            f"The numbers in {place} are in {name}, of {exact(round(size, 4))} {clock.unit}."
        )
    return size


def _calendar_size(name: str, clock: Clock) -> float:
    if name == "days" and not clock.has_days_off and clock.year >= 360 * clock.day:
        return clock.day
    return CALENDAR_DAYS.get(name, 1) / CALENDAR_DAYS["years"] * clock.year


def _ask_unit(question: str) -> Question:
    return Question(f"{question} Say what they count.", "time_unit", flags="--time-unit UNIT")


def _times_of_day(table: Table) -> list[timedelta] | None:
    """If that is what the column "Time" holds, beside a column of dates."""
    cells = table.cells("time")
    parts = [_TIME_OF_DAY.fullmatch(cell or "0:00") for cell in cells]
    hours = []
    for each in parts:
        if not each or int(each[1]) > 24:
            return None
        hour = int(each[1]) % 12 + 12 * (each[4].lower() == "pm") if each[4] else int(each[1])
        hours.append(timedelta(hours=hour, minutes=int(each[2]), seconds=int(each[3] or 0)))
    table.uses[table.mapping["time"]] = "Time of day"
    return hours
