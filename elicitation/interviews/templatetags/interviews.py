"""Tags that show an interview's fields, buttons and set editors."""

import json
from typing import Any

from django import template

from elicitation.interviews.set_editor import SetEditor
from elicitation.interviews.sheet import Action, Field

register = template.Library()


@register.inclusion_tag("interviews/parts/answer.html")
def answer(field: Field, hide_label: bool = False, style: str = "") -> dict[str, Any]:
    return {
        "field": field,
        "widget": f"interviews/widgets/{field.kind.widget}.html",
        "disabled": "" if field.sheet.can_edit else " disabled",
        "hide_label": hide_label,
        "style": style,
    }


@register.inclusion_tag("interviews/parts/action.html")
def action(action: Action, style: str = "") -> dict[str, Any]:
    return {"action": action, "style": style}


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
