from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from accounts import membership
from accounts.deactivation import deactivate, reactivate
from accounts.models import Role, User
from tests.conftest import client_of
from wearwise.errors import InputError


def log_of(project):
    return [str(change) for change in project.membership_changes.order_by("pk")]


def invite(project, by):
    tomorrow = timezone.now() + timedelta(days=1)
    return project.invitations.create(role=Role.EXPERT, created_by=by, expires_at=tomorrow)


def test_each_change_is_logged_with_the_names_of_the_time(
    analyst, expert, analyst_client, expert_client
):
    project = membership.create_project("Pumps", analyst)

    def act(action, **data):
        member = project.memberships.get(user=expert)
        analyst_client.post(reverse(f"accounts:{action}", args=[project.pk, member.pk]), data)

    expert_client.post(invite(project, analyst).get_absolute_url())
    act("change_role", role="expert")
    act("change_role", role="manager")
    act("remove")
    User.objects.filter(pk=expert.pk).update(name="<b>{role}</b>")
    expert_client.post(invite(project, analyst).get_absolute_url())
    expert_client.post(reverse("accounts:leave", args=[project.pk]))

    assert log_of(project) == [
        "Analyst (analyst) created the project.",
        "Expert (expert) joined as expert, invited by Analyst (analyst).",
        "Analyst (analyst) changed the role of Expert (expert) from expert to manager.",
        "Analyst (analyst) removed Expert (expert), manager.",
        "<b>{role}</b> (expert) joined as expert, invited by Analyst (analyst).",
        "<b>{role}</b> (expert), expert, left the project.",
    ]
    page = analyst_client.get(reverse("accounts:members", args=[project.pk])).text
    assert "&lt;b&gt;{role}&lt;/b&gt; (expert), expert, left" in page


def test_a_deactivated_account_is_out_until_it_is_reactivated(client, account, password, project):
    project.memberships.create(user=account, role=Role.ANALYST)
    invite(project, account)
    here, elsewhere = client_of(account), client_of(account)
    login = {"username": account.username, "password": password}

    assert "not your password" in here.post(reverse("accounts:deactivate"), {"password": "x"}).text
    here.post(reverse("accounts:deactivate"), {"password": password})
    assert client.post(reverse("accounts:login"), login).status_code == 200
    assert not project.invitations.exists()

    account.refresh_from_db()
    reactivate(account)
    assert elsewhere.get("/").status_code == 302
    assert client.post(reverse("accounts:login"), login).status_code == 302
    assert log_of(project) == [
        "Engineer (engineer) deactivated the account of Engineer (engineer), analyst.",
        "The server’s operator reactivated the account of Engineer (engineer), analyst.",
    ]


def test_a_deactivated_analyst_does_not_count_as_one(project, analyst, account):
    project.memberships.create(user=account, role=Role.ANALYST)
    deactivate(account)
    with pytest.raises(InputError, match="only analyst"):
        membership.remove(analyst.memberships.get(), analyst)


def test_the_command_hands_over_a_project_that_would_lose_its_analyst(
    cli, project, analyst_client, outsider
):
    assert "The usernames are: analyst" in cli("deactivate", "nobody").err
    assert "only analyst of “Substation”" in cli("deactivate", "analyst").err
    assert "another account" in cli("deactivate", "analyst", "--successor", "analyst").err
    assert analyst_client.get("/").status_code == 200

    assert cli("deactivate", "Analyst", "--successor", "outsider").code == 0
    assert analyst_client.get("/").status_code == 302
    assert project.memberships.active().get(role=Role.ANALYST).user == outsider
    assert log_of(project)[0] == "The server’s operator added Outsider (outsider) as analyst."
    assert "can log in again" in cli("deactivate", "analyst", "--undo").out
