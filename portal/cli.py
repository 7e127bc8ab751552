"""The `wearwise` command: finds the subcommand, and turns bad input into a message."""

import argparse
import ast
import atexit
import gc
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches
from importlib import import_module
from pathlib import Path

from portal.console import tolerate_any_console
from wearwise import __version__
from wearwise.errors import InputError

COMMANDS = Path(__file__).parent / "commands"
# The statuses that a shell gives a process ended by SIGINT and SIGPIPE.
INTERRUPTED, PIPE_CLOSED = 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    tolerate_any_console()
    if argv is None:
        # Our own threads use the cores, and the exit needs no last search for garbage.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        atexit.register(gc.freeze)
    try:
        with _interruptible():
            status = _dispatch(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        # Python flushes once more on exit, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except KeyboardInterrupt:
        return INTERRUPTED
    except InputError as error:
        message = str(error)
    except OSError as error:
        message = f"{error.filename}: {error.strerror}" if error.filename else str(error)
    except Exception as error:
        if not (message := _outage_behind(error)):
            raise
    print(f"wearwise: {message}", file=sys.stderr)
    return 1


def _outage_behind(error: Exception) -> str:
    """What is wrong with the database, for a command that has one and if that caused `error`."""
    if "portal.settings" not in sys.modules:
        return ""
    from portal.database import explain

    return explain(error) or ""


@contextmanager
def _interruptible() -> Iterator[None]:
    """Treat a request to stop and a closed terminal as Ctrl-C, so that a command can tidy up."""
    names = ("SIGTERM", "SIGHUP", "SIGBREAK")  # Windows lacks the second, and alone has the third
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    taken = [each for each in numbers if signal.getsignal(each) == signal.SIG_DFL]  # not nohup's
    for number in taken:
        signal.signal(number, signal.default_int_handler)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


def _dispatch(argv: list[str]) -> int:
    name, *rest = argv or ["--help"]
    if name == "help" and rest:
        name, rest = rest[0], ["--help"]
    if name in ("-h", "--help", "help"):
        print(_overview())
    elif name == "--version":
        print(f"wearwise {__version__}")
    elif name in _commands():
        return _run_command(name, rest)
    else:
        return _run_django_command(name, rest)
    return 0


def _commands() -> dict[str, Path]:
    return {path.stem.replace("_", "-"): path for path in sorted(COMMANDS.glob("[a-z]*.py"))}


def _overview() -> str:
    lines = ["usage: wearwise COMMAND [options]", "", "commands:"]
    for name, path in _commands().items():
        # Read, not imported: importing every command would take seconds.
        docstring = ast.get_docstring(ast.parse(path.read_bytes())) or ""
        summary = docstring.partition("\n")[0]
        lines.append(f"  {name:<16}{summary}")
    lines += ["", "`wearwise COMMAND --help` describes one. Django's commands work too."]
    return "\n".join(lines)


def _run_command(name: str, argv: list[str]) -> int:
    with _quick_imports():
        command = import_module(f"portal.commands.{_commands()[name].stem}")
    parser = argparse.ArgumentParser(prog=f"wearwise {name}", description=command.__doc__)
    command.add_arguments(parser)
    return command.run(parser.parse_args(argv)) or 0


@contextmanager
def _quick_imports() -> Iterator[None]:
    """Imports make many objects and almost no garbage, so looking for it only costs time."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _run_django_command(name: str, argv: list[str]) -> int:
    from django.core.management import execute_from_command_line, get_commands

    from portal.bootstrap import set_up_django

    if name not in get_commands():
        guesses = get_close_matches(name, _commands(), n=1)
        hint = f"Did you mean '{guesses[0]}'?" if guesses else "`wearwise --help` lists them."
        print(f"wearwise: there is no command '{name}'. {hint}", file=sys.stderr)
        return 2
    set_up_django()
    execute_from_command_line(["wearwise", name, *argv])
    return 0
