"""Interview 2: the influencing factors, and the expert's words for their levels."""

from typing import Any

from elicitation.interviews.factor_cards import NEW_FACTOR, add_factor, factor_card
from elicitation.interviews.kinds import FLAG, number
from elicitation.interviews.sheet import Sheet
from elicitation.studies.edits import Edit
from elicitation.studies.models import Base, FactorRow
from elicitation.studies.progress import NO_FACTOR
from elicitation.studies.rows import read

NONE_MATTERS = ("words", NO_FACTOR)


def build(sheet: Sheet) -> dict[str, Any]:
    context: dict[str, Any] = {
        "factors": [_factor(sheet, row) for row in sheet.rows.factors],
        "add_factor": sheet.action("add-factor", "Add factor", _add, inputs=NEW_FACTOR),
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
        number(read(row, "unit") or ""),
        hint="The yardstick for wear: usually the easiest.",
    )
    return factor_card(sheet, row) | {"extra": nominal}


def _add(edit: Edit, **inputs: Any) -> None:
    factor = add_factor(edit, Base.AGEING, **inputs)
    edit.set(factor, ["nominal"], read(factor, "range", 0))
    edit.set(edit.rows.study, NONE_MATTERS, None)
