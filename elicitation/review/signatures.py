"""People's names as they go on the record. Anyone can change their name, but not their account."""

import unicodedata

from accounts.models import Membership, MembershipChange, Role, User


def signature(user: User, project_id: int, *, in_full: bool = False) -> str:
    """The name, with the account if someone else in the project has or had that name.

    `in_full` always gives the account and the role: "NAME (USERNAME, manager)".
    """
    if in_full:
        roles = Membership.objects.filter(project=project_id, user=user).values_list("role")
        return f"{user} ({', '.join([user.username, *(role for (role,) in roles)])})"
    others = _people(project_id).items()
    is_shared = any(
        account != user.username and _plain(str(user)) in names for account, names in others
    )
    return user.full_name if is_shared else str(user)


def recorded_name(name: str, project_id: int) -> str:
    """The name that an analyst gives for an expert, with a remark if that is no expert here now."""
    accounts = {account for account, names in _people(project_id).items() if _plain(name) in names}
    experts = Membership.objects.active().filter(project=project_id, role=Role.EXPERT)
    if accounts and not experts.filter(user__username__in=accounts).exists():
        return f"{name} (at that time not an expert of this project)"
    return name


def _people(project_id: int) -> dict[str, set[str]]:
    """The names under which each present or former member is known, by username."""
    people: dict[str, set[str]] = {}
    for member in User.objects.filter(memberships__project=project_id):
        people[member.username] = {_plain(str(member))}
    for change in MembershipChange.objects.filter(project=project_id):
        name, _, account = change.person.removesuffix(")").rpartition(" (")
        people.setdefault(account, set()).add(_plain(name or account))
    return people


def _plain(name: str) -> str:
    """Without what a reader would overlook: case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name.casefold())))
