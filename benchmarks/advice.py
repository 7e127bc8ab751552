"""What a plant loses by following the advice, on invented plants whose truth is known."""

import json
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from benchmarks.plants import Plant, invented_plant
from wearwise.advice import advise
from wearwise.montecarlo import optimise, warm_up
from wearwise.study import parse_study

WORLDS = Path(__file__).parents[1] / "tests" / "data" / "advice" / "worlds.json"
GENERATED = 100


def given_plants() -> list[Plant]:
    return [
        Plant(
            each["study"],
            np.array(truth["intervals"]),
            np.array(truth["cost_a_year"]),
            truth["never"],
        )
        for each in json.loads(WORLDS.read_text())
        for truth in [each["truth"]]
    ]


def report(title: str, plants: Sequence[Plant]) -> None:
    losses: dict[str, list[float]] = {"advise": [], "optimize": []}
    inside, ratios, seconds = 0, [], []
    for plant in plants:
        study, started = parse_study(plant.study), time.perf_counter()
        advice = advise(study)
        seconds.append(time.perf_counter() - started)
        cost, stated = plant.true_cost(advice.interval), advice.cost_a_year
        inside += stated.low <= cost <= stated.high
        ratios.append(cost / stated.expected)
        losses["advise"].append(plant.loss(advice.interval))
        losses["optimize"].append(plant.loss(optimise(study, trials=250).recommended.interval))
    print(f"{title} ({len(plants)} plants)")
    for name, own in losses.items():
        print(
            f"  {name:9} loss: median {np.median(own):.1%}, mean {np.mean(own):.1%}, worst "
            f"{max(own):.1%}; above 15 % in {sum(each > 0.15 for each in own)}"
        )
    print(
        f"  true cost in the stated range: {inside}; over the expected cost: median "
        f"{np.median(ratios):.2f}; advice in a median {np.median(seconds):.2f} s"
    )


if __name__ == "__main__":
    warm_up()
    report("Generated", [invented_plant(number) for number in range(GENERATED)])
    report("worlds.json", given_plants())
