"""Logging in, and changing or closing one's own account."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import logout, update_session_auth_hash
from django.contrib.auth import views as auth_views
from django.core.exceptions import NON_FIELD_ERRORS
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from accounts import deactivation, first_account, mail
from accounts.access import user_of
from accounts.forms import ConfirmedForm, LoginForm, MailForm, NameForm, PasswordForm
from accounts.models import User
from wearwise.errors import InputError


class LoginView(auth_views.LoginView):
    form_class = LoginForm
    template_name = "accounts/login.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        own = {"no_accounts": first_account.is_needed(), "sends_mail": mail.is_set_up()}
        return super().get_context_data(**own, **kwargs)

    def form_invalid(self, form: Any) -> HttpResponse:
        response = super().form_invalid(form)
        if form.has_error(NON_FIELD_ERRORS, "throttled"):
            response.status_code = 429
        return response


@sensitive_post_parameters()
@require_http_methods(["GET", "POST"])
def profile(request: HttpRequest) -> HttpResponse:
    # A copy, so that a refused name does not show in the top bar.
    user = User.objects.get(pk=user_of(request).pk)
    name_form = NameForm(request.POST if "name" in request.POST else None, instance=user)
    password_form = PasswordForm(user, request.POST if "old_password" in request.POST else None)
    mail_form = MailForm(
        user,
        request.POST if "email" in request.POST else None,
        initial={"email": user.email, "wants_notices": user.wants_notices},
    )
    if mail_form.is_valid():
        mail_form.save()
        messages.success(request, "Your mail settings have been saved.")
    elif name_form.is_valid():
        name_form.save()
        messages.success(request, "Your name has been changed.")
    elif password_form.is_valid():
        update_session_auth_hash(request, password_form.save())
        messages.success(request, "Your password has been changed. Other devices are logged out.")
    else:
        context = {
            "name_form": name_form,
            "password_form": password_form,
            "mail_form": mail_form if mail.is_set_up() else None,
        }
        return render(request, "accounts/profile.html", context)
    return redirect("accounts:profile")


@sensitive_post_parameters()
@require_http_methods(["GET", "POST"])
def deactivate(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    form = ConfirmedForm(user, request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            deactivation.deactivate(user, by=user)
        except InputError as error:
            form.add_error(None, str(error))
        else:
            logout(request)
            messages.success(request, "Your account is deactivated.")
            return redirect("accounts:login")
    return render(request, "accounts/deactivate.html", {"form": form})
