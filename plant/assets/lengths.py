"""Lengths of time as they were given, so that "2 years" follows the studies' calendar."""

from typing import TypedDict

from wearwise.clock import Clock
from wearwise.formatting import exact, significant

OWN = "own"
"""The clock's own unit: working hours, or operations."""
UNITS = ("years", "months", "weeks", "days", OWN)


class Length(TypedDict):
    amount: float
    unit: str


def unit_name(unit: str, clock: Clock | None) -> str:
    if unit != OWN:
        return "working days" if unit == "days" and clock and clock.has_days_off else unit
    return "operations" if clock and clock.kind == "operations" else "working hours"


def in_clock_units(length: Length, clock: Clock) -> float:
    value = significant(length["amount"] * _sizes(clock)[length["unit"]], 12)
    is_rounded = clock.kind == "operations" and length["unit"] != OWN and value >= 1
    return round(value) if is_rounded or value.is_integer() else value


def length_of(value: float, clock: Clock | None) -> Length:
    """In the largest unit that holds it a whole number of times. Operations stay operations."""
    if clock and clock.kind == "time" and value:
        for unit in UNITS:
            whole = Length(amount=round(value / _sizes(clock)[unit]), unit=unit)
            if in_clock_units(whole, clock) == value:
                return whole
    return Length(amount=value, unit=OWN)


def length_text(length: Length, clock: Clock | None) -> str:
    name = unit_name(length["unit"], clock)
    return f"{exact(length['amount'])} {name.removesuffix('s') if length['amount'] == 1 else name}"


def _sizes(clock: Clock) -> dict[str, float]:
    sizes = (clock.year, clock.calendar_month, clock.week, clock.day, 1)
    return dict(zip(UNITS, map(float, sizes), strict=True))
