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

    objects: ClassVar[UserManager] = UserManager()
    USERNAME_FIELD = "username"

    def __str__(self) -> str:
        return self.name or self.username

    @classmethod
    def normalize_username(cls, username: str) -> str:
        """Capitals do not matter: a phone's keyboard adds them unasked."""
        return super().normalize_username(username).lower()


class Role(models.TextChoices):
    ANALYST = "analyst"
    EXPERT = "expert"
    MANAGER = "manager"


DUTIES = {
    Role.ANALYST: "Leads the interviews, edits and runs the studies, and invites people.",
    Role.EXPERT: "Reviews the model, comments on it and agrees to it.",
    Role.MANAGER: "Reads the reports, shares them and approves the advice.",
}


class Project(models.Model):
    name = models.CharField(max_length=200)
    created_at = models.DateTimeField(auto_now_add=True)

    role: str | None = None
    """The role of whoever is looking, on a project that came from `accounts.access`."""

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.pk])

    @property
    def can_edit(self) -> bool:
        return self.role == Role.ANALYST

    @property
    def can_agree(self) -> bool:
        return self.role == Role.EXPERT


class Membership(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_each")]

    def __str__(self) -> str:
        return f"{self.user}, {self.role} in {self.project}"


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
