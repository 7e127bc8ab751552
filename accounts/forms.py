"""Forms for accounts, projects and invitations."""

import logging
import math
from datetime import timedelta
from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils.html import format_html

from accounts import mail, throttle
from accounts.models import DUTIES, Project, Role, User

logger = logging.getLogger(__name__)

PASSWORD_ADVICE = "At least 8 characters. A few unrelated words make a good one."
EMAIL_ADVICE = "Optional: for a forgotten password, and to hear when something waits for you."


class LoginForm(auth_forms.AuthenticationForm):
    error_messages = {"invalid_login": "That username and password do not match an account."}

    def clean(self) -> dict[str, Any]:
        if self.errors or self.request is None:
            return self.cleaned_data
        username = User.normalize_username(self.cleaned_data["username"])
        address = self.request.META.get("REMOTE_ADDR", "")
        if wait := throttle.admit(username, address):
            logger.warning("Too many failed logins from %s", address)
            minutes = math.ceil(wait / timedelta(minutes=1))
            raise forms.ValidationError(
                f"Too many failed attempts. Try again in {minutes} min.", code="throttled"
            )
        cleaned = super().clean()
        throttle.forgive(username)
        logger.info("%s logged in from %s", username, address)
        return cleaned


class NameForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["name"]
        labels = {"name": "Your name"}
        help_texts = {"name": "As it should stand beside your changes and agreements."}
        widgets = {"name": forms.TextInput({"autocomplete": "name"})}


class AccountForm(auth_forms.BaseUserCreationForm[User]):
    class Meta(NameForm.Meta):
        fields = ["name", "username", "email"]
        labels = NameForm.Meta.labels | {"email": "Email address"}
        field_classes = {"username": auth_forms.UsernameField}
        help_texts = NameForm.Meta.help_texts | {
            "username": "For logging in: one word, or your email address.",
            "email": EMAIL_ADVICE,
        }
        error_messages = {
            "username": {
                "unique": "That username is taken.",
                "invalid": "Use only letters, digits and @ . + - _, with no spaces.",
            }
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].widget.attrs.pop("autofocus")
        if not mail.is_set_up():
            del self.fields["email"]
        _word_plainly(self.fields["password1"], self.fields["password2"])


class PasswordForm(auth_forms.PasswordChangeForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["old_password"].label = "Current password"
        self.fields["old_password"].widget.attrs.pop("autofocus")
        _word_plainly(self.fields["new_password1"], self.fields["new_password2"])


class NewPasswordForm(auth_forms.SetPasswordForm):  # type: ignore[type-arg]  # only in the stubs
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _word_plainly(self.fields["new_password1"], self.fields["new_password2"])


class ForgottenPasswordForm(forms.Form):
    account = forms.CharField(label="Your username or email address", max_length=254)

    def __init__(self, request: HttpRequest, *args: Any) -> None:
        super().__init__(*args)
        self.address = request.META.get("REMOTE_ADDR", "")

    def clean_account(self) -> str:
        account = User.normalize_username(self.cleaned_data["account"])
        # Counted apart from logins, so that asking for links cannot lock anyone out.
        if wait := throttle.admit(f"reset {account}", f"reset {self.address}"):
            minutes = math.ceil(wait / timedelta(minutes=1))
            raise forms.ValidationError(f"Too many requests. Try again in {minutes} min.")
        return account

    def accounts(self) -> QuerySet[User]:
        """Those that match, and can be sent a link."""
        typed = self.cleaned_data["account"]
        reachable = User.objects.filter(is_active=True).exclude(email="")
        return reachable.filter(Q(username=typed) | Q(email__iexact=typed))


class ConfirmedForm(forms.Form):
    """Asks for the password, for a change that someone at an unattended screen must not make."""

    password = forms.CharField(
        label="Your password",
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user

    def clean_password(self) -> None:
        if not self.user.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError("That is not your password.")


class MailForm(ConfirmedForm):
    email = forms.EmailField(
        label="Email address", help_text=EMAIL_ADVICE, max_length=254, required=False
    )
    wants_notices = forms.BooleanField(
        label="Mail me when a review, a change request or an approval waits for me", required=False
    )
    field_order = ["email", "wants_notices", "password"]

    def save(self) -> None:
        self.user.email = self.cleaned_data["email"]
        self.user.wants_notices = self.cleaned_data["wants_notices"]
        self.user.save(update_fields=["email", "wants_notices"])


def _word_plainly(password: forms.Field, repeat: forms.Field) -> None:
    password.help_text = PASSWORD_ADVICE
    repeat.label, repeat.help_text = f"{password.label} again", ""


class ProjectForm(forms.ModelForm[Project]):
    class Meta:
        model = Project
        fields = ["name"]
        labels = {"name": "Project name"}


class DeleteProjectForm(forms.Form):
    confirmation = forms.CharField(label="Type the project’s name to confirm")

    def __init__(self, project: Project, *args: Any) -> None:
        super().__init__(*args)
        self.project = project

    def clean_confirmation(self) -> None:
        # A page shows several spaces as one.
        if self.cleaned_data["confirmation"].split() != self.project.name.split():
            raise forms.ValidationError(f"The project’s name is “{self.project}”.")


class RoleForm(forms.Form):
    role = forms.ChoiceField(choices=Role.choices)


class InvitationForm(forms.Form):
    role = forms.ChoiceField(
        choices=[
            (role, format_html("<span><strong>{}</strong><br>{}</span>", role.label, duties))
            for role, duties in DUTIES.items()
        ],
        initial=Role.EXPERT,
        widget=forms.RadioSelect,
    )
    recipient = forms.CharField(
        label="Who is it for?",
        help_text="Optional: a note that tells your links apart.",
        max_length=150,
        required=False,
    )
    email = forms.EmailField(
        label="Email address",
        help_text="Optional: the link is mailed there.",
        max_length=254,
        required=False,
    )
    days = forms.TypedChoiceField(
        label="Valid for",
        choices=[(1, "A day"), (7, "A week"), (30, "30 days")],
        coerce=int,
        initial=7,
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        if not mail.is_set_up():
            del self.fields["email"]
