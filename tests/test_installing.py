"""What installing depends on: the declared bounds, `start.py`, and code that Windows can run."""

import ast
import os
import re
import tomllib
from importlib.metadata import requires

import pytest
from packaging.requirements import Requirement

import start
from tests.processes import ROOT

PACKAGES = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["mypy"]["files"]


def test_redis_is_allowed_only_in_the_releases_that_kombu_supports():
    lines = (ROOT / "requirements.in").read_text().splitlines()
    [ours] = (Requirement(line.partition("#")[0]) for line in lines if line.startswith("redis"))
    [theirs] = (each for each in map(Requirement, requires("kombu")) if each.name == "redis")
    releases = [f"{major}.{minor}" for major in range(20) for minor in range(10)]
    assert set() < set(ours.specifier.filter(releases)) <= set(theirs.specifier.filter(releases))


def what_windows_lacks(node):
    """Each of these works on Linux, and on Windows fails or misreads text."""
    match node:
        case ast.Constant(str(text)) if re.search(r"%-[dmHIjMSy]", text):
            return "a date format with %-"
        case ast.Call(ast.Attribute(attr="read_text" | "write_text"), keywords=keywords):
            return None if "encoding" in [each.arg for each in keywords] else "no encoding"
        case ast.alias("fcntl" | "grp" | "pwd" | "resource" | "termios"):
            return "a module of Unix"


def test_the_source_avoids_what_windows_lacks():
    found = [
        (path.name, node.lineno, fault)
        for package in PACKAGES
        for path in (ROOT / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if (fault := what_windows_lacks(node))
    ]
    assert found == []


@pytest.fixture
def commands(tmp_path, monkeypatch):
    """What `start.py` would run on Windows, where those in `commands.failing` fail."""

    class Commands(list):
        failing = ()

        def call(self, command, **_):
            self.append(command[2] if command[1] == "-m" else command[2:])
            (tmp_path / "python").touch()
            return int(self[-1] in self.failing)

    recorded = Commands()
    monkeypatch.setattr(start.subprocess, "call", recorded.call)
    monkeypatch.setattr(start.signal, "signal", lambda *_: None)
    monkeypatch.setattr(start, "ON_WINDOWS", True)
    monkeypatch.setattr(start, "PYTHON", str(tmp_path / "python"))
    monkeypatch.setattr(start, "CREATED", tmp_path / "created")
    monkeypatch.setattr(start, "INSTALLED", tmp_path / "installed")
    return recorded


def test_start_installs_once_and_again_after_an_upgrade(commands):
    start.main([])
    assert commands == ["venv", "pip", "uv", ["serve"]]
    commands.clear()
    start.main(["--port", "8001"])
    os.utime(start.INSTALLED, (0, 0))
    start.main(["backup", "a.zip"])
    assert commands == [["serve", "--port", "8001"], "uv", ["backup", "a.zip"]]


def test_a_failed_installation_starts_nothing_and_is_tried_again(commands):
    commands.failing = ("uv", "pip")
    with pytest.raises(SystemExit, match="installation failed"):
        start.main([])
    commands.clear()
    commands.failing = ("uv",)
    start.main([])
    assert commands == ["uv", "pip", ["serve"]]
