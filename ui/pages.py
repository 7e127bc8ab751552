"""Whole pages that several apps share."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


def confirm(
    request: HttpRequest,
    *,
    title: str,
    question: str,
    cancel_url: str,
    button: str = "Delete",
    consequences: Sequence[str] = (),
    danger: bool = True,
    layout: str = "base.html",
    context: Mapping[str, Any] | None = None,
) -> HttpResponse:
    """A page that asks for confirmation, and posts it to the same address.

    `layout` is the template to extend, and `context` is what that template needs.
    """
    page = {
        "title": title,
        "question": question,
        "cancel_url": cancel_url,
        "button": button,
        "consequences": consequences,
        "danger": danger,
        "layout": layout,
    }
    return render(request, "ui/confirm.html", {**(context or {}), **page})
