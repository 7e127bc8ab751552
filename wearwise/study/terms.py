"""A draft's numbers and names as text, for findings and for sentences."""

from wearwise.formatting import number
from wearwise.study.forms import Draft
from wearwise.study.schema import Clock

UNKNOWN = "(not given yet)"


def figure(value: float | None) -> str:
    """A number of the study, without the noise of binary fractions."""
    return UNKNOWN if value is None else number(value, 9)


def name_of(name: str | None) -> str:
    """A name in quotation marks, or a note that it is missing."""
    return f"“{name}”" if name else UNKNOWN


def in_unit(text: str, unit: str | None) -> str:
    return f"{text} {unit}" if unit else text


def amount(value: float | None, unit: str | None) -> str:
    """A number with its unit, or a note that it is missing."""
    return UNKNOWN if value is None else in_unit(figure(value), unit)


def value_in_words(factor: Draft, value: float | None) -> str:
    """A factor's value with its unit or, if it has categories, the category's name."""
    if not factor.get("categorical"):
        return amount(value, factor["unit"])
    return name_of(next((name for name, code in factor["sets"].items() if code == value), None))


def clock_of(draft: Draft) -> Clock:
    """The draft's clock, with defaults for what is unusable."""
    return Clock(**{key: value for key, value in draft["clock"].items() if value is not None})


def natural_unit(time: float, clock: Clock) -> tuple[float, str]:
    """The size and name of the unit in which people would speak of this length of time.

    A month or a year is called "working" only where it is not the wall calendar's.
    """
    if clock.kind == "operations":
        return 1, "operation"
    working = "" if clock.months_per_year == 12 else "working "
    if time >= 2 * clock.year or (time >= clock.year and (2 * time / clock.year).is_integer()):
        return clock.year, f"{working}year"
    if time >= clock.month:
        return clock.month, f"{working}month"
    return (clock.day, "working day") if time >= 2 * clock.day else (1, "working hour")


def spoken(time: float, clock: Clock, figures: int = 3) -> str:
    """A length in the clock's unit as people would say it: "4.5 years"."""
    size, unit = natural_unit(time, clock)
    value = number(time / size, figures)
    return f"{value} {unit}" + ("" if value == "1" else "s")
