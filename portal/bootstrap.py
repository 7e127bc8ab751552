"""Starts Django for the commands that need the database."""

import os

import django
from django.apps import apps

from portal import datafolder


def set_up_django() -> None:
    if apps.ready:
        return
    datafolder.prepare()
    os.environ["DJANGO_SETTINGS_MODULE"] = "portal.settings"
    django.setup()
    import portal.celery  # noqa: F401  (binds the apps' tasks to the configured broker)
