"""The folder that holds the embedded database and the generated secret key."""

import errno
import os
import secrets
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout
from platformdirs import user_data_path

from wearwise.errors import InputError
from wearwise.wholefiles import whole_file

KEY_FILE = "secret-key"
LOCK_FILE = "server.lock"
DATABASE_FILE = "wearwise.sqlite3"
# SQLite's write-ahead log and its index stand beside the database.
DATABASE_FILES = (DATABASE_FILE, f"{DATABASE_FILE}-wal", f"{DATABASE_FILE}-shm")
OWNER_ONLY = 0o600


def location() -> Path:
    chosen = os.environ.get("WEARWISE_DATA")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("wearwise", False)


def secret_key() -> str:
    """The generated key, or nothing before the folder has been prepared."""
    try:
        return (location() / KEY_FILE).read_text(encoding="ascii").strip()
    except OSError:
        return ""


def prepare() -> None:
    """Create the folder, the key and the database's file, readable by their owner alone.

    A folder that exists may serve other ends, so its own permissions are left as they are.
    """
    folder = location()
    embedded = not os.environ.get("DATABASE_URL")
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        _require_access(folder / KEY_FILE, os.R_OK)
        if not secret_key():
            with whole_file(folder / KEY_FILE, mode=OWNER_ONLY) as file:
                file.write(secrets.token_urlsafe(50).encode())
        if embedded:
            # Made here, because SQLite would let everyone read it. Its log takes the same mode.
            with suppress(FileExistsError):
                (folder / DATABASE_FILE).touch(OWNER_ONLY, exist_ok=False)
            for path in (folder, *(folder / name for name in DATABASE_FILES)):
                _require_access(path, os.R_OK | os.W_OK)
    except OSError as error:
        remedy = "Set WEARWISE_DATA to a folder that you can write to."
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            remedy = "Its disk is full: free some space on it."
        raise InputError(
            f"The data folder {folder} cannot be used: {error.strerror}. {remedy}"
        ) from error
    for name in (KEY_FILE, *DATABASE_FILES):
        with suppress(OSError):  # it is absent, or its owner has chosen to share it
            (folder / name).chmod((folder / name).stat().st_mode & OWNER_ONLY)


def _require_access(path: Path, access: int) -> None:
    """Refuse a file that is another user's or read-only, before it fails in some obscure way."""
    if os.access(path, access) or not path.exists():
        return
    if sys.platform != "win32" and (owner := path.stat().st_uid) != os.geteuid():
        name = f"number {owner}"
        with suppress(KeyError):
            name = path.owner()
        raise InputError(
            f"{path} belongs to the user {name}, and you may not use it. Run Wearwise as that "
            f"user, take the folder over with `sudo chown -R $USER '{location()}'`, or set "
            "WEARWISE_DATA to another folder."
        )
    raise InputError(
        f"{path} is read-only, or may not be read. Allow reading and writing, or set "
        "WEARWISE_DATA to another folder."
    )


@contextmanager
def locked() -> Iterator[None]:
    """Keep other servers out of the folder. The system frees the lock if this process dies."""
    prepare()
    _require_access(location() / LOCK_FILE, os.R_OK | os.W_OK)
    lock = FileLock(location() / LOCK_FILE)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise InputError(
            f"Wearwise is already running on the data folder {location()}. "
            "Stop it first, or set WEARWISE_DATA to another folder."
        ) from None
    try:
        yield
    finally:
        lock.release()
