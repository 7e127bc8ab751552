"""Small studies whose results have closed forms."""

import json
from pathlib import Path

from wearwise.study.schema import Study

STUDIES = Path(__file__).parents[2] / "data" / "studies"


def stored(name, /, **changes):
    return Study.model_validate(json.loads((STUDIES / f"{name}.json").read_text()) | changes)


def outages(inspection=0, repair=0, preventive=0, corrective=0):
    """The given durations, with costs of 1, 10, 100 and 1000."""
    return {
        "inspection": {"duration": inspection, "cost": 1},
        "repair": {"duration": repair, "cost": 10},
        "preventive_replacement": {"duration": preventive, "cost": 100},
        "corrective_replacement": {"duration": corrective, "cost": 1000},
    }


def chain(rates, times=(), actions=None, mission=1000, durations=None, scatter=False, **fields):
    """States S0, S1, … with these failure rates and these transition times, exact or fuzzy."""
    actions = actions or ["none"] * len(rates)
    return Study.model_validate(
        {
            "name": "Chain",
            "mission": mission,
            "states": [
                {"name": f"S{n}", "failure_rate": rate, "action": action}
                for n, (rate, action) in enumerate(zip(rates, actions, strict=True))
            ],
            "ageing": {
                "range": (0, 10_000),
                "sets": {f"T{n}": time for n, time in enumerate(times)},
                "rules": [{"state": f"S{n}", "then": f"T{n}"} for n in range(len(times))],
                "scatter": scatter,
            },
            "actions": durations or outages(),
        }
        | fields
    )


def assert_near(estimate, error, expected):
    assert abs(estimate - expected) <= 4.5 * error + 1e-9 * abs(expected)
