"""Whether queued work can start."""

from django.db import Error as DatabaseError

from jobs.broker import impatient_connection
from jobs.models import Worker
from jobs.outages import Outage, full_disk, outage_behind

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


def storage_outage() -> Outage | None:
    """What keeps the database from storing anything, though it may still be read."""
    if outage := full_disk():
        return outage
    try:
        Worker.objects.filter(name="").update(
            slots=0
        )  # needs the right to write, and changes no row
    except DatabaseError as error:
        if outage := outage_behind(error):
            return outage
        raise
    return None


def waiting_for(outage: Outage) -> str:
    """The notice on a job's page during an outage."""
    return (
        f"{outage.cause} So this is waiting. Nothing is lost: it goes on by itself once that is "
        "mended. Tell whoever runs the server."
    )


def obstacle() -> str:
    """What keeps jobs from running, in plain words, or nothing."""
    if outage := storage_outage():  # first, since it also silences the workers
        return waiting_for(outage)
    if not broker_is_reachable():
        return NO_BROKER
    return "" if live_workers() else NO_WORKER
