import json

import pytest

from tests.wearwise.montecarlo.builders import STUDIES
from wearwise.study.schema import CAUSES

STUDY = STUDIES / "circuit-breaker.json"


def test_json_holds_exactly_the_intervals_asked_for(cli):
    done = cli("optimize", STUDY, "--intervals", "500:7000:500", "--threads", "1", "--json")
    output = json.loads(done.out)
    assert [point["interval"] for point in output["intervals"]] == list(range(500, 7001, 500))
    assert output["best"] == {"unavailability": 3500, "cost": 3000}
    assert list(output["intervals"][0]["downtime"]) == list(CAUSES)
    assert output["seconds"] > 0


def test_the_table_marks_the_best_and_says_it_in_words(cli):
    done = cli("optimize", STUDY, "--trials", "500", "--objective", "cost")
    assert "least unavailability" in done.out
    assert done.out.index("The cost is least") < done.out.index("The unavailability is least")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--intervals", "7000:500:500"], "is empty"),
        (["--trials", "0"], "histories must be from 2"),
        (["--threads", "0"], "from 1 to 1024"),
    ],
)
def test_bad_arguments_get_a_message(cli, arguments, message):
    done = cli("optimize", STUDY, *arguments)
    assert (bool(done.code), done.out) == (True, "")
    assert message in done.err


def test_the_table_marks_running_to_failure_where_inspection_does_not_pay(cli):
    lines = cli("optimize", STUDY, "--intervals", "20", "--trials", "50").out.splitlines()
    (marked,) = (line for line in lines if "least unavailability and cost" in line)
    assert marked.startswith("never")
