"""Lets many worker threads share a few database connections."""

from django.db import connection

# A thread needs one only to claim and to store, which takes a small part of its time.
WORKER_CONNECTIONS = 4


def release_connection() -> None:
    """Give this thread's connection back to the pool, if there is one, before slow work.

    Django takes another at the next query.
    """
    if connection.settings_dict["OPTIONS"].get("pool") and not connection.in_atomic_block:
        connection.close()
