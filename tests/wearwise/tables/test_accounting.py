"""Rows, formats and dates that are easy to misread."""

import io
import zipfile
from datetime import datetime
from pathlib import Path

import pytest
from openpyxl import Workbook

from wearwise.errors import InputError
from wearwise.factorlog import columns_for, estimate_from
from wearwise.study.schema import Clock
from wearwise.tables import Choices, Column, Question, read_table

FILES = Path(__file__).parents[2] / "data" / "tables"
HOURS = [Column("hours", "Hours", required=True, holds="numbers")]
LIVES = "Unit,Hours\nP1,1200\nP2,3100\nP3,5200\nP4,900\n"


def workbook(*rows, formats=(), hidden=(), result=None):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    for number, code in enumerate(formats, 2):
        book.active.cell(number, 1).number_format = code
    for number in hidden:
        book.active.row_dimensions[number].hidden = True
    book.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(output := io.BytesIO(), "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            for empty in ("<v />", "<v/>", "<v></v>") * (result is not None):
                text = text.replace(empty, f"<v>{result}</v>")
            new.writestr(name, text)
    return output.getvalue()


def estimate(source, choices=None, unit=""):
    table = read_table(source, columns_for("Temperature"), choices)
    return estimate_from(table, Clock(), unit)


@pytest.mark.parametrize(
    "footer", ["MTTF (h),2600", "Min,900\nMax,5200", "Total hours:,10400", "Mittelwert,2600"]
)
def test_a_known_summary_is_left_out(footer):
    table = read_table(LIVES + footer, HOURS)
    assert len(table) == 4
    assert "total or average" in table.notes[0]


@pytest.mark.parametrize(
    "footer", [",10400", "Keskiarvo,2600", "\nTarget,4000", "Eta =,2915", "B10 life,700", "n,4"]
)
def test_an_unknown_summary_is_asked_about(footer):
    with pytest.raises(Question, match="may be a summary"):
        read_table(LIVES + footer, HOURS)
    last = (LIVES + footer).count("\n") + 1
    assert len(read_table(LIVES + footer, HOURS, Choices(skip_rows=[last]))) == 4
    assert len(read_table(LIVES + footer, HOURS, Choices(keep_rows=[last]))) == 5


@pytest.mark.parametrize("last", ["P5,2600", "Spare,700", "Main pump,700"])
def test_an_ordinary_last_row_is_data(last):
    assert len(read_table(LIVES + last, HOURS)) == 5


def test_a_formula_that_sums_up_its_column_is_no_data():
    content = workbook(["Hours"], [5], [7], ["=AVERAGE(A2:A3)"], result=6)
    assert list(read_table(content, HOURS).numbers("hours")) == [5, 7]


def test_a_formula_saved_as_zero_and_flagged_is_refused():
    table = read_table(workbook(["Hours"], [5], ["=A2*2"], result=0), HOURS)
    with pytest.raises(InputError, match=r"Row 3.*no saved result"):
        table.numbers("hours")


@pytest.mark.parametrize(
    ("code", "value", "unit"),
    [("0%", 45, "%"), ('0.00"%"', 0.45, "%"), ("[mm]:ss", 10.8, "h"), ('0.0 "days"', 0.45, "days")],
)
def test_a_cell_is_read_as_it_is_shown(code, value, unit):
    table = read_table(workbook(["Load"], [0.45], formats=[code]))
    assert (table.numbers(0)[0], table.unit(0)) == (value, unit)


def test_formats_in_different_units_are_not_pooled():
    table = read_table(workbook(["Load"], [1], [2], formats=['0 "kW"', '0 "W"']))
    with pytest.raises(InputError, match=r"Row 3.*shown in W"):
        table.numbers(0)


def test_hidden_rows_are_named_and_can_be_left_out():
    content = workbook(["Hours"], [5], [7], [9], hidden=[3])
    assert read_table(content, HOURS).notes == [
        "Hidden in the workbook, but read all the same: row 3."
    ]
    assert list(read_table(content, HOURS, Choices(skip_hidden=True)).numbers("hours")) == [5, 9]


@pytest.mark.parametrize(
    "cells",
    ["24-01-31 24-02-01 24-02-02", "31-01-24 01-02-24 02-02-24", "24/01/31 24/02/01 24/02/02"],
)
def test_the_order_of_a_column_shows_where_the_year_is(cells):
    table = read_table("Date\n" + cells.replace(" ", "\n"), [Column("date", "Date")])
    assert table.dates("date")[0] == datetime(2024, 1, 31)


def test_a_year_that_may_be_first_is_asked_about():
    text, columns = "Date\n24-01-29\n24-01-30\n24-01-31", [Column("date", "Date")]
    with pytest.raises(Question, match="year first or last"):
        read_table(text, columns).dates("date")
    assert read_table(text, columns, Choices(year_first=True)).dates("date")[0].day == 29


@pytest.mark.parametrize("heading", ["Tag", "Quelle"])
def test_a_log_of_two_tags_is_read_one_at_a_time(heading):
    text = (FILES / "log-two-tags.csv").read_text().replace("Tag", heading)
    with pytest.raises(Question, match="“Temperature”, “Speed”"):
        estimate(text)
    found = estimate(text, Choices(where={heading: "temperature"}))
    assert (found.readings, found.lowest, found.highest) == (12, 40.9, 44.5)


def test_a_log_in_two_units_is_not_pooled():
    rows = [f"2024-03-0{day},{40 + day},{'°C' if day < 6 else '°F'}" for day in range(1, 9)]
    text = "\n".join(["Date,Value,Unit", *rows])
    with pytest.raises(Question, match="several series"):
        estimate(text)
    assert estimate(text, Choices(where={"Unit": "°C"})).unit == "°C"


def test_a_loggers_code_is_no_reading():
    text = (FILES / "log-elapsed-seconds.csv").read_text().replace("43.1", "-9999")
    assert (estimate(text).readings, estimate(text).lowest) == (11, 40.9)


def test_elapsed_time_is_read_in_its_unit():
    text = (FILES / "log-elapsed-seconds.csv").read_text()
    assert estimate(text).days * 86_400 == pytest.approx(6600)
    with pytest.raises(Question, match="What do the numbers"):
        estimate(text.replace(" (s)", ""))
    assert estimate(text.replace(" (s)", ""), unit="min").days * 1440 == pytest.approx(6600)


@pytest.mark.parametrize("quote", ['"', ""])
def test_rows_may_have_names_without_a_heading(quote):
    found = estimate((FILES / "log-row-names.csv").read_text().replace('"', quote))
    assert (found.readings, found.lowest, found.highest) == (12, 40.9, 44.5)


def test_numbered_units_are_not_taken_for_row_names():
    assert list(read_table("Unit;Hours\n1;50;F\n2;70;S", HOURS).numbers("hours")) == [50, 70]
