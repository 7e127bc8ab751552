"""The HTML of each field and button, kept from one page to the next.

After an edit the page is drawn again, and nearly all of its hundred controls look as before.
"""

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
    kind, can_edit = answer.kind, answer.sheet.can_edit
    looks = (
        *(answer.key, answer.label, answer.subject, answer.hint, answer.placeholder),
        *(answer.stamp, answer.text, answer.unit, answer.remark, answer.location, answer.unread),
        *(kind.widget, kind.unit, repr(kind.options), *answer.findings),
        *(can_edit, hide_label, style),
    )
    context = {
        "field": answer,
        "widget": f"interviews/widgets/{kind.widget}.html",
        "disabled": "" if can_edit else " disabled",
        "hide_label": hide_label,
        "style": style,
    }
    return _html(_Fragment("interviews/parts/answer.html", looks, context), answer)


def action_html(action: Action, style: str) -> SafeString:
    inputs = [(i.name, i.label, i.placeholder, i.text, repr(i.kind.options)) for i in action.inputs]
    looks = (
        *(action.key, action.label, action.subject, action.icon, action.disabled, action.stamp),
        *(action.sheet.study.pk, action.sheet.can_edit, style, *inputs),
    )
    context = {"action": action, "style": style}
    return _html(_Fragment("interviews/parts/action.html", looks, context), action)


def _html(fragment: _Fragment, control: Field | Action) -> SafeString:
    """The revision changes with every edit, so it is put in afterwards.

    Users' text cannot imitate its place, since their quotation marks are escaped.
    """
    revision = f'data-revision="{control.sheet.study.revision}"'
    return SafeString(_rendered(fragment).replace('data-revision=""', revision, 1))


@lru_cache(maxsize=4096)
def _rendered(fragment: _Fragment) -> str:
    try:
        return render_to_string(fragment.template, fragment.context)
    finally:
        fragment.context.clear()  # or the cache would keep the whole study alive
