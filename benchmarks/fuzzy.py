"""Inference on a large rule base: 6 inputs of 3 triangles, 7 outputs, 729 rules for each.

Run as `python -m benchmarks.fuzzy [ROWS]`. Times are CPU time on one thread.
"""

import sys
from itertools import product
from time import process_time

import numpy as np

from wearwise.fuzzy import Rule, System, Trapezoid, Triangle, Variable

LEVELS = {"low": Triangle(0, 0, 0.5), "medium": Triangle(0, 0.5, 1), "high": Triangle(0.5, 1, 1)}
TIMES = {
    "very short": Trapezoid(0, 320, 480, 800),
    "short": Trapezoid(0, 800, 1600, 2400),
    "medium": Trapezoid(800, 1600, 3200, 4800),
    "long": Trapezoid(3200, 4800, 6400, 6400),
}
BATCH = 100_000


def large_system() -> System:
    inputs = [Variable(f"factor {number}", 0, 1, LEVELS) for number in range(6)]
    outputs = [Variable(f"state {number}", 0, 6400, TIMES) for number in range(7)]
    names = [variable.name for variable in inputs]
    answers = iter(np.random.default_rng(1).choice(list(TIMES), 7 * 729).tolist())
    rules = [
        Rule(dict(zip(names, levels, strict=True)), {output.name: next(answers)})
        for output in outputs
        for levels in product(LEVELS, repeat=6)
    ]
    return System(inputs, outputs, rules)


def main(rows: int) -> None:
    batch = np.random.default_rng(2).random((BATCH, 6))
    start = process_time()
    large_system().infer_many(batch[:1])
    print(f"First use (import, and compile or load): {process_time() - start:.2f} s")

    start = process_time()
    system = large_system()
    system.infer_many(batch[:1])
    print(f"Building {len(system.rules):,} rules: {1e3 * (process_time() - start):.0f} ms")

    start = process_time()
    for row in range(2000):
        system.infer_many(batch[row : row + 1])
    print(f"A call with one row: {1e6 * (process_time() - start) / 2000:.0f} µs")

    start = process_time()
    for done in range(0, rows, BATCH):
        system.infer_many(batch[: rows - done])
    seconds = process_time() - start
    print(f"{rows:,} rows: {seconds:.2f} s ({1e6 * seconds / rows:.2f} µs a row)")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 9_000_000)
