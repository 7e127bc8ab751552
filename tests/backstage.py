"""Runs Python against a real server's database, which the test process is not connected to."""

import json
import subprocess
import sys
import textwrap
import traceback
from contextlib import contextmanager, redirect_stdout

from tests.processes import ROOT


@contextmanager
def backstage(env):
    """Gives `run(code)`, which returns the code's variable `result`. Variables are kept."""
    command = [sys.executable, "-m", "tests.backstage"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=env, cwd=ROOT, **pipes) as process:

        def run(code):
            print(json.dumps(textwrap.dedent(code)), file=process.stdin, flush=True)
            reply = json.loads(process.stdout.readline())
            assert "error" not in reply, reply["error"]
            return reply["result"]

        yield run


def _answer_requests():
    from portal.bootstrap import set_up_django

    set_up_django()
    variables = {}
    for line in sys.stdin:
        try:
            with redirect_stdout(sys.stderr):
                exec(json.loads(line), variables)
            reply = {"result": variables.pop("result", None)}
        except Exception:
            reply = {"error": traceback.format_exc()}
        print(json.dumps(reply, default=str), flush=True)


if __name__ == "__main__":
    _answer_requests()
