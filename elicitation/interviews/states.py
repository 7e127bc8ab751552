"""Interview 1: the indicators of wear, and the degradation states that they tell apart."""

from typing import Any

from elicitation.interviews.kinds import LINE, NAME, SENTENCE, WORDS
from elicitation.interviews.readings import limit_fields
from elicitation.interviews.sheet import Input, Sheet
from elicitation.studies.edits import Edit
from elicitation.studies.models import IndicatorRow, StateRow
from elicitation.studies.rows import read
from wearwise.study.beginning import USUAL_SPREAD


def build(sheet: Sheet) -> dict[str, Any]:
    return {
        "indicators": [_indicator(sheet, row) for row in sheet.rows.indicators],
        "add_indicator": sheet.action(
            "add-indicator",
            "Add indicator",
            lambda edit, name: edit.add(IndicatorRow(name=name)),
            inputs=[Input("name", "New indicator", NAME, "e.g. Contact resistance")],
        ),
        "states": [_state(sheet, row) for row in sheet.rows.states],
        "limits": limit_fields(sheet),
        "add_state": sheet.action(
            "add-state",
            "Add state",
            _add_state,
            inputs=[
                Input("name", "Next state, more worn than the last", NAME, "e.g. Worn")
                if sheet.rows.states
                else Input("name", "First state, that of a new component", NAME, "e.g. As new")
            ],
        ),
    }


def _add_state(edit: Edit, name: str) -> None:
    """It starts with the spread of the state before it. An older study has none, and gets none."""
    states = edit.rows.states
    spread = read(states[-1], "spread") if states else USUAL_SPREAD
    edit.add(StateRow(name=name, answers={} if spread is None else {"spread": spread}))


def _indicator(sheet: Sheet, row: IndicatorRow) -> dict[str, Any]:
    return {
        "id": f"indicator-{row.pk}",
        "name": sheet.field(row, "name", "Indicator", NAME),
        "unit": sheet.field(row, "unit", "Unit", LINE),
        "method": sheet.field(row, "method", "How it is measured", SENTENCE),
        "delete": sheet.deletion(row),
    }


def _state(sheet: Sheet, row: StateRow) -> dict[str, Any]:
    return {
        "id": f"state-{row.pk}",
        "name": sheet.field(row, "name", "State", NAME),
        "symptoms": sheet.field(row, "symptoms", "What an inspection finds", WORDS),
        "buttons": [*sheet.moves(row), sheet.deletion(row)],
    }
