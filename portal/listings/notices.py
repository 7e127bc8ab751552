"""Mails people what has come to wait for them, once for each thing."""

from datetime import datetime, timedelta

from django.db import IntegrityError, transaction
from django.utils import timezone

from accounts import mail
from accounts.models import User
from portal.listings.models import Notice, Task
from portal.listings.waiting import Waiting

# While a study is being edited, its expert is probably in the room.
QUIET = timedelta(minutes=2)
MOST_IN_A_MAIL = 20


def send_notices() -> bool:
    """Send each person at most one mail. False if one failed; a later call sends it again."""
    people = User.objects.filter(is_active=True, wants_notices=True).exclude(email="")
    sent = [_notify(user) for user in people]  # A refused address must not hold up the others.
    return all(sent)


def _notify(user: User) -> bool:
    waiting, notices = Waiting(user), Notice.objects.filter(user=user)
    present, told = waiting.identities(), set(notices.values_list("subject", flat=True))
    if settled := told - present.keys():
        notices.filter(subject__in=settled).delete()
    due = {identity for identity in present.keys() - told if _is_due(*present[identity])}
    news = [wait for wait in waiting.first() if wait.identity in due] if due else []
    if not news:
        return True
    try:
        # Stored first, so that of several web servers only one sends it.
        with transaction.atomic():
            Notice.objects.bulk_create(Notice(user=user, subject=wait.identity) for wait in news)
    except IntegrityError:
        return True
    first = news[0]
    subject = (
        f"{first.label} waiting: {first.subject}"
        if len(news) == 1
        else f"{len(news):,} things wait for you"
    )
    context = {"user": user, "waits": news[:MOST_IN_A_MAIL], "more": len(news[MOST_IN_A_MAIL:])}
    try:
        mail.send(mail.compose(user.email, f"[Wearwise] {subject}", "portal/notice.txt", context))
    except mail.MailError:
        notices.filter(subject__in=[wait.identity for wait in news]).delete()
        return False
    return True


def _is_due(kind: str, changed_at: datetime) -> bool:
    return kind != Task.Kind.REVIEW or changed_at <= timezone.now() - QUIET
