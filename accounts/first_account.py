"""The link that creates the first account. It works only while there is no account."""

from django.core.signing import Signer
from django.urls import reverse
from django.utils.crypto import constant_time_compare

from accounts.models import User


def is_needed() -> bool:
    return not User.objects.exists()


def path() -> str:
    return reverse("accounts:first_account", args=[_token()])


def is_valid(token: str) -> bool:
    return constant_time_compare(token, _token()) and is_needed()


def _token() -> str:
    # Derived from the secret key, so a restart prints the same link and nothing is stored.
    return Signer(salt="first account").signature("")
