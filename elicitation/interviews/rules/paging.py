"""Showing a large rule base a part at a time, by the page's address."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Paginator

from elicitation.interviews.sheet import Sheet
from elicitation.studies.models import Base, StateRow

CELLS_FOR_ALL_STATES = 48


@dataclass(frozen=True)
class Part:
    """The context of interviews/rules/pager.html."""

    span: slice
    total: int
    earlier_url: str
    later_url: str


def address(sheet: Sheet, anchor: str, changes: dict[str, Any]) -> str:
    """This page with some of its query changed; None takes a key out."""
    query = {key: sheet.query[key] for key in sheet.query} | {"part": "model"} | changes
    return f"?{urlencode({k: v for k, v in query.items() if v is not None})}#{anchor}"


def part_of(sheet: Sheet, key: str, total: int, size: int) -> Part:
    """`key` is both the query's key and the id of the element that shows the part."""
    page = Paginator(range(total), size).get_page(sheet.query.get(key))
    return Part(
        slice(max(page.start_index() - 1, 0), page.end_index()),
        total,
        address(sheet, key, {key: page.number - 1}) if page.has_previous() else "",
        address(sheet, key, {key: page.number + 1}) if page.has_next() else "",
    )


def states_shown(sheet: Sheet, base: Base, states: Sequence[StateRow]) -> Sequence[StateRow]:
    """All of a small study's states, or else the one that the address names.

    No answer in the grids changes this choice, so a cell cannot vanish while it is being typed in.
    """
    cells = math.prod(len(sheet.rows.levels(f)) or 1 for f in sheet.rows.factors_of(base))
    if cells * len(states) <= CELLS_FOR_ALL_STATES:
        return states
    chosen = [state for state in states if str(state.pk) == sheet.query.get("state")]
    # A finding's link knows the state only by its name.
    named = [state for state in states if state.name == sheet.query.get("about")]
    return chosen or named or states[:1]
