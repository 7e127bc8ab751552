"""Tags that show an interview's fields, buttons and set editors."""

import json
from collections.abc import Collection
from typing import Any

from django import template
from django.utils.safestring import SafeString

from elicitation.interviews.fragments import action_html, answer_html, cell_html
from elicitation.interviews.set_editor import SetEditor
from elicitation.interviews.sheet import Action, Field

register = template.Library()


@register.simple_tag
def answer(field: Field, hide_label: bool = False, style: str = "") -> SafeString:
    return answer_html(field, hide_label, style)


@register.simple_tag
def action(action: Action, style: str = "") -> SafeString:
    return action_html(action, style)


@register.simple_tag
def grid_cells(cells: list[dict[str, Any]], flagged: Collection[int]) -> SafeString:
    """One row of a grid. `flagged` holds the places of the rules that are part of a reversal."""
    marks = (cell.get("place") in (flagged or ()) for cell in cells)
    return SafeString("".join(map(cell_html, cells, marks)))


@register.inclusion_tag("interviews/parts/set_editor.html")
def set_editor(editor: SetEditor) -> dict[str, Any]:
    return {"editor": editor}


@register.filter
def shape_boxes(field: Field) -> list[tuple[str, str]]:
    """A label and a number for each box that any form needs. Unused boxes have no label."""
    form, *numbers = field.boxes
    labels = field.kind.options.get(form, ("", []))[1]
    most = max(len(boxes) for _, boxes in field.kind.options.values())
    blanks = [""] * most
    return list(zip((labels + blanks)[:most], numbers + blanks, strict=False))


@register.filter
def as_json(value: object) -> str:
    return json.dumps(value)
