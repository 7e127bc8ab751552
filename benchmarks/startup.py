"""How long a file command takes on next to no work, which is its start and its exit.

Given the path of another checkout, it times that one in turn.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
STUDY = str(ROOT / "wearwise" / "examples" / "circuit-breaker.json")
LIVES = "Hours,Status\n100,F\n250,F\n300,S\n420,F\n"
ROUNDS = 9


def seconds(checkout: Path, words: list[str]) -> float:
    started = time.perf_counter()
    subprocess.run(
        [sys.executable, checkout / "manage.py", *words], check=True, capture_output=True
    )
    return time.perf_counter() - started


def main(checkouts: list[Path], folder: Path) -> None:
    (folder / "lives.csv").write_text(LIVES, encoding="utf-8")
    for words in (
        ["validate", STUDY],
        ["optimize", STUDY, "--intervals", "3500", "--trials", "10"],
        ["lifedata", str(folder / "lives.csv")],
    ):
        # The first round may compile, and is left out.
        rounds = [[seconds(each, words) for each in checkouts] for _ in range(ROUNDS + 1)][1:]
        medians = (statistics.median(column) for column in zip(*rounds, strict=True))
        print(f"{words[0]:9}", "  against ".join(f"{median:.2f} s" for median in medians))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main([ROOT, *map(Path, sys.argv[1:])], Path(scratch))
