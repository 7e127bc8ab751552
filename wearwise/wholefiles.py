"""Writes a file so that its name never holds only a part of it, whatever stops the writing."""

import errno
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO


def write_whole(path: Path, content: bytes) -> None:
    """Like `Path.write_bytes`, but a failure leaves any earlier file as it was."""
    if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
        path.write_bytes(content)
        return
    with whole_file(path, mode=path.stat().st_mode & 0o777 if path.exists() else 0o666) as file:
        file.write(content)


@contextmanager
def whole_file(path: Path, *, mode: int = 0o666, overwrite: bool = True) -> Iterator[IO[bytes]]:
    """Give a draft file that takes the name `path` once the block has ended without an error.

    `mode` holds its permissions. Without `overwrite`, a file at `path` raises `FileExistsError`.
    A process that is killed leaves the draft, whose name ends in `.partial`.
    """
    target = path.resolve()
    draft = target.with_name(f"{target.name[:50]}.{secrets.token_hex(4)}.partial")
    try:
        if not overwrite and target.exists():
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST))
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if overwrite:
            draft.replace(target)
        else:
            _publish_as_new(draft, target)
    except OSError as error:
        if error.errno and error.filename in (None, draft, str(draft)):
            raise OSError(error.errno, error.strerror, str(path)) from error
        raise
    finally:
        draft.unlink(missing_ok=True)


def _publish_as_new(draft: Path, target: Path) -> None:
    """Take the name only if it is still free. A hard link does that in one step."""
    try:
        target.hardlink_to(draft)
    except OSError:  # the name is taken, or the file system has no hard links
        if target.exists():
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST)) from None
        draft.rename(target)
