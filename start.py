"""Installs Wearwise into `.venv` beside this file, if need be, and runs it from there.

    python start.py               starts the server
    python start.py --port 8001   on another port
    python start.py backup a.zip  runs any other `wearwise` command

It needs only Python, and works alike on Windows, macOS and Linux. Wearwise gets an environment of
its own because its packages have common names, such as `accounts` and `jobs`.
"""

import os
import signal
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
ON_WINDOWS = os.name == "nt"
PYTHON = str(VENV / ("Scripts/python.exe" if ON_WINDOWS else "bin/python"))
PIP = [PYTHON, "-m", "pip", "--disable-pip-version-check", "install", "--quiet"]
UV = [PYTHON, "-m", "uv", "pip", "install", "--quiet", "--python", PYTHON]
# Empty files whose times say when each step last succeeded. The Makefile reads them too.
CREATED, INSTALLED = VENV / "created", VENV / "installed"


def main(arguments):
    if not (CREATED.exists() and Path(PYTHON).exists()):
        create_environment()
    if is_out_of_date():
        install()
    if not arguments or arguments[0].startswith(("--port", "--host")):
        arguments = ["serve", *arguments]
    command = [PYTHON, str(ROOT / "manage.py"), *arguments]
    if not ON_WINDOWS:
        os.execv(PYTHON, command)
    # Windows cannot replace a process. Ctrl-C reaches both, and this one must outlast the other.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def create_environment():
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Wearwise needs Python 3.11 or newer, but this is {sys.version.split()[0]}.")
    say(f"Creating an environment for Wearwise in {VENV}.")
    if not succeeds([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit("That failed, for the reason above. Debian and Ubuntu need python3-venv for it.")
    succeeds([*PIP, "--only-binary", "uv", "uv"])
    INSTALLED.unlink(missing_ok=True)
    CREATED.touch()


def is_out_of_date():
    sources = (ROOT / "requirements.txt", ROOT / "pyproject.toml")
    changed = max(source.stat().st_mtime for source in sources)
    return not INSTALLED.exists() or INSTALLED.stat().st_mtime < changed


def install():
    say("Installing what Wearwise needs. This takes a few minutes at most, and only once.")
    wanted = ["--requirement", "requirements.txt", "--editable", "."]
    # uv takes a tenth of the time, but only pip knows of a mirror set in pip's own settings.
    if not succeeds([*UV, *wanted]):
        say("Installing with pip instead.")
        if not succeeds([*PIP, *wanted]):
            sys.exit(
                "The installation failed, for the reason above. It needs a network, and one of "
                "the platforms that docs/deployment.md lists."
            )
    INSTALLED.touch()


def succeeds(command):
    return subprocess.call(command, cwd=ROOT, stdout=sys.stderr) == 0


def say(words):
    print(words, file=sys.stderr, flush=True)  # standard output belongs to the command


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
