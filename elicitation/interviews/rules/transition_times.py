"""The words for a transition time: proposed from what the expert says, then adjusted."""

import json
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from itertools import count
from typing import Any

from elicitation.interviews.kinds import TIME, bounded
from elicitation.interviews.rules.conclusions import Conclusions
from elicitation.interviews.rules.grids import Grid, Levels
from elicitation.interviews.rules.relative_times import compared_time, names_for
from elicitation.interviews.sheet import Sheet
from elicitation.studies.edits import Edit
from elicitation.studies.models import RuleRow, Scale, SetRow
from elicitation.studies.rows import StudyRows, read
from wearwise.errors import InputError
from wearwise.phrases.proposals import propose_time, reads_as_time
from wearwise.phrases.reader import understood
from wearwise.phrases.rereading import reread_time, top_of
from wearwise.readback.wording import describe_top
from wearwise.study.effects import DERIVED
from wearwise.study.regions import is_linear, reach_of
from wearwise.study.schema import Clock
from wearwise.study.structure import draft_of

RANGE = ("ageing", "range")
CONFIRMED = "That fits"
# A multiple of the palette's length, so that a word has one colour in the grids and the editor.
SETS_A_PAGE = 24


def said_times(rows: StudyRows) -> list[SetRow]:
    """The words that the expert gave. A derived time is adjusted through those."""
    return [row for row in rows.times if not row.name.startswith(DERIVED)]


def time_conclusions(sheet: Sheet) -> Conclusions:
    readings = {
        row.pk: describe_top(shape, sheet.clock, 2 if row.name.startswith(DERIVED) else 3)
        for row, shape in zip(sheet.rows.times, usable_shapes(sheet.rows.times), strict=True)
    }
    return Conclusions(
        "Lasts",
        TIME,
        said_times(sheet.rows),
        value_of=lambda row: row.name,
        resolve=_resolve,
        compare=_compare,
        placeholder="How long?",
        tidy=_drop_unused_proposals,
        readings=readings,
    )


def reread_times(edit: Edit, before: Clock) -> int:
    """Make each word mean on the draft's clock what was said under `before`. Counts the moves."""
    rows, moved = edit.rows, 0
    said = {rule.then_id: rule.words for rule in reversed(rows.ageing_rules) if rule.words}
    with range_in_step(edit):
        for row, shape in zip(rows.times, usable_shapes(rows.times), strict=True):
            sayings = (text for text in (row.name, said.get(row.pk, "")) if text)
            words = next((text for text in sayings if understood("time", text, before)), None)
            if shape is None or words is None or not reads_as_time(words, rows.clock):
                continue
            with suppress(InputError):  # such as for a time of 0
                if (new := reread_time(row.shape, words, before, rows.clock)) != row.shape:
                    edit.set(row, ["shape"], new)
                    moved += 1
    if moved and _reach(rows) > read(rows.study, *RANGE, 1):
        edit.set(rows.study, (*RANGE, 1), _reach(rows))
    return moved


def _resolve(edit: Edit, said: str) -> tuple[SetRow, str]:
    """What has been said before means what it meant then, however it was adjusted since."""
    rows = edit.rows
    for row in rows.times:
        if row.name.casefold() == said.casefold():
            return row, said if reads_as_time(said, rows.clock) else ""
    shape = propose(rows, said)
    for rule in rows.ageing_rules:
        if rule.words.casefold() == said.casefold():
            return rows.sets[rule.then_id], said
    alike = next((row for row in said_times(rows) if row.shape == shape), None)
    return alike or add_time(edit, said, shape), said


def _compare(edit: Edit, said: str, grid: Grid, cell: Levels) -> tuple[SetRow, str] | None:
    """The time for words such as "half that". It does not follow later changes of the other."""
    rows = edit.rows
    is_a_word = any(row.name.casefold() == said.casefold() for row in rows.times)
    if is_a_word or not (compared := compared_time(said, grid, cell)):
        return None
    other, relative = compared
    if (relative.factor, relative.offset) == (1, 0):
        return other, said
    shape = relative.apply(other.shape)
    bounded(top_of(shape)[1])
    named = {row.name.casefold(): row for row in rows.times}
    for name in names_for(shape, other.name, rows.clock):
        if name not in named:
            return add_time(edit, name, shape), said
        if not is_linear(named[name].shape) and top_of(named[name].shape) == top_of(shape):
            return named[name], said
    raise InputError("Too many words stand for that time already. Choose one of them.")


def confirm_time(edit: Edit, grid: Grid, cell: Levels, derived: SetRow) -> None:
    """Make a derived time the cell's own answer, with every corner as it is."""
    rows, shape = edit.rows, derived.shape
    then = next((row for row in said_times(rows) if row.shape == shape), None)
    if then is None:
        normal = grid.own_rule(grid.normal_cell())
        taken = {row.name.casefold() for row in rows.times}
        names = names_for(shape, rows.sets[normal.then_id].name if normal else "", rows.clock)
        if (name := next((one for one in names if one not in taken), None)) is None:
            raise InputError("Too many words stand for that time already. Choose one of them.")
        then = add_time(edit, name, shape)
    grid.fill(edit, [cell], then, CONFIRMED)


def take_time(edit: Edit, rule: RuleRow, text: str) -> None:
    """Give what `text` reads as to the rules that share this rule's words and time."""
    rows = edit.rows
    old, words = rows.sets[rule.then_id], rule.words.casefold()
    shape, using = propose(rows, text), rows.rules_using(old)
    same = [one for one in using if one.words.casefold() == words]
    names = {row.name.casefold() for row in rows.times}
    if old.name.casefold() == text.casefold():
        # The name passes to the new reading, and other rules keep the old one.
        spare = (f"{old.name[:150]} (earlier reading {n})" for n in count(1))
        edit.rename(old, next(name for name in spare if name.casefold() not in names))
    named = (row for row in rows.times if row.name.casefold() == text.casefold())
    edit.conclude(same, next(named, None) or add_time(edit, text, shape), text)
    if len(same) == len(using):
        with range_in_step(edit):
            edit.delete(old)


def propose(rows: StudyRows, said: str) -> float | list[float]:
    """The set that the words stand for, in the clock's unit and within a range that was set."""
    longest = None if _range_follows(rows) else read(rows.study, *RANGE, 1)
    proposal = propose_time(said, rows.clock, longest)
    return list(map(bounded, proposal)) if isinstance(proposal, tuple) else bounded(proposal)


def add_time(edit: Edit, name: str, shape: Any) -> SetRow:
    """Add a word for a transition time, and widen the range to hold it."""
    with range_in_step(edit):
        row = edit.add(SetRow(name=name, scale=Scale.TIME, shape=shape))
    if isinstance(shape, list) and shape[-1] > (read(edit.rows.study, *RANGE, 1) or math.inf):
        edit.set(edit.rows.study, (*RANGE, 1), shape[-1])
    return row


def _drop_unused_proposals(edit: Edit, replaced: Sequence[SetRow]) -> None:
    """A word that is still as proposed goes with its last use: typing it again brings it back."""
    rows = edit.rows
    used = {rule.then_id for rule in rows.ageing_rules if not rule.derived}
    for row in {row.pk: row for row in replaced if row.pk not in used}.values():
        if reads_as_time(row.name, rows.clock) and row.shape == propose(rows, row.name):
            with range_in_step(edit):
                edit.delete(row)


def usable_shapes(times: Sequence[SetRow]) -> list[Any]:
    """With None for those of an imported draft that cannot be used."""
    return [_usable(json.dumps(row.shape)) for row in times]


@lru_cache(maxsize=1024)
def _usable(shape: str) -> Any:
    return draft_of({"ageing": {"sets": {"time": json.loads(shape)}}})["ageing"]["sets"]["time"]


def _reach(rows: StudyRows) -> float:
    """Where the longest word ends."""
    return reach_of(usable_shapes(rows.times))


def _range_follows(rows: StudyRows) -> bool:
    return read(rows.study, *RANGE) in (None, [0, _reach(rows)])


@contextmanager
def range_in_step(edit: Edit) -> Iterator[None]:
    """A range that ended with the longest word before the change does so after it."""
    follows = _range_follows(edit.rows)
    yield
    if follows:
        reach = _reach(edit.rows)
        edit.set(edit.rows.study, RANGE, [0, reach] if reach > 0 else None)
