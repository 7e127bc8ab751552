import os
import subprocess
import sys

import pytest

from portal.cli import COMMANDS
from portal.console import print_table
from tests.processes import ROOT, WEARWISE, environment, wearwise

CASE_STUDY = ROOT / "tests/data/studies/circuit-breaker.json"


def test_the_help_lists_every_command_with_a_summary(cli):
    lines = [line.split(maxsplit=1) for line in cli("--help").out.splitlines() if line[:2] == "  "]
    assert len(dict(lines)) == len(list(COMMANDS.glob("[!_]*.py")))
    for name, _ in lines:
        assert cli(name, "--help").out.startswith(f"usage: wearwise {name}")


def test_a_misspelt_command_gets_a_suggestion(cli):
    done = cli("sevre")
    assert done.code == 2
    assert "Did you mean 'serve'?" in done.err


def test_a_missing_file_gets_a_message(cli):
    assert cli("restore", "absent.zip") == (
        1,
        "",
        "wearwise: absent.zip: No such file or directory\n",
    )


def test_a_deactivated_account_gets_no_new_password(cli, expert):
    expert.is_active = False
    expert.save()
    assert "deactivate expert --undo" in cli("reset-password", "expert").err


def test_a_file_command_needs_neither_django_nor_a_data_folder(tmp_path):
    env = environment(tmp_path / "data", PYTHONPROFILEIMPORTTIME="1")
    done = wearwise("validate", CASE_STUDY, env=env)
    assert done.returncode == 0
    assert "pydantic" in done.stderr
    assert "django" not in done.stderr
    assert not (tmp_path / "data").exists()


def test_a_closed_pipe_ends_the_command_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*WEARWISE, "--help"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_an_ascii_console_gets_signs_spelt_out():
    code = "from portal.console import *; tolerate_any_console(); print('1 \\xb1 2 \\u03a9')"
    env = os.environ | {"PYTHONIOENCODING": "ascii"}
    printed = subprocess.check_output([sys.executable, "-c", code], env=env, cwd=ROOT)
    assert printed.strip() == rb"1 +/- 2 \u03a9"


def test_a_table_aligns_numbers_right_and_words_left(capsys):
    print_table(["State", "Hours"], [["新品", "3,500"], ["Heavily\nworn", 80], ["Failed", None]])
    assert capsys.readouterr().out.splitlines() == [
        "State         Hours",
        "------------  -----",
        "新品          3,500",
        "Heavily worn     80",
        "Failed",
    ]


@pytest.mark.parametrize(
    "variable, value",
    [
        ("DATABASE_URL", "mysql://user:hunter2@localhost/wearwise"),
        ("DATABASE_URL", "postgres://user:hunter2@localhost:port/wearwise"),
        ("REDIS_URL", "localhost:6379"),
        ("WEARWISE_URL", "wearwise.example.com"),
        ("WEARWISE_JOB_LEASE", "20s"),
        ("WEARWISE_DATA", __file__),
    ],
)
def test_a_bad_setting_is_named_without_a_traceback_or_a_password(tmp_path, variable, value):
    done = wearwise("migrate", env=environment(tmp_path, **{variable: value}))
    assert done.returncode == 1
    assert variable in done.stderr
    assert "Traceback" not in done.stderr
    assert "hunter2" not in done.stderr
