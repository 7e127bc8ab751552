"""The real `wearwise serve`, as `make run` starts it."""

import http.client
import signal
import socket
import stat
from urllib.parse import urlsplit

import httpx
import psycopg
import pytest

from tests.processes import environment, scratch_postgresql, serving, wearwise


def test_a_first_start_and_a_clean_stop(tmp_path):
    data = tmp_path / "new folder"
    other_broker = socket.create_server(("127.0.0.1", 0))
    other_broker.setblocking(False)
    other_url = f"redis://127.0.0.1:{other_broker.getsockname()[1]}/0"
    env = environment(data, CELERY_BROKER_URL=other_url, CELERY_BROKER_READ_URL=other_url)
    with serving(env) as server, httpx.Client(base_url=server.url, trust_env=False) as web:
        assert server.url.startswith("http://127.0.0.1:")
        assert stat.S_IMODE(data.stat().st_mode) == 0o700
        private = [data / "secret-key", *data.glob("wearwise.sqlite3*")]
        assert [stat.S_IMODE(path.stat().st_mode) for path in private] == [0o600] * 4

        assert web.get("/").headers["Location"] == "/login/?next=/"
        assert web.get(server.wait_for(r"first account: (\S+)")[1]).status_code == 200
        assert web.get("/health/").json()["status"] == "ok"
        assert "There is no such page" in web.get("/nowhere/").text  # so DEBUG is off
        assert web.get("/login/", headers={"Host": "example.com"}).status_code == 400
        assert web.get("/static/css/wearwise.css").status_code == 200

        upload = http.client.HTTPConnection(urlsplit(server.url).netloc)
        upload.request("POST", "/login/", headers={"Content-Length": str(2**30)})
        assert b"at most 64.0" in upload.getresponse().read()
        upload.close()

        second = wearwise("serve", "--port", 0, env=env)
        assert second.returncode == 1
        assert f"already running on the data folder {data}" in second.stderr

        server.popen.send_signal(signal.SIGINT)
        assert server.popen.wait(20) == 0
        assert "Traceback" not in server.output
        assert "WARNING" not in server.output.partition("is ready")[0]
    assert not list(data.glob("wearwise.sqlite3-*"))  # so the one file holds everything
    with other_broker, pytest.raises(BlockingIOError):
        other_broker.accept()  # nobody has called


def test_a_database_of_another_owner_is_named(tmp_path):
    with scratch_postgresql() as url:
        with psycopg.connect(url, autocommit=True) as owner:
            owner.execute("REVOKE CREATE ON SCHEMA public FROM PUBLIC")  # as from PostgreSQL 15 on
        # One of PostgreSQL's own roles, which owns nothing.
        env = environment(tmp_path, DATABASE_URL=url, PGOPTIONS="-c role=pg_monitor")
        done = wearwise("serve", "--port", 0, env=env)
    assert done.returncode == 1
    assert "must own the database. (permission denied for schema public" in done.stderr
    assert "Traceback" not in done.stderr


def test_a_busy_port_is_named_with_the_way_out(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other_program:
        port = other_program.getsockname()[1]
        done = wearwise("serve", "--port", port, env=environment(tmp_path))
    assert done.returncode == 1
    assert f"Port {port} is in use" in done.stderr
    assert f"--port {port + 1}" in done.stderr


def test_listening_beyond_loopback_needs_a_public_address(tmp_path):
    done = wearwise("serve", "--host", "0.0.0.0", "--port", 0, env=environment(tmp_path))
    assert done.returncode == 1
    assert "set WEARWISE_URL" in done.stderr
