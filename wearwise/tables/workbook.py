"""The cells of an xlsx workbook, streamed within fixed limits.

openpyxl's streaming mode does not report merged cells, and its full mode builds an object for
every cell that a merged range covers, so a tiny file can exhaust memory. Hence expat, directly.
"""

import io
import posixpath
import re
import zipfile
import zlib
from bisect import bisect_right
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import lru_cache, reduce
from xml.parsers import expat

from wearwise.errors import InputError
from wearwise.tables.formats import Format, read_format
from wearwise.tables.sheet import MAX_CELLS, Sheet, StoredNumber, cell_at, check_extent
from wearwise.text import tidy

MAX_UNZIPPED = 100_000_000
_MAX_TAGS = 4 * MAX_CELLS
_MAX_CHARACTERS = 50_000_000
_MAX_DEPTH = 64
_MAX_LISTED = 100_000
_PLAIN_FORMAT = Format()
_AGGREGATE = re.compile(
    r"\b(?:SUM|SUBTOTAL|AVERAGE|MEDIAN|STDEV|VAR|MIN|MAX|COUNT)[A-Z.]*\((?:\d+,)?"
    r"\$?([A-Z]{1,3})\$?(\d+):\$?\1\$?(\d+)[,)]"
)
_DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, LookupError, EOFError, RuntimeError)

Attributes = dict[str, str]


def read_workbook(data: bytes) -> list[Sheet]:
    """Every sheet, the hidden ones last."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _Workbook(archive).sheets()
    except InputError:
        raise
    except (*_DAMAGE, ValueError, OverflowError, OSError):
        raise InputError("The workbook is damaged. Open it and save it again as xlsx.") from None


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.parts = {part.filename.replace("\\", "/").lower(): part for part in archive.filelist}
        self.unzipped = self.tags = self.cells = self.characters = 0
        if "xl/workbook.xml" not in self.parts:
            raise InputError("This is not an xlsx workbook. Save it as xlsx or CSV.")
        self.strings: list[str] = []
        self.formats: dict[str, Format] = {}
        self.uncalculated = False
        self.epoch = datetime(1899, 12, 30)

    def sheets(self) -> list[Sheet]:
        book = self.elements("xl/workbook.xml", "sheet", "workbookPr", "calcPr")
        self.uncalculated = any(found.get("fullCalcOnLoad") in ("1", "true") for _, found in book)
        if any(found.get("date1904") in ("1", "true") for _, found in book):
            self.epoch = datetime(1904, 1, 1)
        targets = {}
        for _, link in self.elements("xl/_rels/workbook.xml.rels", "Relationship"):
            path = posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:].lower()
            kind = link.get("Type", "").rpartition("/")[2]
            if kind == "worksheet":
                targets[link["Id"]] = path
            elif kind == "sharedStrings" and path in self.parts:
                self.parse(path, _CellReader(self))
            elif kind == "styles" and path in self.parts:
                self.read_styles(path)
        listed = [found for tag, found in book if tag == "sheet"]
        sheets = []
        for found in sorted(listed, key=lambda found: found.get("state", "visible") != "visible"):
            link_id = next(value for key, value in found.items() if key.endswith(":id"))
            if link_id in targets:
                reader = _CellReader(self)
                self.parse(targets.pop(link_id), reader)
                sheets.append(
                    Sheet(
                        found["name"],
                        reader.merged_rows(),
                        hidden_rows=frozenset(reader.hidden),
                        summary_rows=frozenset(reader.summaries),
                    )
                )
        return sheets

    def read_styles(self, path: str) -> None:
        codes: dict[str, str] = {}
        index = None
        for tag, found in self.elements(path, "numFmt", "cellXfs", "xf"):
            if tag == "numFmt":
                codes[found["numFmtId"]] = found.get("formatCode", "")
            elif tag == "cellXfs":
                index = 0
            elif index is not None:
                number = found.get("numFmtId", "0")
                self.formats[str(index)] = read_format(int(number), codes.get(number, ""))
                index += 1

    def elements(self, path: str, *tags: str) -> list[tuple[str, Attributes]]:
        lister = _Lister(tags)
        self.parse(path, lister)
        return lister.found

    def parse(self, path: str, handler: "_Lister | _CellReader") -> None:
        part = self.parts[path]
        self.unzipped += part.file_size  # zipfile never reads beyond the size declared
        if self.unzipped > MAX_UNZIPPED:
            raise InputError(
                f"The workbook unzips to more than the limit of {MAX_UNZIPPED / 1e6:g} MB."
            )
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile
        with self.archive.open(part) as stream:  # counting first makes a refusal quick
            while chunk := stream.read(1 << 20):
                self.tags += chunk.count(b"<")
        if self.tags > _MAX_TAGS:
            check_extent(cells=self.tags)
        names: dict[str, str] = {}
        parser = expat.ParserCreate(intern=names)
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.StartElementHandler = handler.start
        parser.EndElementHandler = handler.end
        parser.CharacterDataHandler = handler.characters
        with self.archive.open(part) as stream:
            while chunk := stream.read(1 << 20):
                parser.Parse(chunk, False)
                endless_tag = stream.tell() - parser.CurrentByteIndex > 1 << 21
                if endless_tag or len(names) > _MAX_LISTED:
                    raise expat.ExpatError
        parser.Parse(b"", True)

    def spend(self, cells: int) -> None:
        self.cells += cells
        if self.cells > MAX_CELLS:
            check_extent(cells=self.cells)


class _Lister:
    """Collects the attributes of the named elements."""

    characters: Callable[[str], None] | None = None

    def __init__(self, tags: tuple[str, ...]) -> None:
        self.tags = tags
        self.found: list[tuple[str, Attributes]] = []
        self.depth = 0

    def start(self, name: str, attributes: Attributes) -> None:
        self.depth += 1
        if self.depth > _MAX_DEPTH or len(self.found) > _MAX_LISTED:
            raise expat.ExpatError
        if (tag := _local(name)) in self.tags:
            self.found.append((tag, attributes))

    def end(self, name: str) -> None:
        self.depth -= 1


class _CellReader:
    """Reads a sheet's cells, or the workbook's shared strings, whose text is marked up alike."""

    def __init__(self, book: _Workbook) -> None:
        self.book = book
        self.rows: dict[int, list[str]] = {}
        self.merges: list[str] = []
        self.hidden: set[int] = set()
        self.summaries: set[int] = set()
        self.row = self.depth = 0
        self.column = -1
        self.cell: Attributes = {}
        self.text: list[str] = []
        self.formula: list[str] = []
        self.target: list[str] | None = None
        self.phonetic = False

    def start(self, name: str, attributes: Attributes) -> None:
        self.depth += 1
        if self.depth > _MAX_DEPTH:
            raise expat.ExpatError
        tag = _local(name)
        if tag == "c" or tag == "si":
            self.cell, self.text, self.formula = attributes, [], []
        elif tag == "v" or tag == "t":
            self.target = None if self.phonetic else self.text
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), -1
            if attributes.get("hidden") in ("1", "true"):
                self.hidden.add(self.row)
        elif tag == "f":
            self.target = self.formula = ["="]
        elif tag == "rPh":
            self.phonetic = True
        elif tag == "mergeCell":
            self.book.spend(1)
            self.merges.append(attributes["ref"])

    def characters(self, text: str) -> None:
        if self.target is not None:
            self.target.append(text)

    def end(self, name: str) -> None:
        self.depth -= 1
        self.target = None
        tag = _local(name)
        if tag == "c":
            reference = self.cell.get("r")
            self.column = _index(reference.rstrip("0123456789")) if reference else self.column + 1
            if (self.text or self.formula) and (value := self.value()):
                self.put(self.rows.setdefault(self.row, []), self.column, value)
            if self.formula and self.sums_up_its_column():
                self.summaries.add(self.row)
        elif tag == "si":
            self.book.spend(1)
            self.book.strings.append(_plain("".join(self.text)))
        elif tag == "row":
            check_extent(rows=len(self.rows))
        elif tag == "rPh":
            self.phonetic = False

    def sums_up_its_column(self) -> bool:
        found = _AGGREGATE.match("".join(self.formula)[:200], 1)
        if not found or _index(found[1]) != self.column:
            return False
        return int(found[2]) < int(found[3]) < self.row

    def value(self) -> str:
        text, kind = "".join(self.text), self.cell.get("t", "n")
        if self.formula and self.book.uncalculated and text == "0":
            return "".join(self.formula)  # some writers save 0 in place of every result
        if not text:  # a formula that was never calculated, unless its result is empty text
            return "" if kind == "str" else "".join(self.formula)
        if kind == "s":
            return self.book.strings[int(text)]
        if kind == "b":
            return "TRUE" if text == "1" else "FALSE"
        if kind != "n":
            return _plain(text)
        number, style = float(text), self.book.formats.get(self.cell.get("s", "0"), _PLAIN_FORMAT)
        if style.is_date and 0 <= number < 2_900_000:
            moment = self.book.epoch + timedelta(milliseconds=round(number * 86_400_000))
            return str(moment.time()) if number < 1 else str(moment).removesuffix(" 00:00:00")
        stored = StoredNumber(f"{number * style.factor:.15g}")
        if style.mark:
            return f"{stored}+" if style.mark == "+" else f"{style.mark}{stored}"
        if style.unit:
            stored.unit = style.unit
        return stored

    def put(self, row: list[str], column: int, value: str) -> None:
        self.book.characters += len(value)  # one shared string may fill any number of cells
        if self.book.characters > _MAX_CHARACTERS:
            raise InputError(f"The workbook has more than {_MAX_CHARACTERS:,} characters of text.")
        if column < len(row):
            row[column] = value
            return
        if column > 255:
            check_extent(columns=column + 1)
        self.book.spend(column + 1 - len(row))
        row.extend([""] * (column - len(row)))
        row.append(value)

    def merged_rows(self) -> dict[int, list[str]]:
        """The rows, with a merged cell repeated in each row beside it that holds something."""
        numbers = sorted(self.rows)
        for merge in self.merges:
            if corners := re.fullmatch(r"([A-Z]+)(\d+):[A-Z]+(\d+)", merge):
                column, top, bottom = _index(corners[1]), int(corners[2]), int(corners[3])
                if value := cell_at(self.rows.get(top, []), column):
                    below = numbers[bisect_right(numbers, top) : bisect_right(numbers, bottom)]
                    self.book.spend(len(below))
                    for number in below:
                        self.put(self.rows[number], column, value)
        return {number: self.rows[number] for number in numbers}


def _refuse_doctype(*_: object) -> None:
    raise InputError("The workbook declares XML entities, which spreadsheets never do.")


@lru_cache(maxsize=256)
def _local(name: str) -> str:
    return name.rpartition(":")[2]


@lru_cache(maxsize=1024)
def _index(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return reduce(lambda total, letter: total * 26 + ord(letter) - 64, letters, 0) - 1


def _plain(text: str) -> str:
    if "_x00" in text:  # how a workbook spells control characters
        text = re.sub("_x(00[0-9A-Fa-f]{2})_", lambda code: chr(int(code[1], 16)), text)
    return tidy(text).strip()
