import json
from pathlib import Path

import pytest

from wearwise.study import load_study

DATA = Path(__file__).parents[2] / "data/records"
STUDY = DATA / "records.study.json"


@pytest.fixture
def records(tmp_path):
    path = tmp_path / "records.csv"
    path.write_text("\n".join((DATA / "records.csv").read_text().splitlines()[:200]))
    return path


def test_json_has_each_states_estimates(cli, records):
    done = cli("learn", STUDY, records, "--records-alone", "--spread", 1, "--json")
    result = json.loads(done.out)
    good, _, bad = result["states"]
    assert good["low"] < good["mean_time"] == good["records"]["mean_time"] < good["high"]
    assert (good["spread"], good["expert"]["mean_time"]) == (1, 25_920)
    assert (bad["mean_time"], bad["low"], bad["high"]) == (None, None, None)
    assert bad["failure_rate"] > 0 > result["log_likelihood"]
    assert "column D “state”: State found" in done.err


def test_the_updated_study_can_be_written(cli, records, tmp_path):
    done = cli("learn", STUDY, records, "--no-advice", "--output", tmp_path / "learnt.yaml")
    assert "Time in “Good”: the expert said 2.4 to 3.6 years" in done.out
    assert load_study(tmp_path / "learnt.yaml").states[0].learnt.time.value == 25_920


def test_headings_alone_leave_the_study_unchanged(cli, records, tmp_path):
    records.write_text("unit,hours,event,state\n")
    done = cli("learn", STUDY, records, "--json", "--output", tmp_path / "same.json")
    assert json.loads(done.out)["states"][0]["mean_time"] == 25_920
    assert load_study(tmp_path / "same.json") == load_study(STUDY)


def test_a_question_names_the_option_that_answers_it(cli, records):
    records.write_text("unit,hours,state\nA,0,Good\nA,9000,so-so\n")
    refused = cli("learn", STUDY, records)
    assert refused.code
    assert '--word "so-so=MEANING"' in refused.err
    done = cli("learn", STUDY, records, "--word", "so-so=Worn", "--no-advice", "--json")
    assert json.loads(done.out)["states"][1]["findings"] == 1
