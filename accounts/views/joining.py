"""The two ways to get an account: the first one's link, and an invitation."""

from contextlib import suppress

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from accounts import first_account, membership
from accounts.forms import AccountForm
from accounts.models import DUTIES, Invitation, Role, User
from wearwise.errors import InputError


@login_not_required
@never_cache
@require_http_methods(["GET", "POST"])
def create_first_account(request: HttpRequest, token: str) -> HttpResponse:
    form = AccountForm(request.POST if request.method == "POST" else None)
    # On PostgreSQL, the second of a double click can pass the checks and then meet the first's row.
    with suppress(IntegrityError), transaction.atomic():
        if first_account.is_valid(token):
            if not form.is_valid():
                return render(request, "accounts/first_account.html", {"form": form})
            login(request, form.save())
            return redirect("home")
    return _dead_link(request, first_account=True)


@login_not_required
@never_cache
@require_http_methods(["GET", "POST"])
def join(request: HttpRequest, token: str) -> HttpResponse:
    # Opening the link changes nothing: mail and chat programs open links to preview them.
    invitation = Invitation.objects.valid().filter(token=token).first()
    if invitation is None:
        return _dead_link(request)
    user = request.user if request.user.is_authenticated else None
    is_member = user is not None and invitation.project.memberships.filter(user=user).exists()
    form = AccountForm(
        request.POST if request.method == "POST" and user is None else None,
        initial={"email": invitation.email},
    )
    if request.method == "POST" and not is_member and (user or form.is_valid()):
        try:
            with transaction.atomic():
                joiner = user or form.save()
                membership.accept(invitation, joiner)
        except InputError:
            return _dead_link(request)
        except IntegrityError:
            form.add_error("username", "That username has just been taken.")
        else:
            return _welcome(request, joiner, invitation)
    context = {
        "invitation": invitation,
        "duties": DUTIES[Role(invitation.role)],
        "is_member": is_member,
        "form": form,
    }
    return render(request, "accounts/join.html", context)


def _welcome(request: HttpRequest, user: User, invitation: Invitation) -> HttpResponse:
    if not request.user.is_authenticated:
        login(request, user)
    messages.success(request, f"You have joined {invitation.project} as {invitation.role}.")
    return redirect(invitation.project)


def _dead_link(request: HttpRequest, first_account: bool = False) -> HttpResponse:
    return render(request, "accounts/dead_link.html", {"first_account": first_account}, status=404)
