"""The arguments of every command that simulates a study file."""

import argparse
import time
from pathlib import Path

from portal.console import progress
from wearwise.montecarlo import warm_up
from wearwise.montecarlo.intervals import parse_intervals
from wearwise.montecarlo.search import DEFAULT_TRIALS
from wearwise.plans import Answer, Plan, run_plan
from wearwise.study import Study, load_study
from wearwise.study.schema import OBJECTIVES

_MOST_THREADS = 1024


def add_simulation_arguments(
    parser: argparse.ArgumentParser,
    trials: int | None = DEFAULT_TRIALS,
    trials_help: str = "histories to simulate (default: %(default)s)",
) -> None:
    add_study_arguments(parser)
    parser.add_argument("--trials", type=int, default=trials, help=trials_help)
    parser.add_argument(
        "--intervals",
        metavar="FIRST:LAST:STEP",
        help="exactly these intervals, as a range with its end or a list (default: automatic)",
    )


def add_study_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", type=Path, metavar="STUDY", help="a study file, JSON or YAML")
    parser.add_argument(
        "--objective", choices=OBJECTIVES, help="what to minimise (default: the study's choice)"
    )
    parser.add_argument("--seed", type=int, default=1, help="the random seed (default: 1)")
    parser.add_argument(
        "--threads", type=_threads, metavar="N", help="threads to use (default: every core)"
    )


def study_of(args: argparse.Namespace) -> Study:
    study = load_study(args.study)
    return study.model_copy(update={"objective": args.objective}) if args.objective else study


def study_and_intervals(args: argparse.Namespace) -> tuple[Study, list[float] | None]:
    return study_of(args), None if args.intervals is None else parse_intervals(args.intervals)


def timed(study: Study, plan: Plan[Answer], threads: int | None) -> tuple[Answer, float]:
    """The plan's answer and its seconds, without the time to compile or load compiled code."""
    warm_up(study)
    with progress() as on_progress:
        started = time.perf_counter()
        return run_plan(plan, threads, on_progress), time.perf_counter() - started


def _threads(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= _MOST_THREADS):
        raise argparse.ArgumentTypeError(
            f"must be a whole number from 1 to {_MOST_THREADS}, not “{text}”"
        )
    return int(text)
