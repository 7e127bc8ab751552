import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from elicitation.studies import edits
from elicitation.studies.rows import document_of


@pytest.fixture
def study(project, analyst):
    return edits.create_example(project, analyst, "circuit-breaker")


def url(name, study):
    return reverse(f"rulebases:{name}", args=[study.pk])


def preview(client, study, text):
    upload = SimpleUploadedFile("edited.fis", text.encode("utf-16"))
    return client.post(url("preview", study), {"file": upload})


def confirm(client, study, shown):
    carried = {key: shown.context["carried"][key] for key in ("name", "text", "target")}
    return client.post(
        url("import", study), carried | {"revision": shown.context["study"].revision}
    )


@pytest.fixture
def edited(analyst_client, study):
    text = analyst_client.get(url("download", study)).text
    return text.replace("[800 1600 3200 4800]", "[800 1700 3200 4800]")


def test_a_preview_saves_nothing_and_confirming_records_the_change(analyst_client, study, edited):
    before = document_of(study)
    shown = preview(analyst_client, study, edited)
    assert "10.6 to 20 working months" in shown.text
    assert document_of(study) == before
    confirm(analyst_client, study, shown)
    before["ageing"]["sets"]["Medium"][1] = 1700
    assert document_of(study) == before
    assert study.changes.filter(text="Imported the rule base “Ageing” from edited.fis").exists()


def test_a_repair_file_finds_its_own_state(analyst_client, study):
    file = analyst_client.get(url("download", study), {"state": study.states.get(name="Worn").pk})
    shown = preview(analyst_client, study, file.text)
    assert "Repair of Worn" in shown.text
    assert "Nothing would change" in shown.text
    foreign = file.text.replace("Repair_of_Worn", "Repair_of_Bent")
    assert "no such state" in preview(analyst_client, study, foreign).text


def test_an_edit_since_the_preview_is_not_overwritten(analyst_client, analyst, study, edited):
    shown = preview(analyst_client, study, edited)
    with edits.editing_document(study, analyst, "Changed a time") as document:
        document["ageing"]["sets"]["Medium"] = [900, 1600, 3200, 4800]
    assert confirm(analyst_client, study, shown).status_code == 409
    assert document_of(study)["ageing"]["sets"]["Medium"][0] == 900


def test_a_refusal_stands_beside_the_field(analyst_client, study, edited):
    shown = preview(analyst_client, study, edited.replace("(1)", "(0.5)"))
    assert shown.status_code == 422
    assert "edited.fis: Rule 1 has a weight" in shown.context["form"].errors["file"][0]


def test_a_blank_study_says_why_there_is_nothing_to_download(analyst_client, analyst, project):
    blank = edits.create_study(project, analyst, {"name": "Blank"})
    assert "no rules yet" in analyst_client.get(url("download", blank), follow=True).text
    assert analyst_client.get(url("download", blank), {"state": "x"}).status_code == 404


def test_only_analysts_are_offered_the_import(expert_client, study):
    page = expert_client.get(url("page", study)).text
    assert "Repair of Worn" in page
    assert "Preview the changes" not in page
