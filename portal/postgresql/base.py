"""The pooled PostgreSQL backend. Django looks for `DatabaseWrapper` in a module of this name.

psycopg's pool connects in the background, so a caller learns only that it waited in vain. Here it
waits long for a pool that is busy, but is told at once, and why, if the database refuses.
"""

import time
from typing import Any, Self

import psycopg
from django.db.backends.postgresql import base
from psycopg_pool import PoolTimeout

LONGEST_WAIT_SECONDS = 30


class WatchedConnection(psycopg.Connection[Any]):
    """A connection whose class keeps the time and the words of the latest refusal."""

    refusal = (-float("inf"), "")

    @classmethod
    def connect(cls, *args: Any, **options: Any) -> Self:
        try:
            return super().connect(*args, **options)
        except psycopg.OperationalError as error:
            cls.refusal = (time.monotonic(), str(error))
            raise


def pool_options(size: int) -> dict[str, Any]:
    """Django's `pool` option for at most `size` connections, opened as they are needed."""
    return {
        "min_size": 0,
        "max_size": size,
        "max_idle": 60,
        "connection_class": WatchedConnection,
        # Short, because `get_new_connection` repeats both.
        "timeout": 0.5,
        "reconnect_timeout": 0.1,
    }


class DatabaseWrapper(base.DatabaseWrapper):
    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        started = time.monotonic()
        while True:
            try:
                return super().get_new_connection(conn_params)
            except PoolTimeout:
                refused_at, reason = WatchedConnection.refusal
                if refused_at >= started:
                    raise psycopg.OperationalError(reason) from None
                if time.monotonic() - started > LONGEST_WAIT_SECONDS:
                    raise
