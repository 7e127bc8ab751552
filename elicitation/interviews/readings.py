"""The readings of an indicator that mean each state, which let a measurement give the state."""

from typing import Any

from elicitation.interviews.kinds import Kind, bounded, read_amount
from elicitation.interviews.sheet import Field, Sheet, key_of
from elicitation.studies.models import IndicatorRow, StateRow
from elicitation.studies.rows import read
from wearwise.formatting import significant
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
        reading = read_amount(text, unit)
        ends = {"low": reading.low, "high": reading.high}
        return {key: significant(bounded(end), 12) for key, end in ends.items() if end is not None}

    def show(limits: dict[str, float]) -> str:
        return describe_limits(limits).replace(",", "")  # a comma could be taken for a decimal one

    return Kind(parse, show, unit=unit, tell=lambda limits: describe_limits(limits, unit))
