"""Find the inspection plan of an asset with several modes, or simulate a given one."""

import argparse
import math
import re
import sys
import textwrap
import time
from pathlib import Path

from portal.commands._simulation import _threads
from portal.console import add_json_option, print_json, print_table, progress
from wearwise.assets import Asset, AssetAdvice, InvalidAsset, PlanResult, simulate_plan
from wearwise.assets.checks import examine
from wearwise.assets.files import studies_beside
from wearwise.assets.packages import plan_text
from wearwise.assets.planning import search_plan
from wearwise.assets.report import tables
from wearwise.assets.report.decision import decision_of
from wearwise.assets.report.outline import WRITERS, AssetReport
from wearwise.assets.windows import fits_windows
from wearwise.assets.written import written_plan
from wearwise.documents import Table
from wearwise.errors import InputError
from wearwise.formatting import calendar_time, number, with_error
from wearwise.montecarlo.limits import FEWEST_TRIALS
from wearwise.montecarlo.search import DEFAULT_TRIALS
from wearwise.numbers import parse_number
from wearwise.plans import run_plan
from wearwise.study import load_document
from wearwise.study.schema import OBJECTIVES
from wearwise.wholefiles import write_whole

_WIDTH = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("asset", type=Path, metavar="ASSET", help="an asset file, JSON or YAML")
    parser.add_argument(
        "--base", metavar="INTERVAL", help="with --every: the plan's base, in the clock's unit"
    )
    parser.add_argument(
        "--every",
        metavar="N,N,...",
        help="each mode's multiple of the base, 0 for never (default: search for the best plan)",
    )
    parser.add_argument(
        "--trials",
        type=int,
        default=DEFAULT_TRIALS,
        help="histories of the plan with the studies as written (default: %(default)s)",
    )
    parser.add_argument(
        "--objective", choices=OBJECTIVES, help="what to minimise (default: the asset's choice)"
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="write the report: .pdf, .xlsx or .csv"
    )
    parser.add_argument("--seed", type=int, default=1, help="the random seed (default: 1)")
    parser.add_argument(
        "--threads", type=_threads, metavar="N", help="threads to use (default: every core)"
    )
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    _check_options(args)
    asset = _asset_of(args)
    # This loads the compiled code, and refuses a bad number of histories before any search.
    next(written_plan(asset, 1, [0] * len(asset.modes), args.trials, args.seed))
    simulate_plan(asset, 1, [0] * len(asset.modes), trials=FEWEST_TRIALS)
    started, advice = time.perf_counter(), None
    if args.every is None:
        with progress() as on_progress:
            advice = run_plan(search_plan(asset, args.seed), args.threads, on_progress)
        base, every = advice.plan.interval or math.ceil(asset.clock.year), advice.plan.every
    else:
        base, every = _base_of(args.base, asset), _every_of(args.every)
    with progress() as on_progress:
        plan = written_plan(asset, base, every, args.trials, args.seed)
        result = run_plan(plan, args.threads, on_progress)
    seconds = time.perf_counter() - started
    if not fits_windows(asset, tuple(base * each or math.inf for each in every)):
        print("Warning: This plan does not fit the asset’s shutdown windows.", file=sys.stderr)
    if advice and args.output:
        report = AssetReport(asset, advice, origin=[("Asset file", args.asset.name)])
        write_whole(args.output, WRITERS[args.output.suffix.lower()[1:]](report))
    if args.json:
        words = {"sentence": plan_text(asset, base, every), "names": asset.labels}
        units = {"unit": asset.clock.unit, "currency": asset.currency, "seconds": seconds}
        print_json(result.model_dump(mode="json") | words | units | {"advice": advice})
        return
    print(asset.name, end="\n\n")
    if advice:
        _print_advice(asset, advice)
    _print_result(asset, result)
    print(
        f"\nSeed {result.seed}, {seconds:.2f} s." + (f" Wrote {args.output}" if args.output else "")
    )


def _check_options(args: argparse.Namespace) -> None:
    if (args.base is None) != (args.every is None):
        raise InputError("A plan needs both --base and --every. Give neither to search for one.")
    if (output := args.output) is None:
        return
    if args.every is not None:
        raise InputError("A report is of the advised plan, so leave out --base and --every.")
    if output.suffix.lower()[1:] not in WRITERS:
        raise InputError(f"{output}: the name must end in .pdf, .xlsx or .csv.")
    if not output.parent.is_dir():
        raise InputError(f"{output}: there is no folder {output.parent}.")


def _asset_of(args: argparse.Namespace) -> Asset:
    document = load_document(args.asset)
    if args.objective and isinstance(document, dict):
        document["objective"] = args.objective
    asset, findings = examine(document, studies_beside(args.asset))
    if asset is None:
        raise InvalidAsset(findings)
    for finding in findings:
        print(f"Warning: {finding}", file=sys.stderr)
    return asset


def _base_of(text: str, asset: Asset) -> float:
    if re.fullmatch(r"\d+\.\d+", text):  # as this command prints it
        return float(text)
    try:
        return parse_number(text, unit=asset.clock.unit)
    except InputError as error:
        raise InputError(f"--base: {error}") from None


def _every_of(text: str) -> tuple[int, ...]:
    numbers = re.split(r"\s*[,; ]\s*", text.strip())
    if not all(re.fullmatch(r"[0-9]{1,12}", each) for each in numbers):
        raise InputError(f"--every takes whole numbers from 0, as in 2,1,1,4, not “{text}”.")
    return tuple(map(int, numbers))


def _print_advice(asset: Asset, advice: AssetAdvice) -> None:
    print(textwrap.fill(decision_of(asset, advice).sentence, _WIDTH), end="\n\n")
    _print(tables.packages_table(asset, advice.plan))
    _print(tables.shares_table(asset, advice, advice.plan))
    headings = ["Base", "Every", *tables.plans_table(asset, advice).headings[1:], ""]
    rows = zip(
        tables.compared_plans(advice), tables.plans_table(asset, advice).texts(), strict=True
    )
    print_table(
        headings,
        [
            [
                number(plan.interval, 12) if plan.interval else "",
                ",".join(map(str, plan.every)),
                *figures,
                plan.role.replace("_", " ").replace("other", "") + tables.objections_to(plan),
            ]
            for plan, (_, *figures) in rows
        ],
    )
    notes = decision_of(asset, advice).cautions
    cautions = [". ".join(filter(None, [note.title, note.text])) for note in notes]
    for title, items in (("Take care", cautions), ("Assumed", advice.assumptions)):
        if items:
            print(f"\n{title}")
        for item in items:
            print(textwrap.fill(item, _WIDTH, initial_indent="- ", subsequent_indent="  "))
    print()


def _print_result(asset: Asset, result: PlanResult) -> None:
    mission = calendar_time(asset.mission, asset.clock)
    plan = plan_text(asset, result.base, result.every)
    text = f"{plan}. Over {mission}, with the studies as written:"
    print(textwrap.fill(text, _WIDTH), end="\n\n")
    rows = [
        [
            "Unavailability %",
            with_error(100 * result.unavailability, 100 * result.unavailability_se),
        ],
        [f"Cost {asset.currency}".strip(), with_error(result.cost, result.cost_se)],
        ["Failures", with_error(result.failures, result.failures_se)],
    ]
    if result.hidden:
        rows.append(["Failed unnoticed %", with_error(100 * result.hidden, 100 * result.hidden_se)])
    print_table(["Figure", f"Mean of {result.trials:,} histories"], rows)


def _print(table: Table) -> None:
    print_table(table.headings, table.texts())
    print()
