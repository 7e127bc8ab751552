import pytest

from wearwise.errors import InputError
from wearwise.lifedata import read_life_data
from wearwise.lifedata.columns import COLUMNS
from wearwise.lifedata.reading import life_data_of
from wearwise.tables import read_table


@pytest.mark.parametrize(
    "text",
    [
        "time,status,count\n10,1,2\n20,0,1",
        "Hours;Censored\n10;0\n10;0\n20;1",
        "Time (h)\tFailed?\n10\tyes\n10\tYes\n20\tno",
        "Number in State,State F or S,State End Time\n2,F,10\n1,S,20",
        "Serial,Hours to failure,Remark\nA,10,failed\nB,10,failed\nC,20,Still running",
        "time,censoring\n10,failed\n10,failed\n20,right-censored",
        "Time,Failures,Suspensions\n10,2,0\n20,,1",
        "time,event\n10,T\n10,T\n20,F",
        "10,F\n10,F\n20,S",
        "time,event,n_events,sample\n10,1,2,A\n20,0,1,A",
        "T,E,group\n10,1,a\n10,1,a\n20,0,b",
        "Unit,Age at failure,Status\n1,10,Failed.\n2,10,ＦＡＩＬＥＤ\n3,20,Running",
        "failure_date,operating_hours,censored\n2024-01-09,10,0\n2024-02-01,10,0\n,20,1",
        "Distance,Failure mode\n10,Leak\n10,Crack\n20,Censored",
        "Failure cycles,Stress,Result\n10,5,F\n10,7,F\n20,9,S",
        "fail,time,status\nNA,10,1\nNA,10,1\nNA,20,0",
        "time,status\n0,0\n10,1\n10,1\n20,0",
    ],
)
def test_the_ways_that_people_write_two_failures_and_a_suspension(text):
    data = read_life_data(text)
    assert (data.failures, data.suspensions) == (2, 1)
    assert (set(data.times[data.failed]), set(data.times[~data.failed])) == ({10}, {20})


@pytest.mark.parametrize("heading", ["", "time,flag", "time,cens", "time,Censoring status"])
def test_an_unexplained_one_is_not_guessed(heading):
    text = f"{heading}\n10,1\n20,0\n30,0"
    with pytest.raises(InputError, match="means failed or suspended"):
        read_life_data(text)
    assert [read_life_data(text, ones).failures for ones in ("failed", "suspended")] == [1, 2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,status\n10,1\n20,2", "Row 3, column B .*“2” is not a status"),
        ("time,status\n10,1\n20,-1", "Row 3, column B .*not a status"),
        ("time,status\n10,F\n20,", "Row 3, column B .*empty cell"),
        ("time,status\n10,F\n-5,F", "Row 3, column A .*above 0"),
        ("time,status,count\n10,F,1.5", "Row 2, column C .*whole number"),
        ("time,event,entry\n34,1,34\n45,0,0", "Row 2, column C .*must begin before"),
        ("last good,found failed\n10,20\n30,25", "Row 3, column B .*before the unit was last"),
        ("last good,found failed,status\n10,,F", "Row 2, column B .*status is a failure"),
        ("hours,status\n10+,F\n20,F", "Row 2, column A .*marked as a suspension"),
        ("hours,status\n10,interval\n20,F", "Row 2, column A .*last seen working"),
        ("from,to\n10,20\n30,9999", "Row 3, column B .*leave the cell empty"),
        ("from,to,at risk,failures\n0,5,9,2\n5,9,8,1", "Row 3, column C .*more units are at risk"),
        ("year,failures\n2019,3\n2020,5", "calendar years"),
        ("life\n10 h\n20 km", "cannot be converted"),
        ("last good,found failed\n0,20\n0,25", "No unit is known to have worked"),
        ("time,status,count\n10,F,2000000", "1,000,000 failures"),
    ],
)
def test_refusals_name_the_place_and_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        read_life_data(text)


def test_grouped_failures_are_counted():
    assert read_life_data("Hours,Number of failures\n10,3\n20,0\n30,1").failures == 4


def test_numbers_that_were_not_used_are_named():
    table = read_table("id,time,status,voltage\n1,10,F,4\n2,20,S,9\n3,30,S,9", COLUMNS)
    life_data_of(table)
    assert table.notes == ["The numbers in column D (“voltage”) were not used."]
