from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path

from accounts.views import joining, own_account, people, projects, resetting

PROJECT = "projects/<int:project_id>"

app_name = "accounts"
urlpatterns = [
    path("login/", own_account.LoginView.as_view(), name="login"),
    path("logout/", login_not_required(LogoutView.as_view()), name="logout"),
    path("account/", own_account.profile, name="profile"),
    path("account/deactivate/", own_account.deactivate, name="deactivate"),
    path("password/", resetting.ask_for_link, name="forgotten_password"),
    # The capital letter makes `portal.logs` hide the token, as it does other secret links.
    path(
        "password/<uidb64>/Key-<token>/", resetting.NewPasswordView.as_view(), name="new_password"
    ),
    path("welcome/<slug:token>/", joining.create_first_account, name="first_account"),
    path("join/<slug:token>/", joining.join, name="join"),
    path("projects/new/", projects.create, name="create_project"),
    path(f"{PROJECT}/settings/", projects.change, name="project_settings"),
    path(f"{PROJECT}/people/", people.members, name="members"),
    path(f"{PROJECT}/people/leave/", people.leave, name="leave"),
    path(f"{PROJECT}/people/<int:membership_id>/role/", people.change_role, name="change_role"),
    path(f"{PROJECT}/people/<int:membership_id>/remove/", people.remove, name="remove"),
    path(f"{PROJECT}/invitations/", people.invite, name="invite"),
    path(f"{PROJECT}/invitations/<int:invitation_id>/revoke/", people.revoke, name="revoke"),
]
