"""Whether queued work can start."""

from jobs.broker import impatient_connection
from jobs.models import Worker

NO_BROKER = (
    "The message broker (Redis) cannot be reached, so this is waiting. Nothing is lost: it goes "
    "on by itself when the broker is back. If this lasts, tell whoever runs the server."
)
NO_WORKER = (
    "No worker is running, so this is waiting. Nothing is lost: it goes on by itself when a "
    "worker starts. If this lasts, tell whoever runs the server."
)


def live_workers() -> int:
    return Worker.objects.live().count()


def broker_is_reachable() -> bool:
    try:
        with impatient_connection() as connection:
            connection.ensure_connection(max_retries=0)
    except Exception:  # each transport has its own
        return False
    return True


def obstacle() -> str:
    """What keeps jobs from running, in plain words, or nothing."""
    if not broker_is_reachable():
        return NO_BROKER
    return "" if live_workers() else NO_WORKER
