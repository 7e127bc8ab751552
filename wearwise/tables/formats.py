"""What a workbook's number format says about a cell: a date, elapsed time or a unit."""

import re
from typing import NamedTuple

from wearwise.tables.units import is_unit

_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), 45, 47, *range(50, 59)}
_BUILT_IN = {9: "0%", 10: "0.00%", 46: "[h]:mm:ss"}
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].')


class Format(NamedTuple):
    is_date: bool = False
    factor: float = 1
    """From the stored value to the one in `unit`."""
    unit: str = ""
    mark: str = ""
    """A sign of censoring that is shown with the number: "+", ">" or "<"."""


def read_format(number: int, code: str) -> Format:
    """The meaning of a format, given by its number and, unless it is built in, its code."""
    code = code[:255] or _BUILT_IN.get(number, "")
    if not code:
        return Format(is_date=number in _BUILT_IN_DATES)
    # Quoted text is only shown: `0 "[h]"` is a plain number, and `[h]:mm` a number of days.
    symbols = _LITERAL.sub("", code).lower()
    if re.search(r"\[(?:h+|m+|s+)\]", symbols):
        return Format(factor=24, unit="h")
    symbols = re.sub(r"\[[^\]]*\]|general|standard", "", symbols)
    if re.search("[dmyhs]", symbols):
        return Format(is_date=True)
    if "%" in symbols:
        return Format(factor=100, unit="%")
    shown = "".join(map("".join, _LITERAL.findall(code.partition(";")[0]))).strip(" ()[]")
    if shown in (">", "<") or (shown == "+" and not code.lstrip('"\\').startswith("+")):
        return Format(mark=shown)
    scaled = re.search(r"[0#],+(?![0#,])", symbols)  # shown in thousands, so not in this unit
    return Format(unit=shown if is_unit(shown) and not scaled else "")
