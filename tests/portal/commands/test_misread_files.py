"""Each file gives the right values, or a question. Weibull values are from R's survreg."""

import json
from pathlib import Path

import pytest

FILES = Path(__file__).parents[2] / "data" / "tables"


@pytest.fixture
def result(cli):
    def run(command, *arguments):
        paths = [FILES / each if (FILES / each).exists() else each for each in arguments]
        done = cli(command, *paths, "--json")
        assert not done.code, done.err
        return json.loads(done.out)

    return run


@pytest.mark.parametrize(
    ("name", "options", "failures", "shape", "scale"),
    [
        ("unit-column.csv", ["--hours-per-day", "24"], 3, 3.06, 2794),
        ("interval-last-inspected.csv", [], 20, 1.77, 1852),
        ("interval-from-to.csv", [], 20, 1.83, 1832),
        ("mode-named-c.csv", [], 5, 4.47, 2886),
        ("running-status.csv", ["--ones", "suspended"], 3, 1.20, 896),
        ("summary-rows.csv", [], 4, 1.58, 2915),
    ],
)
def test_life_data(result, name, options, failures, shape, scale):
    fits = result("lifedata", name, *options)
    assert fits["failures"] == failures
    assert (round(fits["mle"]["shape"], 2), round(fits["mle"]["scale"])) == (shape, scale)


@pytest.mark.parametrize(
    ("name", "options", "counts"),
    [
        ("interval-l-u-t.csv", ["--column", "entry=T"], (4, 2, 4, 6)),
        ("interval-l-u-t.csv", ["--ignore", "T"], (4, 2, 4, 0)),
        ("interval-start-stop.csv", [], (4, 2, 4, 0)),
        ("interval-counts.csv", [], (20, 0, 20, 0)),
        ("plus-marks.csv", [], (3, 2, 0, 0)),
        ("mode-named-c.csv", ["--mode", "C"], (2, 3, 0, 0)),
        ("mode-named-c.csv", ["--where", "Failure mode=A"], (2, 0, 0, 0)),
        ("summary-rows.csv", ["--skip-rows", "2-3", "--keep-rows", "6"], (3, 0, 0, 0)),
    ],
)
def test_the_units_are_counted_rightly(result, name, options, counts):
    fits = result("lifedata", name, *options)
    keys = "failures", "suspensions", "found_later", "late_entries"
    assert tuple(fits[key] for key in keys) == counts


@pytest.mark.parametrize(
    ("name", "option"),
    [
        ("unit-column.csv", "--hours-per-day"),
        ("running-status.csv", "--ones"),
        ("interval-l-u-t.csv", "--ignore C"),
    ],
)
def test_a_question_names_the_option_that_answers_it(cli, name, option):
    done = cli("lifedata", FILES / name)
    assert done.code
    assert option in done.err


def test_the_command_says_how_each_column_was_taken(cli):
    lines = cli("lifedata", FILES / "unit-column.csv", "--hours-per-day", "8").err.splitlines()
    assert lines[:4] == [
        "column A “Unit”: not used",
        "column B “Life”: Time",
        "column C “Life unit”: Unit of time",
        "column D “Status”: Status",
    ]


def test_the_modes_are_listed(cli, result):
    assert result("lifedata", "mode-named-c.csv")["modes"] == {"A": 2, "C": 2, "B": 1}
    assert "The modes are “A”" in cli("lifedata", FILES / "mode-named-c.csv", "--mode", "Z").err


def test_a_unit_in_a_number_format_is_only_shown(result):
    fits = result("lifedata", "unit-in-format.xlsx")
    assert (fits["unit"], 5 / fits["exponential"]["rate"]) == ("h", pytest.approx(9200))


def test_the_verdict_and_the_bounds_agree(cli):
    text = cli("lifedata", FILES / "verdict-against-bounds.csv").out
    assert "bounds 0.944 to 3.85), not clearly different from 1" in text


def test_a_second_technique_is_a_second_row(result):
    rows = result("fmsa", "fmsa-second-technique.csv")["rows"]
    assert [(r["component"], r["detection_method"], r["frequency"], r["mpn"]) for r in rows] == [
        ("Pump", "Thermography", "Monthly", 36),
        ("Pump", "Oil analysis", "Quarterly", 96),
    ]


@pytest.mark.parametrize("heading", ["SEV (4 = catastrophic)", "SEV (1=minor)", "SEV (1-10)"])
def test_grades_on_another_scale_are_refused(cli, tmp_path, heading):
    (path := tmp_path / "sheet.csv").write_text(f"Mode,DET,{heading},DGN,PGN\nBurst,3,4,3,3")
    assert "another scale" in cli("fmsa", path).err


@pytest.mark.parametrize("name", ["fmea-device-column.csv", "fmea-misspelt-heading.csv"])
def test_an_fmea_has_its_components_and_modes(result, name):
    rows = result("fmsa", name)["rows"]
    assert [(r["component"], r["failure_mode"]) for r in rows] == [
        ("Pump", "Seizes"),
        ("Fan", "Stops"),
    ]


@pytest.mark.parametrize(
    ("text", "doubt", "answer"),
    [
        ("Kit,Failure mode\nPump,Seizes", "may name the components", "component=Kit"),
        ("Item,Trouble\nPump,Seizes", "No column is headed", "Failure mode=B"),
        ("Mode,DET,SEV,DGN,PGN,Revised DET\nSeizes,1,1,1,1,4", "further grades", None),
    ],
)
def test_a_worksheets_columns_can_be_chosen(cli, result, tmp_path, text, doubt, answer):
    (path := tmp_path / "sheet.csv").write_text(text)
    assert doubt in cli("fmsa", path).err
    options = ["--column", answer] if answer else ["--ignore", "F"]
    assert result("fmsa", path, *options)["rows"][0]["failure_mode"] == "Seizes"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ((FILES / "inputs-with-id.csv").read_text(), []),
        ("Temp,Vib\n2,9\n1,8", []),
        ("ID,a,b\n1,9,2\n2,8,1", []),
        ("a,b,c\n1,2,9\n2,1,8", ["--column", "vibration=c", "--column", "temperature=b"]),
        ("1,9,2\n2,8,1", ["--ignore", "A"]),
    ],
)
def test_an_id_is_not_an_input(cli, result, tmp_path, text, options):
    (path := tmp_path / "inputs.csv").write_text(text)
    rows = result("infer", "two-inputs.fis", path, *options)["rows"]
    outputs = [value for row in rows for value in row["outputs"].values()]
    assert outputs == pytest.approx([8.979, 8.926], abs=5e-4)
    assert bool(cli("infer", FILES / "two-inputs.fis", path).code) == bool(options)


def test_a_surplus_number_in_a_set_is_left_out_with_a_note(cli, tmp_path):
    text, outputs = (FILES / "two-inputs.fis").read_text(), []
    for numbers in "[4 10]", "[4 10 100]":
        (tmp_path / "a.fis").write_text(text.replace("'trimf',[5 10 15]", f"'smf',{numbers}", 1))
        outputs.append(cli("infer", tmp_path / "a.fis", FILES / "inputs-with-id.csv"))
    assert outputs[0].out == outputs[1].out != ""
    assert "only the first 2 of 3" in outputs[1].err


def test_a_rate_per_year_is_converted(result):
    assert result("faulttree", "rate-per-year.xml")["probability"] == pytest.approx(
        0.0952, abs=5e-5
    )


def test_an_infinite_risk_reduction_worth_is_shown(cli):
    lines = cli("faulttree", FILES / "rrw-infinite.xml").out.splitlines()
    assert [line.split()[0] for line in lines if line.endswith("∞")] == ["Mains"]
