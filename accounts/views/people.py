"""A project's members, their invitations, and the log of changes to them."""

from datetime import timedelta

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from accounts import mail, membership
from accounts.access import project_for, user_of
from accounts.forms import InvitationForm, RoleForm
from accounts.links import absolute_url, is_local
from accounts.models import DUTIES, Invitation, Membership, Project, Role
from ui.pages import confirm
from wearwise.errors import InputError

CHANGES_A_PAGE = 10


@require_GET
def members(request: HttpRequest, project_id: int) -> HttpResponse:
    return _page(request, project_for(request, project_id), InvitationForm())


@require_POST
def invite(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request, project_id, Role.ANALYST)
    form = InvitationForm(request.POST)
    if not form.is_valid():
        return _page(request, project, form)
    invitation = project.invitations.create(
        role=form.cleaned_data["role"],
        recipient=form.cleaned_data["recipient"],
        email=form.cleaned_data.get("email", ""),
        created_by=user_of(request),
        expires_at=timezone.now() + timedelta(days=form.cleaned_data["days"]),
    )
    if invitation.email:
        _mail(request, invitation)
    else:
        messages.success(request, "The link is ready. Copy it and send it to the person.")
    return redirect("accounts:members", project.pk)


def _mail(request: HttpRequest, invitation: Invitation) -> None:
    subject = f"{invitation.created_by} invites you to {invitation.project} in Wearwise"
    context = {"invitation": invitation, "duties": DUTIES[Role(invitation.role)]}
    try:
        mail.send(mail.compose(invitation.email, subject, "accounts/mail/invitation.txt", context))
    except mail.MailError as error:
        advice = "The link is ready: copy it and send it yourself."
        messages.warning(request, f"No mail went to {invitation.email}. {error} {advice}")
    else:
        messages.success(request, f"The link has been mailed to {invitation.email}.")


@require_POST
def revoke(request: HttpRequest, project_id: int, invitation_id: int) -> HttpResponse:
    project = project_for(request, project_id, Role.ANALYST)
    deleted, _ = project.invitations.filter(pk=invitation_id).delete()
    if deleted:
        messages.success(request, "The link no longer works.")
    else:
        messages.warning(request, "That link had already been used or revoked. Check the members.")
    return redirect("accounts:members", project.pk)


@require_POST
def change_role(request: HttpRequest, project_id: int, membership_id: int) -> HttpResponse:
    project = project_for(request, project_id, Role.ANALYST)
    member = get_object_or_404(project.memberships, pk=membership_id)
    form = RoleForm(request.POST)
    try:
        if not form.is_valid():
            raise InputError("Choose analyst, expert or manager.")
        membership.change_role(member, form.cleaned_data["role"], user_of(request))
        messages.success(request, f"{member.user} is now {form.cleaned_data['role']} here.")
    except InputError as error:
        messages.error(request, str(error))
    return redirect("accounts:members", project.pk)


@require_http_methods(["GET", "POST"])
def remove(request: HttpRequest, project_id: int, membership_id: int) -> HttpResponse:
    project = project_for(request, project_id, Role.ANALYST)
    return _remove(request, project, get_object_or_404(project.memberships, pk=membership_id))


@require_http_methods(["GET", "POST"])
def leave(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request, project_id)
    return _remove(request, project, project.memberships.get(user=user_of(request)))


def _remove(request: HttpRequest, project: Project, member: Membership) -> HttpResponse:
    people = reverse("accounts:members", args=[project.pk])
    leaving = member.user == request.user
    try:
        if request.method == "POST":
            membership.remove(member, user_of(request))
            who = "You are" if leaving else f"{member.user} is"
            messages.success(request, f"{who} no longer in {project}.")
            return redirect("home" if leaving else people)
        membership.require_another_analyst(member)
    except InputError as error:
        messages.error(request, str(error))
        return redirect(people)
    return confirm(
        request,
        title="Leave this project?" if leaving else f"Remove {member.user}?",
        question="Coming back takes a new invitation.",
        consequences=[
            "Changes, comments and agreements stay on the record.",
            "Change requests stay open, until an analyst or a manager overrules them.",
            f"Invitations and shared links that {'you' if leaving else 'they'} made stop working.",
        ],
        button="Leave the project" if leaving else "Remove from the project",
        cancel_url=people,
        layout="ui/project.html",
        context={"project": project},
    )


def _page(request: HttpRequest, project: Project, form: InvitationForm) -> HttpResponse:
    invitations = project.invitations.order_by("-pk") if project.can_edit else ()
    changes = Paginator(project.membership_changes.all(), CHANGES_A_PAGE)
    context = {
        "project": project,
        "page": changes.get_page(request.GET.get("page")),
        "members": project.memberships.select_related("user").order_by("role", "user__name"),
        "roles": Role.choices,
        "invitations": [(i, absolute_url(request, i.get_absolute_url())) for i in invitations],
        "is_local": is_local(request),
        "form": form,
    }
    return render(request, "accounts/members.html", context)
