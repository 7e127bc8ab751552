"""Interview 2: the influencing factors, and the expert's words for their levels."""

from typing import Any

from elicitation.interviews.categories import add_categories, value_kind
from elicitation.interviews.factor_cards import NEW_CATEGORIES, NEW_FACTOR, add_factor, factor_card
from elicitation.interviews.kinds import FLAG
from elicitation.interviews.sheet import Sheet
from elicitation.studies.edits import Edit
from elicitation.studies.models import Base, FactorRow, SetRow
from elicitation.studies.progress import NO_FACTOR
from elicitation.studies.rows import read
from wearwise.study.regions import peak_of

NONE_MATTERS = ("words", NO_FACTOR)
# A level with such a name starts as the nominal one; otherwise the lowest does.
USUAL_NAMES = ("normal", "usual", "typical", "average")


def build(sheet: Sheet) -> dict[str, Any]:
    context: dict[str, Any] = {
        "factors": [_factor(sheet, row) for row in sheet.rows.factors],
        "add_factor": sheet.action("add-factor", "Add factor", _add, inputs=NEW_FACTOR),
        "add_categories": sheet.action(
            "add-categories", "Add categories", _add_categories, inputs=NEW_CATEGORIES
        ),
    }
    if not sheet.rows.factors:
        context["none_matters"] = sheet.custom(
            "none-matters",
            "No factor matters: it wears alike in all the conditions that occur here",
            FLAG,
            True if read(sheet.study, *NONE_MATTERS) else None,
            lambda edit, yes: edit.set(sheet.study, NONE_MATTERS, yes and "No factor matters."),
        )
    return context


def _factor(sheet: Sheet, row: FactorRow) -> dict[str, Any]:
    nominal = sheet.field(
        row,
        "nominal",
        "Nominal value",
        value_kind(sheet.rows, row),
        hint="The yardstick for wear.",
    )
    return factor_card(sheet, row) | {"extra": nominal}


def _add(edit: Edit, **inputs: Any) -> None:
    factor = add_factor(edit, Base.AGEING, **inputs)
    levels = edit.rows.levels(factor)
    usual = (level for level in levels if level.name.casefold() in USUAL_NAMES)
    _start_at(edit, factor, next(usual, levels[0]))


def _add_categories(edit: Edit, **inputs: Any) -> None:
    factor = add_categories(edit, Base.AGEING, **inputs)
    _start_at(edit, factor, edit.rows.levels(factor)[0])


def _start_at(edit: Edit, factor: FactorRow, level: SetRow) -> None:
    edit.set(factor, ["nominal"], peak_of(edit.rows.fields_of(factor), level.name))
    edit.set(edit.rows.study, NONE_MATTERS, None)
