"""The readings of an indicator that mean each state, which let a measurement give the state."""

from typing import Any

from elicitation.interviews.kinds import Kind, bounded, read_amount
from elicitation.interviews.sheet import Field, Sheet, key_of
from elicitation.studies.models import IndicatorRow, StateRow
from elicitation.studies.rows import read
from wearwise.errors import InputError
from wearwise.formatting import significant
from wearwise.numbers import parse_number
from wearwise.phrases import Reading
from wearwise.phrases.measures import figure
from wearwise.readback.readings import describe_limits


def limit_fields(sheet: Sheet) -> dict[str, Any] | None:
    """A box for each indicator and state. None until there are states to tell apart."""
    rows = sheet.rows
    if not rows.indicators or len(rows.states) < 2:
        return None
    lines = [
        (indicator, [_field(sheet, indicator, state) for state in rows.states])
        for indicator in rows.indicators
    ]
    return {
        "lines": lines,
        "is_in_use": any(one.value or one.unread for _, fields in lines for one in fields),
    }


def _field(sheet: Sheet, indicator: IndicatorRow, state: StateRow) -> Field:
    path = ("limits", indicator.name)
    return sheet.custom(
        key_of(state, "limits", indicator.pk),
        state.name,
        _kind(read(indicator, "unit") or ""),
        read(state, *path),
        lambda edit, limits: edit.set(state, path, limits),
        subject=f"readings of {indicator.name}",
        location=(*sheet.rows.location_of(state), *path),
    )


def _kind(unit: str) -> Kind:
    def parse(text: str) -> dict[str, float]:
        reading = _plain_range(text) or read_amount(text, unit)
        ends = {"low": reading.low, "high": reading.high}
        return {key: significant(bounded(end), 12) for key, end in ends.items() if end is not None}

    def show(limits: dict[str, float]) -> str:
        low, high = (figure(limits[end]) if end in limits else "" for end in ("low", "high"))
        if low and high:
            return low if low == high else f"{low} to {high}"
        return f"at least {low}" if low else high and f"at most {high}"

    return Kind(parse, show, unit=unit, tell=lambda limits: describe_limits(limits, unit))


def _plain_range(text: str) -> Reading | None:
    """Two bare numbers, however far apart: a scale of readings may span many powers of ten."""
    try:
        low, high = map(parse_number, text.split(" to "))
    except (InputError, ValueError):
        return None
    return Reading(low, high) if low < high else None
