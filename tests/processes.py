"""Real `wearwise` processes and scratch services, for the tests and benchmarks that need them."""

import os
import re
import secrets
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import pytest
import redis

ROOT = Path(__file__).resolve().parents[1]
WEARWISE = (sys.executable, str(ROOT / "manage.py"))


def environment(data, **variables):
    """This process's environment, but with Wearwise configured by the arguments alone."""
    ours = ("WEARWISE_", "DATABASE_URL", "REDIS_URL", "DJANGO_")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    return inherited | {"WEARWISE_DATA": str(data)} | variables


def wearwise(*args, env, **options):
    """Run a command to its end."""
    command = [*WEARWISE, *map(str, args)]
    return subprocess.run(command, env=env, capture_output=True, text=True, timeout=120, **options)


def wearwise_in_turn(*commands, env):
    """Run commands that must succeed, in one process, since each start takes seconds."""
    words = [[str(word) for word in command] for command in commands]
    code = f"from portal.cli import main\nfor argv in {words!r}: assert main(argv) == 0"
    subprocess.run([sys.executable, "-c", code], env=env, cwd=ROOT, check=True, timeout=240)


class Process:
    """A command running in the background, stopped on leaving its `with` block."""

    def __init__(self, *args, env, program=WEARWISE, cwd=None):
        handle, name = tempfile.mkstemp(prefix="wearwise-", suffix=".log")
        self._log = Path(name)
        self.popen = subprocess.Popen(
            [*program, *map(str, args)], env=env, cwd=cwd, stdout=handle, stderr=handle
        )
        os.close(handle)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.stop()
        self._log.unlink()

    @property
    def output(self):
        return self._log.read_text(errors="replace")

    def wait_for(self, pattern, seconds=240):
        deadline = time.monotonic() + seconds
        while not (match := re.search(pattern, self.output)):
            if self.popen.poll() is not None or time.monotonic() > deadline:
                raise AssertionError(f"Never printed {pattern!r}:\n{self.output}")
            time.sleep(0.05)
        return match

    def stop(self):
        self.popen.terminate()
        try:
            return self.popen.wait(20)
        except subprocess.TimeoutExpired:
            return self.kill()

    def kill(self):
        self.popen.kill()
        return self.popen.wait()


@contextmanager
def serving(env, port=0, **options):
    """A `wearwise serve` that is ready at its `.url`."""
    with Process("serve", "--port", port, env=env, **options) as server:
        server.url = server.wait_for(r"ready at (\S+)/ ")[1]
        yield server


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def lacking(what):
    """Skip the test, saying why. CI must have everything, so there it fails."""
    if os.environ.get("CI"):
        pytest.fail(f"CI needs {what}", pytrace=False)
    pytest.skip(f"needs {what}")


@contextmanager
def scratch_postgresql():
    """The DATABASE_URL of a new, empty database on the server that TEST_POSTGRES_URL names."""
    server = os.environ.get("TEST_POSTGRES_URL") or lacking("PostgreSQL: set TEST_POSTGRES_URL")
    name = f"wearwise_scratch_{secrets.token_hex(6)}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(server)._replace(path=f"/{name}").geturl()
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def scratch_redis():
    """Variables that give Wearwise keys of its own on the server that TEST_REDIS_URL names."""
    server = os.environ.get("TEST_REDIS_URL") or lacking("Redis: set TEST_REDIS_URL")
    prefix = f"wearwise-scratch-{secrets.token_hex(6)}:"
    try:
        yield {"REDIS_URL": server, "WEARWISE_REDIS_PREFIX": prefix}
    finally:
        with redis.Redis.from_url(server) as client:
            for key in client.scan_iter(f"{prefix}*"):
                client.delete(key)
