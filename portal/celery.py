"""The Celery app. Without Redis, its broker lives in the memory of `wearwise serve`."""

from celery import Celery, signals
from django.conf import settings

app = Celery("wearwise", broker=settings.REDIS_URL or "memory://localhost/")
app.config_from_object("jobs.celeryconfig")
app.set_default()  # for every thread, not only the one that imported this module


@signals.setup_logging.connect
def keep_our_logging(**_: object) -> None:
    """With a receiver here, Celery leaves logging as the settings have it."""
