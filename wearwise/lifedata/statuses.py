"""Which units failed. Tools disagree on whether 1 means failed, so that is never guessed."""

import re
import unicodedata
from typing import Literal

import numpy as np

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.tables import Table
from wearwise.tables.headings import words_of
from wearwise.tables.sheet import BLANKS
from wearwise.text import quoted

Ones = Literal["failed", "suspended"]

_FAILED = {"f", "fail", "failed", "failure", "broken", "dead", "event", "exact"}
_SUSPENDED = {"s", "c", "r", "rc", "ok", "suspended", "suspension", "susp", "censored", "running"}
_SUSPENDED |= {"right", "right censored", "survived", "survivor", "working", "alive", "in service"}
_SUSPENDED |= {"still running", "not failed", "no failure", "runout", "run out", "operating"}
_FLAGS = dict.fromkeys(("1", "1.0", "1,0", "1.00", "1,00", "yes", "y", "true"), 1)
_FLAGS |= dict.fromkeys(("0", "0.0", "0,0", "0.00", "0,00", "no", "n", "false"), 0)
_SAYS_FAILED = {"fail", "failed", "failure", "event", "e", "observed", "delta", "broken"}
_SAYS_FAILED |= {"ausfall", "falla", "falha"}
_SAYS_SUSPENDED = {"censored", "suspended", "suspension", "survived"}
# Published data has 1 under "cens" or "censoring" both ways round.
_UNCLEAR = {"0", "1", "not", "non", "no", "cen", "censor", "censoring"}
_SAYS_COUNT = re.compile(r"(?:number|no|num|n)[\W_]|.*failures", re.IGNORECASE)


def tallies(table: Table, ones: Ones | None) -> tuple[Floats, Floats]:
    """For each row, how many failed and how many were suspended."""
    named = [table.mapping[key] for key in ("failed", "suspended") if table.has(key)]
    named = [index for index in named if set(_cells(table, index)) - BLANKS] or named
    if len(named) == 2 and all(_holds_counts(table, index) for index in named):
        failures, suspensions = (whole_numbers(table, index, blanks=True) for index in named)
        return failures, suspensions
    column = _status_column(table, named)
    if column is None and len(named) == 1 and _counts_failures(table, named[0]):
        table.notes.append(f"In {table.name_column(named[0])}, each number counts failures.")
        return whole_numbers(table, named[0], blanks=True), np.zeros(len(table))
    if column is None and not named:
        table.notes.append("There is no column of statuses, so every unit counts as failed.")
        table.notes += [
            f"If {table.name_column(index)} holds the statuses, write them as F and S."
            for index in table.spare_columns()
            if len(set(table.texts(index))) == 2 < len(table)
        ]
        return np.ones(len(table)), np.zeros(len(table))
    column = named[-1] if column is None else column
    if column not in named:
        table.mapping["failed"] = column  # so that a preview shows it as used
    failed = _failed(table, column, ones)
    return failed, 1 - failed


def whole_numbers(table: Table, column: str | int, *, blanks: bool = False) -> Floats:
    numbers = np.nan_to_num(table.numbers(column, blanks=blanks))
    wrong = (numbers < 0) | (numbers != numbers.round())
    if wrong.any():
        raise table.error(int(wrong.argmax()), column, "a count must be a whole number, 0 or more")
    return numbers


def _status_column(table: Table, named: list[int]) -> int | None:
    """Words are surer than 1 and 0, and a heading that was recognised than one that was not."""
    spare = table.spare_columns()
    for columns, is_status in (
        (named, _in_words),
        (named, _in_flags),
        (spare, _in_words),
        ([] if named else spare[::-1], _in_flags),
    ):
        for index in columns:
            if is_status(table, index):
                return index
    return None


def _failed(table: Table, column: int, ones: Ones | None) -> Floats:
    cells = _cells(table, column)
    if "t" in cells and set(cells) <= {"t", "f"}:
        cells = ["true" if cell == "t" else "false" for cell in cells]
    meanings = dict.fromkeys(_FAILED, 1) | dict.fromkeys(_SUSPENDED, 0)
    if modes := _failure_modes(table, column):
        table.notes.append(f"In {table.name_column(column)}, every mode was read as a failure.")
        meanings |= dict.fromkeys(modes, 1)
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


def _failure_modes(table: Table, column: int) -> set[str]:
    """Where a column names how each unit failed."""
    if "mode" not in words_of(table.heading(column)):
        return set()
    return set(_cells(table, column)) - _SUSPENDED - BLANKS - _FLAGS.keys() - {"none"}


def _meaning_of_one(table: Table, column: int) -> Ones:
    words = set(words_of(table.heading(column)))
    if not words & _UNCLEAR:
        if words & _SAYS_SUSPENDED and not words & _SAYS_FAILED:
            return "suspended"
        if words & {"statu", *_SAYS_FAILED} and not words & _SAYS_SUSPENDED:
            return "failed"
    raise InputError(
        f"Nothing says whether 1 in {table.name_column(column)} means failed or suspended. Head "
        "it “Failed” or “Suspended”, or say what 1 means (--ones on the command line)."
    )


def _cells(table: Table, column: int) -> list[str]:
    texts = table.texts(column)
    plain = {text: _plain(text) for text in set(texts)}
    return [plain[text] for text in texts]


def _plain(text: str) -> str:
    # A minus sign is no hyphen: -1 marks left censoring in some tools, and must be refused.
    text = re.sub(r"(?<=.)[-_]", " ", unicodedata.normalize("NFKC", text).casefold())
    return " ".join(text.rstrip(".").split())


def _in_words(table: Table, column: int) -> bool:
    """Whether most of the column is words such as "failed" and "running"."""
    cells = _cells(table, column)
    known = _FAILED | _SUSPENDED
    if any(cell[1:] for cell in _SUSPENDED.intersection(cells)):  # "C" may be a mode
        known |= _failure_modes(table, column)
    return 2 * sum(cell in known for cell in cells) > len(cells)


def _in_flags(table: Table, column: int) -> bool:
    return set(_cells(table, column)) <= _FLAGS.keys()


def _holds_counts(table: Table, column: int) -> bool:
    cells = {text.casefold() for text in set(table.texts(column))} - BLANKS
    return all(re.fullmatch(r"[\d., ]+", cell) for cell in cells)


def _counts_failures(table: Table, column: int) -> bool:
    """Not beside other numbers, which may well count the units that did not fail."""
    return (
        column == table.mapping.get("failed")
        and _SAYS_COUNT.match(table.heading(column)) is not None
        and _holds_counts(table, column)
        and not (table.has("count") or table.spare_numbers())
    )
