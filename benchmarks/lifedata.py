"""Reading and fitting 100,000 rows of life data, with the bounds and the Turnbull estimate."""

import time
from functools import partial

import numpy as np

from benchmarks.timing import median_seconds
from wearwise.lifedata import fit, read_life_data

ROWS = 100_000


def tables() -> dict[str, list[str]]:
    """Lines of CSV by kind of data. Each unit has its own inspections, so that few rows repeat."""
    rng = np.random.default_rng(1)
    entries = rng.uniform(0, 10_000, ROWS)
    lives = 40_000 * rng.weibull(1.5, ROWS)
    survivors = 40_000 * ((entries / 40_000) ** 1.5 + rng.exponential(size=ROWS)) ** (1 / 1.5)
    steps = rng.uniform(2_000, 8_000, ROWS)

    def inspected(start: float, life: float, step: float) -> str:
        last = start + (50_000 - start) // step * step
        good = start + (life - start) // step * step
        return f"{good:.2f},{good + step:.2f}" if life < last else f"{last:.2f},"

    exact = (f"{min(life, 50_000):.2f},{'F' if life < 50_000 else 'S'}" for life in lives)
    late = zip(entries, survivors, steps, strict=True)
    return {
        "right-censored": ["time,status", *exact],
        "interval-censored": ["last good,found failed", *map(inspected, 0 * lives, lives, steps)],
        "interval-censored and truncated": [
            "entry,last good,found failed",
            *(f"{row[0]:.2f},{inspected(*row)}" for row in late),
        ],
    }


def read_and_fit(content: bytes) -> None:
    fit(read_life_data(content))


if __name__ == "__main__":
    for kind, lines in tables().items():
        content, started = "\n".join(lines).encode(), time.process_time()
        seconds = median_seconds(partial(read_and_fit, content), 5)
        cpu = (time.process_time() - started) / 5
        print(f"{ROWS:,} rows, {kind}: {seconds:.2f} s ({cpu:.2f} s of processor time)")
