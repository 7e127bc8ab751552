"""A thread of the web server that refreshes stale listings and mails notices."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import DatabaseError, connection

from accounts import mail
from elicitation.studies.models import StoredStudy
from portal.listings.notices import send_notices
from portal.listings.refreshing import refresh, stale

logger = logging.getLogger(__name__)

ROUND_SECONDS = 15
RETRY_MAIL_SECONDS = 300
STOP_SECONDS = 3


@contextmanager
def upkeep() -> Iterator[None]:
    """Do a round now, and every `ROUND_SECONDS` until the block is left."""
    stopping = threading.Event()
    thread = threading.Thread(target=_work, args=[stopping], name="upkeep", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopping.set()
        thread.join(STOP_SECONDS)


def refresh_all(stopping: threading.Event) -> None:
    """Refresh every stale listing. It rests half the time, so that pages stay quick meanwhile."""
    for pk in list(stale(StoredStudy.objects.all()).values_list("pk", flat=True)):
        began = time.monotonic()
        for study in stale(StoredStudy.objects.filter(pk=pk)):  # unless a page has done it since
            try:
                refresh(study)
            except DatabaseError:
                raise
            except Exception:
                logger.exception("Study %s cannot be listed.", pk)
        if stopping.wait(time.monotonic() - began):
            return


def _work(stopping: threading.Event) -> None:
    next_mail = 0.0
    while not stopping.is_set():
        try:
            refresh_all(stopping)
            is_due = mail.is_set_up() and time.monotonic() >= next_mail and not stopping.is_set()
            if is_due and not send_notices():
                next_mail = time.monotonic() + RETRY_MAIL_SECONDS
        except DatabaseError as error:
            logger.warning("Lists and notices wait for the database: %s", error)
        except Exception:
            logger.exception("Lists and notices were not brought up to date.")
        finally:
            connection.close()
        stopping.wait(ROUND_SECONDS)
