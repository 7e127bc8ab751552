"""Columns of ages, with their marks of censoring and in one common unit."""

import re
from dataclasses import dataclass

import numpy as np

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.formatting import exact, listing
from wearwise.lifedata.sample import LONGEST, SHORTEST
from wearwise.tables import Question, Table
from wearwise.tables.headings import words_of
from wearwise.tables.sheet import BLANKS, OPEN_ENDS, StoredNumber
from wearwise.tables.units import CALENDAR_DAYS, CLOCK_HOURS, is_unit, time_unit
from wearwise.text import quoted

_KILOMETRES = {"km": 1.0, "miles": 1.609344}
_CYCLES = {"cycles": 1.0, "kcycles": 1000.0}
_OTHER_NAMES = {"mi": "miles", "mile": "miles", "kilometre": "km", "kilometer": "km", "km": "km"}
_OTHER_NAMES |= {"cycle": "cycles", "kcycle": "kcycles", "kilocycle": "kcycles"}
_NO_AGE = BLANKS | OPEN_ENDS
_BARE = re.compile(r"[\d.,\n]*")
_NUMBER = r"\d[\d.,' \xa0]*?"
_MARKED = re.compile(
    rf"(?P<sign>[<>≤≥]=?)? ?[(\[]?(?:(?P<start>{_NUMBER}) ?(?:[-–—;]|to|, ) ?)?(?P<end>{_NUMBER})"
    r"[)\]]? ?(?P<plus>\+)? ?(?P<unit>[^\W\d]+\.?)? ?(?P<late_plus>\+)?"
)
_THOUSANDS = re.compile(r"(?<![\d,.])(?:1[,. ]?000|'000|10\^3)(?![\d,.])|thousand", re.IGNORECASE)
_UNIT_HEADINGS = {"uom", "einheit", "unité", "unidad"}


@dataclass(frozen=True)
class Ages:
    """What each cell of a column says: an age from `lower` to `upper`. Both are (rows,).

    They are equal for a plain number, and NaN for an empty cell. "4000+" has an infinite upper
    end, and "<500" a lower end of 0.
    """

    lower: Floats
    upper: Floats

    @property
    def marked(self) -> bool:
        return bool((self.lower < self.upper).any())


def read_ages(
    table: Table, columns: list[int], hours_per_day: float | None
) -> tuple[list[Ages], str]:
    """The ages in each column, and the unit that they then share."""
    by_row = _units_by_row(table)
    read = [_read_column(table, index) for index in columns]
    units = []
    for index, (ages, own) in zip(columns, read, strict=True):
        usual = _heading_unit(table, index)
        named = np.array([a or b or usual for a, b in zip(own, by_row, strict=True)], object)
        named[np.isnan(ages.lower)] = None
        units.append(named)
    spelt = [unit for unit in dict.fromkeys(np.concatenate(units).tolist()) if unit]
    if len({_standard(unit) for unit in spelt}) < 2:
        return [ages for ages, _ in read], spelt[0] if spelt else ""
    common, factors = _conversion(table, spelt, hours_per_day)
    converted = []
    for index, (ages, _), each in zip(columns, read, units, strict=True):
        if "" in (names := each.tolist()):
            raise table.error(names.index(""), index, "it has no unit, and the other times differ")
        scale = np.array([factors.get(unit, 1) for unit in names])
        converted.append(Ages(ages.lower * scale, ages.upper * scale))
    return converted, common


def _read_column(table: Table, index: int) -> tuple[Ages, list[str]]:
    """The ages as written, and the unit that each cell names itself."""
    cells = ["" if cell.casefold() in _NO_AGE else cell for cell in table.cells(index)]
    units = [getattr(cell, "unit", "") for cell in cells]
    starts, beyond = [""] * len(cells), np.zeros(len(cells), bool)
    if any(units) or not _BARE.fullmatch("\n".join(cells)):
        for row, cell in enumerate(cells):
            if isinstance(cell, StoredNumber):
                cells[row] = StoredNumber(cell)  # without its unit
            elif (parts := _MARKED.fullmatch(cell[:100])) and _is_age_unit(parts["unit"]):
                sign, cells[row] = (parts["sign"] or " ")[0], parts["end"].strip()
                starts[row] = "0" if sign in "<≤" else (parts["start"] or "").strip()
                beyond[row] = sign in ">≥" or bool(parts["plus"] or parts["late_plus"])
                units[row] = parts["unit"] or ""
                if beyond[row] and starts[row]:
                    raise table.error(row, index, f"{quoted(cell)} is not an age")
    upper = table.numbers(index, blanks=True, cells=cells)
    lower = table.numbers(index, blanks=True, cells=starts) if any(starts) else upper
    lower = np.where(np.isnan(lower), upper, lower)
    heading = table.heading(index)
    if _THOUSANDS.search(heading) and (not table.unit(index) or is_unit(table.unit(index))):
        table.notes.append(f"The times in {table.name_column(index)} were read as thousands.")
        lower, upper = 1000 * lower, 1000 * upper
    wrong = (lower < 0) | (upper > LONGEST) | ((upper > 0) & (upper < SHORTEST))
    if wrong.any():
        cause = f"a time must be above 0 and at most {LONGEST:g}"
        raise table.error(int(wrong.argmax()), index, cause)
    years = upper[~np.isnan(upper)]
    in_years = "year" in words_of(table.heading(index)) or time_unit(table.unit(index)) == "years"
    if in_years and len(years) and 1900 <= years.min() <= years.max() <= 2200:
        raise table.error(0, index, "these are calendar years. Give each unit’s age instead")
    if (lower > upper).any():
        raise table.error(int((lower > upper).argmax()), index, "the span ends before it starts")
    return Ages(lower, np.where(beyond, np.inf, upper)), units


def _is_age_unit(unit: str | None) -> bool:
    """A lone "S" is more likely a status than seconds, so it is refused as no number."""
    return unit is None or (unit != "S" and _standard(unit) in _KNOWN)


def _standard(unit: str) -> str:
    plain = unit.casefold().rstrip(".")
    return time_unit(unit) or _OTHER_NAMES.get(plain.removesuffix("s"), plain)


_KNOWN = {*CLOCK_HOURS, *CALENDAR_DAYS, *_KILOMETRES, *_CYCLES}


def _heading_unit(table: Table, index: int) -> str:
    """As in "Life (h)", "Hours" or "Hours from"."""
    heading = table.heading(index)
    words = re.findall(r"[^\W\d_]{2,}", heading.lower())
    if is_unit(heading) and heading[1:]:
        return heading.lower()
    return table.unit(index) or next(
        (w for w in words if w != "min" and _standard(w) in _KNOWN), ""
    )


def _units_by_row(table: Table) -> list[str]:
    """From a column of units, if there is one. "Unit" more often heads the units' names."""
    for index in table.spare_columns():
        texts, words = table.texts(index), set(words_of(table.heading(index)))
        values = set(texts) - {""}
        known = {value for value in values if _standard(value) in _KNOWN}
        says_unit = bool(words & {"unit", *_UNIT_HEADINGS})
        if any(value[1:] for value in known) or (says_unit and known == values):
            if known != values:
                raise table.ask_about(
                    index, f"seems to hold units, but {quoted(min(values - known))} is not one"
                )
            table.uses[index] = "Unit of time"
            return texts
        of_time = words & _UNIT_HEADINGS or (says_unit and words & {"time", "life", "age"})
        if of_time and len(values) > 1:
            raise table.ask_about(index, "seems to give the times in units that are not known")
    return [""] * len(table)


def _conversion(
    table: Table, spelt: list[str], hours_per_day: float | None
) -> tuple[str, dict[str, float]]:
    """The common unit, and the size in it of each unit as it was spelt."""
    units = {unit: _standard(unit) for unit in spelt}
    present, mixed = set(units.values()), listing(sorted(set(units.values())))
    for sizes in CLOCK_HOURS, CALENDAR_DAYS, _KILOMETRES, _CYCLES:
        if present <= sizes.keys():
            common = "h" if "h" in present else min(present, key=sizes.__getitem__)
            table.notes.append(f"The times are in {mixed}, and were converted to {common}.")
            return common, {unit: sizes[name] / sizes[common] for unit, name in units.items()}
    if not present <= {*CLOCK_HOURS, *CALENDAR_DAYS}:
        raise InputError(f"The times are in {mixed}, which cannot be converted. Use one unit.")
    if hours_per_day is None:
        raise Question(
            f"The times are in {mixed}. How many hours does a unit run in a day?",
            "hours_per_day",
            flags="--hours-per-day HOURS",
        )
    if not 0 < hours_per_day <= 24:
        raise InputError("The running hours in a day must be above 0 and at most 24.")
    table.notes.append(f"The times are in {mixed}. A day counts as {exact(hours_per_day)} h.")
    sizes = CLOCK_HOURS | {name: days * hours_per_day for name, days in CALENDAR_DAYS.items()}
    return "h", {unit: sizes[name] for unit, name in units.items()}
