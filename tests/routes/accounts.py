from datetime import timedelta

from django.utils import timezone

from accounts.membership import log
from accounts.models import MembershipChange, Role
from tests.routes import ANALYST, ANYONE, LOGGED_IN, MEMBERS, Route

ROUTES = [
    Route("accounts:login", get=ANYONE, post=ANYONE),
    Route("accounts:logout", post=ANYONE),
    Route("accounts:profile", get=LOGGED_IN, post=LOGGED_IN),
    Route("accounts:deactivate", get=LOGGED_IN, post=LOGGED_IN),
    Route("accounts:forgotten_password", get=ANYONE, post=ANYONE),
    Route("accounts:new_password", get=ANYONE, post=ANYONE, kwargs={"uidb64": "MQ"}),
    Route("accounts:first_account"),  # dead for everyone, now that there are accounts,
    Route("accounts:join", get=ANYONE, post=ANYONE),
    Route("accounts:create_project", get=LOGGED_IN, post=LOGGED_IN),
    Route("accounts:project_settings", get=ANALYST, post=ANALYST),
    Route("accounts:members", get=MEMBERS),
    Route("accounts:leave", get=MEMBERS, post=MEMBERS),
    Route("accounts:change_role", post=ANALYST, data={"role": "manager"}),
    Route("accounts:remove", get=ANALYST, post=ANALYST),
    Route("accounts:invite", post=ANALYST, data={"role": "expert", "days": 7}),
    Route("accounts:revoke", post=ANALYST),
]


def arguments(world):
    invitation = world.project.invitations.create(
        role=Role.EXPERT,
        created_by=world.analyst,
        expires_at=timezone.now() + timedelta(days=36_500),  # the stored fixture must outlast us
    )
    membership = world.project.memberships.get(user=world.expert)
    log(membership, MembershipChange.Kind.ADDED, world.analyst)
    return {
        "token": invitation.token,
        "invitation_id": invitation.pk,
        "membership_id": membership.pk,
    }
