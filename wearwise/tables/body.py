"""The rows under a header, less those that are not data."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field

from wearwise.errors import InputError
from wearwise.tables.choices import Choices
from wearwise.tables.footers import doubtful_footer, doubtful_subtotals, is_summary
from wearwise.tables.header import SAMPLED_ROWS, Header
from wearwise.tables.headings import Column, is_numeric, match_headings, names_of, spellings
from wearwise.tables.sheet import MAX_ROWS, Sheet, cell_at, check_extent, filled
from wearwise.tables.units import is_units_row
from wearwise.text import quoted

_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$)")  # but not #DIV/0! and its kin
_SIGNATURE = re.compile(r"(?:approved|prepared|checked|reviewed|signed) by\b", re.IGNORECASE)
_TITLE, _A_COMMENT = "a title or the like, above the table", "a comment"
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
    remarks: dict[int, str] = field(default_factory=dict)
    """The text of titles and comments by row, unless the user has left them out."""
    doubtful_rows: list[int] = field(default_factory=list)
    """The numbers of the rows that may be a summary and not data."""

    def keep(self, indexes: list[int]) -> None:
        """Leave out all rows but these."""
        overlong = set(self.overlong)
        self.overlong = [new for new, old in enumerate(indexes) if old in overlong]
        self.section_starts = {bisect_left(indexes, start) for start in self.section_starts}
        self.rows = [self.rows[index] for index in indexes]
        self.row_numbers = [self.row_numbers[index] for index in indexes]


def read_body(sheet: Sheet, header: Header, columns: Sequence[Column], choices: Choices) -> Body:
    """The data rows. Every row that is left out is named in the notes."""
    body = Body(list(header.headings))
    numbered = [(number, row) for number, row in sheet.rows.items() if number > header.row]
    if header.headings and len(numbered) > 1 and is_units_row(numbered[0][1]):
        body.units = [cell.strip("()[]-– ") for cell in numbered.pop(0)[1]]
    known = {spellings(name)[0] for column in columns for name in names_of(column)} - {""}
    own = _spelt(header.headings)
    width = len(header.headings)
    moves: list[int] | None = None
    skipped: dict[str, list[int]] = {}
    if above := [number for number in sheet.rows if number < header.row + (not header.headings)]:
        skipped[_TITLE] = above
    short = []
    for index, (number, row) in enumerate(numbered):
        first = row[0] or next(cell for cell in row if cell)
        if reason := _reason_to_skip(number, row, sheet, choices):
            skipped.setdefault(reason, []).append(number)
            continue
        if not first[0].isdigit() and number not in choices.keep_rows:
            wordy = not any(cell[:1].isdigit() for cell in row)
            if _COMMENT.match(first) and (filled(row) == 1 or (wordy and first[:2] == "# ")):
                skipped.setdefault(_A_COMMENT, []).append(number)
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
    remarks = {*skipped.get(_TITLE, ()), *skipped.get(_A_COMMENT, ())} - set(choices.skip_rows)
    body.remarks = {number: " ".join(sheet.rows[number]).strip() for number in sorted(remarks)}
    if hidden := sorted(sheet.hidden_rows.intersection(body.row_numbers)):
        body.notes.append(f"Hidden in the workbook, but read all the same: {name_rows(hidden)}.")
    if any(column.required and column.holds == "numbers" for column in columns):
        kept = list(zip(body.row_numbers, body.rows, strict=True))
        doubted = {*doubtful_footer(kept), *doubtful_subtotals(kept)}
        body.doubtful_rows = sorted(doubted.difference(choices.keep_rows))
    if sheet.delimiter:
        overlong = [body.row_numbers[index] for index in body.overlong]
        body.notes += [
            f"Cells may have slipped in {name_rows(rows)}: there are {which} than headings."
            for which, rows in (("more", overlong), ("fewer", short))
            if rows
        ]
    return body


def _reason_to_skip(number: int, row: list[str], sheet: Sheet, choices: Choices) -> str:
    if number in choices.skip_rows:
        return "you chose"
    if number in choices.keep_rows:
        return ""
    if choices.skip_hidden and number in sheet.hidden_rows:
        return "hidden"
    if number in sheet.summary_rows or (not row[0][:1].isdigit() and is_summary(row)):
        return "a total or average"
    if _SIGNATURE.match(row[0]):
        return "a signature"
    return ""


def parse_rows(text: str) -> frozenset[int]:
    """The row numbers in a text such as "7, 12-14"."""
    numbers: set[int] = set()
    for part in filter(None, re.split(r"[,; ]+", re.sub(r" *[-–] *", "-", text))):
        span = re.fullmatch(r"(\d{1,7})(?:-(\d{1,7}))?", part, re.ASCII)
        if not span or not 0 < int(span[1]) <= int(span[2] or span[1]) <= MAX_ROWS:
            raise InputError(f"{quoted(part)} is not a row. Write rows as 7, 12-14.")
        numbers.update(range(int(span[1]), int(span[2] or span[1]) + 1))
    return frozenset(numbers)


def name_rows(numbers: Sequence[int]) -> str:
    """Row numbers as words, such as "rows 3, 4"; of many, the first five."""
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
