"""A full disk and a database that refuses are named, and are no fault of a job."""

import errno
import sqlite3
from contextlib import closing

import psycopg
import pytest
from django.db import connection

from jobs import claims, health, outages, queue, working
from jobs.kinds import KINDS, Kind
from jobs.models import Piece
from jobs.testing import finish
from jobs.working import Shift
from tests.jobs import plans  # noqa: F401
from wearwise.plans import Round

NO_SPACE = OSError(errno.ENOSPC, "No space left on device")


@pytest.fixture(autouse=True)
def forget_earlier_outages(monkeypatch):
    monkeypatch.setattr(outages, "_last_disk_full", -float("inf"))
    monkeypatch.setattr(working, "_interrupted", [])


@pytest.mark.parametrize(
    "content, statements, outage",
    [
        (b"", "PRAGMA max_page_count=1; CREATE TABLE t(x)", outages.DISK_FULL),
        (b"", "PRAGMA query_only=1; CREATE TABLE t(x)", outages.READ_ONLY),
        (b"a letter, saved under the wrong name" * 9, "CREATE TABLE t(x)", outages.DAMAGED),
        (b"", "SELECT * FROM misspelt", None),
    ],
)
def test_sqlite_s_own_errors_are_told_apart(tmp_path, content, statements, outage):
    (tmp_path / "db").write_bytes(content)
    with closing(sqlite3.connect(tmp_path / "db")) as db, pytest.raises(sqlite3.Error) as raised:
        db.executescript(statements)
    assert outages.outage_behind(raised.value) is outage


def django_s_error_for(driver_error):
    from django.db.backends.postgresql.base import DatabaseWrapper

    with pytest.raises(Exception) as raised, DatabaseWrapper({}).wrap_database_errors:
        raise driver_error
    return raised.value


@pytest.mark.parametrize(
    "error, outage",
    [
        (psycopg.errors.DiskFull(), outages.DATABASE_DISK_FULL),
        (psycopg.errors.InsufficientPrivilege(), outages.NOT_PERMITTED),
        (psycopg.errors.ReadOnlySqlTransaction(), outages.READ_ONLY),
        (psycopg.errors.AdminShutdown(), outages.UNREACHABLE),
        (psycopg.OperationalError("FATAL: sorry, too many clients already"), outages.BUSY),
        (psycopg.errors.UndefinedColumn(), None),
        (psycopg.errors.DeadlockDetected(), None),
    ],
)
def test_postgresql_s_errors_are_told_apart(error, outage):
    assert outages.outage_behind(django_s_error_for(error)) is outage


def test_a_full_disk_under_postgresql_is_remembered_since_it_cannot_be_measured(db):
    assert health.obstacle() == health.NO_WORKER
    outages.outage_behind(django_s_error_for(psycopg.errors.DiskFull()))
    assert health.obstacle().startswith("The database's disk is full.")


def test_a_full_disk_is_not_taken_for_a_missing_worker(db, monkeypatch):
    monkeypatch.setattr(outages, "free_bytes", lambda: 0)
    assert health.obstacle().startswith("The server's disk is full.")


def test_a_database_that_takes_no_writes_is_found_out_without_changing_it(transactional_db):
    switch = {
        "sqlite": "PRAGMA query_only={}",
        "postgresql": "SET default_transaction_read_only={}",
    }
    assert health.storage_outage() is None
    with connection.cursor() as cursor:
        cursor.execute(switch[connection.vendor].format("true"))
        try:
            assert health.storage_outage() is outages.READ_ONLY
        finally:
            cursor.execute(switch[connection.vendor].format("false"))


def test_results_that_cannot_be_stored_are_not_blamed_on_the_piece(project, monkeypatch):
    def refuse(*_):
        raise django_s_error_for(psycopg.errors.DiskFull())

    job = queue.start("squares", project, {"count": 1})
    Shift("tests").work_once()
    with monkeypatch.context() as patch:
        patch.setattr(claims, "store_results", refuse)
        for _ in range(working.MOST_ATTEMPTS + 2):
            with pytest.raises(Exception, match=r"^$"):
                Shift("tests").work_once()
    job.refresh_from_db()
    assert job.label == "Waiting. The database's disk is full."
    assert Piece.objects.get().attempts == 1
    assert finish(job).is_done


def test_a_piece_that_meets_a_full_disk_waits_instead_of_failing_its_job(project, monkeypatch):
    faults = [NO_SPACE]

    def piece():
        if faults:
            raise faults.pop()

    def plan(_):
        yield Round("Writing", [piece])

    monkeypatch.setitem(KINDS, "writing", Kind(plan))
    job = queue.start("writing", project, None)
    with pytest.raises(OSError):
        finish(job)
    assert finish(job).is_done
