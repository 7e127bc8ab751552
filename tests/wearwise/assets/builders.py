"""Small invented studies and assets, as plain values."""

import json
from pathlib import Path

DATA = Path(__file__).parents[2] / "data"
CLOCK = {"hours_per_day": 24, "days_per_month": 30, "months_per_year": 12}
YEAR, MONTH = 8640, 720
LOAD = {
    "name": "Load",
    "range": [0, 1],
    "nominal": 0,
    "sets": {"Low": [0, 0, 1], "High": [0, 1, 1]},
    "process": {
        "kind": "random",
        "mean_time_between_changes": 6000,
        "distribution": {"kind": "discrete", "values": [0, 1], "weights": [1, 1]},
    },
}


def pump_set():
    return json.loads((DATA / "assets" / "pump-set.json").read_text())


def study(name, states, outages, **further):
    """A state is (stay, spread, failure rate, action). A stay may be a pair, by the load.

    `outages` are (duration, cost) of an inspection, a repair, a replacement and a failure. A
    repair makes the part as good as new three times in four, and otherwise does nothing.
    """
    sets, rules, repairs = {}, [], []
    for index, (stay, _, _, action) in enumerate(states):
        cases = zip(("Low", "High"), stay, strict=True) if isinstance(stay, tuple) else [("", stay)]
        for level, time in cases if stay else ():
            sets[f"{time} h"] = [time / 2, time, time * 1.5]
            conditions = {"Load": level} if level else {}
            rules.append({"state": f"S{index}", "if": conditions, "then": f"{time} h"})
        if action == "repair":
            repairs += [
                {"state": f"S{index}", "outcome": "S0", "then": "Likely"},
                {"state": f"S{index}", "outcome": None, "then": "Unlikely"},
            ]
    causes = ("inspection", "repair", "preventive_replacement", "corrective_replacement")
    likelihoods = {"Likely": [0.5, 0.75, 1], "Unlikely": [0, 0.25, 0.5]}
    return {
        "name": name,
        "clock": CLOCK,
        "mission": 10 * YEAR,
        "currency": "EUR",
        "states": [
            {"name": f"S{index}", "failure_rate": rate, "action": action}
            | ({"spread": spread} if stay else {})
            for index, (stay, spread, rate, action) in enumerate(states)
        ],
        "factors": [LOAD] if any(rule["if"] for rule in rules) else [],
        "ageing": {"range": [0, 1e6], "sets": sets, "rules": rules},
        "repair": {"sets": likelihoods, "rules": repairs},
        "actions": {
            cause: {"duration": duration, "cost": cost}
            for cause, (duration, cost) in zip(causes, outages, strict=True)
        },
    } | further


def asset(modes, **further):
    """From pairs of a part and a study."""
    return {
        "format": "wearwise-asset/1",
        "name": "Invented",
        "mission": 10 * YEAR,
        "objective": "cost",
        "downtime_cost": 50,
        "stop": {"duration": 2, "cost": 300},
        "modes": [{"part": part, "study": own} for part, own in modes],
    } | further


def wearing(name, stay, warning, inspection=(1, 100), **further):
    """Sound for `stay`, and then replaced if seen; it fails about `warning` later."""
    states = [(stay, 0.4, 1e-6, "none"), (None, None, 1 / warning, "replace")]
    return study(name, states, [inspection, (0, 0), (6, 1000), (40, 12000)], **further)
