"""The ASGI application, without a server."""

import asyncio
import errno
import gzip
import threading

import httpx
import pytest
from django.http import HttpResponse

from portal import handler
from portal.asgi import application
from tests.processes import ROOT

SCRIPT = "/static/js/charts.js"


def get(path, **headers):
    async def ask():
        transport = httpx.ASGITransport(application)
        async with httpx.AsyncClient(transport=transport, base_url="http://localhost") as web:
            asked = {name.replace("_", "-"): value for name, value in headers.items()}
            async with web.stream("GET", path, headers=asked) as response:
                return response, b"".join([part async for part in response.aiter_raw()])

    return asyncio.run(ask())


def test_a_script_is_compressed_and_can_still_be_revalidated():
    response, sent = get(SCRIPT, accept_encoding="br, gzip;q=0.8")
    assert gzip.decompress(sent) == (ROOT / SCRIPT[1:]).read_bytes()
    assert response.headers["Content-Encoding"] == "gzip"
    assert response.headers["Content-Length"] == str(len(sent))
    assert response.headers["Vary"] == "Accept-Encoding"
    again, sent = get(SCRIPT, accept_encoding="gzip", if_none_match=response.headers["ETag"])
    assert (again.status_code, sent) == (304, b"")


@pytest.mark.parametrize(
    "path, accepted",
    [
        (SCRIPT, "identity"),
        (SCRIPT, "gzip;q=0"),
        ("/static/vendor/inter/inter-latin-wght-normal.woff2", "gzip"),
    ],
)
def test_what_must_not_be_compressed_is_sent_as_it_is(path, accepted):
    assert get(path, accept_encoding=accepted)[1] == (ROOT / path[1:]).read_bytes()


async def visit(app, *messages, then_leaves=None):
    """The messages that the application sends to one client."""
    waiting, sent = [*messages], []

    async def receive():
        if waiting:
            return waiting.pop(0)
        await (then_leaves or asyncio.Event()).wait()
        return {"type": "http.disconnect"}

    async def send(message):
        sent.append(message)

    await app({"type": "http", "method": "POST", "path": "/", "headers": []}, receive, send)
    return sent


def test_a_request_whose_client_has_left_keeps_its_turn_until_it_ends(monkeypatch):
    monkeypatch.setattr(handler, "REQUESTS_AT_ONCE", 2)
    app, begun, may_end = handler.Handler(), [], threading.Event()

    def slow_view(request):
        begun.append(request)
        may_end.wait(60)
        return HttpResponse()

    monkeypatch.setattr(app, "_respond", slow_view)

    async def crowd():
        leave, request = asyncio.Event(), {"type": "http.request"}
        visits = [asyncio.create_task(visit(app, request, then_leaves=leave)) for _ in range(2)]
        while len(begun) < 2:
            await asyncio.sleep(0.01)
        leave.set()
        visits += [asyncio.create_task(visit(app, request)) for _ in range(3)]
        await asyncio.sleep(0.3)
        at_once = len(begun)
        may_end.set()
        await asyncio.gather(*visits)
        return at_once

    assert asyncio.run(crowd()) == 2
    assert len(begun) == 5


def test_an_upload_that_finds_no_room_is_told_so(monkeypatch):
    def no_room(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("tempfile.SpooledTemporaryFile.rollover", no_room)
    upload = {"type": "http.request", "body": bytes(2**22)}
    start, page = asyncio.run(visit(handler.Handler(), upload))
    assert (start["status"], b"disk is full" in page["body"]) == (503, True)
