"""Mails people what has come to wait for them, once for each thing."""

from datetime import timedelta

from django.db import IntegrityError, transaction
from django.utils import timezone

from accounts import mail
from accounts.models import User
from portal.listings.models import Notice, Task
from portal.listings.waiting import Wait, Waiting

# While a study is being edited, its expert is probably in the room.
QUIET = timedelta(minutes=2)
MOST_IN_A_MAIL = 20


def send_notices() -> bool:
    """Send each person at most one mail. False if one failed; a later call sends it again."""
    people = User.objects.filter(is_active=True, wants_notices=True).exclude(email="")
    sent = [_notify(user) for user in people]  # A refused address must not hold up the others.
    return all(sent)


def _notify(user: User) -> bool:
    waits = {wait.identity: wait for wait in Waiting(user).first()}
    notices = Notice.objects.filter(user=user)
    told = set(notices.values_list("subject", flat=True))
    if settled := told - waits.keys():
        notices.filter(subject__in=settled).delete()
    news = [wait for identity, wait in waits.items() if identity not in told and _is_due(wait)]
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
        f"{first.label}: {first.study}" if len(news) == 1 else f"{len(news):,} things wait for you"
    )
    context = {"user": user, "waits": news[:MOST_IN_A_MAIL], "more": len(news[MOST_IN_A_MAIL:])}
    try:
        mail.send(mail.compose(user.email, f"[Wearwise] {subject}", "portal/notice.txt", context))
    except mail.MailError:
        notices.filter(subject__in=[wait.identity for wait in news]).delete()
        return False
    return True


def _is_due(wait: Wait) -> bool:
    return wait.kind != Task.Kind.REVIEW or wait.study.changed_at <= timezone.now() - QUIET
