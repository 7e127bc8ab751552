"""What every command that reads a table shares: its options, and its account of the columns."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from wearwise.errors import InputError
from wearwise.tables import Choices, Column, Question, Table
from wearwise.tables.body import parse_rows
from wearwise.tables.reading import check_complete, describe_columns, find_table, read_sheets
from wearwise.tables.sheet import column_letter
from wearwise.text import quoted


def add_table_arguments(parser: ArgumentParser, names: str, *, dates: bool = False) -> None:
    """`names` tells the user what `--column` accepts before its equals sign."""
    group = parser.add_argument_group(
        "reading the table (all are worked out if not given; a COLUMN is a heading or a letter)"
    )
    for flag, form, text in (
        ("--column", "NAME=COLUMN", f"which column holds what. NAME is {names}"),
        ("--ignore", "COLUMN", "a column that has no bearing on the result"),
        ("--where", "COLUMN=VALUE", "read only the rows with this value"),
    ):
        group.add_argument(flag, action="append", default=[], metavar=form, help=text)
    group.add_argument("--skip-rows", default="", metavar="ROWS", help="leave out, as in 7,12-14")
    group.add_argument("--keep-rows", default="", metavar="ROWS", help="data, and not a summary")
    group.add_argument("--skip-hidden", action="store_true", help="leave out hidden rows")
    group.add_argument("--sheet", metavar="NAME", help="the workbook's sheet")
    group.add_argument("--header-row", type=int, metavar="N", help="0 if there are no headings")
    group.add_argument("--decimal", choices=["point", "comma"], help="the decimal mark")
    if dates:
        orders = ["day-first", "month-first", "year-first"]
        group.add_argument("--dates", choices=orders, help="as in 01/02/03")


def choices_from(args: Namespace) -> Choices:
    order = getattr(args, "dates", None)
    return Choices(
        sheet=args.sheet,
        header_row=args.header_row,
        decimal=None if args.decimal is None else "." if args.decimal == "point" else ",",
        day_first=None if order is None else order == "day-first",
        year_first=order == "year-first",
        columns=dict(_pair(text, "--column NAME=COLUMN") for text in args.column),
        ignore=args.ignore,
        where=dict(_pair(text, "--where COLUMN=VALUE") for text in args.where),
        skip_rows=parse_rows(args.skip_rows),
        keep_rows=parse_rows(args.keep_rows),
        skip_hidden=args.skip_hidden,
    )


@contextmanager
def opened_table(path: Path, columns: Sequence[Column], args: Namespace) -> Iterator[Table]:
    """The file's table. Afterwards, standard error says how each column was taken.

    A question about the table becomes an error that names the options which answer it.
    """
    choices = choices_from(args)
    table = find_table(read_sheets(path, choices.decimal), columns, choices)
    try:
        check_complete(table, columns)
        yield table
    except Question as question:
        _print_account(table, columns)
        raise InputError(
            f"{question} Give {question.flags}." if question.flags else question
        ) from None
    _print_account(table, columns)
    for note in table.notes:
        print(f"note: {note}", file=sys.stderr)


def account_of(table: Table, columns: Sequence[Column]) -> list[dict[str, str | None]]:
    """Each column of the file and how it was taken, for JSON. The use is None if it has none."""
    filled = table.filled_columns()
    return [
        {"column": column_letter(index), "heading": table.headings[index], "use": use or None}
        for index, use in enumerate(describe_columns(table, columns))
        if use or index in filled
    ]


def _print_account(table: Table, columns: Sequence[Column]) -> None:
    for each in account_of(table, columns):
        heading = f" {quoted(each['heading'])}" if each["heading"] else ""
        print(f"column {each['column']}{heading}: {each['use'] or 'not used'}", file=sys.stderr)


def _pair(text: str, form: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"{quoted(text)} has no equals sign. Write {form}.")
    return name.strip(), value.strip()
