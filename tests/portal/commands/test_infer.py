import json
from pathlib import Path

import pytest

FAN = Path(__file__).parents[2] / "data/fan.fis"


@pytest.fixture
def infer(cli, tmp_path):
    def run(table, *options):
        path = tmp_path / "inputs.csv"
        path.write_text(table, encoding="utf-8")
        return cli("infer", FAN, path, *options)

    return run


@pytest.mark.parametrize(
    "table",
    [
        "température,load\n0,0.5\n40,1\n",
        "Load;Temperature (°C)\n0,5;0\n1;40\n",
        "0,0.5\n40,1\n",
        "x,y\n0,0.5\n40,1\n",
        ",x,y\n0,0,0.5\n1,40,1\n",
        "speed,x,load\n7,0,0.5\n7,40,1\n",
    ],
)
def test_columns_go_by_name_else_by_place(infer, table):
    assert infer(table).out == "température,load,speed\n0,0.5,500\n40,1,2250\n"


@pytest.mark.parametrize("table", ["load,x\n1,40\n", "température,speed\n40,1\n"])
def test_a_missing_column_is_named(infer, table):
    done = infer(table)
    assert (done.code, done.out) == (1, "")
    assert "inputs.csv: No column is headed" in done.err


def test_no_fired_rule_gives_nan_and_a_warning(infer):
    done = infer("température,load\n0,0\n22,0\n50,0\n")
    assert done.out.splitlines()[1:] == ["0,0,500", "22,0,nan", "50,0,nan"]
    assert "In rows 3, 4, no rule fires for “speed”" in done.err
    assert "In row 4, “température” is outside its range" in done.err
    assert not done.code


def test_samples_and_json(infer):
    rows = json.loads(infer("40,1\n22,0\n", "--samples", "4", "--json").out)["rows"]
    assert [row["outputs"] for row in rows] == [{"speed": 2000}, {"speed": None}]


def test_a_bad_cell_is_placed(infer):
    assert "Row 3, column B" in infer("température,load\n1,1\n2,much\n").err
