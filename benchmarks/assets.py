"""How long an asset's plan takes, and how far it is from the best that brute force finds."""

import copy
import itertools
import json
import math
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np

from wearwise.assets import Asset, parse_asset, plan_asset, simulate_plan
from wearwise.assets.aims import burden_of
from wearwise.assets.trials import AssetTrials

DATA = Path(__file__).parents[1] / "tests" / "data" / "assets"
MONTH = 720
SMALL_ASSETS = 12


def invented_asset(modes: int, seed: int) -> dict[str, Any]:
    """The pump set's four modes, over and over, each with other times and prices."""
    chance = np.random.default_rng(seed)
    pump: dict[str, Any] = json.loads((DATA / "pump-set.json").read_text())
    made = []
    for number in range(modes):
        mode = copy.deepcopy(pump["modes"][(number + seed) % 4])
        study, slower = mode["study"], 2 ** chance.uniform(-1.5, 1.5)
        mode["part"] += f" {(number + seed) // 4}"
        study["name"] += f" {number}"
        ageing = study["ageing"]
        ageing["range"][1] *= slower
        ageing["sets"] = {key: [t * slower for t in own] for key, own in ageing["sets"].items()}
        for state in study["states"]:
            state["failure_rate"] /= slower
        for outage in study["actions"].values():
            outage["cost"] *= 2 ** chance.uniform(-1, 1)
        made.append(mode)
    return pump | {"modes": made}


def timed(title: str, asset: Asset) -> None:
    wall, processor = time.perf_counter(), time.process_time()
    advice = plan_asset(asset, threads=2)
    wall, processor = time.perf_counter() - wall, time.process_time() - processor
    print(
        f"{title:28} {wall:5.1f} s on two threads, {processor:5.1f} s of CPU "
        f"({processor / len(asset.modes):.2f} a mode), {advice.plans_tried} plans"
    )


def speed() -> None:
    pump = parse_asset(json.loads((DATA / "pump-set.json").read_text()))
    simulate_plan(pump, MONTH, [1] * 4, trials=2)
    timed("The pump set", pump)
    for modes in (5, 10, 20, 40):
        timed(f"{modes} modes", parse_asset(invented_asset(modes, 0)))
    one_part = invented_asset(20, 0) | {"work": "at_once"}
    timed("20 modes, at once", parse_asset(one_part))
    one_part["modes"] = [mode | {"part": "All"} for mode in one_part["modes"]]
    timed("20 modes of one part", parse_asset(one_part))
    plan = plan_asset(pump).plan
    cost = simulate_plan(pump, plan.interval or 1, plan.every, trials=100_000).cost
    best = json.loads((DATA / "pump-set.expected.json").read_text())[0]["cost"]
    print(
        f"The pump set's plan, as written: {cost:,.0f} against {best:,.0f} ({cost / best - 1:+.1%})"
    )


def quality() -> None:
    """Three modes, and every plan of round intervals, on histories that the search did not see."""
    intervals = [*(MONTH * each for each in (2, 3, 4, 6, 9, 12, 18, 24, 36)), math.inf]
    plans, losses = list(itertools.product(intervals, repeat=3)), []
    for seed in range(SMALL_ASSETS):
        stop = {"duration": seed % 3 * 3, "cost": 100 * 4 ** (seed % 3)}
        work = "at_once" if seed % 2 else "in_turn"
        asset = parse_asset(invented_asset(3, seed) | {"stop": stop, "work": work})
        advised = tuple(each or math.inf for each in plan_asset(asset).plan.intervals)
        trials = AssetTrials(asset, 160, seed=99)
        rough = _costs(trials, plans, 3e4, stage=0)
        own, *others = _costs(trials, [advised, *(plans[n] for n in rough.argsort()[:20])], 4e5, 1)
        losses.append(own / min(others) - 1)
        print(f"{[each / MONTH for each in advised]} months: {losses[-1]:+.1%}")
    print(f"Loss against brute force: median {np.median(losses):+.1%}, worst {max(losses):+.1%}")


def _costs(trials: AssetTrials, plans: list[Any], events: float, stage: int) -> Any:
    sample = trials.sample(range(3), [6 * MONTH], events, stage)
    yearly = trials.yearly(range(3), plans, sample, range(sample.batches))
    return burden_of(yearly.sum(axis=2), "cost").mean(axis=0)


if __name__ == "__main__":
    quality() if "--quality" in sys.argv else speed()
