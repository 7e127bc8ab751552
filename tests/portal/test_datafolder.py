import os
import stat

import pytest

from portal import datafolder
from wearwise.errors import InputError


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("WEARWISE_DATA", str(tmp_path))
    monkeypatch.delenv("DATABASE_URL", raising=False)
    tmp_path.chmod(0o755)
    return tmp_path


def modes(folder):
    return {stat.S_IMODE(path.stat().st_mode) for path in folder.iterdir()}


def test_in_a_folder_that_anyone_can_read_the_files_are_private(folder):
    datafolder.prepare()
    assert (folder / datafolder.DATABASE_FILE).exists()
    assert modes(folder) == {0o600}
    assert stat.S_IMODE(folder.stat().st_mode) == 0o755


def test_files_that_an_earlier_release_left_readable_become_private(folder):
    for name in datafolder.DATABASE_FILES:
        (folder / name).write_text("rows")
        (folder / name).chmod(0o644)
    datafolder.prepare()
    assert modes(folder) == {0o600}
    assert (folder / datafolder.DATABASE_FILE).read_text() == "rows"


@pytest.mark.parametrize(
    "name", [datafolder.KEY_FILE, datafolder.LOCK_FILE, *datafolder.DATABASE_FILES]
)
def test_a_file_of_another_user_is_named_and_left_alone(folder, monkeypatch, name):
    (folder / name).write_text("theirs")
    # Simulated, because only root can give a file away, and root may use any file.
    monkeypatch.setattr(os, "access", lambda path, _: path != folder / name)
    monkeypatch.setattr(os, "geteuid", lambda: folder.stat().st_uid + 1)
    with pytest.raises(InputError, match=f"{name} belongs to the user"), datafolder.locked():
        pass
    assert (folder / name).read_text() == "theirs"
