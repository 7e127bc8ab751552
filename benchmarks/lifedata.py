"""Reading and fitting 100,000 rows of life data."""

import numpy as np

from benchmarks.timing import median_seconds
from wearwise.lifedata import fit, read_life_data

if __name__ == "__main__":
    lives = 40_000 * np.random.default_rng(1).weibull(1.5, 100_000)
    rows = (f"{min(life, 50_000):.2f},{'F' if life < 50_000 else 'S'}" for life in lives)
    content = "\n".join(["time,status", *rows]).encode()
    print(f"100,000 rows: {median_seconds(lambda: fit(read_life_data(content)), 5):.2f} s")
