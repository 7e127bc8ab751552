"""The HTML of each field and button, kept from one page to the next.

After an edit the page is drawn again, and nearly all of its hundred controls look as before.
"""

import re
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from elicitation.interviews.sheet import Action, Field


@dataclass(frozen=True)
class _Fragment:
    template: str
    looks: Hashable
    """Everything that the template shows of its context."""
    context: dict[str, Any] = field(compare=False)


def answer_html(answer: Field, hide_label: bool, style: str) -> SafeString:
    context = {
        "field": answer,
        "widget": f"interviews/widgets/{answer.kind.widget}.html",
        "disabled": "" if answer.sheet.can_edit else " disabled",
        "hide_label": hide_label,
        "style": style,
    }
    looks = (_looks(answer), hide_label, style)
    return _html(_Fragment("interviews/parts/answer.html", looks, context), answer)


def cell_html(cell: dict[str, Any], is_flagged: bool) -> SafeString:
    """A cell of a grid, which holds up to two answers."""
    parts = (_looks(part) if isinstance(part, Field) else repr(part) for part in cell.values())
    looks = (*zip(cell, parts, strict=True), is_flagged)
    context = {"cell": cell, "is_flagged": is_flagged}
    return _html(_Fragment("interviews/rules/grid_cell.html", looks, context), cell.get("field"))


def _looks(answer: Field) -> Hashable:
    kind = answer.kind
    return (
        *(answer.key, answer.label, answer.subject, answer.hint, answer.placeholder),
        *(answer.stamp, answer.text, answer.unit, answer.remark, answer.location, answer.unread),
        *(kind.widget, kind.unit, repr(kind.options), answer.sheet.can_edit, *answer.findings),
    )


def action_html(action: Action, style: str) -> SafeString:
    inputs = [(i.name, i.label, i.placeholder, i.text, repr(i.kind.options)) for i in action.inputs]
    looks = (
        *(action.key, action.label, action.subject, action.icon, action.disabled, action.stamp),
        *(action.sheet.study.pk, action.sheet.can_edit, style, *inputs),
    )
    context = {"action": action, "style": style}
    return _html(_Fragment("interviews/parts/action.html", looks, context), action)


def _html(fragment: _Fragment, control: Field | Action | None) -> SafeString:
    """The revision changes with every edit, so it is put in afterwards.

    Users' text cannot imitate its place, since their quotation marks are escaped.
    """
    revision = control.sheet.study.revision if control else ""
    return SafeString(f'data-revision="{revision}"'.join(_rendered(fragment)))


@lru_cache(maxsize=4096)
def _rendered(fragment: _Fragment) -> list[str]:
    """The pieces between the revisions."""
    try:
        html = render_to_string(fragment.template, fragment.context)
        return re.split(r'data-revision="\d*"', html)
    finally:
        fragment.context.clear()  # or the cache would keep the whole study alive
