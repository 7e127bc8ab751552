"""Changes to who is in a project. Each is logged, and none leaves it without an analyst."""

from django.db import transaction
from django.dispatch import Signal

from accounts.models import Invitation, Membership, MembershipChange, Project, Role, User
from wearwise.errors import InputError

Kind = MembershipChange.Kind

changed = Signal()
"""Sent with `project` and `user` inside the transaction, so that higher layers can follow."""


@transaction.atomic
def create_project(name: str, analyst: User) -> Project:
    project = Project.objects.create(name=name)
    log(project.memberships.create(user=analyst, role=Role.ANALYST), Kind.FOUNDED, analyst)
    return project


@transaction.atomic
def change_role(membership: Membership, role: str, by: User | None = None) -> None:
    """Give a member another role. `by` is None for the server's operator."""
    current = locked(membership)
    if current.role == role:
        return
    if role != Role.ANALYST:
        step_down(current)
    former_role, current.role = current.role, role
    current.save(update_fields=["role"])
    log(current, Kind.ROLE_CHANGED, by, former_role)


@transaction.atomic
def remove(membership: Membership, by: User | None = None) -> None:
    current = locked(membership)
    step_down(current)
    current.delete()
    log(current, Kind.LEFT if by == current.user else Kind.REMOVED, by)


@transaction.atomic
def accept(invitation: Invitation, user: User) -> None:
    deleted, _ = Invitation.objects.valid().filter(pk=invitation.pk).delete()
    if not deleted:
        raise InputError("This invitation has just been used or revoked.")
    members = invitation.project.memberships
    membership, is_new = members.get_or_create(user=user, defaults={"role": invitation.role})
    if is_new:
        log(membership, Kind.JOINED, invitation.created_by)


def has_another_analyst(membership: Membership) -> bool:
    analysts = membership.project.memberships.active().filter(role=Role.ANALYST)
    return analysts.exclude(pk=membership.pk).exists()


def require_another_analyst(membership: Membership) -> None:
    if not has_another_analyst(membership):
        raise InputError(
            f"{membership.user} is the only analyst, and a project needs one. "
            "Make someone else an analyst first."
        )


def locked(membership: Membership) -> Membership:
    """The membership as it now is, with its project locked so that changes take turns."""
    Project.objects.select_for_update().filter(pk=membership.project_id).first()
    current = Membership.objects.filter(pk=membership.pk).select_related("project", "user").first()
    if current is None:
        raise InputError(f"{membership.user} is no longer in the project.")
    return current


def step_down(membership: Membership) -> None:
    """End an analyst's powers. Their invitations go too, or they could let themselves back in."""
    require_another_analyst(membership)
    membership.project.invitations.filter(created_by=membership.user).delete()


def log(membership: Membership, kind: str, by: User | None, former_role: str = "") -> None:
    """Record a change that has just been made, and announce it."""
    membership.project.membership_changes.create(
        kind=kind,
        person=membership.user.full_name,
        role=membership.role,
        former_role=former_role,
        by=by.full_name if by else "",
    )
    changed.send(Membership, project=membership.project, user=membership.user)
