"""Interview 1: the indicators of wear, and the degradation states that they tell apart."""

from typing import Any

from elicitation.interviews.kinds import LINE, NAME, SENTENCE, WORDS
from elicitation.interviews.sheet import Input, Sheet
from elicitation.studies.models import IndicatorRow, StateRow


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
        "add_state": sheet.action(
            "add-state",
            "Add state",
            lambda edit, name: edit.add(StateRow(name=name)),
            inputs=[
                Input("name", "Next state, more worn than the last", NAME, "e.g. Worn")
                if sheet.rows.states
                else Input("name", "First state, that of a new component", NAME, "e.g. As new")
            ],
        ),
    }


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
