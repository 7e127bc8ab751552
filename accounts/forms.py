"""Forms for accounts, projects and invitations."""

import logging
import math
from datetime import timedelta
from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.utils.html import format_html

from accounts import throttle
from accounts.models import DUTIES, Project, Role, User

logger = logging.getLogger(__name__)

PASSWORD_ADVICE = "At least 8 characters. A few unrelated words make a good one."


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
        fields = ["name", "username"]
        field_classes = {"username": auth_forms.UsernameField}
        help_texts = NameForm.Meta.help_texts | {
            "username": "For logging in: one word, or your email address."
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
        _word_plainly(self.fields["password1"], self.fields["password2"])


class PasswordForm(auth_forms.PasswordChangeForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["old_password"].label = "Current password"
        self.fields["old_password"].widget.attrs.pop("autofocus")
        _word_plainly(self.fields["new_password1"], self.fields["new_password2"])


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
    days = forms.TypedChoiceField(
        label="Valid for",
        choices=[(1, "A day"), (7, "A week"), (30, "30 days")],
        coerce=int,
        initial=7,
    )
