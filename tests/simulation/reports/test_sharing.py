from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from accounts import membership
from accounts.deactivation import deactivate, reactivate
from accounts.models import Role
from elicitation.studies.edits import create_example
from simulation.reports.models import ShareLink
from simulation.runs.testing import finished_run


@pytest.fixture
def run(project, analyst):
    return finished_run(create_example(project, analyst, "circuit-breaker"), analyst)


def share(client, run, **data):
    client.post(reverse("reports:share", args=[run.pk]), data)
    return ShareLink.objects.get(run=run)


def opens(client, link):
    download = reverse("reports:shared_download", args=[link.token]) + "?format=csv"
    [status] = {client.get(url).status_code for url in (link.get_absolute_url(), download)}
    return status == 200


def listed(client, project, **query):
    return client.get(reverse("shared_links", args=[project.pk]), query).text


def test_a_link_ends_for_good_with_its_maker_s_right_to_share(
    run, project, analyst, manager, manager_client, analyst_client, client
):
    def member():
        return manager.memberships.get()

    for end, restore in [
        (
            lambda: membership.remove(member(), analyst),
            lambda: project.memberships.create(user=manager, role=Role.MANAGER),
        ),
        (
            lambda: membership.change_role(member(), Role.EXPERT, analyst),
            lambda: membership.change_role(member(), Role.MANAGER, analyst),
        ),
        (lambda: deactivate(manager), lambda: reactivate(manager)),
    ]:
        link = share(manager_client, run)
        assert link.token in listed(analyst_client, project)
        end()
        restore()
        assert not opens(client, link)
        assert link.token not in listed(analyst_client, project)


def test_a_link_expires_and_is_then_replaced(run, project, manager, manager_client, client):
    link = share(manager_client, run, days=7)
    assert link.expires_at - timezone.now() == pytest.approx(timedelta(7), abs=timedelta(hours=1))
    assert share(manager_client, run, days="soon").expires_at == link.expires_at
    assert share(manager_client, run).expires_at == link.expires_at
    assert share(manager_client, run, days=0).expires_at is None
    membership.change_role(manager.memberships.get(), Role.ANALYST)
    assert opens(client, link)

    ShareLink.objects.update(expires_at=timezone.now())
    assert not opens(client, link)
    assert "No report is shared" in listed(manager_client, project)
    assert share(manager_client, run, days=0).token != link.token


def test_the_list_holds_one_project_s_links_and_revokes_them(
    run, project, outsider, outsider_client, analyst_client, manager_client
):
    link = share(manager_client, run)
    assert link.token in listed(analyst_client, project, q="breaker manager", sort="expiry")
    assert "No links match" in listed(analyst_client, project, q="pump")
    assert link.token not in listed(outsider_client, outsider.memberships.get().project)
    back = analyst_client.post(reverse("reports:revoke", args=[run.pk]), {"from_list": ""})
    assert back.url == reverse("shared_links", args=[project.pk])
    assert not ShareLink.objects.exists()
