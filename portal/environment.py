"""Reads the environment variables that need checking, and says plainly what is wrong with one."""

import math
import os
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, urlsplit
from zoneinfo import ZoneInfo

import dj_database_url
from tzlocal import get_localzone_name

from portal.datafolder import DATABASE_FILE
from wearwise.errors import InputError

# A connection that dies silently is given up after about 25 s, and not after the system's hours.
POSTGRESQL_TIMEOUTS = {
    "connect_timeout": 10,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    "tcp_user_timeout": 25_000,  # milliseconds
}


def database(data_folder: Path) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL")
    if not url:
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": data_folder / DATABASE_FILE,
            "OPTIONS": {
                "init_command": "PRAGMA journal_mode=WAL",
                "transaction_mode": "IMMEDIATE",
                "timeout": 30,
            },
        }
    # The message never repeats the address, which holds a password.
    refusal = InputError("DATABASE_URL must look like postgres://user:password@host:5432/name.")
    if not url.startswith(("postgres://", "postgresql://")):
        raise refusal
    try:
        parsed = dict(dj_database_url.parse(url))
    except ValueError:
        raise refusal from None
    chosen: Any = parsed.get("OPTIONS", {})
    return parsed | {
        "ENGINE": "portal.postgresql",
        "CONN_HEALTH_CHECKS": True,  # a pooled connection may date from before a restart
        "OPTIONS": POSTGRESQL_TIMEOUTS | chosen,
    }


def redis_url() -> str:
    url = os.environ.get("REDIS_URL", "")
    if url and not url.startswith(("redis://", "rediss://")):
        raise InputError("REDIS_URL must look like redis://:password@host:6379/0.")
    return url


def public_address() -> SplitResult | None:
    url = os.environ.get("WEARWISE_URL")
    if not url:
        return None
    address = urlsplit(url.lower())
    if address.scheme not in ("http", "https") or not address.hostname or address.path.strip("/"):
        raise InputError(
            f"WEARWISE_URL is {url!r}. It must be an address without a path, "
            "such as https://wearwise.example.com."
        )
    return address


def job_lease_seconds() -> float:
    text = os.environ.get("WEARWISE_JOB_LEASE") or "20"
    with suppress(ValueError):
        if 1 <= float(text) < math.inf:
            return float(text)
    raise InputError(f"WEARWISE_JOB_LEASE is {text!r}. It must be a number of seconds, at least 1.")


def time_zone() -> str:
    """The machine's zone, or the one that TZ names, so that times read as on the wall clock."""
    try:
        return ZoneInfo(get_localzone_name() or "UTC").key
    except (LookupError, ValueError):
        return "UTC"
