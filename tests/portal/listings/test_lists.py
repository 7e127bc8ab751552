import pytest
from django.urls import reverse

from accounts import membership
from elicitation.review.reviews import Review, agree
from elicitation.studies.edits import create_example, create_study, editing, editing_document
from portal.listings import studies
from portal.listings.models import Listing
from simulation.runs.testing import finished_run
from tests.elicitation.reviewing import conclude, everything, overrule, send, standing_of


@pytest.fixture
def study(project, analyst):
    return create_example(project, analyst, "circuit-breaker")


def names(client, path="/", **query):
    return [each.study.name for each in client.get(path, query).context["summaries"]]


def waits(client):
    return [(wait.label, wait.text) for wait in client.get("/").context["waits"]]


def test_search_sorting_and_paging(project, analyst, outsider, analyst_client, monkeypatch):
    monkeypatch.setattr("ui.lists.PAGE_SIZE", 3)
    mills = membership.create_project("Mills", analyst)
    create_study(outsider.memberships.get().project, outsider, {"name": "Pump elsewhere"})
    create_study(mills, analyst, {"name": "belt 100%", "component": "Лента конвейера"})
    for name, component in (("Pump B", ""), ("Élévateur", "The miller’s"), ("Pump A", "")):
        create_study(project, analyst, {"name": name, "component": component})

    assert names(analyst_client) == ["Pump A", "Élévateur", "Pump B"]
    assert names(analyst_client, sort="name") == ["belt 100%", "Élévateur", "Pump A"]
    assert names(analyst_client, sort="name", page=2) == ["Pump B"]
    assert names(analyst_client, q="PUMP", sort="untouched") == ["Pump B", "Pump A"]
    assert names(analyst_client, q="b pump") == ["Pump A", "Pump B"]  # "b" is in "Substation"
    assert names(analyst_client, project.get_absolute_url(), q="b pump") == ["Pump B"]
    assert names(analyst_client, q="miller's") == ["Élévateur"]
    assert names(analyst_client, q="elevateur") == ["Élévateur"]
    for typed in ("ЛЕНТА", "%", "mills", "belt\0"):
        assert names(analyst_client, q=typed) == ["belt 100%"]
    assert names(analyst_client, sort="x", show="y", page="z") == names(analyst_client)
    assert "No studies match" in analyst_client.get("/", {"q": "fan"}).text
    projects = analyst_client.get(reverse("listings:projects"), {"q": "mil"}).text
    assert ("Mills" in projects, "Substation" in projects) == (True, False)


def test_the_filters_follow_a_study_s_life(study, analyst, expert, analyst_client, expert_client):
    def filters():
        offered = analyst_client.get("/").context["listed"].filters
        return {key for key in offered if names(analyst_client, show=key)}

    assert filters() == {"unreviewed", "unrun"}
    agree(study, analyst, everything(study), "Expert")
    finished_run(study)
    assert filters() == {"recorded", "current"}
    agree(study, expert, everything(study), None)
    assert filters() == {"agreed", "current"}
    send(expert_client, study, "comment", standing_of(study), comment="No")
    assert filters() == {"disputed", "waiting", "current"}
    overrule(analyst_client, study)
    with editing_document(study, analyst, "Took an answer back") as document:
        del document["mission"]
    assert filters() == {"overruled", "draft", "outdated"}
    send(expert_client, study, "comment", Review(study).standings[0], comment="Nor this")
    assert {"overruled", "disputed"} <= filters()


def test_what_waits_passes_from_one_person_to_the_next(
    study, project, analyst, expert, analyst_client, expert_client, outsider_client
):
    create_study(project, analyst, {"name": "A draft waits for nobody"})
    assert waits(expert_client) == [("Review", "28 items to review")]
    assert waits(analyst_client) == waits(outsider_client) == []
    agree(study, analyst, everything(study), "Expert")
    assert waits(expert_client) == [("Review", "28 items recorded by the analyst, to confirm")]
    agree(study, expert, everything(study), None)
    send(expert_client, study, "comment", standing_of(study), comment="No")
    assert waits(analyst_client) == [("Change request", "1 change asked for by Expert")]
    assert waits(expert_client) == []

    conclude(study, analyst, "Medium")
    assert waits(analyst_client) == []
    assert [label for label, _ in waits(expert_client)] == ["Answered request", "Review"]
    membership.remove(expert.memberships.get(), analyst)
    assert waits(expert_client) == []
    [(_, text)] = waits(analyst_client)
    assert "Expert, who asked, is no longer an expert here" in text
    overrule(analyst_client, study)
    assert waits(analyst_client) == []


def test_advice_waits_for_a_manager_while_it_is_current_and_undecided(
    study, analyst, analyst_client, manager_client
):
    finished_run(study)
    run = finished_run(study)
    [wait] = manager_client.get("/").context["waits"]
    assert (wait.label, wait.text) == ("Approval", run.advice.headline)
    assert wait.url == reverse("reports:detail", args=[run.pk]) + "#approval"
    assert waits(analyst_client) == []
    conclude(study, analyst, "Medium")
    assert waits(manager_client) == []
    conclude(study, analyst, "Small")
    assert names(manager_client, show="waiting") == [study.name]
    study.approvals.create(fingerprint=run.fingerprint, choice="Yearly", follows_advice=False)
    assert waits(manager_client) == []
    home = manager_client.get("/").text
    assert ">Yearly</a>" in home
    assert "Instead of the advice: " in home


def test_a_page_reads_only_the_studies_that_changed(project, analyst, analyst_client, monkeypatch):
    first, *_ = [create_study(project, analyst, {"name": f"Fan {n}"}) for n in range(3)]
    names(analyst_client)
    read, refresh = [], studies.refresh
    monkeypatch.setattr(studies, "refresh", lambda study: read.append(study.pk) or refresh(study))
    with editing(first, analyst) as edit:
        edit.rename(edit.rows.study, "Blower")
    assert names(analyst_client, sort="name") == ["Blower", "Fan 1", "Fan 2"]
    assert read == [first.pk]


def test_after_an_upgrade_a_page_is_right_and_reads_no_more_than_it_shows(
    project, analyst, analyst_client, monkeypatch
):
    for number in range(5):
        create_study(project, analyst, {"name": f"Fan {number}"})
    names(analyst_client)
    Listing.objects.update(release="0.9", progress="Old wording")
    for module in ("ui.lists", "portal.listings.studies"):
        monkeypatch.setattr(f"{module}.PAGE_SIZE", 2)
    page = analyst_client.get("/").text
    assert ("Old wording" in page, "still going through" in page) == (False, True)
    assert Listing.objects.filter(release="0.9").count() == 3
