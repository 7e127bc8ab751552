"""Give an account a new, random password, and log it out everywhere."""

import argparse
import secrets

from portal import database
from portal.bootstrap import set_up_django
from wearwise.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("username")


def run(args: argparse.Namespace) -> None:
    set_up_django()
    database.require_migrated()

    from accounts import throttle
    from accounts.models import User

    try:
        user = User.objects.get_by_natural_key(args.username)
    except User.DoesNotExist:
        known = ", ".join(User.objects.order_by("username").values_list("username", flat=True))
        raise InputError(
            f"There is no account '{args.username}'. The usernames are: {known or 'none yet'}."
        ) from None
    if not user.is_active:
        raise InputError(
            f"{user.username} is deactivated. `wearwise deactivate {user.username} --undo` lets "
            "them back in."
        )
    password = "-".join(secrets.token_hex(2) for _ in range(4))
    user.set_password(password)
    user.save(update_fields=["password"])
    throttle.forgive(user.username)
    print(f"The new password of {user.username} is {password}")
    print("It can be changed under Account after logging in.")
