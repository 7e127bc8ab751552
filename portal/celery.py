"""The Celery app. Its tasks are in the Django apps' `tasks` modules."""

from celery import Celery

app = Celery("wearwise")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
app.set_default()  # for every thread, not only the one that imported this module
