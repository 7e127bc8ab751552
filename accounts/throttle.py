"""Rate limits for logins, set so that one address cannot lock a person out."""

from datetime import timedelta

from django.db.models import Q
from django.utils import timezone

from accounts.models import LoginAttempt

WINDOW = timedelta(minutes=15)
FOR_A_NAME_FROM_AN_ADDRESS = 5
FOR_A_NAME_OR_FROM_AN_ADDRESS = 50


def admit(username: str, address: str) -> timedelta | None:
    """Count an attempt, or return how long to wait if there have been too many.

    It is counted before the password is checked, so that simultaneous guesses count too.
    """
    now = timezone.now()
    LoginAttempt.objects.filter(made_at__lte=now - WINDOW).delete()
    attempt = LoginAttempt.objects.create(username=username[:150], address=address[:64])
    others = LoginAttempt.objects.exclude(pk=attempt.pk).order_by("-made_at")
    name, place = Q(username=attempt.username), Q(address=attempt.address)
    limits = [
        (name & place, FOR_A_NAME_FROM_AN_ADDRESS),
        (name, FOR_A_NAME_OR_FROM_AN_ADDRESS),
        (place, FOR_A_NAME_OR_FROM_AN_ADDRESS),
    ]
    blocking = [a for alike, limit in limits for a in others.filter(alike)[limit - 1 : limit]]
    if not blocking:
        return None
    attempt.delete()
    return max(a.made_at for a in blocking) + WINDOW - now


def forgive(username: str) -> None:
    LoginAttempt.objects.filter(username=username).delete()
