"""This release against 1.0.0, taking turns on one thread. Times are the processor's.

Give it the path of a checkout of 1.0.0, and optionally the parts to run:

    python -m benchmarks.releases PATH [search] [advice] [robustness] [operators]
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from statistics import mean
from typing import Any

from benchmarks.studies import three_factors
from wearwise.montecarlo import simulate
from wearwise.study import load_document, parse_study
from wearwise.study.schema import OBJECTIVES

SEEDS = range(1, 9)
JUDGING_TRIALS = 100_000


class Release:
    """A process that works with one checkout's library."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.process = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("timed_release.py"))],
            env=os.environ | {"PYTHONPATH": str(root), "OPENBLAS_NUM_THREADS": "1"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def example(self, name: str) -> dict[str, Any]:
        """As this checkout has it. A later release may add fields that 1.0.0 cannot read."""
        return dict(load_document(self.root / "wearwise" / "examples" / f"{name}.json"))

    def run(self, kind: str, document: Any, seed: int = 1) -> dict[str, Any]:
        assert self.process.stdin and self.process.stdout
        print(json.dumps([kind, document, seed]), file=self.process.stdin, flush=True)
        found: dict[str, Any] = json.loads(self.process.stdout.readline())
        return found


def search(old: Release, new: Release) -> None:
    """Also how precise the results are, and how good the intervals that the two choose."""
    names = "circuit-breaker", "slurry-pump", "contactor"
    documents = {name: old.example(name) for name in names}
    for name, document in (documents | {"three factors": three_factors()}).items():
        turns = [[each.run("search", document, seed) for each in (old, new)] for seed in SEEDS]
        before, after = zip(*turns, strict=True)
        compare(f"Search, {name}", *(mean(run["seconds"] for run in x) for x in (before, after)))
        chosen = sorted({x for run in (*before, *after) for x in run["best"].values()})
        truth = simulate(parse_study(document), chosen, trials=JUDGING_TRIALS, seed=0)
        for key in OBJECTIVES:
            errors, values = (
                [mean(of(run) for run in runs) for runs in (before, after)]
                for of in (
                    lambda run, key=key: run["errors"][key],
                    lambda run, key=key, truth=truth: truth.at(run["best"][key]).value(key),
                )
            )
            print(
                f"  {key}: standard error {errors[1] / errors[0]:.3f} times that of 1.0.0; at the "
                f"interval chosen it is truly {values[1] / values[0] - 1:+.2%}"
            )


def advice(old: Release, new: Release) -> None:
    document = old.example("circuit-breaker")
    new.run("advice", document)  # for its imports
    turns = [(old.run("search", document, x), new.run("advice", document, x)) for x in SEEDS]
    seconds = (mean(run["seconds"] for run in runs) for runs in zip(*turns, strict=True))
    compare("Circuit breaker: the advice against 1.0.0’s search", *seconds)


def robustness(old: Release, new: Release) -> None:
    document = old.example("slurry-pump")
    compare(
        "Robustness, slurry pump", *(x.run("robustness", document)["seconds"] for x in (old, new))
    )


def operators(old: Release, new: Release) -> None:
    for name, document in {
        "default operators": three_factors(),
        "Gaussian times": three_factors(gaussian=True),
        "algebraic sum": three_factors(aggregation="algebraic_sum"),
        "mean of maxima": three_factors(defuzzifier="mean_of_maxima"),
    }.items():
        new.run("curve", document)  # to compile
        seconds = (each.run("curve", document)["seconds"] for each in (old, new))
        compare(f"Three factors, 14 × 20 histories, {name}", *seconds)
        print(f"  its whole search now: {new.run('search', document)['seconds']:.2f} s")


def compare(title: str, before: float, after: float) -> None:
    print(
        f"{title}: {before:.3f} s, now {after:.3f} s, {before / after:.1f} times faster", flush=True
    )


PARTS = {part.__name__: part for part in (search, advice, robustness, operators)}

if __name__ == "__main__":
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(PARTS):
        sys.exit(__doc__)
    if not (Path(sys.argv[1]) / "wearwise").is_dir():
        sys.exit(f"{sys.argv[1]} is no checkout of Wearwise.")
    releases = Release(Path(sys.argv[1]).resolve()), Release(Path(__file__).parents[1])
    for name in sys.argv[2:] or PARTS:
        PARTS[name](*releases)
