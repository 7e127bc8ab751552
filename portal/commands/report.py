"""Advise on a study and write the manager's report, as a PDF, a workbook or a CSV table."""

import argparse
from pathlib import Path

from portal.commands._simulation import add_simulation_arguments, study_and_intervals
from portal.console import add_json_option, print_json, progress
from wearwise.advice import reprice
from wearwise.errors import InputError
from wearwise.plans import run_plan
from wearwise.report import Report
from wearwise.report.files import WRITERS
from wearwise.report.plan import advised_plan
from wearwise.report.robustness import supplement_of
from wearwise.robustness.analysis import robustness_plan
from wearwise.study.limits import LARGEST
from wearwise.wholefiles import write_whole


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_simulation_arguments(parser)
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="FILE", help="a .pdf, .xlsx or .csv"
    )
    parser.add_argument(
        "--robustness", action="store_true", help="analyse how far the result can be trusted too"
    )
    parser.add_argument(
        "--downtime-cost",
        type=float,
        metavar="PRICE",
        help="advise for the least cost at this price of an hour of downtime",
    )
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    output: Path = args.output
    write = WRITERS.get(output.suffix.lower().removeprefix("."))
    if write is None:
        raise InputError(f"{output}: the name must end in .pdf, .xlsx or .csv.")
    if not output.parent.is_dir():
        raise InputError(f"{output}: there is no folder {output.parent}.")
    price: float | None = args.downtime_cost
    if price is not None and not 0 <= price <= LARGEST:
        raise InputError(f"--downtime-cost must be from 0 to {LARGEST:g}.")
    study, intervals = study_and_intervals(args)
    with progress() as on_progress:
        plan = advised_plan(study, intervals, args.trials, args.seed)
        advice, result, detail = run_plan(plan, args.threads, on_progress)
    supplements = []
    if args.robustness:
        with progress() as on_progress:
            further = robustness_plan(study, intervals, seed=args.seed, advice=advice)
            supplements.append(supplement_of(study, run_plan(further, args.threads, on_progress)))
    origin = [("Study file", args.study.name)]
    if price is not None:
        advice = reprice(study, advice, price)
    report = Report(
        study,
        result,
        detail,
        origin=origin,
        supplements=supplements,
        advice=advice,
        tried_price=price,
    )
    write_whole(output, write(report))
    sentence = report.decision.sentence
    if args.json:
        print_json(
            {
                "output": str(output),
                "interval": advice.interval,
                "optimum": result.recommended.interval,
                "decision": sentence,
            }
        )
    else:
        print(f"{sentence}\nWrote {output}")
