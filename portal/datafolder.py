"""The folder that holds the embedded database and the generated secret key."""

import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout
from platformdirs import user_data_path

from wearwise.errors import InputError

KEY_FILE = "secret-key"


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
    """Create the folder and its key, for their owner's eyes only."""
    folder = location()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not secret_key():
            with tempfile.NamedTemporaryFile("w", dir=folder, delete=False) as draft:
                draft.write(secrets.token_urlsafe(50))
            Path(draft.name).replace(folder / KEY_FILE)
    except OSError as error:
        raise InputError(
            f"The data folder {folder} cannot be used: {error.strerror}. "
            "Set WEARWISE_DATA to a folder that you can write to."
        ) from error


@contextmanager
def locked() -> Iterator[None]:
    """Keep other servers out of the folder. The system frees the lock if this process dies."""
    prepare()
    lock = FileLock(location() / "server.lock")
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
