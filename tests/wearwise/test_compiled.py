"""Each test runs a small package of its own under the real `compiled.py`, in new processes."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from wearwise import compiled

KERNEL = """
from wearwise.compiled import kernel
from wearwise.sums.streams import draw

@kernel
def total():
    return draw() + 1
"""
STREAMS = """
from wearwise.compiled import step

@step
def draw():
    return {}
"""
RUN = "from wearwise.sums.walk import total; print(total(), sum(total.stats.cache_hits.values()))"


@pytest.fixture
def package(tmp_path):
    folder = tmp_path / "wearwise" / "sums"
    folder.mkdir(parents=True)
    (folder.parent / "__init__.py").touch()
    shutil.copy(compiled.__file__, folder.parent)
    (folder / "walk.py").write_text(KERNEL)
    (folder / "streams.py").write_text(STREAMS.format(10))
    return folder


def result_and_cache_hits(package, **variables):
    env = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"} | variables
    command = [sys.executable, "-B", "-c", RUN]
    done = subprocess.run(command, cwd=package.parents[1], env=env, capture_output=True, text=True)
    assert not done.stderr
    return done.stdout.split()


def test_a_change_in_another_file_of_the_package_is_compiled_anew(package):
    assert result_and_cache_hits(package) == ["11", "0"]
    assert result_and_cache_hits(package) == ["11", "1"]
    (package / "streams.py").write_text(STREAMS.format(20))
    assert result_and_cache_hits(package) == ["21", "0"]


def test_it_runs_with_nowhere_to_write(package):
    # A file in a folder's place stops root too, which permissions would not.
    blocked = package / "__pycache__"
    blocked.touch()
    assert result_and_cache_hits(package, HOME=str(blocked), XDG_CACHE_HOME=str(blocked)) == [
        "11",
        "0",
    ]


def test_no_other_module_compiles_by_itself():
    library = Path(compiled.__file__).parent
    users = [
        path.name
        for path in library.rglob("*.py")
        if "import numba" in (text := path.read_text()) or "from numba" in text
    ]
    assert users == ["compiled.py"]
