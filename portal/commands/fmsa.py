"""Rank the failure modes of an FMSA worksheet by how badly they are monitored."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from portal.commands._tables import account_of, add_table_arguments, opened_table
from portal.console import add_json_option, print_json, print_table
from wearwise.errors import InputError
from wearwise.fmsa import Row, Scale, Score, score_rows
from wearwise.fmsa.columns import COLUMNS
from wearwise.fmsa.reading import rows_of
from wearwise.fmsa.report import FORMATS, export, verdict
from wearwise.fmsa.rows import FIELDS
from wearwise.fmsa.scoring import ranked
from wearwise.formatting import number
from wearwise.wholefiles import write_whole

_RESULTS = ("mpn", "fmpn", "band", "rank")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="SHEET", help="a CSV, TSV or xlsx file")
    parser.add_argument("--output", type=Path, metavar="FILE", help="also write xlsx, CSV or PDF")
    add_json_option(parser)
    add_table_arguments(parser, ", ".join(FIELDS))


def run(args: Namespace) -> None:
    with opened_table(args.file, COLUMNS, args) as table:
        rows = rows_of(table)
    if args.output:
        _write(args.output, args.file, rows)
    scores = score_rows(rows)
    if args.json:
        listed = [_as_json(*pair) for pair in zip(rows, scores, strict=True)]
        print_json({"rows": listed, "columns": account_of(table, COLUMNS)})
    else:
        _print_ranking(rows, scores)


def _write(output: Path, source: Path, rows: Sequence[Row]) -> None:
    extension = output.suffix[1:].lower()
    if extension not in FORMATS:
        raise InputError(f"{output} must end in .xlsx, .csv or .pdf.")
    if output.exists() and output.samefile(source):
        raise InputError(f"{output} is the worksheet itself. Choose another name.")
    write_whole(output, export(extension, source.stem, rows, Scale()))


def _as_json(row: Row, score: Score | None) -> dict[str, object]:
    results = {key: score and getattr(score, key) for key in _RESULTS}
    return {key: getattr(row, key) for key in FIELDS} | results


def _print_ranking(rows: Sequence[Row], scores: Sequence[Score | None]) -> None:
    print(verdict(rows, scores), end="\n\n")
    lines = [
        (index, str(score.rank), f"{score.mpn:g}", number(score.fmpn))
        for index, score in ranked(scores)
    ]
    lines += [(index, "", "", "") for index, score in enumerate(scores) if not score]
    print_table(
        ["Rank", "MPN", "FMPN", "Row", "Component", "Failure mode and cause"],
        [
            [*results, index + 1, _one_line(rows[index].component), _one_line(rows[index].title)]
            for index, *results in lines
        ],
    )


def _one_line(text: str) -> str:
    return " ".join(text.split())
