"""A column of numbers, whose decimal mark is decided for the column as a whole."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from wearwise.arrays import Floats
from wearwise.errors import InputError
from wearwise.numbers import DecimalMark, WrittenNumber, same_unit
from wearwise.tables.sheet import BLANKS, StoredNumber
from wearwise.tables.units import is_unit
from wearwise.text import quoted

_PLAIN = re.compile(r"[-+\d.,eE\n]*", re.ASCII)
_PROOF = re.compile(
    r"^-?(?:\d+([.,])(?:\d{1,2}|\d{4,})|(?:0|\d{4,})([.,])\d+"
    r"|\d{1,3}(?:(?:,\d{3})+\.|(?:\.\d{3})+,)\d+)(?:[eE][-+]?\d+)?$",
    re.MULTILINE,
)
_MARK_NAMES = {".": "point", ",": "comma"}


class CellError(Exception):
    """A fault in one cell of a column; the table adds where that cell is."""

    def __init__(self, index: int, cause: str) -> None:
        self.index, self.cause = index, cause


@dataclass(frozen=True)
class Numbers:
    values: Floats
    unit: str
    note: str = ""


def proven_mark(cells: Sequence[str]) -> DecimalMark | None:
    """The decimal mark of the first plain number whose spelling allows only one."""
    proof = _PROOF.search("\n".join(c for c in cells if not isinstance(c, StoredNumber)))
    return None if proof is None else "." if proof[0].rfind(".") > proof[0].rfind(",") else ","


def read_numbers(
    cells: list[str],
    *,
    unit: str,
    blanks: bool,
    decimal: DecimalMark | None,
    delimiter: str | None,
    mark_elsewhere: Callable[[], DecimalMark | None],
) -> Numbers:
    """The cells' values and unit. A fault raises `CellError`."""
    unit = _formatted_unit(cells, unit)
    plain = _read_plain(cells, decimal, blanks)
    if plain is not None:
        return Numbers(plain, unit)
    values = np.full(len(cells), np.nan)
    written: dict[int, WrittenNumber] = {}
    seen: dict[str, WrittenNumber] = {}
    for index, cell in enumerate(cells):
        if isinstance(cell, StoredNumber) and cell[-1].isdigit():
            values[index] = float(cell)
        elif cell.casefold() not in BLANKS:
            written[index] = seen[cell] = seen.get(cell) or _take_apart(index, cell, unit)
        elif not blanks:
            raise CellError(index, f"{quoted(cell)} is not a number" if cell else "it is empty")
    unit = _common_unit(written, unit, bare=not np.isnan(values).all())
    note = ""
    mark = decimal or next((number.decimal for number in written.values() if number.decimal), None)
    doubtful = [index for index, number in written.items() if number.ambiguous]
    if doubtful and not (mark := mark or mark_elsewhere()):
        mark = _customary_mark(written, doubtful, delimiter)
        example = written[doubtful[0]]
        if "," in example.digits or delimiter != ",":
            note = f"{quoted(example.text)} was read as {example.value(mark):g}"
    for index, number in written.items():
        if mark and number.decimal not in (None, mark) and (decimal or doubtful):
            raise CellError(
                index,
                f"{quoted(number.text)} does not fit the decimal {_MARK_NAMES[mark]} "
                + ("that was chosen" if decimal else "used in the rest of the column"),
            )
        try:
            values[index] = number.value(number.decimal or mark or ".")
        except InputError as error:
            raise CellError(index, str(error)) from None
    return Numbers(values, unit, note)


def _formatted_unit(cells: list[str], unit: str) -> str:
    """The unit that a workbook's number formats show. It must be the heading's, if that has one."""
    for index, cell in enumerate(cells):
        if isinstance(cell, StoredNumber) and cell.unit:
            if not is_unit(unit):
                unit = cell.unit
            elif not same_unit(cell.unit, unit):
                raise CellError(
                    index, f"it is shown in {cell.unit}, but the rest of the column is in {unit}"
                )
    if unit == "%" and any(getattr(cell, "unit", "") == "%" for cell in cells):
        for index, cell in enumerate(cells):
            if isinstance(cell, StoredNumber) and not cell.unit and 0 < abs(float(cell)) <= 1:
                raise CellError(index, f"{cell} stands among percentages. Format it as one")
    return unit


def _read_plain(cells: list[str], decimal: DecimalMark | None, blanks: bool) -> Floats | None:
    """The quick way, for bare numbers with one evident decimal mark."""
    if blanks and (given := [bool(cell) for cell in cells]).count(False):
        values = np.full(len(cells), np.nan)
        present = _read_plain(list(filter(None, cells)), decimal, blanks=False)
        if present is None:
            return None
        values[given] = present
        return values
    text = "\n".join(cells)
    marks = [mark for mark in ".," if mark in text]
    if not _PLAIN.fullmatch(text) or len(marks) > 1:
        return None
    stored = all(isinstance(cell, StoredNumber) for cell in cells)
    if marks and not stored and marks[0] != (decimal or proven_mark(cells)):
        return None
    try:
        values = np.array([float(cell) for cell in text.replace(",", ".").split("\n")])
    except ValueError:
        return None
    return values if len(values) == len(cells) and np.isfinite(values).all() else None


def _take_apart(index: int, cell: str, unit: str) -> WrittenNumber:
    if cell.startswith("="):
        raise CellError(
            index, "its formula has no saved result. Open the file in a spreadsheet and save it"
        )
    try:
        number = WrittenNumber(cell)
        if not is_unit(number.unit):
            number.expect(unit if is_unit(unit) or same_unit(unit, number.unit) else ())
    except InputError as error:
        raise CellError(index, str(error)) from None
    return number


def _common_unit(written: dict[int, WrittenNumber], unit: str, *, bare: bool) -> str:
    """Cells may repeat the heading's unit, or all name the same one."""
    named = {number.unit: index for index, number in reversed(written.items())}
    bare = named.pop("", None) is not None or bare
    if named and not is_unit(unit) and not bare:
        unit = min(named, key=named.__getitem__)
    for other, index in named.items():
        if not same_unit(other, unit):
            rest = f"is in {unit}" if is_unit(unit) else "names no unit"
            cause = f"{quoted(written[index].text)} is in {other}, but the rest of the column"
            raise CellError(index, f"{cause} {rest}")
    return unit


def _customary_mark(
    written: dict[int, WrittenNumber], doubtful: list[int], delimiter: str | None
) -> DecimalMark:
    """Where only the likes of "1,500" occur: the file's custom if it is clear, else a refusal."""
    if delimiter in (",", " "):
        return "."
    spellings = [written[index].digits for index in doubtful]
    marks = {digits[-4] for digits in spellings}
    # Thousands would leave some small numbers bare, or be round; fixed decimals do neither.
    fixed = len(doubtful) == len(written) and any(digits[-1] != "0" for digits in spellings)
    if fixed and marks == {","} and delimiter == ";":
        return ","
    if fixed and marks == {"."} and delimiter != ";":
        return "."
    raise CellError(
        doubtful[0], f"{written[doubtful[0]].ambiguity()[:-1]}, or choose the decimal mark"
    )
