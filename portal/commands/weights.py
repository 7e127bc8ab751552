"""Score experts on seed questions, and give the weights of Cooke's classical model."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from portal.commands._tables import account_of, add_table_arguments, opened_table
from portal.console import add_json_option, print_json, print_table
from wearwise.experts import Seeds, Weighting, weigh
from wearwise.experts.classical import cautions_of
from wearwise.experts.reading import COLUMNS, seeds_of
from wearwise.formatting import number, percent

_POOLS = {
    "equal": "Equal weights",
    "no_cut_off": "Global weights, no cut-off",
    "item": "Item weights, best cut-off",
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="ANSWERS", help="a table with a row for each expert and question"
    )
    add_json_option(parser)
    add_table_arguments(parser, ", ".join(column.key for column in COLUMNS))


def run(args: Namespace) -> None:
    with opened_table(args.file, COLUMNS, args) as table:
        seeds = seeds_of(table)
    weighting = weigh(seeds)
    if args.json:
        about = {"cautions": cautions_of(weighting), "columns": account_of(table, COLUMNS)}
        print_json(weighting.model_dump(mode="json") | about)
    else:
        _print_scores(weighting)
        _print_targets(seeds, weighting)


def _print_scores(weighting: Weighting) -> None:
    print_table(
        ["Expert", "Calibration", "Information", "Weight"],
        [
            [each.name, number(each.calibration), number(each.information), f"{each.weight:.3f}"]
            for each in weighting.experts
        ],
    )
    print()
    pools = {"Global weights, best cut-off": weighting.pool}
    pools |= {_POOLS[key]: pool for key, pool in weighting.other_pools.items()}
    print_table(
        ["Pool", "Calibration", "Information", "Product", "Cut-off"],
        [
            [name, *map(number, (pool.calibration, pool.information, pool.combined, pool.cut_off))]
            for name, pool in pools.items()
        ],
    )
    if cautions := cautions_of(weighting):
        print("", *cautions, sep="\n")


def _print_targets(seeds: Seeds, weighting: Weighting) -> None:
    targets = [name for name, seed in zip(seeds.questions, seeds.is_seed, strict=True) if not seed]
    if rows := [
        [name, *map(number, weighting.pool.quantiles[name])]
        for name in targets
        if name in weighting.pool.quantiles
    ]:
        print()
        print_table(["The pool’s answer to", *map(percent, weighting.levels)], rows)
