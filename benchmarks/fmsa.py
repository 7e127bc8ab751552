"""Read and score 10,000 worksheet rows (target: 2 s), and read a table of 100,000 (1 s)."""

import sys
from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.timing import median_seconds
from wearwise.fmsa import Row, Scale, check_shapes, read_worksheet, score_rows
from wearwise.fmsa.report import export
from wearwise.tables import Column, read_table

ROWS = 10_000
TABLE_ROWS = 100_000


def invented_rows() -> list[Row]:
    """Grades in hundredths, so that rows differ and each fires up to sixteen rules."""
    grades = np.random.default_rng(1).uniform(1, [5, 4, 5, 5], (ROWS, 4)).round(2).tolist()
    return [
        Row(
            component=f"Pump {n // 20}",
            function="Moves slurry",
            failure_mode=f"Failure mode {n // 4}",
            effect="Flow is lost",
            root_cause=f"Root cause {n}",
            symptom="Vibration, heat",
            detection_method="Accelerometer",
            location="Bearing",
            frequency="Weekly",
            det=det,
            sev=sev,
            dgn=dgn,
            pgn=pgn,
        )
        for n, (det, sev, dgn, pgn) in enumerate(grades)
    ]


def read_and_score(data: bytes) -> None:
    assert sum(map(bool, score_rows(read_worksheet(data)))) == ROWS


def read_times(data: bytes) -> None:
    assert len(read_table(data, [Column("time", "Time")]).numbers("time")) == TABLE_ROWS


def meets(name: str, target: float, work: Callable[[], object]) -> bool:
    seconds = median_seconds(work, 3)
    print(f"{name:<44}{seconds:6.2f} s   (median of 3; target {target:g} s)")
    return seconds <= target


def main() -> int:
    rows = invented_rows()
    results = [
        meets(
            f"{ROWS:,} FMSA rows from {extension}, scored",
            2,
            partial(read_and_score, export(extension, "Benchmark", rows, Scale())),
        )
        for extension in ("csv", "xlsx")
    ]
    results.append(meets("The same with other shapes", 2, partial(check_shapes, rows)))
    times = "time;status\n" + "".join(f"{n},5;failed\n" for n in range(TABLE_ROWS))
    results.append(meets(f"{TABLE_ROWS:,} rows of CSV", 1, partial(read_times, times.encode())))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
