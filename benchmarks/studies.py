"""Invented studies for the benchmarks, which release 1.0.0 can read too."""

import itertools
from typing import Any

from wearwise.examples import example_document


def three_factors(gaussian: bool = False, **operators: str) -> dict[str, Any]:
    """The slurry pump with three continuous factors, on all of which every state depends."""
    document: dict[str, Any] = dict(example_document("slurry-pump"))
    for state in document["states"]:
        state.pop("limits", None)
    solids = document["factors"][0]
    factors = [
        solids | {"name": name, "process": solids["process"] | {"mean_time_between_changes": wait}}
        for name, wait in (("Solids", 400), ("Grit", 700), ("Scale", 1100))
    ]
    levels, ageing = list(solids["sets"]), document["ageing"]
    top = 3 * (len(levels) - 1)
    rules = [
        {
            "state": state["name"],
            "if": {each["name"]: levels[n] for each, n in zip(factors, chosen, strict=True)},
            "then": ("Long", "Medium", "Short")[min(int(2 * sum(chosen) / top + position / 2), 2)],
        }
        for position, state in enumerate(document["states"][:-1])
        for chosen in itertools.product(range(len(levels)), repeat=3)
    ]
    bells = {
        name: {"kind": "gaussian", "mean": mean, "sd": mean / 5}
        for name, mean in (("Short", 1350), ("Medium", 3300), ("Long", 6500))
    }
    changes = {"rules": rules, "operators": operators} | ({"sets": bells} if gaussian else {})
    return document | {"factors": factors, "ageing": ageing | changes}
