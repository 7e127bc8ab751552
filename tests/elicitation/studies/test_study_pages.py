import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from elicitation.studies import edits
from elicitation.studies.models import StoredStudy
from elicitation.studies.progress import progress_of
from elicitation.studies.rows import document_of


@pytest.fixture
def breaker(project, analyst):
    return edits.create_example(project, analyst, "circuit-breaker")


def upload(client, project, name, content):
    file = SimpleUploadedFile(name, content)
    return client.post(f"/projects/{project.pk}/studies/new/", {"import": "", "file": file})


def set_mission(stored, user, mission):
    with edits.editing_document(stored, user, "Changed the mission") as document:
        document["mission"] = mission


@pytest.mark.parametrize("syntax", ["json", "yaml"])
@pytest.mark.parametrize("is_draft", [False, True])
def test_an_export_imports_as_the_same_study(analyst_client, project, breaker, syntax, is_draft):
    if is_draft:
        set_mission(breaker, None, None)
    exported = analyst_client.get(f"/studies/{breaker.pk}/export/?format={syntax}")
    response = upload(analyst_client, project, f"x.{syntax}", exported.content)
    copy = StoredStudy.objects.exclude(pk=breaker.pk).get()
    assert response.url == copy.get_absolute_url()
    assert document_of(copy) == document_of(breaker)
    assert progress_of(copy).ready != is_draft


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'{"name": "x",\n "mission": }', "line 2"),
        (b"[1, 2]", "group of named fields"),
        (b'{"format": "wearwise-study/9", "name": "x"}', "wearwise-study/9"),
    ],
)
def test_a_bad_file_is_refused_beside_the_field(analyst_client, project, content, message):
    response = upload(analyst_client, project, "x.json", content)
    assert message in response.context["upload"].errors["file"][0].lower()
    assert not StoredStudy.objects.exists()


def test_a_blank_study_opens_at_the_primer_with_nothing_done(analyst_client, project):
    response = analyst_client.post(f"/projects/{project.pk}/studies/new/", {"name": "Belt"})
    progress = progress_of(project.studies.get())
    assert response.url == progress.next_url
    assert response.url.endswith("/interviews/primer/")
    assert progress.sentence == "0 of 5 interviews complete"


def test_a_duplicate_is_independent(analyst_client, analyst, breaker):
    analyst_client.post(f"/studies/{breaker.pk}/duplicate/")
    copy = StoredStudy.objects.exclude(pk=breaker.pk).get()
    assert document_of(copy) == document_of(breaker) | {"name": f"Copy of {breaker.name}"}
    analyst_client.post(f"/studies/{breaker.pk}/delete/")
    assert StoredStudy.objects.get() == copy
    assert progress_of(copy).ready


def test_versions_are_compared_and_restored_without_losing_the_present(
    analyst_client, analyst, breaker
):
    url = f"/studies/{breaker.pk}/versions/"
    first = document_of(breaker)
    analyst_client.post(url, {"name": "First"})
    assert "already" in analyst_client.post(url, {"name": "First"}).text
    set_mission(breaker, analyst, 16000)
    comparison = analyst_client.get(f"{url}compare/").text
    assert "15 working years" in comparison and "10 working years" in comparison

    analyst_client.post(f"{url}{breaker.versions.get().pk}/restore/")
    assert document_of(breaker) == first
    assert breaker.versions.first().document["mission"] == 16000
    history = analyst_client.get(f"/studies/{breaker.pk}/history/").text
    assert "Restored the version “First”" in history and str(analyst) in history


def test_another_studys_version_cannot_be_reached(analyst_client, project, breaker):
    analyst_client.post(f"/studies/{breaker.pk}/versions/", {"name": "First"})
    other, version = edits.create_study(project, None, {"name": "Other"}), breaker.versions.get()
    url = f"/studies/{other.pk}/versions/"
    assert analyst_client.post(f"{url}{version.pk}/restore/").status_code == 404
    assert analyst_client.get(f"{url}compare/?old={version.pk}").status_code == 404
