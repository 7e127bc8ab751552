"""The case study at 14 intervals × 5,000 histories, side by side with two other ways to do it."""

import math
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from benchmarks import event_loop, simpy_model
from benchmarks.timing import GRID, median_seconds
from wearwise.arrays import Floats
from wearwise.examples import load_example
from wearwise.montecarlo import Result, optimise, simulate
from wearwise.montecarlo.model import Model
from wearwise.study import Study

TRIALS, SIMPY_TRIALS = 5000, 3


def check_agreement(name: str, histories: list[Floats], result: Result) -> None:
    """Each interval within 4.5 standard errors plus 0.1 %."""
    scores = []
    for shares, point in zip(histories, result.intervals, strict=True):
        error = point.unavailability_se * math.sqrt(1 + result.trials / len(shares))
        scores.append(
            (shares.mean() - point.unavailability) / (error + point.unavailability / 4500)
        )
    worst = np.abs(scores).max()
    if worst > 4.5:
        sys.exit(f"{name} disagrees with Wearwise by {worst:.1f} standard errors.")
    print(f"{name} agrees: at most {worst:.1f} standard errors apart")


def sweep(run: Callable[[Study, float, int], Floats], study: Study, trials: int) -> list[Floats]:
    return [run(study, interval, trials) for interval in GRID]


def in_turn(runs: list[Callable[[], object]], repeats: int) -> list[float]:
    """Median seconds, taken in turn so that a busy moment on the machine falls on all alike."""
    seconds = [[median_seconds(run, 1) for run in runs] for _ in range(repeats)]
    medians: list[float] = np.median(seconds, axis=0).tolist()
    return medians


def on_threads(study: Study, trials: int) -> list[Callable[[], object]]:
    return [partial(simulate, study, GRID, trials=trials, threads=threads) for threads in (1, 2)]


def control(study: Study) -> list[Callable[[], object]]:
    """Two long compiled calls, on one thread and on two: all that this machine's cores can give."""
    model = Model(study)

    def run(threads: int) -> None:
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(lambda seed: model.moments(GRID * 50, seed, range(120)), (1, 2)))

    return [partial(run, 1), partial(run, 2)]


def main() -> None:
    study = load_example("circuit-breaker")
    result = simulate(study, GRID, trials=TRIALS)
    loops: dict[str, Callable[[Study, float, int], Floats]] = {
        "Plain compiled loop": event_loop.unavailabilities,
        "The loop with a table": partial(event_loop.unavailabilities, tabulated=True),
    }
    for name, loop in loops.items():
        check_agreement(name, sweep(loop, study, TRIALS), result)
    started = time.perf_counter()
    histories = sweep(simpy_model.unavailabilities, study, SIMPY_TRIALS)
    simpy_seconds = (time.perf_counter() - started) * TRIALS / SIMPY_TRIALS
    check_agreement("SimPy", histories, result)

    one, two, alone, together = in_turn([*on_threads(study, TRIALS), *control(study)], 101)
    print(f"Wearwise, one thread    {one:9.3f} s")
    print(f"Wearwise, two threads   {two:9.3f} s  {one / two:.2f} times faster than one")
    print(f"Control, with no shared or serial work: {alone / together:.2f} times faster on two")
    for name, loop in loops.items():
        seconds = median_seconds(partial(sweep, loop, study, TRIALS), 3)
        print(f"{name:23} {seconds:9.3f} s  {seconds / one:.1f} times slower")
    print(
        f"SimPy with scikit-fuzzy {simpy_seconds:9.0f} s  {simpy_seconds / one:,.0f} times slower "
        f"(scaled from {SIMPY_TRIALS} histories)"
    )
    one, two = in_turn(on_threads(study, 10 * TRIALS), 11)
    print(f"At ten times the histories, two threads are {one / two:.2f} times faster than one")
    for threads in 1, 2:
        seconds = median_seconds(partial(optimise, study, threads=threads), 5)
        print(f"Automatic search, {threads} thread(s) {seconds:.3f} s")


if __name__ == "__main__":
    main()
