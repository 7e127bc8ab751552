"""Prepares the database for a command, and leaves it in order afterwards."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager

from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.loader import MigrationLoader

from jobs.outages import detail_of, outage_behind
from wearwise.errors import InputError


def migrate() -> None:
    if _is_behind():
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)


def require_migrated() -> None:
    if _is_behind():
        raise InputError(
            f"The database {_name()} is empty, or from an older release. Check WEARWISE_DATA and "
            "DATABASE_URL, or run `wearwise migrate` to bring it up to date."
        )


def require_usable() -> None:
    try:
        loader = MigrationLoader(connection)
    except DatabaseError as error:
        reason = explain(error) or detail_of(error)
        raise InputError(f"The database {_name()} cannot be opened. {reason}") from error
    applied = loader.applied_migrations.keys()
    if applied - loader.graph.nodes.keys():
        if ("jobs", "0001_initial") in applied:
            raise InputError(f"The database {_name()} is from a newer release. Upgrade Wearwise.")
        raise InputError(
            f"The database {_name()} belongs to another application. Check DATABASE_URL."
        )


def explain(error: BaseException) -> str | None:
    """The cause, the remedy and the database's own words, if an outage is behind `error`."""
    outage = outage_behind(error)
    return f"{outage.cause} {outage.remedy} ({detail_of(error)})" if outage else None


@contextmanager
def pooled(size: int) -> Iterator[None]:
    """Let all threads share at most `size` connections to PostgreSQL. SQLite needs no limit."""
    if connection.vendor != "postgresql":
        yield
        return
    from portal.postgresql.base import pool_options

    connection.close()
    connection.settings_dict["OPTIONS"]["pool"] = pool_options(size)  # all threads share this dict
    try:
        yield
    finally:
        connection.close()
        connection.close_pool()  # type: ignore[attr-defined]
        del connection.settings_dict["OPTIONS"]["pool"]


@contextmanager
def checkpointed() -> Iterator[None]:
    """Copy SQLite's write-ahead log into the database file every few seconds, and at the end.

    SQLite does so by itself only when the log is large or the last connection closes. Until then
    the file alone lacks the latest work, and people copy that file alone.
    """
    if connection.vendor != "sqlite":
        yield
        return
    from jobs.heartbeat import Heartbeat

    # While this stays open the log's index exists, so pages can be read even on a full disk.
    with closing(sqlite3.connect(_name(), check_same_thread=False)) as keeper:

        def checkpoint(mode: str = "PASSIVE") -> None:
            keeper.execute(f"PRAGMA wal_checkpoint({mode})").fetchall()

        try:
            with Heartbeat(checkpoint) as heartbeat:
                heartbeat.beat_now()
                yield
        finally:
            connection.close()
            try:
                checkpoint("TRUNCATE")
            except sqlite3.Error as error:
                raise InputError(
                    f"{explain(error) or error} The latest work is safe in {_name()}-wal: "
                    "keep that file beside the database."
                ) from error


def _is_behind() -> bool:
    require_usable()
    loader = MigrationLoader(connection)
    return bool(loader.graph.nodes.keys() - loader.applied_migrations.keys())


def _name() -> str:
    return str(connection.settings_dict["NAME"])
