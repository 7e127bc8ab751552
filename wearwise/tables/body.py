"""The rows under a header, less those that are not data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from wearwise.tables.header import SAMPLED_ROWS, Header
from wearwise.tables.headings import Column, is_numeric, match_headings, names_of, spellings
from wearwise.tables.sheet import Sheet, cell_at, check_extent, filled
from wearwise.tables.units import is_units_row

_SUMMARY = re.compile(
    r"(?:grand |sub-?)?(?:totals?|sum|summe|gesamt|average|mean|median):?", re.IGNORECASE
)
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$)")  # but not #DIV/0! and its kin
_MAX_SECTIONS = 200


@dataclass
class Body:
    headings: list[str]
    rows: list[list[str]] = field(default_factory=list)
    row_numbers: list[int] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    section_starts: set[int] = field(default_factory=set)
    """Indexes of the rows that follow a further, different header."""
    overlong: list[int] = field(default_factory=list)
    """Indexes of the rows that end in a number beyond the last heading."""
    notes: list[str] = field(default_factory=list)


def read_body(sheet: Sheet, header: Header, columns: Sequence[Column]) -> Body:
    body = Body(list(header.headings))
    numbered = [(number, row) for number, row in sheet.rows.items() if number > header.row]
    if header.headings and len(numbered) > 1 and is_units_row(numbered[0][1]):
        body.units = [cell.strip("()[]-– ") for cell in numbered.pop(0)[1]]
    known = {spellings(name)[0] for column in columns for name in names_of(column)} - {""}
    own = _spelt(header.headings)
    width = len(header.headings)
    moves: list[int] | None = None
    skipped: dict[str, list[int]] = {}
    short = []
    for index, (number, row) in enumerate(numbered):
        first = row[0] or next(cell for cell in row if cell)
        if not first[0].isdigit():
            wordy = not any(cell[:1].isdigit() for cell in row)
            if _COMMENT.match(first) and (filled(row) == 1 or (wordy and first[:2] == "# ")):
                skipped.setdefault("a comment", []).append(number)
                continue
            if _SUMMARY.fullmatch(first) and all(is_numeric(c) for c in row if c and c != first):
                skipped.setdefault("a total or average", []).append(number)
                continue
            if wordy and _spelt(row) == own:
                moves, width = None, len(header.headings)
                continue
            if wordy and own and _is_header(row, known) and len(body.notes) < _MAX_SECTIONS:
                below = [row for _, row in numbered[index + 1 : index + 1 + SAMPLED_ROWS]]
                moves, width = _align(row, below, body, columns), len(row)
                check_extent(columns=len(body.headings), cells=len(body.headings) * len(numbered))
                body.section_starts.add(len(body.rows))
                body.notes.append(f"Row {number} has new headings, which the rows below follow.")
                continue
        if 0 < width < len(row) and is_numeric(row[-1]):
            body.overlong.append(len(body.rows))
        elif number < len(sheet.lengths) and sheet.lengths[number - 1] < width:
            short.append(number)
        body.rows.append(row if moves is None else [cell_at(row, source) for source in moves])
        body.row_numbers.append(number)
    body.notes += [f"Left out as {what}: {name_rows(rows)}." for what, rows in skipped.items()]
    if sheet.delimiter:
        overlong = [body.row_numbers[index] for index in body.overlong]
        body.notes += [
            f"Cells may have slipped in {name_rows(rows)}: there are {which} than headings."
            for which, rows in (("more", overlong), ("fewer", short))
            if rows
        ]
    return body


def name_rows(numbers: Sequence[int]) -> str:
    more = f" and {len(numbers) - 5:,} more" if len(numbers) > 5 else ""
    return f"row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:5]))}{more}"


def _spelt(row: list[str]) -> list[str]:
    return [cell.casefold() for cell in row]


def _is_header(row: list[str], known: set[str]) -> bool:
    recognised = known & {spellings(cell)[1] for cell in row if 0 < len(cell) < 40}
    return len(recognised) >= max(2, min(3, filled(row)), filled(row) / 3)


def _align(
    headings: list[str], below: list[list[str]], body: Body, columns: Sequence[Column]
) -> list[int]:
    """For each of the table's columns, where it stands under these new headings."""
    old = match_headings(body.headings, columns, body.rows[:SAMPLED_ROWS])
    new = match_headings(headings, columns, below)
    sources = {old[key].position: match.position for key, match in new.items() if key in old}
    places = {heading: place for place, heading in enumerate(_spelt(body.headings))}
    for source, heading in enumerate(headings):
        if heading and source not in sources.values():
            place = places.get(heading.casefold())
            if place is None or place in sources:
                place = len(body.headings)
                body.headings.append(heading)
            sources[place] = source
    nowhere = 1 << 30
    return [sources.get(place, nowhere) for place in range(len(body.headings))]
