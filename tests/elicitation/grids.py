"""An invented study of any size, with a rule for every state and combination of levels."""

from itertools import product

from wearwise.examples import example_document

LEVELS = {"Low": [0, 0, 50], "Medium": [0, 50, 100], "High": [50, 100, 100]}
TIMES = {"Long": [1500, 2500, 3500], "Medium": [700, 1400, 2100], "Short": [200, 600, 1000]}


def grid_study(states, factors):
    names = [f"State {number + 1}" for number in range(states)]
    loads = [f"Load {number + 1}" for number in range(factors)]
    process = {
        "kind": "random",
        "mean_time_between_changes": 400,
        "distribution": {"kind": "uniform", "low": 0, "high": 100},
    }
    return example_document("circuit-breaker") | {
        "name": f"{states} states and {factors} factors",
        "states": [
            {
                "name": name,
                "failure_rate": 2e-3 / 5 ** (states - 1 - index),
                "action": "replace" if index >= states - 2 else "none",
            }
            for index, name in enumerate(names)
        ],
        "factors": [
            {"name": name, "range": [0, 100], "nominal": 0, "sets": LEVELS, "process": process}
            for name in loads
        ],
        "ageing": {
            "range": [0, 3500],
            "sets": TIMES,
            "rules": [
                {
                    "state": state,
                    "if": {load: list(LEVELS)[n] for load, n in zip(loads, levels, strict=True)},
                    "then": list(TIMES)[round(sum(levels) / factors)],
                }
                for state in names[:-1]
                for levels in product(range(3), repeat=factors)
            ],
        },
        "repair": {},
    }
