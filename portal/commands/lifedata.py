"""Fit Weibull and exponential laws to times of failure and suspension."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from portal.commands._tables import add_table_arguments, choices_from, print_notes
from portal.console import add_json_option, print_json, print_table
from wearwise.errors import InputError
from wearwise.formatting import number, quantity
from wearwise.lifedata import Fits, FuzzyLife, fit
from wearwise.lifedata.columns import COLUMNS
from wearwise.lifedata.fuzzy import MODELS
from wearwise.lifedata.reading import life_data_of
from wearwise.lifedata.report import CUTS, fits_table, verdict
from wearwise.tables import read_table

_SHARES_FAILED = (0.01, 0.1, 0.25, 0.5, 0.75, 0.9)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a CSV, TSV or xlsx file")
    parser.add_argument(
        "--ones", choices=["failed", "suspended"], help="what 1 means (default: by the heading)"
    )
    parser.add_argument(
        "--hours",
        type=float,
        nargs=3,
        metavar=("LEAST", "USUAL", "MOST"),
        help="yearly running hours, for fuzzy reliability",
    )
    parser.add_argument("--model", choices=MODELS, default="B", help="the fuzzy model (default: B)")
    add_json_option(parser)
    add_table_arguments(parser)


def run(args: Namespace) -> None:
    table = read_table(args.file, COLUMNS, choices_from(args))
    data = life_data_of(table, args.ones)
    print_notes(table)
    fits = fit(data)
    fuzzy = _fuzzy(fits, args) if args.hours else None
    if args.json:
        print_json(fits.model_dump(mode="json") | {"fuzzy": fuzzy})
        return
    print(f"{data.summary()}.\n{verdict(fits)}\n")
    fitted = fits_table(fits)
    print_table(fitted.headings, fitted.texts())
    for cut in fuzzy["cuts"] if fuzzy else ():
        shortest, longest = cut["mean_life"]
        span = f"{number(shortest)} to {quantity(longest, data.unit)}"
        print(f"Fuzzy mean life at α = {cut['alpha']}: {span}")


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
