"""Text with separators: CSV, TSV and what a spreadsheet puts on the clipboard."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

from wearwise.errors import InputError
from wearwise.numbers import DecimalMark
from wearwise.tables.headings import is_identifier, is_numeric
from wearwise.tables.sheet import Sheet, check_extent
from wearwise.tables.units import is_unit

# At a tie the earlier wins: commas also occur in numbers and sentences.
_DELIMITERS = "\t;|,"
_SAMPLE = 60_000
_HINT = re.compile(r'"?sep=(.)"?[,;\t ]*(?=\n)', re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?[\d.,]*\d(?:[eE][-+]?\d+)?")
_COMMA_NUMBER = re.compile(r"[-+]?\d[\d. \xa0]*(?:,\d+|(?:,\d{3})+(?:\.\d+)?)?(?:[eE][-+]?\d+)?")
_SPACED_THOUSANDS = re.compile(r"\d{1,3}(?:\s\d{3})+(?:[.,]\d+)?")
_NUMBERED = re.compile(
    r"(?:unit|item|part|period|day|week|month|year|hour|age|time)s?", re.IGNORECASE
)
_MARKDOWN_RULE = re.compile(r"^(?=.*--)\|?(?: *:?-+:? *\|)+(?: *:?-+:?)? *$", re.MULTILINE)


def read_delimited(text: str, decimal: DecimalMark | None, notes: tuple[str, ...] = ()) -> Sheet:
    if hint := _HINT.match(text):
        delimiter, text = hint[1], text[hint.end() :]
    else:
        delimiter = _find_delimiter(text, decimal)
    if delimiter == "|":
        text = _MARKDOWN_RULE.sub("", text)
    text = text.rstrip(f"{delimiter} \n")
    check_extent(rows=text.count("\n"), cells=text.count(delimiter or "\n"))
    lines = [line + "\n" for line in text.split("\n")]
    rows, lengths = {}, []
    for number, record in enumerate(_records(lines, delimiter), 1):
        lengths.append(len(record))
        cells = [cell.strip() for cell in record]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows[number] = cells
    check_extent(columns=max(map(len, rows.values()), default=0))
    if _has_row_names(rows, lengths, lines):
        rows[1].insert(0, "")
        lengths[0] += 1
        notes += ("The first column has no heading, and was read as the rows’ names.",)
    return Sheet("", rows, delimiter, notes, lengths)


def _has_row_names(rows: dict[int, list[str]], lengths: list[int], lines: list[str]) -> bool:
    """Whether each row starts with a name that has no heading, as R's write.table leaves it."""
    if 1 not in rows or len(rows) < 3 or any(map(is_numeric, rows[1])):
        return False
    body = {number: row for number, row in rows.items() if number > 1}
    if any(not len(row) <= lengths[0] + 1 == lengths[number - 1] for number, row in body.items()):
        return False
    names = [row[0] for row in body.values()]
    quoted_names = lines[0][:1] == lines[1][:1] == '"' and lines[1].count('"') < 2 * lengths[1]
    if quoted_names and len(set(names)) == len(names):
        return True
    numbered = names == [str(number) for number in range(1, len(names) + 1)]
    return numbered and not (is_identifier(rows[1][0]) or _NUMBERED.fullmatch(rows[1][0]))


def _records(lines: list[str], delimiter: str) -> Iterator[list[str]]:
    separator = delimiter or "\x1f"
    if delimiter == " ":
        lines = [" ".join(line.split()) for line in lines]
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    while (start := reader.line_num) < len(lines):
        try:
            yield next(reader)
        except csv.Error as error:
            if reader.line_num > start + 1 or "end of data" in str(error):
                raise InputError(
                    f"Line {start + 1}: a quotation mark opens a cell and is never closed."
                ) from None
            if len(lines[start]) > csv.field_size_limit():
                raise InputError(f"Line {start + 1} is too long to be a row of a table.") from None
            # Text after a closing quote harms only its own cell.
            yield next(csv.reader([lines[start]], delimiter=separator, skipinitialspace=True))


def _find_delimiter(text: str, decimal: DecimalMark | None) -> str:
    lines = [line for line in text[:_SAMPLE].split("\n") if line.strip() and line[:2] != "# "]
    if len(text) > _SAMPLE and len(lines) > 1:
        lines.pop()
    best = max(_DELIMITERS, key=lambda delimiter: _regularity(lines, delimiter))
    if best == "," and _is_one_column_of_numbers(lines, decimal):
        return ""
    if best == "," or not _regularity(lines, best):
        if _is_spaced(lines):
            return " "
        return best if _regularity(lines, best) else ""
    return best


def _regularity(lines: list[str], delimiter: str) -> int:
    """How many rows the delimiter splits, with those of the commonest width counted twice."""
    records = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    widths = Counter(len(record) for record in records if len(record) > 1)
    return widths.total() + max(widths.values(), default=0)


def _is_one_column_of_numbers(lines: list[str], decimal: DecimalMark | None) -> bool:
    """Whether the commas of "12,5" are within numbers rather than between them."""
    start = next((n for n, line in enumerate(lines) if _COMMA_NUMBER.fullmatch(line.strip())), None)
    if start is None or any("," in line for line in lines[max(start - 1, 0) : start]):
        return False
    body = [line.strip() for line in lines[start:]]
    if not all(_COMMA_NUMBER.fullmatch(line) for line in body):
        return False
    if decimal == ",":
        return True
    flags = all(line.endswith((",0", ",1")) for line in body)
    return not flags and (start > 0 or not all("," in line for line in body))


def _is_spaced(lines: list[str]) -> bool:
    """Whether spaces divide the columns, as in "120 F" but not in "1 200" or "120 h"."""
    rows = [line.split() for line in lines]
    if len(rows) > 2 and rows[1][0] == '"1"' and len(rows[0]) + 1 == len(rows[1]):
        rows[0].append("")  # R's row names have no heading
    if not rows or len({len(row) for row in rows}) > 1 or len(rows[0]) < 2:
        return False
    body = rows[1:] or rows
    if any(word.endswith(",") for row in body for word in row):
        return False
    if all(_SPACED_THOUSANDS.fullmatch(" ".join(row)) or is_unit(row[-1]) for row in body):
        return any(row[-1] in ("S", "T") for row in body)  # "suspended" and "true", not units
    return "," not in lines[0] and all(any(map(_NUMBER.fullmatch, row)) for row in body)
