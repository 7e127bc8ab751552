"""The editor of the words for a transition time, in the unit that suits the study."""

from dataclasses import replace
from functools import partial
from statistics import median
from typing import Any

from elicitation.interviews.kinds import NAME, Kind, about_input, bounded, plain, span
from elicitation.interviews.rules.paging import part_of
from elicitation.interviews.rules.transition_times import (
    RANGE,
    SETS_A_PAGE,
    add_time,
    propose,
    range_in_step,
    said_times,
    usable_shapes,
)
from elicitation.interviews.set_editor import set_editor
from elicitation.interviews.sheet import Input, Sheet
from elicitation.studies.edits import Edit
from elicitation.studies.hearing import mark_checked
from elicitation.studies.models import SetRow
from elicitation.studies.rows import read
from wearwise.clock import Clock
from wearwise.errors import InputError
from wearwise.formatting import significant
from wearwise.numbers import parse_number
from wearwise.phrases.proposals import parse_duration
from wearwise.study.regions import is_linear, middle_of, reach_of
from wearwise.study.terms import natural_unit

ROOM_TO_DRAG = 1.1
FIGURES_SHOWN = 4


def time_words(sheet: Sheet) -> dict[str, Any]:
    rows, said = sheet.rows, said_times(sheet.rows)
    shapes = usable_shapes(said)
    size, unit = _unit(shapes, sheet.clock)
    corner = _corner(sheet.clock, size, unit)
    part = part_of(sheet, "time-words", len(said), SETS_A_PAGE)
    low, high = read(sheet.study, *RANGE) or (0, 0)
    top = max(high if said == rows.times else 0, ROOM_TO_DRAG * reach_of(shapes), low + 1)
    editor = set_editor(
        sheet,
        "time-sets",
        said[part.span],
        axis="Transition time",
        extent=(low / size, significant(top / size, 6)),
        corner=corner,
        linear_in=[factor.name for factor in rows.factors],
    )
    lines = []
    for row, line in zip(said[part.span], editor.lines, strict=True):
        # The editor's own controls would leave the range behind.
        deletion = sheet.deletion(row)
        sheet.controls[deletion.key] = replace(deletion, run=partial(_delete, row))
        # With the unit in its key, a bare number is never read in another unit than was shown.
        del sheet.controls[line.shape.key]
        shape = replace(
            line.shape, key=f"{line.shape.key}-in-{size:.0f}", write=partial(_reshape, row, corner)
        )
        sheet.controls[shape.key] = shape
        lines.append(replace(line, shape=shape))
    return {
        "editor": replace(editor, lines=lines),
        "part": part,
        "add": sheet.action(
            "add-time",
            "Add word",
            _add_word,
            inputs=[
                Input("name", "Another word", NAME, "e.g. Short"),
                Input(
                    "time", "What it means", replace(NAME, on_calendar=True), "e.g. 2 to 3 months"
                ),
            ],
        ),
        "range": sheet.custom(
            f"study-ageing-range-in-{size:.0f}",
            "Range of the transition times",
            replace(
                span(corner),
                show=lambda ends: "; ".join(map(corner.show, ends)),
                tell=lambda ends: f"{' to '.join(map(corner.show, ends))} {unit}",
            ),
            read(sheet.study, *RANGE),
            lambda edit, ends: edit.set(sheet.study, RANGE, ends),
            location=RANGE,
            hint="Words are cut off at its ends. It follows the longest word until you change it.",
        ),
    }


def _unit(shapes: list[Any], clock: Clock) -> tuple[float, str]:
    """A formula is written in the clock's own unit, so a study with one keeps to that."""
    usable = [shape for shape in shapes if shape is not None]
    if not usable or any(map(is_linear, usable)):
        return 1, clock.unit
    size, unit = natural_unit(median(map(middle_of, usable)) * (1 + 1e-9), clock)
    return (1, clock.unit) if size == 1 else (size, f"{unit}s")


def _corner(clock: Clock, size: float, unit: str) -> Kind:
    """A number in the editor's unit (a formula's may be negative), or a length in words."""

    def parse(text: str) -> float:
        try:
            return bounded(significant(parse_number(text) * size, 12))
        except InputError:
            return bounded(parse_duration(text, clock))

    def show(time: float) -> str:
        return plain(time if size == 1 else significant(time / size, FIGURES_SHOWN))

    return Kind(parse, show, unit=unit)


def _add_word(edit: Edit, name: str, time: str) -> None:
    with about_input("time"):
        shape = propose(edit.rows, time)
    add_time(edit, name, shape)
    edit.record(f"Added the transition time “{name}”, from “{time}”")


def _reshape(row: SetRow, corner: Kind, edit: Edit, shape: Any) -> None:
    """The boxes show rounded numbers, so a corner that comes back as shown keeps its value."""
    before = row.shape.values() if isinstance(row.shape, dict) else _listed(row.shape)
    exact = {corner.parse(corner.show(old)): old for old in before if isinstance(old, int | float)}
    if isinstance(shape, list):
        shape = sorted(exact.get(new, new) for new in shape)
    elif isinstance(shape, dict) and not is_linear(shape):
        shape = {key: exact.get(new, new) for key, new in shape.items()}
    with range_in_step(edit):
        edit.set(row, ["shape"], shape)
    if not is_linear(shape):
        for words in {rule.words for rule in edit.rows.rules_using(row) if rule.words}:
            mark_checked(edit, words, shape)


def _listed(shape: Any) -> list[Any]:
    return shape if isinstance(shape, list) else [shape]


def _delete(row: SetRow, edit: Edit) -> None:
    with range_in_step(edit):
        edit.delete(row)
        edit.record(edit.summary)
