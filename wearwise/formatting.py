"""Numbers as people read them: rounded to what they support, and with their unit."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

from wearwise.clock import Clock

MISSING = "–"
# Outside these powers of ten a number is easier to read with an exponent.
PLAIN_EXPONENTS = range(-5, 15)


def number(value: float, figures: int = 3) -> str:
    """A number to at most this many significant figures: "18,100", "0.00912", "1.2e-07"."""
    if math.isnan(value):
        return MISSING
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    rounded = f"{value:.{figures - 1}e}"
    exponent = int(rounded.partition("e")[2])
    if exponent not in PLAIN_EXPONENTS:
        digits, _, power = rounded.partition("e")
        return f"{_trimmed(digits)}e{power}"
    return _trimmed(f"{float(rounded):,.{max(0, figures - 1 - exponent)}f}")


def significant(value: float, figures: int) -> float:
    """Rounded to this many significant figures, and still a number."""
    return float(f"{value:.{figures}g}")


def _trimmed(digits: str) -> str:
    return digits.rstrip("0").removesuffix(".") if "." in digits else digits


def exact(value: float) -> str:
    """A number that someone typed, without the noise of binary fractions."""
    return number(value, 12)


def percent(share: float, figures: int = 3) -> str:
    return quantity(100 * share, "%", figures)


def quantity(value: float, unit: str, figures: int = 3) -> str:
    return MISSING if math.isnan(value) else f"{number(value, figures)} {unit}".rstrip()


def money(amount: float, currency: str, figures: int = 3) -> str:
    return quantity(amount, currency, figures)


def count(amount: float, noun: str, plural: str | None = None) -> str:
    """An amount with its noun. Whole counts are exact and means rounded: "6.2 failures"."""
    whole = math.isfinite(amount) and (amount == int(amount) or abs(amount) >= 100)
    text = f"{amount:,.0f}" if whole else number(amount, 2)
    return f"{text} {noun if text == '1' else plural or noun + 's'}"


def working_time(length: float, clock: Clock) -> str:
    """A length in the clock's unit, as working days, months or years: "22 working months"."""
    units = (("year", clock.year, 4), ("month", clock.month, 1), ("day", clock.day, 1))
    for name, size, fewest in units:
        if length >= fewest * size:
            amount = round(length / size, 9)
            if amount > 10 and amount % 1 == 0.5:  # neither 12 nor 13 would do for 12.5
                return f"{exact(amount)} working {name}s"
            return count(significant(amount, 2), f"working {name}")
    return count(significant(length / clock.hour, 2), "working hour")


def day_name(clock: Clock) -> str:
    """What to call a day's work: where the plant has days off, they do not count."""
    return "working day" if clock.has_days_off else "day"


def calendar_time(length: float, clock: Clock) -> str:
    """A length in the wall calendar's terms: "2 years", "18 months", "about 26 months"."""
    units = (
        ("year", clock.year, 1, 5),
        ("month", clock.calendar_month, 1, 2),
        ("week", clock.week, 1, 2),
        (day_name(clock), clock.day, 1, 1),
    )
    for name, size, fewest, _ in units:
        amount = length / size
        if (
            math.isfinite(amount)
            and fewest <= round(amount) <= 60
            and abs(amount - round(amount)) < 1e-4
        ):
            return count(round(amount), name)
    for name, size, _, fewest in units:
        if length >= fewest * size:
            return f"about {count(significant(length / size, 2), name)}"
    return count(significant(length / clock.hour, 2), "working hour")


def every(interval: float, clock: Clock) -> str:
    """An interval as a planner enters it: "every 2 years (3,200 working hours)"."""
    calendar = calendar_time(interval, clock)
    if clock.kind == "operations":
        return f"every {clock_time(interval, clock, 12)} ({calendar})"
    hours = count(significant(interval, 5), "working hour")
    if calendar.endswith(("hour", "hours")):
        return f"every {hours}"
    if calendar.startswith("about"):
        return f"every {hours} ({calendar})"
    return f"every {calendar.removeprefix('1 ')} ({hours})"


class TimeUnit(NamedTuple):
    """A unit for an axis or an editor: its name, and its size in the clock's unit."""

    name: str
    size: float


def time_unit(typical: float, clock: Clock) -> TimeUnit:
    """The calendar unit that suits lengths near `typical`. Operations stay operations."""
    units = (
        (TimeUnit("years", clock.year), 3),
        (TimeUnit("months", clock.calendar_month), 2),
        (TimeUnit("weeks", clock.week), 2),
        (TimeUnit(f"{day_name(clock)}s", clock.day), 1),
    )
    suited = (unit for unit, fewest in units if typical >= fewest * unit.size)
    own = TimeUnit(clock.unit, 1)
    return own if clock.kind == "operations" else next(suited, own)


def clock_time(length: float, clock: Clock, figures: int = 4) -> str:
    """A length in the clock's own unit: "3,500 h", "1 operation"."""
    unit = "operation" if clock.kind == "operations" and length == 1 else clock.unit
    return quantity(length, unit, figures)


def duration(length: float, clock: Clock, figures: int = 4) -> str:
    """A length in both units: "3,500 h (22 working months)"."""
    text = clock_time(length, clock, figures)
    if not 0 < length < math.inf or (clock.kind == "time" and length < clock.day):
        return text
    return f"{text} ({working_time(length, clock)})"


def to_error(value: float, error: float) -> str:
    """Rounded at the first digit of its standard error, but keeping two figures."""
    if not (0 < error < math.inf and 0 < abs(value) < math.inf):
        return number(value, 6)
    figures = math.floor(math.log10(abs(value))) - math.floor(math.log10(error)) + 1
    return number(value, min(max(figures, 2), 6))


def with_error(value: float, error: float) -> str:
    text = to_error(value, error)
    return f"{text} ± {number(error, 1)}" if error > 0 else text


def in_step(values: Iterable[float], figures: int = 3) -> Callable[[float], str]:
    """A format for a column: the same decimals in every row, to suit its median value."""
    sizes = sorted(abs(value) for value in values if 0 < abs(value) < math.inf) or [1]
    decimals = figures - 1 - math.floor(math.log10(sizes[len(sizes) // 2]))

    def write(value: float) -> str:
        if 0 < decimals <= 6 and math.isfinite(value):
            return f"{value:,.{decimals}f}"
        return number(value, figures)

    return write


def listing(items: Iterable[str], conjunction: str = "and") -> str:
    """Items in a sentence: "a, b and c"."""
    names = list(items)
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])} {conjunction} {names[-1]}"


def with_unit(label: str, unit: str) -> str:
    """The title of an axis or a column: "Age (h)"."""
    return f"{label} ({unit})" if unit else label
