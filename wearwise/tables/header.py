"""Finding the row of headings among titles, notes and data."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest

from wearwise.tables.headings import Column, is_quantity, match_headings
from wearwise.tables.sheet import BLANKS, Sheet, filled
from wearwise.tables.units import is_units_row

_SEARCHED_ROWS = 60
SAMPLED_ROWS = 40


@dataclass(frozen=True)
class Header:
    row: int
    """The last row above the data; 0 if the data starts the sheet."""
    headings: list[str]
    """Empty if the table has none."""
    score: int = 0


def find_header(sheet: Sheet, columns: Sequence[Column]) -> Header:
    """The row that names most of the wanted columns, or failing that, one of the right shape."""
    numbered = list(islice(sheet.rows.items(), _SEARCHED_ROWS + SAMPLED_ROWS))
    rows = [row for _, row in numbered]
    best, best_index = Header(0, []), 0
    for index, (number, row) in enumerate(numbered[:_SEARCHED_ROWS]):
        if _holds_data(row) and not _runs_across(row, columns):
            continue
        below = rows[index + 1 : index + 1 + SAMPLED_ROWS]
        if _continues_data(row, rows[:index], below):
            continue
        if filled(row) == 1 and below and min(map(filled, below[:5])) > 2:
            continue  # a title, whatever its words
        score = _score(row, columns, below)
        if index and score >= 6 and filled(rows[index - 1]) > 1:
            # The lower of two heading rows leaves gaps under the headings that span both.
            row = [own or above for own, above in zip_longest(row, rows[index - 1], fillvalue="")]
            score = _score(row, columns, below)
        as_good = score == best.score > 0 and not is_units_row(row) and row != best.headings
        nearer = index == best_index + 1 and below and _holds_data(below[0])
        if score > best.score or (as_good and (nearer or filled(row) > filled(best.headings))):
            best, best_index = Header(number, row, score), index
    return best if best.score else _by_shape(numbered)


def _holds_data(row: list[str]) -> bool:
    return sum(map(is_quantity, row)) * 3 >= filled(row)


def _runs_across(row: list[str], columns: Sequence[Column]) -> bool:
    """Whether the row's numbers may be headings, as the years are in "Unit, 2019, 2020"."""
    if not any(column.across for column in columns):
        return False
    numbers = [cell for cell in row if is_quantity(cell)]
    words = ["" if is_quantity(cell) else cell for cell in row]
    named = any(match.exact for match in match_headings(words, columns).values())
    return named and len(set(numbers)) == len(numbers)


def _continues_data(row: list[str], above: list[list[str]], below: list[list[str]]) -> bool:
    """Whether a row is data although a cell such as "Failed" reads like a heading.

    It has a number or a blank mark where a row near it has a number. It also stands under a row
    as wide as itself, or shares a word with a later row.
    """
    if not any(
        (is_quantity(cell) or (cell and cell.casefold() in BLANKS)) and is_quantity(under)
        for other in [*above[-1:], *below[:3]]
        for cell, under in zip(row, other, strict=False)
    ):
        return False
    if above and filled(above[-1]) >= filled(row):
        return True
    pairs = (pair for other in below if other != row for pair in zip(row, other, strict=False))
    return any(cell == under and cell[:1].isalpha() for cell, under in pairs)


def _score(row: list[str], columns: Sequence[Column], below: list[list[str]]) -> int:
    matches = match_headings(row, columns, below)
    return sum(
        (3 if matches[column.key].exact else 1) + column.required
        for column in columns
        if column.key in matches
    )


def _by_shape(numbered: list[tuple[int, list[str]]]) -> Header:
    """With no heading recognised: the first row that is as wide as the table."""
    numbered = [(number, row) for number, row in numbered if not row[0].startswith("# ")]
    if not numbered:
        return Header(0, [])
    widths = sorted(filled(row) for _, row in numbered)
    usual = widths[len(widths) // 2]
    start = next(n for n, (_, row) in enumerate(numbered) if filled(row) * 3 >= usual * 2)
    data = next((n for n in range(start, len(numbered)) if _holds_data(numbered[n][1])), None)
    if data == start:
        return Header(numbered[start][0] - 1, [])
    if data is not None and data - start <= 3:  # group names or a title may stand above
        above = [n for n in range(start, data) if n == start or not is_units_row(numbered[n][1])]
        start = max(reversed(above), key=lambda n: filled(numbered[n][1]))
    return Header(*numbered[start])
