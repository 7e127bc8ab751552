"""Rows that summarise a table, such as a total or an MTBF, and so are not data."""

import re
import statistics
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from wearwise.errors import InputError
from wearwise.numbers import WrittenNumber
from wearwise.tables.headings import is_numeric, is_quantity, words_of
from wearwise.tables.sheet import BLANKS, cell_at, filled

_STATISTICS = frozenset(
    words_of(
        "total subtotal sum average avg mean median mtbf mttf mttr std stdev stddev dev sd "
        "deviation variance min minimum max maximum count summary percentile quartile "
        "Summe Gesamt Mittelwert Durchschnitt Standardabweichung moyenne somme écart promedio "
        "media suma soma totale totaal gemiddelde"
    )
)
_BESIDE_A_STATISTIC = frozenset(
    words_of(
        "grand sub overall all sample arithmetic standard st error life time hours h days "
        "cycles km value units failures to between failure in fleet operating running type rows "
        "reading score grade rating"
    )
)
_OF_A_RESULT = frozenset(
    words_of("life shape scale weibull rate reliability range limit target confidence result")
)
_NO_UNIT = re.compile(
    r"(?:.* )?(?:sub)?totals?(?: .*)?|all|(?:design|rated|target|expected|nominal) life",
    re.IGNORECASE,
)
_MOST_FOOTERS = 12
_MOST_COMPARED = 5_000
_MOST_SUMMED = 200

Numbered = list[tuple[int, list[str]]]


def is_summary(row: list[str]) -> bool:
    """Whether the row's only text names a statistic, as in "Std dev, 1985"."""
    numbers = {cell for cell in row if is_quantity(cell)}
    others = BLANKS if numbers else {""}
    labels = [cell for cell in row if cell not in numbers and cell.casefold() not in others]
    if not 0 < len(labels) <= 2 or any(len(label) > 40 for label in labels):
        return False
    words = [set(words_of(label)) for label in labels]
    if next(cell for cell in row if cell) != labels[0] or not words[0] & _STATISTICS:
        return False
    return words[0] - _STATISTICS <= _BESIDE_A_STATISTIC and all(
        each and each <= _BESIDE_A_STATISTIC for each in words[1:]
    )


def doubtful_footer(rows: Numbered) -> list[int]:
    """The numbers of the last rows, if they look like a summary under a label that is not known.

    The signs are a label unlike those above it, a blank row before it, and a number that is a
    statistic of the column above.
    """
    for start in range(max(3, len(rows) - _MOST_FOOTERS), len(rows)):
        number, row = rows[start]
        above = [cells for _, cells in rows[max(0, start - _MOST_COMPARED) : start]]
        set_apart = number > rows[start - 1][0] + 1 and rows[start - 1][0] - rows[0][0] < start
        is_note = filled(row) == 1 and len(row[-1].split()) > 2 and not is_quantity(row[-1])
        if is_note or (any(map(is_numeric, row)) and _stands_out(row, above, set_apart)):
            return [number for number, _ in rows[start:]]
    return []


def doubtful_subtotals(rows: Numbered) -> list[int]:
    """The numbers of the rows, anywhere, that are labelled as a total or sum up those above."""
    labels = {cell for _, row in rows for cell in row[:2] if cell[:1].isalpha()}
    labels = {label for label in labels if len(label) < 40 and _NO_UNIT.fullmatch(label)}
    found, start = [], 0
    for index, (number, row) in enumerate(rows):
        if not labels.isdisjoint(row[:2]) or (
            not row[0] and _sums_up(row, rows[max(start, index - _MOST_SUMMED) : index])
        ):
            found.append(number)
            start = index + 1
    return found if 2 * len(found) < len(rows) else []


def _sums_up(row: list[str], above: Numbered) -> bool:
    """Whether a row with no text is the sum of the rows above, which all begin with some."""
    if len(above) < 2 or not all(cells[0][:1].isalpha() for _, cells in reversed(above)):
        return False
    return all(
        _value(cell) == sum(_values([cell_at(cells, index) for _, cells in above]))
        for index, cell in enumerate(row)
        if cell
    )


def _stands_out(row: list[str], above: list[list[str]], set_apart: bool) -> bool:
    label, labels = row[0], {cells[0] for cells in above}
    own, others = _form(label), set(map(_form, labels))
    if own == "number":
        # Any row may lie near the mean, but hardly one equals the sum of five others.
        return (set_apart and _repeats_above(row, above)) or _is_exact_sum(row, above)
    telling = _OF_A_RESULT.intersection(words_of(label))
    return bool(
        label.endswith((":", "="))
        or (own == "words" and others <= {"", "number"})
        or (telling and not any(telling.intersection(words_of(each)) for each in labels))
        or (label == "n" and str(len(above)) in row)
        or (own not in others and (set_apart or _repeats_above(row, above, small=True)))
        or ((set_apart or own == "words") and _repeats_above(row, above))
    )


def _is_exact_sum(row: list[str], above: list[list[str]]) -> bool:
    values = list(_values([cells[0] for cells in above]))
    return len(set(values)) > 4 and sum(values) > 100 and sum(values) in _values(row[:1])


def _form(cell: str) -> str:
    if cell.casefold() in BLANKS:
        return ""
    if is_quantity(cell) or cell.casefold().lstrip("-") in ("inf", "*", "."):
        return "number"
    return "code" if len(cell) < 3 or re.search(r"\d", cell) else "words"


def _repeats_above(row: list[str], above: list[list[str]], *, small: bool = False) -> bool:
    """Whether a cell holds the sum, mean or standard deviation of those above it."""
    for index, cell in enumerate(row):
        value = next(_values([cell]), None)
        values = list(_values([cell_at(cells, index) for cells in above])) if value else []
        if value is None or len(set(values)) < 3:
            continue
        # Only a row that stands out anyway is doubted for a small number, which may be chance.
        if not small and abs(value) < 100:
            continue
        decimals = len(cell.replace(",", ".").partition(".")[2])
        for statistic in sum(values), statistics.fmean(values), statistics.stdev(values):
            if abs(statistic - value) <= 0.5001 * 10.0**-decimals:
                return True
    return False


def _values(cells: list[str]) -> Iterator[float]:
    return (value for value in map(_value, cells) if value is not None)


@lru_cache(maxsize=2 * _MOST_COMPARED)  # each of the last rows is compared with the same cells
def _value(cell: str) -> float | None:
    if is_numeric(cell):
        with suppress(InputError):
            number = WrittenNumber(cell)
            if abs(value := number.value(number.decimal or ".")) < 1e100:
                return value
    return None
