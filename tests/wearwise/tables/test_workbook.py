import io
import zipfile
from datetime import datetime, timedelta

import pytest
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from wearwise.errors import InputError
from wearwise.tables import Choices, Column, read_table

COLUMNS = (Column("part", "Part"), Column("time", "Time", required=True))
SHEET = "xl/worksheets/sheet1.xml"


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def workbook(*rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    return book


def altered(book, old, new):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(saved(book))) as source,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        assert old in source.read(SHEET)
        for name in source.namelist():
            part = source.read(name)
            target.writestr(name, part.replace(old, new, 1) if name == SHEET else part)
    return file.getvalue()


def test_the_sheet_with_the_wanted_columns_is_read_and_merged_cells_repeat():
    book = workbook(
        ["Title"], [], [None, "Part", "Time"], [None, "Seal", 1.25], [None, None, 1.125]
    )
    book.active.merge_cells("B4:B5")
    book.create_sheet("Read me", 0).append(["Notes"])
    table = read_table(saved(book), COLUMNS)
    assert table.texts("part") == ["Seal", "Seal"]
    assert table.numbers("time").tolist() == [1.25, 1.125]
    assert table.row_numbers == [4, 5]
    with pytest.raises(InputError, match=r"no sheet “Other”\. The workbook has “Read me”"):
        read_table(saved(book), COLUMNS, Choices(sheet="Other"))


@pytest.mark.parametrize("mac", [False, True])
def test_dates_and_elapsed_hours(mac):
    book = workbook(["Date", "Time"], [datetime(2024, 2, 1, 6), timedelta(hours=30.5)])
    if mac:
        book.epoch = CALENDAR_MAC_1904
    table = read_table(saved(book), COLUMNS)
    assert table.dates(0) == [datetime(2024, 2, 1, 6)]
    assert table.numbers("time").tolist() == [30.5]


def test_a_formula_gives_its_saved_result_or_says_that_it_has_none():
    book = workbook(["Time"], ["=1+1"])
    with pytest.raises(InputError, match=r"Row 2, .*formula has no saved result"):
        read_table(saved(book), COLUMNS).numbers("time")
    calculated = altered(book, b"</f>", b"</f><v>2</v>")
    assert read_table(calculated, COLUMNS).numbers("time").tolist() == [2]


def test_a_merge_over_the_whole_sheet_costs_nothing():
    merge = b'</sheetData><mergeCells><mergeCell ref="B2:XFD1048576"/></mergeCells>'
    data = altered(workbook(["Time", "Part"], [1, "Seal"], [2]), b"</sheetData>", merge)
    assert read_table(data, COLUMNS).texts("part") == ["Seal", "Seal"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "aaaa">]><worksheet', "XML entities"),
        (b"<sheetData>", b"<a>" * 100, "damaged"),
        (b'r="A2"', b'r="XFD2"', "limit of 1,000 columns"),
        (b"</sheetData>", b"", "damaged"),
    ],
    ids=["entities", "nesting", "width", "broken"],
)
def test_a_workbook_beyond_the_limits_is_refused(old, new, message):
    with pytest.raises(InputError, match=message):
        read_table(altered(workbook(["Time"], [1]), old, new), COLUMNS)


def test_a_workbook_that_unzips_too_large_is_refused(monkeypatch):
    monkeypatch.setattr("wearwise.tables.workbook.MAX_UNZIPPED", 1_000_000)
    data = altered(workbook(["Time"], [1]), b"<sheetData>", b" " * 1_000_000 + b"<sheetData>")
    with pytest.raises(InputError, match="unzips to more than the limit of 1 MB"):
        read_table(data, COLUMNS)


def test_one_long_text_repeated_down_a_sheet_is_refused():
    book = workbook(["Time", "Part"], [1, "x" * 30_000], *[[1]] * 2000)
    merge = b'</sheetData><mergeCells><mergeCell ref="B2:B9999"/></mergeCells>'
    with pytest.raises(InputError, match="characters of text"):
        read_table(altered(book, b"</sheetData>", merge), COLUMNS)


def test_other_files_are_named_for_what_they_are():
    with pytest.raises(InputError, match="old xls"):
        read_table(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")
    with pytest.raises(InputError, match="damaged"):
        read_table(saved(workbook(["Time"]))[:900])
