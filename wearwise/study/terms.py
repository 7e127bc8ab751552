"""A draft's numbers and names as text, for findings and for sentences."""

from wearwise.formatting import number
from wearwise.study.forms import Draft
from wearwise.study.schema import Clock

UNKNOWN = "(not given yet)"


def figure(value: float | None) -> str:
    """A number of the study, without the noise of binary fractions."""
    return UNKNOWN if value is None else number(value, 9)


def name_of(name: str | None) -> str:
    return f"“{name}”" if name else UNKNOWN


def in_unit(text: str, unit: str | None) -> str:
    return f"{text} {unit}" if unit else text


def amount(value: float | None, unit: str | None) -> str:
    return UNKNOWN if value is None else in_unit(figure(value), unit)


def clock_of(draft: Draft) -> Clock:
    return Clock(**{key: value for key, value in draft["clock"].items() if value is not None})
