"""The Celery app. Without Redis, its broker lives in the memory of `wearwise serve`."""

import os

from celery import Celery, signals
from django.conf import settings

# Celery prefers these variables to any setting. They are meant for some other application, whose
# broker we would join and whose tasks we would discard.
for _name in [name for name in os.environ if name.startswith("CELERY_")]:
    del os.environ[_name]

app = Celery("wearwise", broker=settings.REDIS_URL or "memory://localhost/")
app.config_from_object("jobs.celeryconfig")
app.set_default()  # for every thread, not only the one that imported this module


@signals.setup_logging.connect
def keep_our_logging(**_: object) -> None:
    """With a receiver here, Celery leaves logging as the settings have it."""
