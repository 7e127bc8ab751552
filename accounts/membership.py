"""Changes to who is in a project. None of them leaves it without an analyst."""

from django.db import transaction

from accounts.models import Invitation, Membership, Project, Role, User
from wearwise.errors import InputError


@transaction.atomic
def create_project(name: str, analyst: User) -> Project:
    project = Project.objects.create(name=name)
    project.memberships.create(user=analyst, role=Role.ANALYST)
    return project


@transaction.atomic
def change_role(membership: Membership, role: str) -> None:
    if role != Role.ANALYST:
        _step_down(membership)
    Membership.objects.filter(pk=membership.pk).update(role=role)


@transaction.atomic
def remove(membership: Membership) -> None:
    _step_down(membership)
    membership.delete()


@transaction.atomic
def accept(invitation: Invitation, user: User) -> None:
    deleted, _ = Invitation.objects.valid().filter(pk=invitation.pk).delete()
    if not deleted:
        raise InputError("This invitation has just been used or revoked.")
    invitation.project.memberships.get_or_create(user=user, defaults={"role": invitation.role})


def require_another_analyst(membership: Membership) -> None:
    analysts = membership.project.memberships.filter(role=Role.ANALYST)
    if not analysts.exclude(pk=membership.pk).exists():
        raise InputError(
            f"{membership.user} is the only analyst, and a project needs one. "
            "Make someone else an analyst first."
        )


def _step_down(membership: Membership) -> None:
    # The lock makes two analysts who demote each other take turns.
    project = Project.objects.select_for_update().get(pk=membership.project_id)
    require_another_analyst(membership)
    # Otherwise a former analyst could let themselves back in.
    project.invitations.filter(created_by=membership.user).delete()
