"""Analyse a fault tree in Open-PSA XML: probability, cut sets, importance and possibility."""

import argparse
from pathlib import Path

from portal.console import add_json_option, print_json, print_table, progress
from wearwise.documents import Table, to_pdf
from wearwise.errors import InputError
from wearwise.faulttree import Analysis, FaultTree, analyse, draw_tree, load_tree, report, wording
from wearwise.faulttree.exact.building import MAX_NODES
from wearwise.faulttree.openpsa.reading import DEFAULT_MISSION_TIME, SeveralTopsError
from wearwise.wholefiles import write_whole

_EVENTS_SHOWN = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="the model's files")
    parser.add_argument("--top", metavar="GATE", help="the top event, if not the only top gate")
    parser.add_argument(
        "--mission-time",
        type=float,
        default=DEFAULT_MISSION_TIME,
        metavar="HOURS",
        help="the time at which expressions are evaluated (default: %(default)g)",
    )
    parser.add_argument(
        "--cut-sets",
        type=int,
        default=10,
        metavar="N",
        help="how many of the most probable to list (default: %(default)s)",
    )
    parser.add_argument(
        "--max-nodes",
        type=int,
        default=MAX_NODES,
        metavar="N",
        help="the decision diagram's limit (default: %(default)s)",
    )
    parser.add_argument("--pdf", type=Path, metavar="FILE", help="also write the report")
    parser.add_argument("--svg", type=Path, metavar="FILE", help="also write the top sheet")
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    try:
        tree = load_tree(*args.files, top=args.top, mission_time=args.mission_time)
    except SeveralTopsError as error:
        raise InputError(f"{str(error).removesuffix('.')} with --top.") from None
    if args.svg:
        write_whole(args.svg, draw_tree(tree).encode())
    with progress() as on_progress:
        analysis = analyse(
            tree, listed=args.cut_sets, max_nodes=args.max_nodes, on_progress=on_progress
        )
    if args.pdf:
        write_whole(args.pdf, to_pdf(report.tree_report(tree, analysis)))
    if args.json:
        print_json(analysis.model_copy(update={"notes": (*tree.notes, *analysis.notes)}))
    else:
        _print_analysis(tree, analysis)


def _print_analysis(tree: FaultTree, analysis: Analysis) -> None:
    print(wording.probability_sentence(analysis))
    if analysis.alpha_cuts and analysis.alpha_cuts[0].low < analysis.alpha_cuts[0].high:
        _print_section(wording.alpha_cut_sentence(analysis), report.alpha_cut_table(analysis))
    _print_section(wording.cut_set_sentence(analysis), report.cut_set_table(analysis))
    if analysis.importance:
        table = report.importance_table(analysis, _EVENTS_SHOWN)
        _print_section(wording.importance_sentence(analysis), table)
    if analysis.possibility:
        print(f"\n{wording.possibility_sentence(analysis.possibility, bool(tree.dependencies))}")
        print("It is worked out gate by gate, so a repeated event counts as separate events.")
    for note in (*tree.notes, *analysis.notes):
        print(f"\nNote: {note}")


def _print_section(sentence: str, table: Table) -> None:
    print(f"\n{sentence}")
    if table.rows:
        print_table(table.headings, table.texts())
        if table.note:
            print(table.note)
