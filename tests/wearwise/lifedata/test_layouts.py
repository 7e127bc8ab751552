import io
from collections import Counter
from math import inf

import pytest
from openpyxl import Workbook

from wearwise.documents import Table, to_csv, to_xlsx
from wearwise.errors import InputError
from wearwise.lifedata import Answers, read_life_data
from wearwise.lifedata.report import data_table
from wearwise.tables import Choices, Question


def spans(data):
    """Units by age at entry, age when last seen working, and age when found failed."""
    found = Counter()
    for row in zip(data.entries, data.last_good, data.times, data.failed, data.counts, strict=True):
        found[*row[:2], row[2] if row[3] else inf] += row[4]
    return dict(found)


INSPECTED = {(0, 0, 10): 2, (0, 10, 20): 3, (0, 20, 30): 1, (0, 30, inf): 4}


@pytest.mark.parametrize(
    "text",
    [
        "last_seen_good,found_failed,count\n0,10,2\n10,20,3\n20,30,1\n30,,4",
        "Found failed (h);Qty;Last OK (h)\n10;2;\n20;3;10\n30;1;20\nInf;4;30",
        "Last inspection OK,First inspection failed,Pcs\n0,10,2\n10,20,3\n20,30,1\n30,,4",
        "left,right,n\nNA,10,2\n10,20,3\n20,30,1\n30,NA,4",
        "Start\tEnd\tFrequency\n*\t10\t2\n10\t20\t3\n20\t30\t1\n30\t*\t4",
        "Last inspected,Time,Status,Count\n0,10,F,2\n10,20,F,3\n20,30,F,1\n0,30,S,4",
        "From age,To age,Failures\n0,10,2\n10,20,3\n20,30,1\n30,,4",
        "Hours from,Hours to,Failures,Suspensions\n0,10,2,0\n10,20,3,\n20,30,1,4",
        "Age,Count\n<10,2\n10-20,3\n20 to 30,1\n>30,4",
        "Interval,Number failed\n0–10,2\n10–20,3\n20–30,1\n30+,4",
        "From,To,At risk,Failed\n0,10,10,2\n10,20,8,3\n20,30,5,1",
        "Inspection (h),Units at risk,Failures\n30,5,1\n20,8,3\n10,10,2",
        "Inspection time,Failures,Survivors\n10,2,8\n20,3,5\n30,1,4",
        "Inspection time,Cumulative failures,Withdrawn\n10,2,0\n20,5,0\n30,6,4",
        "Inspection time,Total failed,Withdrawn\n10,2,0\n20,5,0\n30,6,4",
        "Hours,Inspected,Cracked\n10,10,2\n20,8,3\n30,5,1",
        "Month,Failures,Removed\n10,2,0\n20,3,0\n30,1,4",
        "Period,At risk,Failures\n0,10,2\n10,8,3\n20,5,1",
    ],
)
def test_the_layouts_of_one_set_of_inspections(text):
    assert spans(read_life_data(text)) == INSPECTED


@pytest.mark.parametrize(
    "text",
    [
        "Failures,Suspensions\n120,300\n250,410\n,500",
        "Suspension times,Failure times\n300,120\n410,250\n500,",
        "Failure hours;Suspended hours\n120;300\n250;410\n;500",
        "Unit,Time to failure,Right censored\nA,120,\nB,250,\nC,,300\nD,,410\nE,,500",
        "Life\n120 h\n250 h\n300+ h\n410 h+\n> 500 h",
        "time,n.risk,n.event\n120,5,1\n250,4,1\n300,3,0\n410,2,0\n500,1,0",
        "Hours,Status (0=failed)\n120,0\n250,0\n300,1\n410,1\n500,1",
        "Hours,Running\n120,no\n250,no\n300,yes\n410,yes\n500,yes",
        "lower,upper\n120,120\n250,250\n300,\n410,\n500,",
    ],
)
def test_the_layouts_of_exact_failures_and_suspensions(text):
    suspended = {(0, age, inf): 1 for age in (300, 410, 500)}
    assert spans(read_life_data(text)) == {(0, 120, 120): 1, (0, 250, 250): 1} | suspended


def test_units_inspected_once_are_left_or_right_censored():
    data = read_life_data("hours,inspected,failures\n4,39,0\n10,53,4")
    assert spans(data) == {(0, 4, inf): 39, (0, 0, 10): 4, (0, 10, inf): 49}


def test_a_log_of_inspections_gives_one_span_for_each_unit():
    rows = "A,10,OK\nB,10,OK\nC,12,Failed\nA,20,Failed\nB,25,OK\nA,30,Failed"
    expected = {(0, 10, 20): 1, (0, 25, inf): 1, (0, 0, 12): 1}
    assert spans(read_life_data(f"Serial,Age at inspection,Result\n{rows}")) == expected
    with pytest.raises(Question, match="those of inspections"):
        read_life_data(f"Serial,Age,Result\n{rows}")


def test_an_at_risk_table_that_starts_late_is_truncated():
    data = read_life_data("From,To,At risk,Failures\n5,10,6,1\n10,20,3,2")
    assert spans(data) == {(5, 5, 10): 1, (5, 10, inf): 2, (5, 10, 20): 2, (5, 20, inf): 1}


@pytest.mark.parametrize(
    ("start", "expected"),
    [
        ("last-good", {(0, 5, 20): 1, (0, 30, inf): 1}),
        ("entry", {(5, 20, 20): 1, (8, 30, inf): 1}),
        ("new", {(0, 15, 15): 1, (0, 22, inf): 1}),
    ],
)
def test_start_and_stop_are_asked_about(start, expected):
    text = "start,stop,event\n5,20,1\n8,30,0"
    with pytest.raises(Question, match="What is the earlier time"):
        read_life_data(text)
    assert spans(read_life_data(text, answers=Answers(start=start))) == expected


@pytest.mark.parametrize(
    ("found", "starts"),
    [("exact", [10, 20, 30]), ("since-previous", [0, 10, 20]), ("since-new", [0, 0, 0])],
)
def test_many_failures_at_even_times_are_asked_about(found, starts):
    text = "Hours,Failures,Suspensions\n10,4,0\n20,7,0\n30,9,5"
    with pytest.raises(Question, match="those of inspections"):
        read_life_data(text)
    data = read_life_data(text, answers=Answers(found=found))
    assert list(data.last_good[data.failed]) == starts


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("hours,status,lot size\n10,F,4\n20,S,9", "may count the units"),
        ("hours,status,No.\n10,F,4\n20,S,9", "may count the units"),
        ("hours,notes\n10,seal\n20,still running\n30,shaft", "had not failed"),
        ("hours,status,k\n10,F,4\n20,S,9", "may count the units"),
        ("hours,status,prior\n1000,F,400.5\n2000,S,900", "second time"),
        ("hours,status,Time since last inspection\n10,F,4\n20,S,9", "second time"),
        ("hours,Befund\n10,defekt\n20,läuft\n30,läuft", "which units failed"),
        ("hours,failed,censored\n10,F,1\n20,S,1", "other statuses"),
        ("life,status,time unit\n10,F,shifts\n20,S,batches", "units that are not known"),
    ],
)
def test_a_column_that_could_change_the_fit_is_asked_about(text, doubt):
    with pytest.raises(Question, match=doubt):
        read_life_data(text)
    last = text.partition("\n")[0].rpartition(",")[2]
    assert read_life_data(text, choices=Choices(ignore=[last])).is_right_censored


@pytest.mark.parametrize(
    "text",
    [
        "Hours,Working status\n10,1\n20,0",
        "Hours,Failure free\n10,1\n20,0",
        "Hours,Status\n10,yes\n20,no",
        "Hours,Failure mode\n10,Leak\n20,C",
        "Hours,Failure mode\n10,Leak\n20,",
        "Hours,Cause\n10,1\n20,2\n30,0",
    ],
)
def test_a_status_is_never_guessed(text):
    with pytest.raises(Question):
        read_life_data(text)


def test_a_row_of_data_is_not_taken_for_the_headings():
    data = read_life_data("Serial,Service h,Verdict,Remark\nA,10,OK,x\nB,20,Failed,x\nC,30,OK,x")
    assert list(data.times) == [10, 20, 30]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Test of 50 units, stopped at 90 h\nHours\n10\n20", "Row 1 says"),
        ("Hours\n10\n20\n# n = 12", "Row 4 says"),
        ("Hours,Status\n10,F\n20,F\n30,S\n\nAnother 40 were still running", "Another 40"),
        ("Hours\nFailures\n10\n15\n18\nSuspensions\n20", "Row 2.*block of its own"),
        ("Hours,Qty,Hours,Qty\n10,2,30,9\n20,1,,", "side by side"),
        ("Hours,Failure date\n10,2024-01-05\n20,", "Row 3.*has not failed"),
    ],
)
def test_units_outside_the_rows_are_not_lost(text, message):
    with pytest.raises(InputError, match=message):
        read_life_data(text)


def test_a_title_that_agrees_with_the_rows_or_is_left_out_is_no_doubt():
    text = "Test of 2 units, stopped at 90 h\nHours\n10\n20"
    assert read_life_data(text).units == 2
    assert read_life_data(text + "\n30", choices=Choices(skip_rows=[1])).units == 3


def test_suspensions_on_another_sheet_are_asked_about():
    book = to_xlsx([Table(name, ["Hours"], [[10], [20]]) for name in ("Failures", "Suspensions")])
    with pytest.raises(Question, match="“Suspensions” seems to list"):
        read_life_data(book)
    assert read_life_data(book, choices=Choices(sheet="Failures")).failures == 2


def test_a_blank_date_of_failure_can_mean_a_suspension():
    text, answers = "Hours,Failure date\n10,2024-01-05\n20,", Answers(suspended_words=["blank"])
    assert list(read_life_data(text, answers=answers).failed) == [True, False]


@pytest.mark.parametrize(("times", "lives"), [("readings", [5, 10, 15]), ("lives", [5, 10, 25])])
def test_rising_times_of_one_unit_may_be_readings_of_a_meter(times, lives):
    text = "Asset,Hour meter,Event\nA,10,Failure\nB,5,Failure\nA,25,Running"
    with pytest.raises(Question, match="reading of a meter"):
        read_life_data(text)
    assert list(read_life_data(text, answers=Answers(times=times)).times) == lives


def test_beside_a_status_2_the_meaning_of_1_is_open_again():
    with pytest.raises(Question, match="whether 1"):
        read_life_data("time,status\n10,2\n20,1", answers=Answers(failed_words=["2"]))


def test_further_statuses_can_be_named():
    answers = Answers(failed_words=["CM"], suspended_words=["pm", "blank"])
    data = read_life_data("Hours,Status\n10,CM\n20,PM\n30,", answers=answers)
    assert list(data.failed) == [True, False, False]


@pytest.mark.parametrize(
    ("text", "times", "unit"),
    [
        ("Life\n2 days\n30 h", [16, 30], "h"),
        ("Life,UoM\n2,weeks\n30,d", [14, 30], "days"),
        ("Last good (days),Found failed (h)\n1,9\n2,", [9, 16], "h"),
        ("Life,Unit\n90,min\n2,hours", [1.5, 2], "h"),
    ],
)
def test_units_are_converted(text, times, unit):
    data = read_life_data(text, answers=Answers(hours_per_day=8))
    assert (list(data.times), data.unit) == (times, unit)


@pytest.mark.parametrize("write", [to_csv, lambda table: to_xlsx([table])])
def test_an_export_of_every_kind_of_row_reads_back_in(write):
    data = read_life_data(
        "entry,last good,found failed,mode\n0,0,5,Leak\n2,4,9,=Crack\n1,7,7,\n3,8,,\n3,0,6,leak"
    )
    again = read_life_data(write(data_table(data)))
    assert spans(again) == spans(data)
    assert again.failures_by_mode() == {"Leak": 2, "=Crack": 1, "Not stated": 1}


def test_other_modes_are_suspended_where_last_seen_working():
    data = read_life_data("last good,found failed,mode\n0,5,A\n4,9,B\n0,3,B\n7,7,B\n8,,")
    assert spans(data.of_mode("a")) == {(0, 0, 5): 1} | {(0, age, inf): 1 for age in (4, 7, 8)}


LOG = [(0, 10, "OK"), (0, 20, "Failed"), (1, 10, "OK"), (1, 20, "OK"), (1, 30, "Failed")]
LOG += [(2, 10, "OK"), (2, 20, "OK"), (3, 10, "OK"), (3, 20, "Failed")]


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("Bearing", lambda unit, age: f"P{unit}"),
        ("Serial", lambda unit, age: f"P{unit}" if age == 10 else ""),
        ("Serial", lambda unit, age: f"p {unit}" if age == 10 else f"P{unit}"),
        ("Site,Unit", lambda unit, age: f"{'NS'[unit % 2]},P{unit // 2}"),
    ],
)
def test_a_log_of_inspections_is_never_read_as_a_life_in_each_row(heading, name):
    text = "\n".join([f"{heading},Hours,Result", *(f"{name(u, t)},{t},{r}" for u, t, r in LOG)])
    with pytest.raises(Question, match="may be those of inspections"):
        read_life_data(text)
    data = read_life_data(text, answers=Answers(found="since-previous"))
    assert spans(data) == {(0, 10, 20): 2, (0, 20, 30): 1, (0, 20, inf): 1}


@pytest.mark.parametrize("mode", ["Preventive replacement", "Time expired", "NFF"])
def test_a_mode_that_may_be_no_failure_is_asked_about(mode):
    text = f"Hours,Failure mode\n10,Leak\n20,{mode}\n30,Unplanned trip"
    with pytest.raises(Question, match="a failure or a suspension"):
        read_life_data(text)
    assert read_life_data(text, answers=Answers(suspended_words=[mode])).failures == 2


def test_percentages_are_not_counts():
    with pytest.raises(InputError, match="these are shares"):
        read_life_data("From,To,Failed (%)\n0,10,2\n10,20,5\n20,30,9")


LIVES = {(0, 1200, 1200): 1, (0, 2500, 2500): 1, (0, 4000, inf): 1}


@pytest.mark.parametrize(
    "text",
    [
        "Code: 1 = still running and 0 = broken\n\nHours,Status\n1200,0\n2500,0\n4000,1",
        "Hours,Status,,Key\n1200,0,,0 = failed\n2500,0,,1 = running\n4000,1,,",
        "Running hours x1000,Status\n1.2,F\n2.5,F\n4,S",
    ],
)
def test_a_legend_or_a_scale_is_heeded_wherever_it_stands(text):
    assert spans(read_life_data(text)) == LIVES


def test_a_mark_that_only_the_cells_format_shows_is_heeded():
    book, file = Workbook(), io.BytesIO()
    for row in ["Hours"], [1200], [2500], [4000]:
        book.active.append(row)
    book.active["A4"].number_format = '0"+"'
    book.save(file)
    assert spans(read_life_data(file.getvalue())) == LIVES


@pytest.mark.parametrize("label", ["North total,", "North,All", ",", "Design life,"])
def test_a_subtotal_among_the_rows_is_asked_about(label):
    text = f"Site,Pump,Hours\nNorth,P1,1200\nNorth,P2,2500\n{label},3700\nSouth,P3,3100"
    with pytest.raises(Question, match="may be a summary or a note, and not data: row 4"):
        read_life_data(text)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Hours at proof test,Result\n10,Fail\n10,Pass\n20,Fail", "those of inspections"),
        ("Hours,Date removed\n10,2023-02-01\n20,\n30,2023-06-01", "has not failed"),
    ],
)
def test_tests_and_removals_are_asked_about(text, doubt):
    with pytest.raises(Question, match=doubt):
        read_life_data(text)
