"""Close an account, keeping all that its owner did and said."""

import argparse
from typing import TYPE_CHECKING

from portal import database
from portal.bootstrap import set_up_django
from wearwise.errors import InputError

if TYPE_CHECKING:
    from accounts.models import User


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("username")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument(
        "--successor",
        metavar="USERNAME",
        help="who becomes the analyst of each project that would be left without one",
    )
    choice.add_argument("--undo", action="store_true", help="let the person log in again")


def run(args: argparse.Namespace) -> None:
    set_up_django()
    database.require_migrated()

    from accounts.deactivation import deactivate, reactivate

    user = _account(args.username)
    if args.undo:
        reactivate(user)
        print(f"{user.username} can log in again.")
        return
    deactivate(user, successor=_account(args.successor) if args.successor else None)
    print(f"{user.username} is deactivated: logged out, with invitations and shared links ended.")


def _account(username: str) -> "User":
    from accounts.models import User

    try:
        return User.objects.get_by_natural_key(username)
    except User.DoesNotExist:
        known = ", ".join(User.objects.order_by("username").values_list("username", flat=True))
        raise InputError(
            f"There is no account '{username}'. The usernames are: {known or 'none yet'}."
        ) from None
