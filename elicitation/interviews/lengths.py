"""Storing an answer that may be a range, and a length together with the words it was given in."""

import math
from collections.abc import Sequence

from elicitation.studies.edits import Edit
from elicitation.studies.models import Row
from elicitation.studies.rows import read
from wearwise.phrases import Reading

Path = Sequence[str | int]


class Said(float):
    """A number as it was said. For a range it is the value that stands for the range."""

    words: str = ""
    """Empty for a bare number."""
    bounds: tuple[float | None, float | None] | None = None
    currency: str = ""
    """The currency that was named, where the study has none yet."""


def said(value: float, reading: Reading, words: str = "") -> Said:
    answer = Said(value)
    answer.words = words
    if reading.low != reading.high:
        answer.bounds = reading.low, reading.high
    return answer


def with_words(value: float, text: str) -> Said:
    """The number, with its text if that holds more than a figure and perhaps "%"."""
    answer = Said(value)
    answer.words = " ".join(text.split()) if any(map(str.isalpha, text)) else ""
    return answer


def beside(path: Path, ending: str) -> Path:
    """The path of "duration_words" or "duration_low", given that of "duration"."""
    return (*path[:-1], f"{path[-1]}_{ending}")


def store(edit: Edit, row: Row, path: Path, value: float | None, *, keeps_words: bool) -> None:
    """Store the value at `path`, the ends of a range as its bounds, and a length's words."""
    old, paths = read(row, *path), [beside(path, end) for end in ("low", "high")]
    held = [read(row, *end) for end in paths]
    bounds = value.bounds if isinstance(value, Said) else None
    if bounds is None and old is not None and _came_with(old, held) and not _encloses(held, value):
        bounds = None, None
    if currency := getattr(value, "currency", ""):
        edit.set(edit.rows.study, ["currency"], currency)
    edit.set(row, path, None if value is None else float(value))
    for end, bound in zip(paths, bounds or (), strict=False):
        edit.set(row, end, bound)
        if keeps_words:
            edit.set(row, beside(end, "words"), None)
    if keeps_words:
        edit.set(row, beside(path, "words"), getattr(value, "words", "") or None)


def _came_with(value: float, bounds: Sequence[float | None]) -> bool:
    """Whether the bounds are those of a range that gave this value."""
    ends = [end for end in bounds if end is not None]
    if len(ends) == 2 and 0 not in ends and math.isclose(value, 2 / (1 / ends[0] + 1 / ends[1])):
        return True  # a rate from a range of times
    return bool(ends) and math.isclose(value, sum(ends) / len(ends))


def _encloses(bounds: Sequence[float | None], value: float | None) -> bool:
    low, high = bounds
    return value is not None and (low or 0) <= value <= (math.inf if high is None else high)
