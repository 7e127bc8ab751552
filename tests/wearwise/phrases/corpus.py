"""The labelled phrases in tests/data/phrases, as cases for `read`."""

import csv
import math
import re
from pathlib import Path
from typing import NamedTuple

from wearwise.clock import Clock
from wearwise.errors import InputError
from wearwise.phrases import read

FOLDER = Path(__file__).parents[2] / "data" / "phrases"
ALWAYS = Clock(hours_per_day=24, days_per_month=30, months_per_year=12)
HOURS = {"y": 8640, "m": 720, "w": 168, "d": 24, "h": 1}


class Case(NamedTuple):
    kind: str
    text: str
    unit: str
    ends: tuple | None
    """None if no reading may be taken."""


def ends_of(kind, text, unit="", clock=ALWAYS):
    """None if the reader asks."""
    try:
        reading = read(kind, text, clock=clock, unit=unit)
    except InputError:
        return None
    return reading.low, reading.high


def agree(ends, others, tolerance=1e-4):
    return all(
        a == b if None in (a, b) else math.isclose(a, b, rel_tol=tolerance)
        for a, b in zip(ends, others, strict=True)
    )


def rows_of(name):
    with (FOLDER / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def sample():
    for row in rows_of("sample.csv"):
        size = 1 / HOURS["y"] if row["kind"] == "rate" else 1
        ends = (float(row[end]) * size if row[end] else None for end in ("low", "high"))
        yield Case(row["kind"], row["text"], row["unit"], None if row["low"] == "ask" else (*ends,))


def spoken(name="spoken.txt"):
    for line in (FOLDER / name).read_text("utf-8").splitlines():
        if line.startswith("["):
            kind, _, unit = line[1:-1].partition(" ")
        elif line and not line.startswith("#"):
            text, meaning = line.split(" => ")
            yield Case(kind, text, unit, None if meaning == "ask" else _ends(kind, meaning))


def _ends(kind, meaning):
    size = 1 / HOURS["y"] if kind == "rate" else 1
    if kind in ("time", "duration"):
        meaning, size = meaning[:-2], HOURS[meaning[-1]]
    ends = [_value(end) * size if end else None for end in meaning.split("..")]
    return ends[0], ends[-1]


def _value(text):
    match re.split("(/| in )", text):
        case [count, "/", years]:
            return float(count) / float(years)
        case [chance, " in ", years]:
            return -math.log1p(-float(chance)) / float(years)
    return float(text)
