import errno

import pytest
from django.contrib.sessions.backends.base import UpdateError
from django.db import OperationalError, connection
from django.utils import timezone

from jobs import outages
from jobs.models import Worker


def test_without_a_worker_the_server_is_degraded_but_up(client, db):
    response = client.get("/health/")
    assert response.status_code == 200
    assert response.json() == {
        "status": "degraded",
        "problem": "no_worker",
        "database": True,
        "broker": True,
        "workers": 0,
    }


def test_without_the_database_it_is_down_even_for_someone_logged_in(analyst_client):
    def refuse(*_):
        raise OperationalError("connection refused")

    with connection.execute_wrapper(refuse):
        response = analyst_client.get("/health/")
    assert (response.status_code, response.json()["problem"]) == (503, "database_unreachable")


@pytest.mark.parametrize(
    "megabytes, code, status, problem",
    [
        (0, 503, "down", "disk_full"),
        (50, 200, "degraded", "disk_nearly_full"),
        (500, 200, "ok", None),
    ],
)
def test_it_tells_of_the_disk(client, db, monkeypatch, megabytes, code, status, problem):
    Worker.objects.create(name="tests", slots=1, seen_at=timezone.now())
    monkeypatch.setattr(outages, "free_bytes", lambda: megabytes * 2**20)
    response = client.get("/health/")
    report = response.json()
    assert (response.status_code, report["status"], report["problem"]) == (code, status, problem)


@pytest.mark.parametrize(
    "error, code, words",
    [
        (OSError(errno.ENOSPC, "No space left on device"), 503, "disk is full"),
        (ZeroDivisionError("a mistake of ours"), 500, "The fault is in Wearwise"),
    ],
)
def test_a_page_blames_wearwise_only_for_its_own_faults(analyst_client, caplog, error, code, words):
    def fail(*_):
        raise error

    analyst_client.raise_request_exception = False
    with connection.execute_wrapper(fail):
        response = analyst_client.get("/")
    assert (response.status_code, words in response.text) == (code, True)
    assert ("Traceback" in caplog.text) == (code == 500)


def test_a_session_that_cannot_be_saved_is_no_bad_request(analyst_client, settings, monkeypatch):
    def fail(*_):
        raise UpdateError from OSError(errno.EDQUOT, "Disk quota exceeded")

    settings.SESSION_SAVE_EVERY_REQUEST = True
    monkeypatch.setattr("django.contrib.sessions.backends.db.SessionStore.save", fail)
    response = analyst_client.get("/")
    assert (response.status_code, response["X-Outage"]) == (503, outages.DISK_FULL.cause)
