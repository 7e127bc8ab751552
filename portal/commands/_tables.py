"""The options of every command that reads a table."""

import sys
from argparse import ArgumentParser, Namespace

from wearwise.tables import Choices, Table


def add_table_arguments(parser: ArgumentParser, *, dates: bool = False) -> None:
    group = parser.add_argument_group("reading the table (all are worked out if not given)")
    group.add_argument("--sheet", metavar="NAME", help="the workbook's sheet")
    group.add_argument("--header-row", type=int, metavar="N", help="0 if there are no headings")
    group.add_argument("--decimal", choices=["point", "comma"], help="the decimal mark")
    if dates:
        group.add_argument("--dates", choices=["day-first", "month-first"], help="as in 01/02/2024")


def choices_from(args: Namespace) -> Choices:
    order = getattr(args, "dates", None)
    return Choices(
        sheet=args.sheet,
        header_row=args.header_row,
        decimal=None if args.decimal is None else "." if args.decimal == "point" else ",",
        day_first=None if order is None else order == "day-first",
    )


def print_notes(table: Table) -> None:
    for note in table.notes:
        print(f"note: {note}", file=sys.stderr)
