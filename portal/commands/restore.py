"""Fill a new data folder or an empty database from a backup."""

import argparse
from pathlib import Path

from portal.bootstrap import set_up_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a file written by `wearwise backup`")


def run(args: argparse.Namespace) -> None:
    with args.file.open("rb") as file:
        set_up_django()

        from portal.backups import restore_backup

        print(f"Restored {restore_backup(file):,} rows from {args.file}")
