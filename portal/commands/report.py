"""Simulate a study and write the manager's report, as a PDF, a workbook or a CSV table."""

import argparse
from collections.abc import Callable
from pathlib import Path

from portal.commands._simulation import add_simulation_arguments, study_and_intervals
from portal.console import add_json_option, print_json, progress
from wearwise.documents import to_csv, to_pdf, to_xlsx
from wearwise.errors import InputError
from wearwise.plans import run_plan
from wearwise.report import Report
from wearwise.report.plan import report_plan
from wearwise.report.robustness import supplement_of
from wearwise.robustness.analysis import robustness_plan
from wearwise.wholefiles import write_whole

WRITERS: dict[str, Callable[[Report], bytes]] = {
    ".pdf": lambda report: to_pdf(report.document()),
    ".xlsx": lambda report: to_xlsx(report.tables()),
    ".csv": lambda report: to_csv(report.tables()[0]),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_simulation_arguments(parser)
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="FILE", help="a .pdf, .xlsx or .csv"
    )
    parser.add_argument(
        "--robustness", action="store_true", help="analyse how far the result can be trusted too"
    )
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    output: Path = args.output
    write = WRITERS.get(output.suffix.lower())
    if write is None:
        raise InputError(f"{output}: the name must end in .pdf, .xlsx or .csv.")
    if not output.parent.is_dir():
        raise InputError(f"{output}: there is no folder {output.parent}.")
    study, intervals = study_and_intervals(args)
    with progress() as on_progress:
        plan = report_plan(study, intervals, args.trials, args.seed)
        result, detail = run_plan(plan, args.threads, on_progress)
    supplements = []
    if args.robustness:
        with progress() as on_progress:
            further = robustness_plan(study, intervals, seed=args.seed, result=result)
            supplements.append(supplement_of(study, run_plan(further, args.threads, on_progress)))
    origin = [("Study file", args.study.name)]
    report = Report(study, result, detail, origin=origin, supplements=supplements)
    write_whole(output, write(report))
    sentence, interval = report.decision.sentence, result.recommended.interval
    if args.json:
        print_json({"output": str(output), "interval": interval, "decision": sentence})
    else:
        print(f"{sentence}\nWrote {output}")
