"""Learning from records: its speed, how often its intervals hold the truth, and its forecasts.

python -m benchmarks.learning speed
python -m benchmarks.learning coverage [--fleets 200]
python -m benchmarks.learning laboratory FOLDER
"""

import argparse
import math
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from portal.console import print_table
from tests.wearwise.learning import fleets, laboratory
from tests.wearwise.learning.fleets import Truth
from wearwise.inspections import read_records
from wearwise.learning import Forecaster, LearningOptions, learn
from wearwise.learning.prior import END_OF_RANGE
from wearwise.study import load_study, parse_study

RECORDS = Path(__file__).parents[1] / "tests/data/records"
PLAIN = Truth(watched=70_000)
SCENARIOS = {
    "plain": PLAIN,
    "spreads of 0.08": replace(PLAIN, spreads=(0.08, 0.08)),
    "seen from mid-life": replace(PLAIN, unwatched=200_000),
    "repairs": replace(PLAIN, repair_helps=0.5),
    "missed states": replace(PLAIN, miss=0.2),
    "hidden failures": replace(PLAIN, hidden=True),
    "correlated stays": replace(PLAIN, correlation=0.8),
}
UNITS = 30


def speed() -> None:
    """In CPU seconds on one thread, from the file's bytes to the updated study."""
    study = load_study(RECORDS / "records.study.json")
    lines = (
        f"{r.unit},{r.time:.0f},{r.event},{'' if r.state is None else fleets.NAMES[r.state]}"
        for r in fleets.records_of(Truth(), 2850, seed=1)
    )
    files = [(RECORDS / "records.csv").read_bytes(), "\n".join(["unit,hours,event,state", *lines])]
    learn(study, read_records(files[0], study)[:40], LearningOptions(advice=True))  # compiles
    rows = []
    for content in files:
        row = []
        for options in (LearningOptions(), LearningOptions(advice=True, check=True)):
            started = time.process_time()
            counts = learn(study, read_records(content, study), options, threads=1).counts
            row.append(f"{time.process_time() - started:.1f}")
        rows.append([f"{counts.units:,}", f"{counts.records:,}", *row])
    print_table(["Units", "Records", "Learning (s)", "With advice and check (s)"], rows)
    records = fleets.records_of(Truth(), 2000, seed=1)
    now = {record.unit: record.time + 500 for record in records}
    for correlation in (0, 0.85):
        started, times = time.process_time(), np.array(list(now.values()))
        own = study.model_copy(update={"stay_correlation": correlation})
        forecaster = Forecaster(own, records, list(now))
        forecaster.states(times), forecaster.failing(times, times + 4000)
        print(f"2,000 forecasts, correlation {correlation}: {time.process_time() - started:.2f} s")


def coverage(count: int, names: list[str]) -> None:
    """Each fleet has an expert of its own, who is as wrong as the doubt says that experts are."""
    rows = []
    for name in names:
        truth, held = SCENARIOS[name], []
        for seed in range(count):
            random = np.random.default_rng([seed, 1])
            answers = {
                key: [x * factor ** random.normal(0, 1 / END_OF_RANGE) for x in getattr(truth, key)]
                for key, factor in (("times", 1.23), ("spreads", 1.3), ("rates", 3))
            }
            study, records = (
                fleets.study_of(truth, **answers),
                fleets.records_of(truth, UNITS, seed),
            )
            held.append(fleets.held(truth, learn(study, records, threads=1)))
        shares = [np.mean([each[key] for each in held]) for key in held[0]]
        rows.append([name, *(f"{100 * share:.0f} %" for share in shares)])
    print_table(["Fleet", *(f"{key}, {source}" for source, key in held[0])], rows)
    error = 100 * math.sqrt(0.09 / count / 2)
    print(f"{count} fleets of {UNITS} units in each row. A share's error is about {error:.1f} %.")


def laboratory_sets(folder: Path) -> None:
    for name in laboratory.SETS:
        expected = laboratory.expected_of(folder, name)
        study = parse_study(laboratory.four_states(expected["state_limits"]))
        records = read_records(folder / f"{name}.csv", study)
        markov = learn(study, records, LearningOptions(records_alone=True, spread=1))
        free = learn(study, records, LearningOptions(records_alone=True, check=True))
        times = np.array([state.time.both.value for state in markov.states[:-1]])
        off = abs(times / expected["mean_time"] - 1).max()
        print(
            f"\n{name}: mean times within {off:.2%} of msm;",
            f"-2 log L {-2 * markov.log_likelihood:.2f},",
            f"msm {expected['minus_2_log_likelihood']:.2f}, free {-2 * free.log_likelihood:.2f}",
        )
        spreads = [f"{state.spread.both.value:.2f}" for state in free.states[:-1]]
        print(f"Spreads {', '.join(spreads)}; correlation {free.correlation}")
        rows = [
            [s.model, f"{s.brier:.3f}", f"{s.changes_foreseen:.0f}", f"{s.covered:.0%}"]
            for s in free.check.scores[1:]
        ]
        print_table(["Model", "Brier", f"Of {free.check.changes_found} changes", "Covered"], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["speed", "coverage", "laboratory"])
    parser.add_argument("folder", nargs="?", type=Path, help="of the public inspection data")
    parser.add_argument("--fleets", type=int, default=200)
    parser.add_argument("--only", action="append", choices=SCENARIOS)
    args = parser.parse_args()
    if args.part == "speed":
        speed()
    elif args.part == "coverage":
        coverage(args.fleets, args.only or list(SCENARIOS))
    else:
        laboratory_sets(args.folder)
