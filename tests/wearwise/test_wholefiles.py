import errno
from pathlib import Path

import pytest

from wearwise.wholefiles import whole_file, write_whole


def test_a_full_disk_leaves_the_earlier_file_and_is_reported_under_its_name(tmp_path, monkeypatch):
    def no_room(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    report = tmp_path / "report.pdf"
    write_whole(report, b"earlier")
    monkeypatch.setattr("os.fsync", no_room)
    with pytest.raises(OSError) as raised:
        write_whole(report, b"later")
    assert raised.value.filename == str(report)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"earlier"]


def test_a_link_is_followed_and_the_file_keeps_its_permissions(tmp_path):
    (tmp_path / "file").touch(0o600)
    (tmp_path / "link").symlink_to("file")
    write_whole(tmp_path / "link", b"new")
    assert (tmp_path / "file").read_bytes() == b"new"
    assert (tmp_path / "file").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("has_hard_links", [True, False])
def test_a_file_that_appears_meanwhile_is_not_overwritten(tmp_path, monkeypatch, has_hard_links):
    def refuse(*_):
        raise PermissionError

    if not has_hard_links:
        monkeypatch.setattr(Path, "hardlink_to", refuse)
    with whole_file(tmp_path / "first", overwrite=False) as file:
        file.write(b"ours")
    with pytest.raises(FileExistsError), whole_file(tmp_path / "second", overwrite=False):
        (tmp_path / "second").write_bytes(b"theirs")
    assert [path.read_bytes() for path in sorted(tmp_path.iterdir())] == [b"ours", b"theirs"]
