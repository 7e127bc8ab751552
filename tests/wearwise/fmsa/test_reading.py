import json

import pytest

from wearwise.errors import InputError
from wearwise.fmsa import Row, Scale, read_worksheet
from wearwise.fmsa.examples import EXAMPLES
from wearwise.fmsa.report import export

SHEET = """Item;Failure modes;Root causes;Primary technique;Detection;Severity;Diagnosis;PRG
Pump;Leak;Worn seal;Drip tray;2,5;3;4;1
;;;Pressure gauge;3;3;2;2
;;Cracked casing;;1;1;1;
Motor;;;;;;;
;Stall;;;5;4;5;5
"""


def test_blanks_at_the_start_of_a_row_mean_as_above():
    rows = read_worksheet(SHEET)
    assert [(row.component, row.title, row.detection_method, row.grades) for row in rows] == [
        ("Pump", "Leak: Worn seal", "Drip tray", (2.5, 3, 4, 1)),
        ("Pump", "Leak: Worn seal", "Pressure gauge", (3, 3, 2, 2)),
        ("Pump", "Leak: Cracked casing", "", None),
        ("Motor", "Stall", "", (5, 4, 5, 5)),
    ]


def test_a_grade_off_its_scale_is_named_with_its_place():
    with pytest.raises(InputError, match=r"Row 6, column F \(“Severity”\): SEV runs from 1"):
        read_worksheet(SHEET.replace("5;4;5;5", "5;9;5;5"))


@pytest.mark.parametrize("scores", ["SEV,OCC,DET", "Severity,Frequency,Detection", "S,O,D"])
def test_an_fmeas_scores_are_never_taken_for_grades(scores):
    rows = read_worksheet(f"Potential Failure Mode(s),{scores},Diagnosis\nLeak,2,3,4,Look\n")
    assert rows == [Row(failure_mode="Leak")]


def test_the_headings_of_the_usual_fmea_form_are_understood():
    sheet = (
        "Failure mode ID,Item / Function,Potential Failure Mode(s),Potential Effect(s) of Failure,"
        "Current Design Controls (Prevention),Current Design Controls (Detection)\n"
        "F1,Seal,Leak,Spill,Harder face,Drip tray\n"
    )
    expected = Row(
        component="Seal", failure_mode="Leak", effect="Spill", detection_method="Drip tray"
    )
    assert read_worksheet(sheet) == [expected]


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_an_export_reads_back_as_it_was(extension):
    rows = [
        *EXAMPLES["hydro-200"].rows,
        Row(failure_mode="=1+1", effect="<b>x</b>\nΦθορά, Износ", symptom="-5 °C", det=2.125),
        Row(component="Total"),
        Row(component="#1 fan", failure_mode="12", root_cause='"5" pipe'),
    ]
    assert read_worksheet(export(extension, "Sheet", rows, Scale())) == rows


@pytest.mark.parametrize(
    ("name", "length", "index", "expected"),
    [
        ("battery_pfmea_semicolon.csv", 15, 1, {"detection_method": "Electrical test pass"}),
        ("machinery_ragged.csv", 158, 139, {"component": "", "effect": "Wrong value of velocity"}),
        ("datacentre_cooling.xlsx", 18, 10, {"component": "Fans", "failure_mode": "Fail to stop"}),
        ("ventilator.xlsx", 35, 0, {"failure_mode": "Disconnected patient"}),
    ],
)
def test_public_fmea_sheets_give_their_text_and_no_grades(outside, name, length, index, expected):
    rows = read_worksheet(outside / "worksheets" / name)
    assert len(rows) == length
    assert {key: getattr(rows[index], key) for key in expected} == expected
    assert {(row.det, row.sev, row.dgn, row.pgn) for row in rows} == {(None,) * 4}


def test_the_command_prints_the_sheets_order_as_json_and_the_ranking_as_text(cli, tmp_path):
    path = tmp_path / "pump.csv"
    path.write_text(SHEET)
    rows = json.loads(cli("fmsa", path, "--json").out)["rows"]
    assert [(row["failure_mode"], row["mpn"]) for row in rows] == [
        ("Leak", 30),
        ("Leak", 36),
        ("Leak", None),
        ("Stall", 500),
    ]
    assert rows[1]["fmpn"] == 39
    done = cli("fmsa", path, "--output", tmp_path / "pump.pdf")
    assert done.out.startswith("Attend first to row 1")
    assert (tmp_path / "pump.pdf").read_bytes().startswith(b"%PDF")
    assert cli("fmsa", path, "--output", path).code == 1
    assert path.read_text() == SHEET


@pytest.mark.parametrize("layout", ["{legend}\n\n{rows}", "{rows}\n\n{legend}"])
def test_a_legend_that_turns_a_scale_round_is_asked_about(layout):
    rows = "Component,Failure mode,DET,SEV,DGN,PGN\nPump,Leak,2,4,4,5\nPump,Noise,2,1,4,5"
    with pytest.raises(InputError, match="a grade of 1 is the worst"):
        read_worksheet(layout.format(legend="SEV: 1 = negligible; 4 = catastrophic", rows=rows))
    agreeing = layout.format(legend="SEV: 1 = catastrophic; 4 = negligible", rows=rows)
    assert len(read_worksheet(agreeing)) == 2
