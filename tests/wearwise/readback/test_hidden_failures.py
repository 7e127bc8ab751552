import math
import re

import pytest

from wearwise.readback.consequences import consequences
from wearwise.study import parse_study


def test_a_hidden_failure_is_read_back_as_the_tests_that_find_it_and_the_time_spent_failed():
    outage = {"duration": 0, "cost": 1}
    valve = {
        "name": "An invented valve",
        "mission": 1_000_500,
        "current_interval": 1000,
        "hidden_failures": True,
        "states": [{"name": "Working", "failure_rate": 1e-4}],
        "actions": {"inspection": outage, "corrective_replacement": outage},
    }
    text = " ".join(consequences(parse_study(valve)))
    tests, share = map(float, re.search(r"one test in (\S+) .* spends (\S+) %", text).groups())
    found = 1 - math.exp(-0.1)
    assert tests == pytest.approx(1 / found, abs=0.6)
    assert share == pytest.approx(100 * (1 - found / 0.1), abs=0.1)
    assert "never inspected" not in text
