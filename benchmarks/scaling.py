"""Time and peak memory as the work grows. Each case runs in a process of its own, on one thread."""

import itertools
import multiprocessing
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.timing import GRID, median_seconds
from wearwise.examples import example_document
from wearwise.montecarlo import simulate, warm_up
from wearwise.study import parse_study


def large_study() -> dict[str, Any]:
    """An invented study: 8 states, and 6 factors that each change as often as the case study's."""
    document = example_document("circuit-breaker")
    (factor,) = document["factors"]
    names = [f"State {n}" for n in range(8)]
    factors = [factor | {"name": f"Factor {n}"} for n in range(6)]
    levels = list(factor["sets"])
    times = {f"Time {n}": [1300 - 200 * n, 1500 - 200 * n, 1700 - 200 * n] for n in range(7)}
    rules = [
        {
            "state": name,
            "if": {each["name"]: levels[n] for each, n in zip(factors, chosen, strict=True)},
            "then": f"Time {min((sum(chosen) + position) // 2, 6)}",
        }
        for position, name in enumerate(names[:-1])
        for chosen in itertools.product(range(3), repeat=6)
    ]
    states = [
        {"name": name, "failure_rate": rate, "action": "replace" if n > 4 else "none"}
        for n, (name, rate) in enumerate(zip(names, np.geomspace(1e-6, 1e-2, 8), strict=True))
    ]
    ageing = {"range": [0, 1700], "sets": times, "rules": rules}
    return document | {"states": states, "factors": factors, "ageing": ageing, "repair": {}}


def measure(
    document: dict[str, Any], intervals: list[float], trials: int, threads: int, repeats: int
) -> tuple[float, float]:
    study = parse_study(document)
    warm_up()
    seconds = median_seconds(
        lambda: simulate(study, intervals, trials=trials, threads=threads), repeats
    )
    # Linux only. getrusage would report the parent's peak, which a new process inherits.
    peak_kilobytes = Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]
    return seconds, int(peak_kilobytes) / 1024


def main() -> None:
    warm_up()  # so that no case pays, in memory, for compiling
    case = example_document("circuit-breaker")
    dense = np.linspace(GRID[0], GRID[-1], 140).tolist()
    cases = {
        "Case study, 14 × 5,000": (case, GRID, 5000, 1, 5),
        "Ten times the histories": (case, GRID, 50_000, 1, 3),
        "Ten times the intervals": (case, dense, 5000, 1, 3),
        "Ten times the mission": (case | {"mission": 240_000}, GRID, 5000, 1, 3),
        "A million histories": (case, GRID, 1_000_000, 1, 1),
        "8 states, 6 factors": (large_study(), GRID, 5000, 1, 1),
        "The same on two threads": (large_study(), GRID, 5000, 2, 1),
    }
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for name, arguments in cases.items():
            seconds, megabytes = pool.apply(measure, arguments)
            print(f"{name:26} {seconds:7.3f} s {megabytes:5.0f} MB", flush=True)


if __name__ == "__main__":
    main()
