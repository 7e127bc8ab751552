import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404

from accounts.access import project_for
from accounts.models import Role


def test_members_get_the_project_with_their_role(rf, project, expert, django_assert_num_queries):
    request = rf.get("/")
    request.user = expert
    with django_assert_num_queries(1):
        found = project_for(request, project.pk)
    assert (found, found.can_agree, found.can_edit) == (project, True, False)
    with pytest.raises(PermissionDenied, match="Only an analyst"):
        project_for(request, project.pk, Role.ANALYST)


def test_an_outsider_cannot_tell_that_the_project_exists(rf, project, outsider):
    request = rf.get("/")
    request.user = outsider
    with pytest.raises(Http404):
        project_for(request, project.pk, Role.ANALYST)


def test_a_person_without_a_login_is_sent_to_log_in(client, db):
    assert client.get("/").url == "/login/?next=/"


def test_after_a_lapsed_form_the_login_leads_back_to_its_page(client, db):
    response = client.post("/examples/", headers={"Referer": "http://testserver/projects/1/"})
    assert response.url == "/login/?next=http%3A//testserver/projects/1/"


@pytest.mark.parametrize(
    "headers",
    [{"HX-Request": "true"}, {"Sec-Fetch-Mode": "cors"}, {"Accept": "text/event-stream"}],
)
def test_a_script_is_told_that_the_login_has_lapsed(client, db, headers):
    response = client.get("/", headers=headers)
    assert (response.status_code, response["X-Login-Url"]) == (401, "/login/")
