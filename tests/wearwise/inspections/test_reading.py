from datetime import datetime

import pytest

from tests.wearwise.learning import laboratory
from tests.wearwise.learning.fleets import Truth, document_of
from wearwise.errors import InputError
from wearwise.inspections import RecordAnswers, read_records, time_of
from wearwise.inspections.columns import columns_for
from wearwise.inspections.reading import groups_in, records_in
from wearwise.inspections.records import date_of
from wearwise.inspections.words import event_in
from wearwise.study import parse_study
from wearwise.tables import Choices, Question, read_table


def study_with(**changes):
    """Good, Worn, Bad and Worse, which begin at a vibration of 2, 4 and 7 mm/s."""
    document = laboratory.four_states([2, 4, 7], "Vibration")
    document["indicators"][0]["unit"] = "mm/s"
    return parse_study(document | changes)


STUDY = study_with()
OFFICE = study_with(clock={})


def read(text, study=STUDY, choices=None, **answers):
    """Each record's unit, time, event and state. A slash with spaces round it ends a line."""
    records = read_records(text.replace(" / ", "\n"), study, choices, RecordAnswers(**answers))
    return [record[:4] for record in records]


def notes(text, study=STUDY):
    table = read_table(text.replace(" / ", "\n"), columns_for(study))
    records_in(table, study)
    return " ".join(table.notes)


TWO = [("P1", 500, "inspection", 0), ("P1", 1000, "inspection", 2), ("P2", 500, "inspection", 1)]


@pytest.mark.parametrize(
    "text",
    [
        "Unit,Time,Finding / P1,500,Good / P1,1000,Bad / P2,500,Worn",
        "Tag;Running hours;State / P1;500;1 / p1;1000;3 / P2;500;2",
        "asset,hours,condition / P1,500,GOOD / P1,1000,State 3 / P2,500,2 - Worn",
        "Unit;Hours;Vibration (mm/s) / P1;500;1,5 / P1;1000;4 / P2;500;3,9",
        "Unit,Time (min),rms / P1,30000,1.5 / P1,60000,5.5 / P2,30000,2.5",
        "Unit,Hours,Vibration (in/s) / P1,500,0.05 / P1,1000,0.2 / P2,500,0.1",
        "Unit,Hours,Value,UoM / P1,500,1.5,mm/s / P1,1000,0.2,ips / P2,500,2.5,mm/s",
        "Unit,Hours,State,Status / P1,500,Good,COMP / P1,,,CAN / P1,1000,Bad,CLOSE / P2,500,Worn,",
        "Unit,500 h,1000 h / P1,Good,Bad / P2,Worn,",
        "Tag,500,1000 / P1,0.5,6.1 / P2,2.2,-",
        "500 h,1000 h,Unit / Good,Bad,P1 / Worn,,P2",
        "Hours,P1,P2 / 500,Good,Worn / 1000,Bad,",
        "Unit,Hours,State / P1,500,Good / P1,500,Good / P1,1000,Bad / P2,500,Worn",
    ],
)
def test_layouts(text):
    assert read(text) == TWO


@pytest.mark.parametrize(
    "text",
    [
        "Unit,Hours,Event,State / A,9,inspection,Worse / A,9,Preventive replacement,",
        "Unit,Hours,Event,State / A,9,Inspected and replaced,Worse",
        "Unit,Hours,State,Action / A,9,Worse,Replaced",
        "Unit,Hours,State,Replaced / A,9,Worse,yes",
    ],
)
def test_a_replacement_and_the_finding_that_led_to_it(text):
    records = read(text)
    assert (records[0][3], records[-1][2]) == (3, "replacement")


@pytest.mark.parametrize(
    ("text", "event"),
    [
        ("Still in service", "in_service"),
        ("corrective replacement", "failure"),
        ("Failed, then replaced", "failure"),
        ("Overhauled", "repair"),
        ("Routine check", "inspection"),
        ("New component fitted", "installed"),
        *[(text, None) for text in ("not replaced", "failed inspection", "repair or replace")],
        *[(text, None) for text in ("PM", "failed?", "emergency repair", "potential failure")],
    ],
)
def test_events_in_peoples_words(text, event):
    assert event_in(text) == event


def test_dates_become_working_time_by_the_studys_calendar():
    first, second = read("Unit,Date,State / A,2019-03-01,Good / A,01.03.2023,Worn", OFFICE)
    assert second[1] - first[1] == pytest.approx(4 * 1600)
    moment = datetime(2023, 3, 1, 14, 30)
    assert date_of(time_of(moment, OFFICE.clock), OFFICE.clock) == moment


def test_a_meter_counts_before_dates_and_both_are_kept():
    [record] = read_records("Unit,Date,Hours,State\nA,2020-01-31,700,Good", STUDY)
    assert (record.time, record.date) == (700, datetime(2020, 1, 31))


def test_the_date_on_which_work_was_done_counts_and_not_that_on_which_it_was_due():
    [record] = read_records("Tag,Due date,Completed,State\nA,2020-01-31,2020-03-15,Good", STUDY)
    assert record.date == datetime(2020, 3, 15)


def test_a_date_far_from_all_the_others_is_named():
    rows = [f"A,{2006 if month == 5 else 2026}-{month:02}-15,Good" for month in range(1, 13)]
    assert "far from all the others in row 6" in notes(" / ".join(["Tag,Date,State", *rows]))


@pytest.mark.parametrize(
    ("heading", "unit", "expected"),
    [("Wall (in)", "mm", 25.4), ("wall_mils", "mm", 0.0254), ("Wall in F", "°C", -17.22222222)],
)
def test_a_reading_is_converted_to_its_indicators_unit(heading, unit, expected):
    document = laboratory.four_states([2, 4, 7], "Wall")
    document["indicators"][0]["unit"] = unit
    assert read_records(f"Tag,Hours,{heading}\nA,5,1", parse_study(document))[0].reading == expected


def test_thousands_of_cycles_on_the_operations_clock():
    study = study_with(clock={"kind": "operations"})
    assert read("Unit,kilocycles,State / A,2.5,1", study)[0][1] == 2500


MAXIMO = (
    "EXTSYS1,MXMETERInterface,AddChange,EN / "
    "SITEID,ASSETNUM,METERNAME,MEASUREDATE,MEASUREMENTVALUE,OBSERVATION / "
    "MILL,11430,VIBRATION,2023-01-05T08:00:00+01:00,4.5, / "
    "MILL,11430,RUNHOURS,2023-01-05T08:00:00+01:00,8100, / "
    "MILL,11450,CONDITION,2023-02-05T08:00:00+01:00,,WORN"
)


def test_maximos_readings():
    with pytest.raises(Question, match="no indicator called “RUNHOURS”"):
        read(MAXIMO)
    records = read(MAXIMO, words={"RUNHOURS": "ignore"})
    assert [(unit, state) for unit, _, _, state in records] == [("11430", 2), ("11450", 1)]


def test_the_worst_of_several_indicators_gives_the_state():
    document = laboratory.four_states([2, 4, 7], "Vibration")
    document["indicators"].append({"name": "Iron"})
    for state, low in zip(document["states"], (0, 10, 20, 30), strict=True):
        state["limits"]["Iron"] = {"low": low, "high": low + 10}
    records = read("Unit,Hours,Vibration,Iron / A,1,2.5,25 / A,2,8,25", parse_study(document))
    assert [record[3] for record in records] == [2, 3]


@pytest.mark.parametrize(
    ("text", "option", "answer", "expected"),
    [
        ("Unit,Hours,Event,State / A,5,PM,Good", "words", {"pm": "repair"}, ("A", 5, "repair", 0)),
        (
            "Unit,Hours,State / A,1,0 / A,5,1",
            "words",
            {"0": "Good", "1": "Worn"},
            ("A", 5, "inspection", 1),
        ),
        ("Unit,Hours,Finding / A,5,3", "findings", "readings", ("A", 5, "inspection", 1)),
        ("Unit,Hours,Noise level / A,5,3", "indicator", "Vibration", ("A", 5, "inspection", 1)),
        (
            "Unit,Hours since last,State / A,5,Good / A,4,Bad",
            "meter",
            "adds-up",
            ("A", 9, "inspection", 2),
        ),
        (
            "Unit,Hours,State,Status / A,5,Bad,X1 / A,9,Bad,CAN",
            "words",
            {"X1": "done"},
            ("A", 5, "inspection", 2),
        ),
        ("Unit,Days,State / A,5,Bad", "time_unit", "working-days", ("A", 40, "inspection", 2)),
        ("Unit,Time,State / A,2019,Bad", "time_unit", "hours", ("A", 2019, "inspection", 2)),
        (
            "Unit,Age,Event,State / A,50,check,Bad / A,60,failed, / A,20,check,Good",
            "meter",
            "restarts",
            ("A", 80, "inspection", 0),
        ),
    ],
)
def test_what_could_be_read_in_two_ways_is_asked(text, option, answer, expected):
    with pytest.raises(Question) as asked:
        read(text, OFFICE)
    assert asked.value.options[0] == option
    assert read(text, OFFICE, **{option: answer})[-1] == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Hours,State / 5,Good", "No column is headed “Unit”"),
        ("Unit,State / A,Good", "No column says when"),
        ("Unit,Hours,Inspector / A,5,Fitter", "No column says what was found"),
        ("Unit,Hours,State / A,5,Good / ,6,Good", "Row 3, column A .* does not name a unit"),
        ("Unit,Hours,State / A,-5,Good", "Row 2, column B .* below 0"),
        ("Unit,Date,State / A,01/02/2024,Good", "day or the month first"),
        ("Unit,Date,State / A,2024-01-02,Good / A,soon,Good", "Row 3, column B .* not a date"),
        ("Unit,Hours,Vibration (g) / A,5,0.2", "are in g, but the limits"),
        ("Unit,Hours,Vibration (furlongs) / A,5,0.2", "Does it hold “Vibration”, in mm/s"),
        ("Unit,Date,Seen,State / A,2020-01-01,2020-02-01,Good", "Column C .* holds dates"),
        ("Unit,Hours,State,Order / A,5,Good,WO 7 / A,6,Good,WO 8 / A,9,Bad,cancelled", "not done"),
        ("Unit,Hours,State,Work / A,5,Good, / A,9,Bad,replaced", "Column D .* names events"),
        ("Unit,Hours,State,Age / A,5,Good,5 / A,9,Bad,2", "Column D .* second time"),
        ("Unit,Hours,State,Side / A,5,Good,DE / A,5,Bad,NDE", "Column D .* would be mixed"),
        ("Unit,Date,Hours,State / A,2020-01-01,9,Good / A,2021-01-01,5,Good", "Row 3: the running"),
    ],
)
def test_a_fault_is_named_with_its_place(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_columns_can_be_chosen_and_ignored():
    choices = Choices(columns={"unit": "Where", "time": "B", "finding": "Seen"}, ignore=["Work"])
    assert read("Where,Run,Seen,Work / A,5,Bad,replaced", choices=choices) == [
        ("A", 5, "inspection", 2)
    ]


def test_readings_need_limits():
    with pytest.raises(InputError, match="no limits"):
        read("Unit,Hours,Reading / A,5,2.5", parse_study(document_of(Truth())))


def test_whatever_is_set_aside_is_noted():
    text = "Unit,Hours,State,Vibration,Crew / A,5,Bad,1.5,X / A,6,,,X / A,6,,,X"
    for note in ("disagree in row 2", "twice: row 4", "No state was found in row 3", "“Crew”"):
        assert note in notes(text)


def test_groups_may_be_named_by_their_levels():
    study = parse_study(document_of(Truth(harsh_ratio=0.5)))
    table = read_table("Unit,Hours,State,Group\nA,5,Good,Harsh\nB,5,Good,", columns_for(study))
    assert groups_in(table, study) == {"A": "Site: harsh"}


FALLING = parse_study(laboratory.four_states([80, 70, 60], "BCI"))


def test_a_lone_zero_is_asked_about():
    text = "ID,2019,2021,2023 / B1,75,0,74"
    with pytest.raises(Question, match="Is the 0 in row 2 a reading"):
        read(text, FALLING)
    assert [record[3] for record in read(text, FALLING, zeros="gaps")] == [1, 1]


def test_the_raw_bridge_file(outside):
    """It gives the findings of the tidy file, which was made from it."""
    folder = outside / "inspections"
    table = read_table(folder / "ontario_bridges_raw.csv", columns_for(FALLING))
    raw, tidy = records_in(table, FALLING), read_records(folder / "ontario_bridges.csv", FALLING)

    def readings(records):
        return {(r.unit.replace(" ", ""), r.time, r.reading) for r in records if r.reading}

    assert readings(raw) == readings(tidy)
    assert len(readings(raw)) == 17_222
    for note in ("239 readings of 0 as gaps", "has twice", "3,778 of 13,124 pairs"):
        assert note in " ".join(table.notes)
