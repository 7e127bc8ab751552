"""Closing and reopening an account. Nothing that its owner did or said is removed."""

from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.db import transaction

from accounts import membership
from accounts.models import Invitation, Membership, MembershipChange, Role, User
from wearwise.errors import InputError
from wearwise.formatting import listing

Kind = MembershipChange.Kind


@transaction.atomic
def deactivate(user: User, by: User | None = None, successor: User | None = None) -> None:
    """Log the person out for good, and end their invitations and shared links.

    `by` is None for the server's operator. The `successor` becomes the analyst of each project
    that would be left without one; without a successor, such a project is refused if others use it.
    """
    if not user.is_active:
        raise InputError(f"{user.username} is deactivated already.")
    if successor and (successor == user or not successor.is_active):
        raise InputError("The successor must be another account, and an active one.")
    held = [membership.locked(each) for each in user.memberships.order_by("project")]
    alone = [m for m in held if m.role == Role.ANALYST and not membership.has_another_analyst(m)]
    if successor:
        for each in alone:
            _hand_over(each, successor)
    elif in_use := [f"“{each.project}”" for each in alone if _has_other_members(each)]:
        raise InputError(
            f"{user} is the only analyst of {listing(in_use, 'and')}, and a project needs one. "
            "Make someone else an analyst first."
        )
    _set_active(user, False)
    Invitation.objects.filter(created_by=user).delete()
    for each in held:
        membership.log(each, Kind.DEACTIVATED, by)
    # Django refuses these sessions already, but would take them again after a reactivation.
    own = [s.pk for s in Session.objects.all() if s.get_decoded().get(SESSION_KEY) == str(user.pk)]
    Session.objects.filter(pk__in=own).delete()


@transaction.atomic
def reactivate(user: User) -> None:
    """Let the person log in again, with the roles that they still hold. Ended links stay ended."""
    if user.is_active:
        raise InputError(f"{user.username} is not deactivated.")
    _set_active(user, True)
    for each in user.memberships.all():
        membership.log(each, Kind.REACTIVATED, None)


def _set_active(user: User, is_active: bool) -> None:
    user.is_active = is_active
    user.save(update_fields=["is_active"])


def _has_other_members(held: Membership) -> bool:
    return held.project.memberships.active().exclude(pk=held.pk).exists()


def _hand_over(held: Membership, successor: User) -> None:
    members = held.project.memberships
    taking, is_new = members.get_or_create(user=successor, defaults={"role": Role.ANALYST})
    if is_new:
        membership.log(taking, Kind.ADDED, None)
    else:
        membership.change_role(taking, Role.ANALYST)
