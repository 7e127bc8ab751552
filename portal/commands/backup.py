"""Copy all accounts, projects and results to one file. The server may keep running."""

import argparse
from pathlib import Path

from portal import database
from portal.bootstrap import set_up_django
from wearwise.errors import InputError
from wearwise.wholefiles import whole_file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a new file, such as wearwise-backup.zip")


def run(args: argparse.Namespace) -> None:
    set_up_django()
    database.require_usable()

    from portal.backups import write_backup

    try:
        # It holds password hashes and secret links, so only its owner may read it.
        with whole_file(args.file, mode=0o600, overwrite=False) as file:
            rows = write_backup(file)
    except FileExistsError:
        raise InputError(f"{args.file} exists, and a backup never overwrites a file.") from None
    print(f"Wrote {rows:,} rows to {args.file}")
