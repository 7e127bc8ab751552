"""Lists of intervals: as typed, and in round numbers."""

import math
import re

import numpy as np

from wearwise.errors import InputError
from wearwise.formatting import significant
from wearwise.montecarlo.limits import check_interval_count
from wearwise.numbers import parse_number
from wearwise.study.schema import Clock


def parse_intervals(text: str) -> list[float]:
    """Read `FIRST:LAST:STEP`, which includes its end, or a list such as `500, 1000, 2000`."""
    if ":" not in text:
        return sorted({parse_number(item) for item in _items(text)})
    parts = text.split(":")
    if len(parts) != 3:
        raise InputError(f"“{text}” is not a range. Write FIRST:LAST:STEP, such as 500:7000:500.")
    first, last, step = map(parse_number, parts)
    if step <= 0 or last < first:
        raise InputError(
            f"The range “{text}” is empty: its step must be above 0, and its end no less than "
            "its start."
        )
    steps = (last - first) / step
    check_interval_count(steps + 1)
    return [significant(first + n * step, 12) for n in range(math.floor(steps + 1e-9) + 1)]


def _items(text: str) -> list[str]:
    """The items of a typed list.

    A comma separates items unless semicolons or spaces do, as in `1,000; 2,000`.
    """
    text = text.strip()
    separator = next((mark for mark in (";", r",\s+", r"\s+") if re.search(mark, text)), ",")
    items = [item for item in re.split(separator, text) if item.strip()]
    if separator == "," and any(re.match(r"0\d", item) for item in items[1:]):
        return [text]
    if any(re.match(r"0\d", item.strip()) for item in items[1:]):
        raise InputError(f"“{text}” is unclear. Put semicolons between the intervals.")
    if grouped := re.fullmatch(r"(\d{1,2})[,\s](\d{3})", text):
        raise InputError(
            f"“{text}” is unclear. Write {grouped[1]}{grouped[2]} for one interval, or "
            f"{grouped[1]}; {grouped[2]} for two."
        )
    check_interval_count(len(items))
    return items


def rounded(interval: float, clock: Clock, figures: int = 3) -> float:
    """To `figures` significant figures, and to whole operations."""
    interval = significant(interval, figures)
    return float(max(round(interval), 1)) if clock.kind == "operations" else interval


def rounded_up(interval: float, clock: Clock) -> float:
    """To whole operations, or to four significant figures of hours."""
    step = 1 if clock.kind == "operations" else 10.0 ** (math.floor(math.log10(interval)) - 3)
    return rounded(math.ceil(interval * (1 - 1e-12) / step) * step, clock, figures=12)


def geometric(low: float, high: float, ratio: float, clock: Clock) -> list[float]:
    count = max(2, math.ceil(math.log(high / low, ratio)) + 1)
    return sorted({rounded(interval, clock) for interval in np.geomspace(low, high, count)})


def even(high: float, count: int, clock: Clock) -> list[float]:
    """At most `count` multiples of a round step, up to about `high`."""
    decade = 10.0 ** math.floor(math.log10(high / count))
    step = next(decade * n for n in (1, 2, 2.5, 5, 10) if decade * n * count >= high)
    steps = math.ceil(high / step - 1e-9)
    return sorted({rounded(step * n, clock, figures=6) for n in range(1, steps + 1)})
