"""The wheel holds everything, and works away from the checkout."""

import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

from tests.processes import ROOT, environment

VISIT = """
import asyncio, httpx, pathlib
from portal import cli
assert pathlib.Path(cli.__file__).is_relative_to(pathlib.Path.cwd())
assert cli.main(["migrate", "--skip-checks"]) == 0

from portal.asgi import application
from wearwise.examples import load_example
load_example("circuit-breaker")

async def visit():
    web = httpx.AsyncClient(transport=httpx.ASGITransport(application), base_url="http://localhost")
    for path in ("/login/", "/static/css/wearwise.css"):
        (await web.get(path)).raise_for_status()

asyncio.run(visit())
"""


def test_the_wheel_is_complete_and_serves_pages(tmp_path):
    [wheel] = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    installed = tmp_path / "installed"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(installed)

    packages = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["mypy"]["files"]
    places = {name: name for name in packages}
    places |= {name: f"portal/{name}" for name in ("static", "templates")}
    for source, target in places.items():
        assert files_in(ROOT / source) - files_in(installed / target) == set()

    env = environment(tmp_path / "data")
    subprocess.run([sys.executable, "-c", VISIT], cwd=installed, env=env, check=True)


def files_in(folder: Path):
    files = (path.relative_to(folder) for path in folder.rglob("[!.]*") if path.is_file())
    return {path for path in files if "__pycache__" not in path.parts}
