from datetime import datetime

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wearwise.errors import InputError
from wearwise.tables import Choices, Column, read_table

COLUMNS = (
    Column("time", "Time", ("hours", "age"), required=True, position=0),
    Column("status", "Status", ("event",), position=1),
)


def times(text, **choices):
    return read_table(text, COLUMNS, Choices(**choices)).numbers("time").tolist()


@pytest.mark.parametrize(
    "text",
    [
        "time,status\n1250.5,F\n30,S\n",
        "Status;Time (h)\nF;1.250,5\nS;30\n;\n;\n",
        "sep=;\nAGE;event\n1 250,5;F\n\n30;S",
        'time_h, status\n"1,250.5", "F"\n30, S\n',
        "Time to failure report\n\n# Exported: today, by me\nhours\tevent\n1250,5\tF\n30\tS\n",
        "Details,,\nunit,time,status\n,[h],-\nA,1250.5,F\nunit,time,status\nB,30,S\nTotal,1280.5\n",
        "time,status\n1250.5,F\nstatus,age\nS,30\n",
        "time,status\n1250.5 h,F\n30 hours,S\n",
        "| time | status |\n|---|:-:|\n| 1250.5 | F |\n| 30 | S |\n",
        "time   status\n1250.5  F\n30      S\n",
        "```csv\ntime,status\n1.2505e3,F\n30.0,S\n```\n",
        "1250.5,F\n30,S\n",
        "Pumps\n1250,5;F\n30;S\n",
    ],
)
def test_an_ordinary_file_reads_like_a_clean_one(text):
    table = read_table(text.encode("utf-16"), COLUMNS)
    assert table.numbers("time").tolist() == [1250.5, 30]
    assert table.texts("status") == ["F", "S"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("time\n12,5\n13,25\n", [12.5, 13.25]),
        ("12,5\n13\n", [12.5, 13]),
        ("Pumps\n120,1\n130,0\n", [120, 130]),
        ("1 200\n3 400\n", [1200, 3400]),
        ("Lebensdauer\n5\n6\n", [5, 6]),
        ('time,status\n"1,500",F\n900,F\n', [1500, 900]),
        ("time;status\n1.500;F\n2,5;F\n", [1500, 2.5]),
        ("time;status\n1.500;F\n2.5;F\n", [1.5, 2.5]),
        ("time;status\n1,512;F\n2,500;F\n", [1.512, 2.5]),
        ("time;status\n1.500;0,5\n900;1\n", [1500, 900]),
    ],
)
def test_the_decimal_mark_is_decided_for_the_whole_column(text, expected):
    assert times(text) == expected


def test_an_ambiguous_column_is_refused_until_the_mark_is_chosen():
    text = "status;time\nF;900\nF;1.500\n"
    with pytest.raises(InputError, match=r"Row 3, column B \(“time”\): “1.500” could mean 1500"):
        times(text)
    assert times(text, decimal=",") == [900, 1500]
    assert times(text, decimal=".") == [900, 1.5]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("time,status\n", "no rows"),
        ("a,b\n1,2\n", "No column is headed “Time”. Row 1 has “a”, “b”"),
        ("time,status\n1,F\n,F\n", "Row 3, column A .*empty"),
        ("time\n1\nabout 2\n", "“about 2” is not a number"),
        ("time\n1\n>2\n", "not a number"),
        ("time\n1\n#DIV/0!\n", "not a number"),
        ("time\n1\nNaN\n", "not a number"),
        ("time\n1\n1e999\n", "too large"),
        ("time (h),status\n1,F\n2 days,F\n", "is in days, but the rest of the column is in h"),
        ("time,status\n12,5,1\n", "Row 2 has more cells"),
        ('time,status\n1,"F\n2,S\n', "Line 2: a quotation mark"),
        pytest.param("time\n" + "1\n" * 500_002, "limit of 500,000 rows", id="rows"),
        pytest.param("time" + ",x" * 1001, "limit of 1,000 columns", id="columns"),
    ],
)
def test_a_fault_is_named_with_its_place(text, message):
    with pytest.raises(InputError, match=message):
        times(text)


def test_units_and_blanks():
    table = read_table("Time in days,status\n1,F\nN/A,S\n", COLUMNS)
    assert table.unit("time") == "days"
    np.testing.assert_array_equal(table.numbers("time", blanks=True), [1, np.nan])


def test_choices_override_what_was_found():
    assert times("time,other\nx,y\n1,2\n", header_row=2, mapping={"time": 1}) == [2]


@pytest.mark.parametrize(
    "cells",
    [
        ("2024-02-01", "2024-02-13T14:30"),
        ("01/02/2024", "13/02/2024 14:30"),
        ("2/1/24", "2/13/24 2:30 PM"),
        ("01.02.2024", "13.02.2024 14:30:00"),
        ("1 Feb 2024", "February 13, 2024 14:30"),
        ("2024/02/01", "2024-02-13T20:00+05:30"),
        ("45323", "45335.604166667"),
        ("1706745600", "1707834600000"),
    ],
)
def test_dates_in_their_usual_spellings(cells):
    table = read_table("date;x\n" + "".join(f"{cell};1\n" for cell in cells))
    assert table.dates(0) == [datetime(2024, 2, 1), datetime(2024, 2, 13, 14, 30)]


def test_dates_that_read_either_way_are_refused_until_the_order_is_chosen():
    text = "date,x\n01/02/2024,1\n"
    with pytest.raises(InputError, match=r"Row 2, column A .* day or the month first"):
        read_table(text).dates(0)
    assert read_table(text, (), Choices(day_first=False)).dates(0) == [datetime(2024, 1, 2)]


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.sampled_from([*'1,.;"\n\n\t |#-e', "time", "500", "h", "sep=", "/"])))
def test_no_text_crashes_the_reader(pieces):
    try:
        table = read_table("".join(pieces), COLUMNS)
        assert np.isfinite(table.numbers("time")).all()
        table.dates("time")
    except InputError:
        pass
