import asyncio
import json

import pytest
from django.urls import reverse
from django.utils import timezone

from jobs import health, queue, streams
from jobs.models import Worker
from jobs.testing import finish
from jobs.watching import Watcher
from jobs.working import Shift
from tests.jobs import plans  # noqa: F401


@pytest.fixture
def job(project):
    return queue.start("squares", project, {"count": 4})


def events_of(client, job):
    blocks = client.get(reverse("jobs:events", args=[job.pk])).text.strip().split("\n\n")[1:]
    lines = (block.split("\n") for block in blocks)
    return {
        name.removeprefix("event: "): json.loads(data.removeprefix("data: "))
        for name, data in lines
    }


def test_a_snapshot_holds_the_progress_and_the_preview(manager_client, job):
    Worker.objects.create(name="tests", slots=1, seen_at=timezone.now())
    Shift("tests").work_once()
    Shift("tests").work_once()
    assert events_of(manager_client, job) == {
        "progress": {"share": 0.188, "label": "Squaring", "notice": ""},
        "preview": {"html": "<p>\n1 seen</p>"},
    }
    assert events_of(manager_client, finish(job)) == {"end": {}}


def test_a_snapshot_says_when_there_is_no_worker(manager_client, job):
    assert events_of(manager_client, job)["progress"]["notice"] == health.NO_WORKER


def test_an_analyst_cancels(analyst_client, job):
    analyst_client.post(reverse("jobs:cancel", args=[job.pk]))
    job.refresh_from_db()
    assert job.status == "cancelled"


def test_fifty_streams_share_one_poll_that_stops_with_them(monkeypatch):
    script = [
        {"progress": "1", "preview": "a"},
        {"progress": "2", "preview": "a"},
        {"end": "{}"},
    ]
    monkeypatch.setattr(Watcher, "read", lambda _: script.pop(0))

    async def listen(stream, opening):
        return opening + "".join([text async for text in stream])

    async def listen_together():
        opened = [streams.stream(7, lambda: Watcher(7)) for _ in range(50)]
        openings = await asyncio.gather(*map(anext, opened))
        return await asyncio.gather(*map(listen, opened, openings))

    heard = asyncio.run(listen_together())
    assert all(text.endswith("event: end\ndata: {}\n\n") for text in heard)
    assert max(text.count("event: preview") for text in heard) == 1
    assert not script and not streams._feeds


def test_a_stopping_server_ends_its_streams_without_ending_the_job(monkeypatch):
    monkeypatch.setattr(Watcher, "read", lambda _: {"progress": "1"})

    async def listen():
        heard = []
        async for text in streams.stream(7, lambda: Watcher(7)):
            heard.append(text)
            if "progress" in text:
                asyncio.get_running_loop().call_soon(streams.end_streams)
        return heard

    heard = asyncio.run(asyncio.wait_for(listen(), 10))
    assert heard == [streams.RECONNECT, "event: progress\ndata: 1\n\n"]
    assert not streams._feeds
