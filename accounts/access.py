"""Who may see and do what. Every view of a project's content opens with `project_for`."""

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from accounts.models import Membership, Project, User


def user_of(request: HttpRequest) -> User:
    if not request.user.is_authenticated:
        raise PermissionDenied("Log in first.")
    return request.user


def project_for(request: HttpRequest, project_id: int, *roles: str) -> Project:
    """The project, for a member who has one of `roles`, or for any member if none is given.

    An outsider gets 404, and so cannot tell which projects exist. Other members get 403.
    """
    membership = get_object_or_404(_memberships(request), project_id=project_id)
    if roles and membership.role not in roles:
        raise PermissionDenied(
            f"Only an {' or '.join(roles)} of this project can do that. "
            f"Your role here is {membership.role}."
        )
    return _with_role(membership)


def projects_of(request: HttpRequest) -> list[Project]:
    projects = map(_with_role, _memberships(request))
    return sorted(projects, key=lambda project: (project.name.casefold(), project.pk))


def _memberships(request: HttpRequest) -> QuerySet[Membership]:
    return Membership.objects.filter(user=user_of(request)).select_related("project")


def _with_role(membership: Membership) -> Project:
    membership.project.role = membership.role
    return membership.project
