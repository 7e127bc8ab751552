"""Life data from a table. Tools disagree on whether 1 means failed, so nothing is guessed."""

from pathlib import Path
from typing import Literal

import numpy as np

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.formatting import count
from wearwise.lifedata.sample import LONGEST, SHORTEST, LifeData
from wearwise.tables import Choices, Column, Table, read_table
from wearwise.tables.headings import words_of
from wearwise.tables.units import is_unit
from wearwise.text import quoted

Ones = Literal["failed", "suspended"]

_LIVES = (
    "life, lifetime, age, hours, cycles, distance, mileage, miles, km, days, months, operations"
)
_TIMES = (
    "time to failure, failure time, ttf, state end time, time to f or s, time to event, "
    "hours to failure, cycles to failure, days to failure, operating time, operating hours, "
    f"running hours, survival time, duration, runtime, {_LIVES}, years, kilocycles, t, x"
)
_STATUSES = (
    "status, failure, event, state, state f or s, f/s, failure indicator, event observed, "
    "observed, delta, outcome, category, type, fail, broken, number failed"
)
_SUSPENSIONS = (
    "censored, suspension, right censored, censoring, censor, censoring indicator, "
    "number suspended, number censored, survived, cens"
)
_COUNTS = "quantity, qty, number in state, frequency, freq, number of units, units, n"
COLUMNS = (
    Column("time", "Time", tuple(_TIMES.split(", ")), required=True, position=0, holds="numbers"),
    Column("failed", "Failed", tuple(_STATUSES.split(", ")), position=1),
    Column("suspended", "Suspended", tuple(_SUSPENSIONS.split(", "))),
    Column("count", "Count", tuple(_COUNTS.split(", ")), position=2, holds="numbers"),
)

_FAILED = {"f", "fail", "failed", "failure", "broken", "dead", "event", "exact"}
_SUSPENDED = {"s", "c", "r", "rc", "ok", "suspended", "suspension", "susp", "censored", "running"}
_SUSPENDED |= {"right", "right censored", "survived", "survivor", "working", "alive", "in service"}
_SUSPENDED |= {"still running", "not failed", "runout", "run out", "operating"}
_FLAGS = dict.fromkeys(("1", "1.0", "1,0", "1.00", "1,00", "yes", "y", "true"), 1)
_FLAGS |= dict.fromkeys(("0", "0.0", "0,0", "0.00", "0,00", "no", "n", "false"), 0)
_SAYS_FAILED = {"statu", "fail", "failed", "failure", "event", "observed", "delta", "broken"}
_SAYS_SUSPENDED = {"censored", "censoring", "censor", "suspended", "suspension", "survived"}
_INTERVAL_ENDS = {"start", "left", "lower", "from", "entry"}, {"end", "right", "upper", "stop"}


def read_life_data(
    source: Path | bytes | str, ones: Ones | None = None, choices: Choices | None = None
) -> LifeData:
    """From a file or pasted text. `ones` says what 1 means, where the heading does not."""
    return life_data_of(read_table(source, COLUMNS, choices or Choices()), ones)


def life_data_of(table: Table, ones: Ones | None = None) -> LifeData:
    _refuse_intervals(table)
    times = table.numbers("time")
    each = _whole_numbers(table, "count") if table.has("count") else np.ones(len(table))
    failures, suspensions = (each * column for column in _tallies(table, ones))
    unborn = (times == 0) & (failures == 0)
    wrong = ~unborn & ((times < SHORTEST) | (times > LONGEST))
    if wrong.any():
        cause = f"a time must be above 0 and at most {LONGEST:g}"
        raise table.error(int(wrong.argmax()), "time", cause)
    if left_out := int(suspensions[unborn].sum()):
        table.notes.append(f"Left out {count(left_out, 'unit')} suspended at time 0.")
    counts = np.concatenate([failures, suspensions * ~unborn])
    kept = counts > 0
    if not kept.any():
        raise InputError("The table holds no unit that has run for any time.")
    failed = np.repeat([True, False], len(times))
    heading = table.heading("time")
    unit = table.unit("time") or (heading.lower() if is_unit(heading) and heading[1:] else "")
    return LifeData(np.tile(times, 2)[kept], failed[kept], counts[kept], unit)


def _tallies(table: Table, ones: Ones | None) -> tuple[Floats, Floats]:
    """For each row, how many failed and how many were suspended."""
    columns = [table.mapping[key] for key in ("failed", "suspended") if table.has(key)]
    worded = [index for index in columns or _spare(table) if _in_words(table, index)]
    if worded:
        columns = worded[:1]
    elif len(columns) == 2 and not _holds_text(table, columns[0]):
        if not _holds_text(table, columns[1]):
            return _whole_numbers(table, "failed"), _whole_numbers(table, "suspended")
    elif not columns:
        columns = [index for index in _spare(table) if set(_cells(table, index)) <= set(_FLAGS)]
    if not columns:
        table.notes.append("There is no column of statuses, so every unit counts as failed.")
        return np.ones(len(table)), np.zeros(len(table))
    failed = _failed(table, columns[-1], ones)
    return failed, 1 - failed


def _failed(table: Table, column: int, ones: Ones | None) -> Floats:
    cells = _cells(table, column)
    if "t" in cells and set(cells) <= {"t", "f"}:
        cells = ["true" if cell == "t" else "false" for cell in cells]
    meanings = dict.fromkeys(_FAILED, 1) | dict.fromkeys(_SUSPENDED, 0)
    for row, cell in enumerate(cells):
        if cell not in meanings and cell not in _FLAGS:
            seen = quoted(table.texts(column)[row]) if cell else "an empty cell"
            cause = f"{seen} is not a status. Write failed or suspended (F or S), or 1 and 0"
            raise table.error(row, column, cause)
    if not _FLAGS.keys().isdisjoint(cells):
        one = ones or _meaning_of_one(table, column)
        table.notes.append(f"In {table.name_column(column)}, 1 or yes was read as {one}.")
        meanings |= {cell: flag == (one == "failed") for cell, flag in _FLAGS.items()}
    return np.array([meanings[cell] for cell in cells], dtype=float)


def _meaning_of_one(table: Table, column: int) -> Ones:
    words = set(words_of(table.heading(column)))
    unclear = words & {"0", "1", "not", "non", "no"}
    if words & _SAYS_SUSPENDED and not unclear and not words & (_SAYS_FAILED - {"statu"}):
        return "suspended"
    if words & _SAYS_FAILED and not unclear and not words & _SAYS_SUSPENDED:
        return "failed"
    raise InputError(
        f"Nothing says whether 1 in {table.name_column(column)} means failed or suspended. Head "
        "it “Failed” or “Suspended”, or say what 1 means (--ones on the command line)."
    )


def _whole_numbers(table: Table, key: str) -> Floats:
    numbers = np.nan_to_num(table.numbers(key, blanks=key != "count"))
    wrong = (numbers < 0) | (numbers != numbers.round())
    if wrong.any():
        raise table.error(int(wrong.argmax()), key, "a count must be a whole number, 0 or more")
    return numbers


def _refuse_intervals(table: Table) -> None:
    """Reading one end of an interval as the time would give a wrong fit without a sign."""
    own = set(words_of(table.heading("time")))
    others = {word for index in _spare(table) for word in words_of(table.heading(index))}
    starts, ends = _INTERVAL_ENDS
    if (own & starts and others & ends) or (own & ends and others & starts):
        raise InputError(
            "The table gives a start and an end for each unit. Only one time can be read: how "
            "long it ran until it failed or was last seen working. Add a column headed “Time”."
        )


def _spare(table: Table) -> list[int]:
    return [index for index in range(len(table.headings)) if index not in table.mapping.values()]


def _cells(table: Table, column: int) -> list[str]:
    texts = table.texts(column)
    plain = {
        text: " ".join(text.casefold().replace("-", " ").replace("_", " ").split())
        for text in set(texts)
    }
    # A minus sign is no hyphen: -1 marks left censoring in some tools, and must be refused.
    return [text if text.startswith("-") else plain[text] for text in texts]


def _in_words(table: Table, column: int) -> bool:
    """Whether most of the column is words such as "failed" and "running"."""
    cells = _cells(table, column)
    return 2 * sum(cell in _FAILED or cell in _SUSPENDED for cell in cells) > len(cells)


def _holds_text(table: Table, column: int) -> bool:
    return any(cell[:1].isalpha() for cell in set(table.texts(column)))
