"""Tells a fault of the disk or the database from a fault in Wearwise, and names it.

Pages, jobs, the health endpoint and the commands all use these words.
"""

import errno
import shutil
import sqlite3
import time
from collections.abc import Iterator
from dataclasses import dataclass

from django.conf import settings
from django.db import InterfaceError, OperationalError

# With less than this free, SQLite's vaguer errors are put down to the disk.
FULL_BYTES = 2**20
REMEMBERED_SECONDS = 30


@dataclass(frozen=True)
class Outage:
    """Something outside Wearwise that stops it. The words name no path, host or account."""

    code: str
    cause: str
    remedy: str
    """What whoever runs the server should do."""


DISK_FULL = Outage("disk_full", "The server's disk is full.", "Free some space on that disk.")
DATABASE_DISK_FULL = Outage(
    "database_disk_full", "The database's disk is full.", "Free some space on that disk."
)
UNREACHABLE = Outage(
    "database_unreachable",
    "The database cannot be reached.",
    "Check that it is running, and that DATABASE_URL is right.",
)
NOT_PERMITTED = Outage(
    "database_not_permitted",
    "Wearwise is not allowed to use its database.",
    "The account that Wearwise uses must own the database.",
)
READ_ONLY = Outage(
    "database_read_only",
    "The database is read-only.",
    "The account that Wearwise uses must own the database, and be able to write to it.",
)
BUSY = Outage(
    "database_busy",
    "The database is too busy to answer.",
    "Look for another program that holds its lock or uses up its connections.",
)
DAMAGED = Outage(
    "database_damaged",
    "The database is damaged, or its disk is failing.",
    "Check the disk, then restore a backup into a new data folder or database.",
)

_BY_SQLITE_CODE = {
    sqlite3.SQLITE_FULL: DISK_FULL,
    sqlite3.SQLITE_READONLY: READ_ONLY,
    sqlite3.SQLITE_PERM: NOT_PERMITTED,
    sqlite3.SQLITE_CANTOPEN: NOT_PERMITTED,
    sqlite3.SQLITE_BUSY: BUSY,
    sqlite3.SQLITE_IOERR: DAMAGED,
    sqlite3.SQLITE_CORRUPT: DAMAGED,
    sqlite3.SQLITE_NOTADB: DAMAGED,
}
# By the start of PostgreSQL's SQLSTATE.
_BY_SQLSTATE = {
    "53100": DATABASE_DISK_FULL,
    "53300": BUSY,
    "42501": NOT_PERMITTED,
    "28": NOT_PERMITTED,
    "25006": READ_ONLY,
    "08": UNREACHABLE,
    "57P": UNREACHABLE,
    "58030": DAMAGED,
    "XX001": DAMAGED,
    "XX002": DAMAGED,
}
# A refused connection has no SQLSTATE, only its words.
_BY_REFUSAL = {
    "too many": BUSY,
    "connection slots": BUSY,
    "couldn't get a connection": BUSY,
    "permission denied": NOT_PERMITTED,
    "authentication failed": NOT_PERMITTED,
    "no password supplied": NOT_PERMITTED,
}

_last_disk_full = -float("inf")


def outage_behind(error: BaseException | None) -> Outage | None:
    """The outage that caused `error`, or None if it has another cause."""
    global _last_disk_full
    outage = next(filter(None, map(_recognise, _chain(error))), None)
    if outage is DATABASE_DISK_FULL:
        _last_disk_full = time.monotonic()
    return outage


def full_disk() -> Outage | None:
    """Whether a disk is full now. PostgreSQL's cannot be measured, so a recent refusal counts."""
    if time.monotonic() - _last_disk_full < REMEMBERED_SECONDS:
        return DATABASE_DISK_FULL
    return DISK_FULL if free_bytes() < FULL_BYTES else None


def free_bytes() -> float:
    """The space left on the data folder's disk; infinite if it cannot be measured."""
    try:
        return shutil.disk_usage(settings.DATA_DIR).free
    except OSError:
        return float("inf")


def detail_of(error: BaseException) -> str:
    """The first line of what the system or the database said. For the log, not for a page."""
    said = next((each for each in _chain(error) if _recognise(each)), error)
    return str(said).partition("\n")[0]


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    """The error and those that led to it. Django hides a failed save of a session two deep."""
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or error.__context__


def _recognise(error: BaseException) -> Outage | None:
    if isinstance(error, OSError):
        return DISK_FULL if error.errno in (errno.ENOSPC, errno.EDQUOT) else None
    if isinstance(error, sqlite3.Error):
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code in (sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN) and free_bytes() < FULL_BYTES:
            return DISK_FULL
        return _BY_SQLITE_CODE.get(code)
    driver_error = error.__cause__
    if not hasattr(driver_error, "sqlstate"):
        return None
    if state := getattr(driver_error, "sqlstate", None):
        return next((each for start, each in _BY_SQLSTATE.items() if state.startswith(start)), None)
    if isinstance(error, OperationalError | InterfaceError):
        return next((each for text, each in _BY_REFUSAL.items() if text in str(error)), UNREACHABLE)
    return None
