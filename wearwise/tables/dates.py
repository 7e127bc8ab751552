"""A column of dates, whose order of day and month is decided for the column as a whole."""

import re
import unicodedata
from datetime import UTC, datetime, timedelta

from wearwise.tables.numeric import CellError
from wearwise.text import quoted

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DATE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    r"(?P<a>\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?(?P<mark>\. ?|[-/ ])"
    r"(?P<b>\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?(?:[.,] ?|[-/ ])(?P<c>\d{1,4})"
    r"(?:(?:,? |t)(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    r" ?(?P<half>am|pm)? ?(?:z|utc|gmt)?(?P<offset>[-+]\d\d(?::?\d\d)?)?)?"
)
_COUNT = re.compile(r"\d+(?:[.,]\d+)?")
# Counts since an epoch, told apart by size: spreadsheet days, Unix seconds, Unix milliseconds.
_COUNTS = (
    (20_000, 80_000, datetime(1899, 12, 30), 86_400),
    (1e8, 5e9, datetime(1970, 1, 1), 1),
    (1e11, 5e12, datetime(1970, 1, 1), 0.001),
)


class OrderError(CellError):
    """The order of day, month and year is in doubt."""

    def __init__(self, index: int, doubt: str) -> None:
        super().__init__(index, f"{doubt}. Write dates like 2024-01-31, or choose the order")


def read_dates(
    cells: list[str], day_first: bool | None, year_first: bool = False
) -> list[datetime]:
    """The cells' dates. A fault, or a doubt about the order, raises `CellError`."""
    dates: dict[int, datetime] = {}
    spelt: dict[int, re.Match[str]] = {}
    for index, cell in enumerate(cells):
        if moment := _standard(cell):
            dates[index] = moment
        elif parts := _DATE.fullmatch(
            " ".join(unicodedata.normalize("NFKC", cell).lower().split())
        ):
            spelt[index] = parts
        else:
            raise CellError(index, f"{quoted(cell)} is not a date" if cell else "it is empty")
    year_first = year_first or (day_first is None and _is_year_first(spelt))
    if day_first is None:
        day_first = year_first or _is_day_first(spelt)
    for index, parts in spelt.items():
        try:
            dates[index] = _assemble(parts, day_first, year_first)
        except (ValueError, OverflowError):
            order = "year" if year_first else "day" if day_first else "month"
            how = f" with the {order} first, as in this column" if _needs_order(parts) else ""
            raise CellError(index, f"{quoted(cells[index])} is not a date{how}") from None
    return [dates[index] for index in range(len(cells))]


def _standard(cell: str) -> datetime | None:
    compact = len(cell) == 8 and cell.isdigit()  # 20240131
    if _COUNT.fullmatch(cell) and not compact:
        count = float(cell.replace(",", "."))
        for low, high, epoch, seconds in _COUNTS:
            if low <= count < high:
                return epoch + timedelta(seconds=round(count * seconds, 0 if seconds > 1 else 3))
        return None
    try:
        moment = datetime.fromisoformat(cell + "-01" if len(cell) == 7 else cell)
        return moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment
    except (ValueError, OverflowError):
        return None


def _needs_order(parts: re.Match[str]) -> bool:
    return parts["a"].isdigit() and parts["b"].isdigit() and len(parts["a"]) <= 2


def _is_year_first(spelt: dict[int, re.Match[str]]) -> bool:
    """Whether "24-01-31" is in 2024. A log is in order, and covers a short time more often than a
    long one. Where only the length speaks for the year first, the user has to say.
    """
    short = {n: parts for n, parts in spelt.items() if _needs_order(parts) and len(parts["c"]) == 2}
    by_year = _in_one_order(short, day_first=True, year_first=True)
    if not by_year:
        return False
    readings = (_in_one_order(short, day_first=each, year_first=False) for each in (True, False))
    others = [dates for dates in readings if dates]
    in_order = [dates for dates in others if _is_sorted(dates)]
    if not others or (_is_sorted(by_year) and not in_order):
        return True
    if in_order and not _is_sorted(by_year):
        return False
    index, parts = next(iter(short.items()))
    span, usual = max(by_year) - min(by_year), min(max(d) - min(d) for d in in_order or others)
    if span < usual or (span == usual and parts["mark"] == "-" and by_year not in others):
        raise OrderError(index, f"{quoted(parts.string)} could have the year first or last")
    return False


def _in_one_order(
    spelt: dict[int, re.Match[str]], *, day_first: bool, year_first: bool
) -> list[datetime]:
    """Empty if some date does not exist in that order."""
    try:
        return [_assemble(parts, day_first, year_first) for parts in spelt.values()]
    except (ValueError, OverflowError):
        return []


def _is_sorted(dates: list[datetime]) -> bool:
    return sorted(dates) in (dates, dates[::-1])


def _is_day_first(spelt: dict[int, re.Match[str]]) -> bool:
    doubtful = {index: parts for index, parts in spelt.items() if _needs_order(parts)}
    for parts in doubtful.values():
        if max(int(parts["a"]), int(parts["b"])) > 12:
            return int(parts["a"]) > 12
    for index, parts in doubtful.items():
        # Nobody writes the month first with dots.
        if int(parts["a"]) != int(parts["b"]) and "." not in parts["mark"]:
            raise OrderError(index, f"{quoted(parts.string)} could have the day or the month first")
    return True


def _assemble(parts: re.Match[str], day_first: bool, year_first: bool) -> datetime:
    a, b, c = parts["a"], parts["b"], parts["c"]
    if a.isdigit() and (len(a) == 4 or (year_first and len(c) <= 2)):
        year, month, day = a, b, c
    elif a.isalpha() or (b.isdigit() and not day_first):
        month, day, year = a, b, c
    else:
        day, month, year = a, b, c
    if len(year) not in (2, 4):
        raise ValueError(year)
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    hour = int(parts["hour"] or 0)
    if parts["half"]:
        hour = hour % 12 + 12 * (parts["half"] == "pm")
    moment = datetime(
        century + int(year),
        int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1,
        int(day),
        hour,
        int(parts["minute"] or 0),
    ) + timedelta(seconds=float((parts["second"] or "0").replace(",", ".")))
    if offset := (parts["offset"] or "").replace(":", ""):
        minutes = int(offset[1:3]) * 60 + int(offset[3:] or 0)
        moment -= timedelta(minutes=minutes if offset[0] == "+" else -minutes)
    return moment
