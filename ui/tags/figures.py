"""`wearwise.formatting` as filters. A missing value shows as a dash."""

import re
from collections.abc import Callable
from functools import wraps
from typing import Any

from django import template

from wearwise import formatting
from wearwise.documents import colour

register = template.Library()


def _or_dash(write: Callable[..., str]) -> Callable[..., str]:
    @wraps(write)
    def write_or_dash(value: float | str | None, *arguments: Any) -> str:
        return formatting.MISSING if value in (None, "") else write(value, *arguments)

    return write_or_dash


for name in ("number", "exact", "percent", "money", "duration", "working_time"):
    register.filter(name, _or_dash(getattr(formatting, name)))
register.filter("colour", colour)


@register.filter
def unbroken(text: str) -> str:
    """Keep a number on the same line as a short unit, such as "%", "h", "°C" or "kA"."""
    return re.sub(r"(?<=\d) (?=[%°]|h\b|[a-z]?[A-Z]{1,3}\b)", "\N{NO-BREAK SPACE}", text)
