"""Choosing a new password through a link sent by mail."""

import threading
from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.tokens import default_token_generator
from django.core.mail import EmailMessage
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse, reverse_lazy
from django.utils.http import urlsafe_base64_encode
from django.views.decorators.http import require_http_methods

from accounts import mail, throttle
from accounts.forms import ForgottenPasswordForm, NewPasswordForm
from accounts.models import User


@login_not_required
@require_http_methods(["GET", "POST"])
def ask_for_link(request: HttpRequest) -> HttpResponse:
    """Answers alike whether or not the account exists, and without waiting for the mail server."""
    form = ForgottenPasswordForm(request, request.POST if request.method == "POST" else None)
    if not (mail.is_set_up() and form.is_valid()):
        context = {"form": form, "sends_mail": mail.is_set_up()}
        return render(request, "accounts/forgotten_password.html", context)
    for user in form.accounts():
        threading.Thread(target=_send, args=[_message(user)], name="mail").start()
    messages.success(
        request,
        "If that account has an email address, a link for a new password is on its way. "
        "If none comes, ask whoever runs this server.",
    )
    return redirect("accounts:login")


class NewPasswordView(auth_views.PasswordResetConfirmView):
    form_class = NewPasswordForm
    template_name = "accounts/new_password.html"
    success_url = reverse_lazy("accounts:login")

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None

    def form_valid(self, form: Any) -> HttpResponse:
        throttle.forgive(form.user.username)
        messages.success(self.request, f"Log in as {form.user.username} with your new password.")
        return super().form_valid(form)


def _message(user: User) -> EmailMessage:
    link = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
    context = {"user": user, "path": reverse("accounts:new_password", args=link)}
    subject = "A new password for Wearwise"
    return mail.compose(user.email, subject, "accounts/mail/new_password.txt", context)


def _send(message: EmailMessage) -> None:
    with suppress(mail.MailError):  # which has been logged
        mail.send(message)
