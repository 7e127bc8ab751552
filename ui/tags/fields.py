"""Form fields, each with its label, unit, help and errors."""

from typing import Any

from django import template
from django.forms import BaseForm, BoundField

register = template.Library()


@register.inclusion_tag("ui/field.html")
def field(
    bound: BoundField, unit: str = "", label: str = "", hide_label: bool = False, **attributes: Any
) -> dict[str, Any]:
    """One field, with its label, unit, help and errors.

    Further keywords become attributes of the control: `hx_post` gives `hx-post`.
    """
    attributes = {name.replace("_", "-"): value for name, value in attributes.items()}
    unit = unit or getattr(bound.field, "unit", "")
    control_id = attributes.get("id", bound.id_for_label)
    context = {
        "field": bound,
        "label": label or bound.label,
        "hide_label": hide_label,
        "unit": unit,
        "control_id": control_id,
    }
    if bound.widget_type in ("radioselect", "checkboxselectmultiple"):
        bound.field.widget.attrs.update(attributes)
        return {**context, "is_group": True, "options": bound.subwidgets}
    if unit:
        described_by = f"{control_id}_unit {bound.aria_describedby or ''}"
        attributes.setdefault("aria-describedby", described_by.strip())
    return {**context, "is_group": False, "control": bound.as_widget(attrs=attributes)}


@register.inclusion_tag("ui/form_fields.html")
def form_fields(form: BaseForm) -> dict[str, Any]:
    return {"form": form}


@register.inclusion_tag("ui/form_errors.html")
def form_errors(form: BaseForm) -> dict[str, Any]:
    return {"form": form}
