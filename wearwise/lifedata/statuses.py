"""Which units failed. Tools disagree on whether 1 means failed, so that is never guessed."""

import re
import unicodedata

import numpy as np
from numpy.typing import NDArray

from wearwise.lifedata.answers import Answers, Ones
from wearwise.lifedata.columns import vocabulary
from wearwise.tables import Question, Table
from wearwise.tables.headings import words_of
from wearwise.tables.sheet import BLANKS
from wearwise.text import quoted

SUSPENDED, FAILED, EXACT, LEFT, INTERVAL = range(5)
"""What a status can say. The last three are failures, with how well their time is known."""
Statuses = NDArray[np.int_]

_FAILED = {"f", "fail", "failed", "failure", "broken", "dead", "event", "cracked", "found failed"}
_FAILED |= {"breakdown", "ausfall"}
_SUSPENDED = {"s", "c", "r", "rc", "ok", "suspended", "suspension", "susp", "censored", "running"}
_SUSPENDED |= {"right", "right censored", "survived", "survivor", "working", "alive", "in service"}
_SUSPENDED |= {"still running", "not failed", "no failure", "runout", "run out", "operating"}
_SUSPENDED |= {
    "good",
    "pass",
    "passed",
    "still working",
    "not cracked",
    "unfailed",
    "operational",
    "still in service",
}
_WORDS = dict.fromkeys(_FAILED, FAILED) | dict.fromkeys(_SUSPENDED, SUSPENDED) | {"exact": EXACT}
_WORDS |= dict.fromkeys(("l", "lc", "left", "left censored"), LEFT)
_WORDS |= dict.fromkeys(("i", "ic", "interval", "interval censored"), INTERVAL)
_FLAGS = dict.fromkeys(("1", "1.0", "1,0", "1.00", "1,00", "yes", "y", "true"), 1)
_FLAGS |= dict.fromkeys(("0", "0.0", "0,0", "0.00", "0,00", "no", "n", "false"), 0)
SAYS_FAILED = vocabulary(
    "fail failed failure event e observed delta broken cracked death Ausfall falla falha ttf"
)
SAYS_SUSPENDED = vocabulary("censored suspended suspension survived survivor running working alive")
# Any other word may turn the meaning round, as in "Running status" and "Failure free".
_NEUTRAL = vocabulary("status indicator flag unit is has was still right y n yes true false")
_LEGEND = re.compile(r"\b([01]) ?[=:] ?([^\W\d]+(?: [^\W\d]+)?)")
_SPEAKS_OF_SUSPENSION = re.compile(
    r"\b(?:suspen|censor|surviv|still |not fail|no fail|in service"
    r"|running$|run ?out|preventive|ok$|pm$)"
)
_MAY_BE_NO_FAILURE = re.compile(
    r"\b(?:preventa?t?ive|planned|scheduled|routine|opportun|overhaul|remov|expired|time based|"
    r"upgrade|retire|decommission|end of test|no (?:fault|defect)|n[ft]f\b|pm\b|suspen|censor)"
)
_SAYS_ENDED = SAYS_FAILED | vocabulary("removed removal replaced retired")
_LEGEND_ROWS = 10
_MOST_CODES = 4
_NO_MODE = {"none", "no failure", "not failed"}


def read_statuses(table: Table, answers: Answers, *, open_ends: bool) -> Statuses | None:
    """Each row's status. None if the table has no column of them.

    With `open_ends`, the times already show the suspensions, so only words can add to them.
    """
    named = [table.mapping[key] for key in ("failed", "suspended") if table.has(key)]
    named = [index for index in named if set(_cells(table, index)) - BLANKS]
    column = _status_column(table, named, answers, open_ends)
    if column is None:
        return _from_modes(table, answers) if table.has("mode") and not open_ends else None
    if column not in named:
        table.mapping["failed"] = column
    table.uses[column] = "Status"
    statuses = _read(table, column, answers)
    for other in set(named) - {column}:
        try:
            second = _read(table, other, answers)
            agrees = ((second > 0) == (statuses > 0)).all()
        except Question:
            agrees = False
        if not agrees:
            raise table.ask_about(
                other, f"may give other statuses than {table.name_column(column)}"
            )
        table.uses[other], statuses = "Status", np.maximum(statuses, second)
    return statuses


def holds_flags(table: Table, column: int) -> bool:
    """Whether the column has nothing but 1 and 0, or yes and no."""
    return set(_cells(table, column)) <= _FLAGS.keys()


def holds_statuses(table: Table, column: int) -> bool:
    """Whether most of the column is words such as "failed" and "running"."""
    cells = _cells(table, column)
    return 2 * sum(cell in _WORDS for cell in cells) > len(cells)


def mentions_suspension(table: Table, column: int) -> bool:
    """Whether some cell of a column of free text says that its unit had not failed."""
    return any(_SPEAKS_OF_SUSPENSION.search(cell) for cell in set(_cells(table, column)))


def _status_column(table: Table, named: list[int], answers: Answers, open_ends: bool) -> int | None:
    """Words are surer than 1 and 0, and a heading that was recognised than one that was not."""
    for is_status in holds_statuses, holds_flags:
        for index in named:
            if is_status(table, index):
                return index
    spare, given = table.spare_columns(), _given_words(answers).keys()
    for index in spare:
        values = set(_cells(table, index))
        # Letters and sides also name phases, grades and positions.
        telling = any(value[1:] for value in values & _WORDS.keys() - {"left", "right"})
        if values & given - {""} or (holds_statuses(table, index) and (telling or "f" in values)):
            return index
    if not (named or open_ends or table.has("mode")):
        for index in spare:
            if _describes_failures(table, index):
                return index
    flags = [index for index in spare if not open_ends and holds_flags(table, index)]
    return next(iter((named or flags)[::-1]), None)


def _describes_failures(table: Table, column: int) -> bool:
    """Whether it is like "Failure date": no status, but filled in for only some of the units."""
    values = set(_cells(table, column))
    return (
        not _SAYS_ENDED.isdisjoint(words_of(table.heading(column)))
        and "" in values
        and any(not value.isdigit() for value in values - {""})
        and values.isdisjoint([*_WORDS, *_FLAGS])
    )


def _read(table: Table, column: int, answers: Answers) -> Statuses:
    cells = _cells(table, column)
    if "t" in cells and set(cells) <= {"t", "f"}:
        cells = ["true" if cell == "t" else "false" for cell in cells]
    given = _given_words(answers)
    meanings = _WORDS | given
    if {"left", "l", "interval", "i"} & set(cells) and "none" in cells:
        meanings["none"] = EXACT  # under "Censoring"
    if _describes_failures(table, column):
        if "" not in given:
            cause = "could be a unit that has not failed. Say which it means"
            raise _ask(table, cells.index(""), column, cause)
        meanings = dict.fromkeys(cells, FAILED) | meanings
    if len(set(cells) - meanings.keys()) > _MOST_CODES and table.holds_numbers(column):
        doubt = "is no status, but may be a second time, or a count that lacks one of failures"
        raise table.ask_about(column, doubt, "time", "last_good", "count")
    for row, cell in enumerate(cells):
        if cell not in meanings and cell not in _FLAGS:
            cause = "is not a status. Write failed or suspended (F or S), or say which it means"
            raise _ask(table, row, column, cause)
    if flags := _FLAGS.keys() & set(cells) - given.keys():
        one = answers.ones or _meaning_of_one(table, column, set(cells))
        table.notes.append(f"In {table.name_column(column)}, 1 or yes was read as {one}.")
        meanings |= {cell: int(_FLAGS[cell] == (one == "failed")) for cell in flags}
    return np.array([meanings[cell] for cell in cells])


def _from_modes(table: Table, answers: Answers) -> Statuses:
    """Without statuses, a unit that has a mode has failed. "C" is a mode beside "A" and "B"."""
    column = table.mapping["mode"]
    cells, given = _cells(table, column), _given_words(answers)
    values = set(cells)
    meanings = {cell: SUSPENDED for cell in _SUSPENDED | _NO_MODE if cell[2:] or cell == "ok"}
    doubtful = {*BLANKS, "s", "0", "no", "right", "rc", *filter(_MAY_BE_NO_FAILURE.search, values)}
    if values == {"f", "s"}:
        meanings["s"] = SUSPENDED
    elif not values & {"a", "b", "d"}:
        doubtful.add("c")
    meanings.pop("right")
    meanings |= given
    for row, cell in enumerate(cells):
        if cell in doubtful and cell not in meanings:
            raise _ask(table, row, column, "could be a failure or a suspension. Say which it means")
    table.notes.append(f"In {table.name_column(column)}, every mode was read as a failure.")
    return np.array([meanings.get(cell, FAILED) for cell in cells])


def _ask(table: Table, row: int, column: int, cause: str) -> Question:
    text = table.texts(column)[row]
    word = quoted(text)[1:-1] if text else "blank"
    return Question(
        str(table.error(row, column, f"{quoted(text) if text else 'an empty cell'} {cause}")),
        "failed_words",
        "suspended_words",
        flags=f'--failed-word "{word}" or --suspended-word "{word}"',
    )


def _given_words(answers: Answers) -> dict[str, int]:
    given = dict.fromkeys(map(_plain, answers.failed_words), FAILED)
    given |= dict.fromkeys(map(_plain, answers.suspended_words), SUSPENDED)
    return given | ({"": given["blank"]} if "blank" in given else {})


def _meaning_of_one(table: Table, column: int, values: set[str]) -> Ones:
    heading, flags = table.heading(column), values & _FLAGS.keys()
    # R also codes the statuses as 1 and 2, where 1 is the suspension.
    other_codes = any(value.isdigit() for value in values - flags)
    beside = (cell for row in table.first_rows(_LEGEND_ROWS) for cell in row if "=" in cell)
    legend = {
        (_WORDS[word] > 0) == (digit == "1")
        for digit, text in _LEGEND.findall("; ".join([heading, *table.remarks.values(), *beside]))
        for word in {_plain(text), _plain(text).removesuffix(" and")} & _WORDS.keys()
    }
    if len(legend) == 1:
        return "failed" if legend.pop() else "suspended"
    is_doubtful = other_codes or bool(legend)  # two legends that disagree
    words = set(words_of(re.sub(r"(?i)\b(?:[01]/[01]|yes/no)\b", "", heading)))
    telling, is_status = words - _NEUTRAL, "statu" in words
    numeric = all(flag[0] in "01" for flag in flags)
    if telling and telling <= SAYS_SUSPENDED and not (is_status or is_doubtful):
        return "suspended"
    if telling <= SAYS_FAILED and (telling or (is_status and numeric)) and not is_doubtful:
        return "failed"
    raise Question(
        f"Nothing says whether 1 in {table.name_column(column)} means failed or suspended. Head "
        "it “Failed” or “Suspended”, or say what 1 means.",
        "ones",
        flags="--ones failed or --ones suspended",
    )


def _cells(table: Table, column: int) -> list[str]:
    texts = table.texts(column)
    plain = {text: _plain(text) for text in set(texts)}
    return [plain[text] for text in texts]


def _plain(text: str) -> str:
    # A minus sign is no hyphen: -1 marks left censoring in some tools, and must be refused.
    text = re.sub(r"(?<=.)[-_]", " ", unicodedata.normalize("NFKC", text).casefold())
    return " ".join(text.rstrip(".").split())
