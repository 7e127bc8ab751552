from datetime import timedelta

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from accounts import first_account, membership
from accounts.forms import AccountForm
from accounts.models import Invitation, User
from wearwise.errors import InputError


@pytest.fixture
def invitation(analyst_client, project):
    analyst_client.post(
        reverse("accounts:invite", args=[project.pk]), {"role": "expert", "days": 7}
    )
    return Invitation.objects.get()


def test_the_first_account_s_link_works_once(client, db, signing_up):
    assert client.post(first_account.path(), signing_up).url == "/"
    assert client.get("/account/").status_code == 200
    again = Client().post(first_account.path(), signing_up | {"username": "second"})
    assert again.status_code == 404
    assert [user.username for user in User.objects.all()] == ["newcomer"]


def test_the_first_account_sent_twice_at_once_is_no_error(client, db, signing_up, monkeypatch):
    save = AccountForm.save

    def overtaken(form):
        User.objects.create(username=form.instance.username)
        return save(form)

    monkeypatch.setattr(AccountForm, "save", overtaken)
    assert "If that has been done, log in" in client.post(first_account.path(), signing_up).text


def test_the_first_account_needs_the_very_link(client, db, signing_up, settings):
    path = first_account.path()
    assert path not in client.get("/login/").text
    settings.SECRET_KEY = "that of another installation"
    assert client.post(path, signing_up).status_code == 404
    assert not User.objects.exists()


def test_an_invitation_admits_one_newcomer_in_its_role(client, project, invitation, signing_up):
    link = invitation.get_absolute_url()
    assert Client().get(link).status_code == 200  # a mail program's preview
    assert client.post(link, signing_up | {"role": "analyst"}).url == project.get_absolute_url()
    assert project.memberships.get(user__username="newcomer").role == "expert"
    assert Client().post(link, signing_up | {"username": "second"}).status_code == 404


def test_an_existing_account_can_join(outsider_client, outsider, project, invitation):
    outsider_client.post(invitation.get_absolute_url())
    assert project.memberships.get(user=outsider).role == "expert"


def test_a_member_who_tries_the_link_neither_spends_it_nor_changes_role(
    analyst_client, analyst, invitation
):
    assert "already in this project" in analyst_client.post(invitation.get_absolute_url()).text
    assert Invitation.objects.exists()
    assert analyst.memberships.get().role == "analyst"


@pytest.mark.parametrize(
    "mistake, message",
    [
        ({"username": "EXPERT"}, "That username is taken."),
        ({"username": "two words"}, "with no spaces"),
        ({"password1": "password", "password2": "password"}, "too common"),
        ({"password2": "another one"}, "didn’t match"),
    ],
)
def test_a_mistake_keeps_the_invitation_and_the_name(
    client, invitation, signing_up, mistake, message
):
    page = client.post(invitation.get_absolute_url(), signing_up | mistake).text
    assert message in page
    assert "Новичок" in page
    assert Invitation.objects.exists()


def test_an_invitation_expires(client, invitation, signing_up):
    assert timedelta(days=6.9) < invitation.expires_at - timezone.now() <= timedelta(days=7)
    Invitation.objects.update(expires_at=timezone.now())
    assert client.post(invitation.get_absolute_url(), signing_up).status_code == 404


def test_an_invitation_can_be_revoked(client, analyst_client, project, invitation, outsider):
    analyst_client.post(reverse("accounts:revoke", args=[project.pk, invitation.pk]))
    assert client.get(invitation.get_absolute_url()).status_code == 404
    with pytest.raises(InputError):  # even for a request that had already found it
        membership.accept(invitation, outsider)


def test_another_project_s_analyst_cannot_revoke_it(outsider_client, outsider, invitation):
    own_project = outsider.memberships.get().project
    outsider_client.post(reverse("accounts:revoke", args=[own_project.pk, invitation.pk]))
    assert Invitation.objects.exists()


def test_only_analysts_see_the_links(analyst_client, expert_client, project, invitation, settings):
    settings.PUBLIC_URL = "https://wearwise.example.com"
    people = reverse("accounts:members", args=[project.pk])
    assert f"{settings.PUBLIC_URL}/join/{invitation.token}/" in analyst_client.get(people).text
    assert invitation.token not in expert_client.get(people).text
