import pytest
from django.urls import reverse
from django.utils import timezone

from accounts.models import Project


def member_url(action, user, project=None):
    member = user.memberships.get()
    return reverse(f"accounts:{action}", args=[(project or member.project).pk, member.pk])


def test_whoever_creates_a_project_is_its_analyst(manager_client, manager):
    manager_client.post(reverse("accounts:create_project"), {"name": "Pumps"})
    assert manager.memberships.get(project__name="Pumps").role == "analyst"


def test_the_only_analyst_cannot_go(analyst_client, analyst, project):
    leave = reverse("accounts:leave", args=[project.pk])
    for url in (member_url("change_role", analyst), member_url("remove", analyst), leave):
        page = analyst_client.post(url, {"role": "expert"}, follow=True)
        assert "is the only analyst" in page.text
        assert analyst.memberships.get().role == "analyst"


@pytest.mark.parametrize("action", ["change_role", "remove"])
def test_an_analyst_who_hands_over_takes_their_invitations_along(
    analyst_client, analyst, expert, project, action
):
    for creator in (analyst, expert):
        project.invitations.create(role="analyst", created_by=creator, expires_at=timezone.now())
    analyst_client.post(member_url("change_role", expert), {"role": "analyst"})

    analyst_client.post(member_url(action, analyst), {"role": "manager"})

    assert project.memberships.get(role="analyst").user == expert
    assert project.invitations.get().created_by == expert


def test_a_removed_member_is_out_at_once(analyst_client, expert_client, expert, project):
    analyst_client.post(member_url("remove", expert))
    assert expert_client.get(project.get_absolute_url()).status_code == 404


@pytest.mark.parametrize("action", ["change_role", "remove"])
def test_members_of_another_project_are_out_of_reach(outsider_client, outsider, expert, action):
    url = member_url(action, expert, outsider.memberships.get().project)
    assert outsider_client.post(url, {"role": "analyst"}).status_code == 404


def test_an_unknown_role_changes_nothing(analyst_client, expert):
    analyst_client.post(member_url("change_role", expert), {"role": "owner"})
    assert expert.memberships.get().role == "expert"


def test_deleting_a_project_takes_its_present_name(analyst_client, project):
    url = reverse("accounts:project_settings", args=[project.pk])
    analyst_client.post(url, {"name": "North  yard"})
    analyst_client.post(url, {"confirmation": "Substation"})
    assert Project.objects.get().name == "North  yard"
    analyst_client.post(url, {"confirmation": "North yard"})
    assert not Project.objects.exists()
