"""A factor with its levels, as the interviews on ageing conditions and on repairs both need it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from elicitation.interviews.categories import category_lines, conversion
from elicitation.interviews.kinds import LINE, NAME, WORDS, Kind, number, span
from elicitation.interviews.saving import RefusedInput
from elicitation.interviews.set_editor import set_editor
from elicitation.interviews.sheet import Confirmation, Input, Sheet, key_of
from elicitation.studies.edits import Edit
from elicitation.studies.models import Base, FactorRow, Scale, SetRow
from elicitation.studies.places import anchor_of
from elicitation.studies.rows import StudyRows, read
from wearwise.errors import InputError
from wearwise.study.partitions import even_partition, level_names

LEVEL_NAMES = Kind(lambda text: [NAME.read(w) for w in re.split("[,;]", text) if w.strip()])
NEW_FACTOR = (
    Input("name", "Name", NAME),
    Input("unit", "Unit", LINE),
    # As text, because they may be typed with the unit that the box before names.
    Input("low", "Least", NAME),
    Input("high", "Most", NAME),
    Input("levels", "Words for its levels", LEVEL_NAMES, ", ".join(level_names(3))),
)
NEW_CATEGORIES = (
    Input("name", "Name", NAME, "e.g. Oil type"),
    Input("categories", "Its categories", replace(LEVEL_NAMES, required=True), "Mineral, Ester"),
)


def add_factor(
    edit: Edit,
    base: Base,
    *,
    name: str,
    unit: str | None,
    low: str,
    high: str,
    levels: list[str] | None,
) -> FactorRow:
    """Add a factor from the inputs `NEW_FACTOR`, with its levels evenly spread."""
    try:
        extent = span(number(unit or "")).parse(f"{low}; {high}")
    except InputError as error:
        raise RefusedInput(str(error), "low") from None
    answers = {"range": extent} | ({"unit": unit} if unit else {})
    factor = edit.add(FactorRow(name=name, base=base, answers=answers))
    edit.record(edit.summary)
    try:
        for word in levels or level_names(3):
            edit.add(SetRow(name=word, scale=Scale.LEVEL, factor=factor, shape=extent[0]))
    except InputError as error:
        raise RefusedInput(str(error), "levels") from None
    _spread(edit, factor)
    return factor


def factor_card(sheet: Sheet, factor: FactorRow) -> dict[str, Any]:
    """The context of interviews/parts/factor_card.html."""
    value = number(read(factor, "unit") or "")
    extent, levels = read(factor, "range"), sheet.rows.levels(factor)
    place = sheet.rows.location_of(factor)
    shapes = [level.shape for level in levels]
    card = {
        "id": key_of(factor),
        "row": factor,
        "anchor": anchor_of(place),
        "name": sheet.field(factor, "name", "Name", NAME),
        "unit": sheet.field(factor, "unit", "Unit", LINE),
        "range": sheet.field(
            factor,
            "range",
            "Least and most",
            span(value),
            write=lambda edit, new: _set_range(edit, factor, new),
        ),
        "words": sheet.field(factor, "words", "The expert’s words", WORDS),
        "delete": sheet.deletion(factor),
    }
    if read(factor, "categorical"):
        return card | {"is_categorical": True, **category_lines(sheet, factor)}
    if not extent:
        return card
    return card | {
        # A factor with a unit is an amount.
        "convert": None if read(factor, "unit") or not levels else conversion(sheet, factor),
        "editor": set_editor(
            sheet, key_of(factor, "sets"), levels, axis=factor.name, extent=extent, corner=value
        ),
        "findings": lambda: sheet.findings_at((*place, "sets")),
        "add_level": sheet.action(
            key_of(factor, "add-level"),
            "Add level",
            lambda edit, name: _add_level(edit, factor, name),
            inputs=[Input("name", "Another level, above the last", NAME)],
            subject=factor.name,
        ),
        "spread": sheet.action(
            key_of(factor, "spread"),
            "Spread evenly",
            lambda edit: _spread_on_request(edit, factor),
            subject=factor.name,
            guard=shapes,
            disabled=_is_even(sheet.rows, factor),
            confirm=lambda: Confirmation(
                f"Spread the levels of “{factor.name}” evenly?",
                ["Their present shapes are replaced. Their names, order and rules stay."],
                "Spread evenly",
            ),
        ),
    }


def _even_shapes(extent: Sequence[float], levels: Sequence[SetRow]) -> list[list[float]]:
    if not levels:
        return []
    partition = even_partition(extent[0], extent[1], [level.name for level in levels])
    return [list(corners) for corners in partition.values()]


def _is_even(rows: StudyRows, factor: FactorRow) -> bool:
    extent, levels = read(factor, "range"), rows.levels(factor)
    if not extent or extent[0] >= extent[1]:
        return False
    return [level.shape for level in levels] == _even_shapes(extent, levels)


def _spread(edit: Edit, factor: FactorRow) -> None:
    levels = edit.rows.levels(factor)
    for level, corners in zip(levels, _even_shapes(read(factor, "range"), levels), strict=True):
        edit.set(level, ["shape"], corners)


def _spread_on_request(edit: Edit, factor: FactorRow) -> None:
    _spread(edit, factor)
    edit.record(f"Spread the levels of “{factor.name}” evenly")


def _set_range(edit: Edit, factor: FactorRow, extent: list[float]) -> None:
    """Levels that are still as proposed follow the range; adjusted ones stay."""
    was_even = _is_even(edit.rows, factor)
    edit.set(factor, ["range"], extent)
    if was_even:
        _spread(edit, factor)


def _add_level(edit: Edit, factor: FactorRow, name: str) -> None:
    was_even = _is_even(edit.rows, factor)
    level = SetRow(name=name, scale=Scale.LEVEL, factor=factor)
    level.shape = _even_shapes(read(factor, "range"), [*edit.rows.levels(factor), level])[-1]
    edit.add(level)
    edit.record(edit.summary)
    if was_even:
        _spread(edit, factor)
