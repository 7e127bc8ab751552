from django.db import connection
from django.template.loader import render_to_string
from django.test.utils import CaptureQueriesContext

from accounts.membership import create_project
from elicitation.studies.edits import create_example, create_study, editing_document
from elicitation.studies.models import StoredStudy
from simulation.runs.testing import finished_run


def test_the_home_page_lists_one_s_own_studies_with_their_standing(
    expert_client, outsider_client, project, analyst
):
    create_study(project, analyst, {"name": "<b>x</b> Лента"})
    page = expert_client.get("/").text
    for words in ("&lt;b&gt;x&lt;/b&gt; Лента", "0 of 5 interviews", "After the interviews"):
        assert words in page
    assert "Лента" not in outsider_client.get("/").text


def test_more_projects_and_studies_take_no_more_queries(analyst_client, project, analyst):
    def queries():
        analyst_client.get("/")  # which lists the studies that have changed
        with CaptureQueriesContext(connection) as captured:
            assert analyst_client.get("/").status_code == 200
        return len(captured)

    finished_run(create_example(project, analyst, "circuit-breaker"))
    create_study(project, analyst, {"name": "Draft"})
    with_one = queries()
    for name in ("Pumps", "Mills"):
        other = create_project(name, analyst)
        finished_run(create_example(other, analyst, "circuit-breaker"))
        create_study(other, analyst, {"name": "Draft"})
    assert queries() == with_one


def test_the_recommendation_is_marked_once_the_study_changes(manager_client, project, analyst):
    study = create_example(project, analyst, "circuit-breaker")
    assert "Not run yet" in manager_client.get("/").text
    finished_run(study)
    card = render_to_string("portal/standing.html", {"study": study})
    for page in (card, manager_client.get("/").text):
        assert "Inspect every" in page
        assert "Not reviewed" in page
        assert "Out of date" not in page
    with editing_document(study, analyst, "Changed the mission") as document:
        document["mission"] = 30_000
    assert "Out of date" in manager_client.get(project.get_absolute_url()).text


def test_examples_go_into_a_project_of_one_s_own(manager_client, manager, project):
    project.name = "Examples"  # but the manager may not edit this one
    project.save()
    for example in ("circuit-breaker", "slurry-pump"):
        opened = manager_client.post("/examples/", {"example": example})
        assert opened.url == StoredStudy.objects.latest("pk").get_absolute_url()
    assert manager.memberships.get(role="analyst").project.studies.count() == 2


def test_an_unknown_example_creates_nothing(manager_client, manager):
    assert manager_client.post("/examples/", {"example": "../errors"}).status_code == 404
    assert manager.memberships.count() == 1
