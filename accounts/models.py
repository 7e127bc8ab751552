"""People, the projects that they share, and their role in each."""

import secrets
from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(username=User.normalize_username(username or ""))


class User(AbstractBaseUser):
    username = models.CharField(
        max_length=150, unique=True, validators=[UnicodeUsernameValidator()]
    )
    name = models.CharField(max_length=150)
    email = models.EmailField(blank=True, default="", db_default="")
    wants_notices = models.BooleanField(default=True, db_default=True)
    """Whether to mail the person what waits for them."""
    is_active = models.BooleanField(default=True, db_default=True)

    objects: ClassVar[UserManager] = UserManager()
    USERNAME_FIELD = "username"

    def __str__(self) -> str:
        return self.name or self.username

    @property
    def full_name(self) -> str:
        """The name with the username, which tells two people of one name apart."""
        return f"{self.name} ({self.username})" if self.name else self.username

    @classmethod
    def normalize_username(cls, username: str) -> str:
        """The username in lower case, because a phone's keyboard adds capitals."""
        return super().normalize_username(username).lower()


class Role(models.TextChoices):
    ANALYST = "analyst"
    EXPERT = "expert"
    MANAGER = "manager"


SHARERS = (Role.ANALYST, Role.MANAGER)
DUTIES = {
    Role.ANALYST: "Leads the interviews, edits and runs the studies, and invites people.",
    Role.EXPERT: "Reviews the model, comments on it and agrees to it.",
    Role.MANAGER: "Reads the reports, shares them and approves the advice.",
}


class Project(models.Model):
    name = models.CharField(max_length=200)
    created_at = models.DateTimeField(auto_now_add=True)

    role: str | None = None
    """The logged-in user's role. It is set only on a project from `accounts.access`."""

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.pk])

    @property
    def can_edit(self) -> bool:
        return self.role == Role.ANALYST

    @property
    def can_share(self) -> bool:
        return self.role in SHARERS

    @property
    def can_overrule(self) -> bool:
        return self.role in (Role.ANALYST, Role.MANAGER)

    @property
    def can_agree(self) -> bool:
        return self.role == Role.EXPERT


class MembershipQuerySet(models.QuerySet["Membership"]):
    def active(self) -> "MembershipQuerySet":
        """Without the memberships of deactivated accounts."""
        return self.filter(user__is_active=True)


class Membership(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    objects = MembershipQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_each")]

    def __str__(self) -> str:
        return f"{self.user}, {self.role} in {self.project}"


class MembershipChange(models.Model):
    """An entry in a project's log of members. It keeps the names as they were at the time."""

    class Kind(models.TextChoices):
        PRESENT = "present"
        FOUNDED = "founded"
        JOINED = "joined"
        ADDED = "added"
        ROLE_CHANGED = "role changed"
        LEFT = "left"
        REMOVED = "removed"
        DEACTIVATED = "deactivated"
        REACTIVATED = "reactivated"

    SENTENCES: ClassVar[dict[str, str]] = {
        Kind.PRESENT: "{person} was already {role} when this log began.",
        Kind.FOUNDED: "{person} created the project.",
        Kind.JOINED: "{person} joined as {role}, invited by {by}.",
        Kind.ADDED: "{by} added {person} as {role}.",
        Kind.ROLE_CHANGED: "{by} changed the role of {person} from {former_role} to {role}.",
        Kind.LEFT: "{person}, {role}, left the project.",
        Kind.REMOVED: "{by} removed {person}, {role}.",
        Kind.DEACTIVATED: "{by} deactivated the account of {person}, {role}.",
        Kind.REACTIVATED: "{by} reactivated the account of {person}, {role}.",
    }

    project = models.ForeignKey(Project, models.CASCADE, related_name="membership_changes")
    kind = models.CharField(max_length=20, choices=Kind)
    person = models.TextField()
    role = models.CharField(max_length=20, choices=Role)
    former_role = models.CharField(max_length=20, choices=Role, blank=True)
    by = models.TextField(blank=True)
    """Empty for a command given on the server."""
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        by = self.by or "The server’s operator"
        return self.SENTENCES[self.kind].format(
            person=self.person, role=self.role, former_role=self.former_role, by=by
        )


def new_token() -> str:
    return secrets.token_urlsafe(32)


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def valid(self) -> "InvitationQuerySet":
        return self.filter(expires_at__gt=timezone.now())


class Invitation(models.Model):
    """A link that lets one person join a project. Using or revoking it deletes it."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="invitations")
    role = models.CharField(max_length=20, choices=Role)
    recipient = models.CharField(max_length=150, blank=True)
    email = models.EmailField(blank=True, default="", db_default="")
    """Where the link was mailed, if it was."""
    token = models.CharField(max_length=64, unique=True, default=new_token)
    created_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    expires_at = models.DateTimeField()

    objects = InvitationQuerySet.as_manager()

    def __str__(self) -> str:
        return f"Invitation to {self.project} as {self.role}"

    def get_absolute_url(self) -> str:
        return reverse("accounts:join", args=[self.token])

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= timezone.now()


class LoginAttempt(models.Model):
    """A recent attempt to log in that has not succeeded."""

    username = models.CharField(max_length=150)
    address = models.CharField(max_length=64)
    made_at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return f"{self.username} from {self.address}"
