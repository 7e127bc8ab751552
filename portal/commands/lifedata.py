"""Fit Weibull and exponential laws to life data: failure times, or what inspections found."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any, get_args

from portal.commands._tables import account_of, add_table_arguments, opened_table
from portal.console import add_json_option, print_json, print_table
from wearwise.errors import InputError
from wearwise.formatting import number, quantity
from wearwise.lifedata import Answers, Fits, FuzzyLife, fit
from wearwise.lifedata.answers import Found, Ones, Start, Times
from wearwise.lifedata.columns import COLUMNS
from wearwise.lifedata.fuzzy import MODELS
from wearwise.lifedata.reading import life_data_of
from wearwise.lifedata.report import CUTS, fits_by_mode, fits_table, modes_table, verdict

_SHARES_FAILED = (0.01, 0.1, 0.25, 0.5, 0.75, 0.9)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a CSV, TSV or xlsx file")
    parser.add_argument("--mode", help="fit this failure mode; the others count as suspensions")
    parser.add_argument(
        "--hours",
        type=float,
        nargs=3,
        metavar=("LEAST", "USUAL", "MOST"),
        help="yearly running hours, for fuzzy reliability",
    )
    parser.add_argument("--model", choices=MODELS, default="B", help="the fuzzy model (default: B)")
    add_json_option(parser)
    asked = parser.add_argument_group("answers, needed only where the table leaves a doubt")
    asked.add_argument("--ones", choices=get_args(Ones), help="what 1 means among the statuses")
    for meaning in get_args(Ones):
        asked.add_argument(
            f"--{meaning}-word",
            action="append",
            default=[],
            metavar="WORD",
            help=f"a further status that means {meaning}; “blank” for an empty cell",
        )
    asked.add_argument(
        "--hours-per-day", type=float, metavar="HOURS", help="running hours, to convert days"
    )
    asked.add_argument(
        "--start",
        choices=get_args(Start),
        help="the earlier of two times is the age when last seen working, the age when "
        "observation began, or the clock’s reading when the unit was new",
    )
    asked.add_argument(
        "--found",
        choices=get_args(Found),
        help="failures happened at their time, since the previous inspection, or since new",
    )
    asked.add_argument(
        "--times",
        choices=get_args(Times),
        help="a unit’s several times are separate lives, or readings of one meter",
    )
    add_table_arguments(parser, ", ".join(column.key for column in COLUMNS))


def run(args: Namespace) -> None:
    answers = Answers(
        failed_words=args.failed_word,
        suspended_words=args.suspended_word,
        hours_per_day=args.hours_per_day,
        start=args.start,
        found=args.found,
        times=args.times,
    )
    with opened_table(args.file, COLUMNS, args) as table:
        whole = life_data_of(table, args.ones, answers)
    data = whole if args.mode is None else whole.of_mode(args.mode)
    fits = fit(data)
    fuzzy = _fuzzy(fits, args) if args.hours else None
    if args.json:
        estimate = data.estimate
        steps = zip(estimate.starts, estimate.ends, estimate.reliability, strict=True)
        more = {
            "fuzzy": fuzzy,
            "mode": args.mode,
            "modes": whole.failures_by_mode(),
            "columns": account_of(table, COLUMNS),
            "turnbull": [{"from": a, "to": b, "reliability": share} for a, b, share in steps],
        }
        print_json(fits.model_dump(mode="json") | more)
        return
    if args.mode is not None:
        print(f"Failure mode {args.mode}; failures in other modes count as suspensions.")
    print(f"{data.summary()}.\n{verdict(fits)}\n")
    fitted = fits_table(fits)
    print_table(fitted.headings, fitted.texts())
    for cut in fuzzy["cuts"] if fuzzy else ():
        shortest, longest = cut["mean_life"]
        span = f"{number(shortest)} to {quantity(longest, data.unit)}"
        print(f"Fuzzy mean life at α = {cut['alpha']}: {span}")
    if any(data.modes):
        modes = modes_table(data, fits_by_mode(data))
        print(f"\nAbove, all modes are pooled. {modes.note} Choose one with --mode.\n")
        print_table(modes.headings, modes.texts())


def _fuzzy(fits: Fits, args: Namespace) -> dict[str, Any]:
    if fits.mle is None:
        raise InputError(f"Fuzzy reliability needs a Weibull fit. {verdict(fits)}")
    life = FuzzyLife(fits.mle, tuple(args.hours), args.model)
    times = [fits.mle.time_at(share) for share in _SHARES_FAILED]
    cuts = [
        {
            "alpha": alpha,
            "mean_life": life.mean_life(alpha),
            "reliability": [end.tolist() for end in life.reliability(times, alpha)],
            "failure_rate": [end.tolist() for end in life.failure_rate(times, alpha)],
        }
        for alpha in (*CUTS, 1)
    ]
    return {"model": args.model, "times": times, "cuts": cuts}
