"""Starting an asset, changing it, and its file."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from assessments.fmsa.models import create_worksheet
from elicitation.studies.edits import create_example, editing
from plant.assets.models import StoredAsset
from plant.assets.reading import Reading, current_fingerprint
from tests.wearwise.assets.builders import pump_set
from wearwise.assets import parse_asset
from wearwise.examples import example_asset
from wearwise.fmsa import Row
from wearwise.study import read_document


def url(name, *owners):
    return reverse(f"assets:{name}", args=[getattr(each, "pk", each) for each in owners])


def as_shown(client, asset):
    """What a browser would post from the page that edits the asset."""
    form = client.get(url("edit", asset)).context["form"]
    parts = [
        form,
        *form.modes,
        *form.windows,
        form.modes.management_form,
        form.windows.management_form,
    ]
    return {f.html_name: "" if f.value() is None else f.value() for part in parts for f in part}


def upload(client, project, **files):
    sent = [
        SimpleUploadedFile(f"{name}.json", json.dumps(each).encode())
        for name, each in files.items()
    ]
    return client.post(url("create", project), {"import": "", "file": sent})


def problems(asset):
    return " ".join(each.text for each in Reading(StoredAsset.objects.get(pk=asset.pk)).problems)


def test_a_newcomer_with_one_study_sees_nothing_of_assets(project, analyst, analyst_client):
    study = create_example(project, analyst, "circuit-breaker")
    pages = ["/", reverse("project", args=[project.pk]), study.get_absolute_url()]
    assert not any("/assets/" in analyst_client.get(page).text for page in pages)
    create_example(project, analyst, "contactor")
    assert all(url("create", project) in analyst_client.get(page).text for page in pages[1:])


@pytest.mark.parametrize("syntax", ["json", "yaml"])
def test_a_file_comes_back_as_it_went_in(project, analyst_client, syntax):
    document = example_asset() | {
        "retired_at_end": False,
        "mission": 100_001,
        "discount_rate": 0.07,
    }
    document["stop"] |= {"cost_high": 900}
    document["modes"][0]["current_interval"] = 0
    document["modes"].append({"part": "Spare", "study": document["modes"][0]["study"]})
    upload(analyst_client, project, fan=document)
    asset = project.assets.get()
    assert project.studies.count() == 5, "one study serves two parts"
    analyst_client.post(url("edit", asset), as_shown(analyst_client, asset))
    assert asset.changes.count() == 1, "saving it unchanged is no change"
    exported = analyst_client.get(url("export", asset), {"format": syntax}).content
    assert parse_asset(read_document(exported)) == parse_asset(document)
    document["modes"][1]["study"]["miss_probability"] = 0.5
    upload(analyst_client, project, fan=document)
    assert project.studies.count() == 6, "only the study that differs is added"
    assert "now appear twice: “Water in the oil”" in analyst_client.get("/").text


def test_studies_in_other_files_are_asked_for_and_a_bad_file_leaves_nothing(
    project, analyst_client
):
    document = pump_set()
    seal, document["modes"][1]["study"] = document["modes"][1]["study"], "studies/seal.json"
    refusals = {
        "Choose “seal.json” together with it": {"pump": document},
        "does not name “extra.json”": {"pump": document, "seal": seal, "extra": seal},
        "Mode 2: The study has 1 error": {"pump": document, "seal": seal | {"stats": []}},
        "Did you mean “stop”": {"pump": pump_set() | {"stopp": 1}},
        "but this is a study": {"seal": seal},
    }
    for said, files in refusals.items():
        assert said in upload(analyst_client, project, **files).text
    assert not project.studies.exists()
    upload(analyst_client, project, pump=document, seal=seal)
    assert Reading(project.assets.get()).asset == parse_asset(pump_set())


def test_joined_studies_give_what_they_agree_on_and_the_rest_is_asked(asset, analyst_client):
    project, studies = asset.project, [mode.study for mode in asset.modes.all()]
    with editing(studies[0], None) as edit:
        edit.set(edit.rows.study, ["downtime_cost"], 9)
    posted = {
        "name": "Joined",
        "mode": [each.pk for each in studies[:2]],
        f"part-{studies[0].pk}": "Box",
    }
    refused = analyst_client.post(url("create", project), posted).text
    assert "Name the part" in refused
    assert 'value="Box"' in refused
    analyst_client.post(url("create", project), posted | {f"part-{studies[1].pk}": "Box"})
    joined = project.assets.get(name="Joined")
    assert joined.answers == {"mission": {"amount": 20, "unit": "years"}, "objective": "cost"}
    assert "how long a stop takes" in problems(joined)
    assert "an hour of downtime" in problems(joined)
    analyst_client.post(url("run_start", joined))
    assert not joined.runs.exists()


def test_rows_of_one_cause_are_one_mode_and_a_length_follows_the_later_calendar(
    project, analyst, analyst_client
):
    rows = [
        Row(component="Seal", failure_mode="Leak", symptom="Drips"),
        Row(component="Seal", failure_mode="Leak", symptom="Low level"),
        Row(component="Shaft", failure_mode="Crack"),
        Row(component="Casing"),
    ]
    sheet = create_worksheet(project, analyst, "Pump", rows)
    offered = analyst_client.get(url("from_worksheet", sheet)).context["candidates"]
    assert [each.part for each in offered] == ["Seal", "Shaft"]
    for name in "AB":
        analyst_client.post(url("from_worksheet", sheet), {"name": name, "mode": offered[0].key})
    study, asset = project.studies.get(), project.assets.first()
    assert "Drips; Low level" in json.dumps(Reading(asset).document)
    assert "“Seal: Leak” is not ready" in problems(asset)
    analyst_client.post(url("edit", asset), as_shown(analyst_client, asset) | {"mission": "2"})
    with editing(study, None) as edit:
        edit.set(edit.rows.study, ["clock", "hours_per_day"], 16)
    with editing(study, None) as edit:
        edit.set(edit.rows.study, ["calendar_unanswered"], None)
    asset.refresh_from_db()
    assert Reading(asset).document["mission"] == 2 * 16 * 20 * 10


def test_a_change_is_recorded_and_can_be_undone_and_a_stale_page_loses_nothing(
    asset, analyst_client
):
    before, shown = current_fingerprint(asset), as_shown(analyst_client, asset)
    analyst_client.post(url("edit", asset), shown | {"cost": "1 200", "mode-1-study": ""})
    assert asset.changes.first().text == (
        "A stop’s cost: 250 → 1,200; Removed “Water in the oil” of the part “Gearbox”"
    )
    stale = analyst_client.post(url("edit", asset), shown | {"name": "Mine"})
    assert "changed after you opened this page" in stale.text
    assert 'value="Mine"' in stale.text
    wrong = analyst_client.post(
        url("edit", asset), shown | {"duration": "soon", "window-2-duration": "3"}
    )
    assert 'value="soon"' in wrong.text
    assert "how often this window comes" in wrong.text
    analyst_client.post(url("restore", asset, 1))
    asset.refresh_from_db()
    assert (asset.revision, current_fingerprint(asset)) == (3, before)


def test_a_deleted_study_stops_the_asset_until_its_mode_is_settled(asset, analyst_client):
    study = asset.modes.last().study
    assert (
        f"A mode of the asset “{asset.name}”"
        in analyst_client.get(reverse("studies:delete", args=[study.pk])).text
    )
    study.delete()
    analyst_client.post(url("edit", asset), as_shown(analyst_client, asset))
    assert "“Coupling cracks” has been deleted" in analyst_client.get(url("overview", asset)).text
    assert current_fingerprint(asset) is None
    analyst_client.post(url("edit", asset), as_shown(analyst_client, asset) | {"mode-2-study": ""})
    assert problems(asset) == ""


def test_studies_that_do_not_fit_together_are_named(asset):
    with editing(asset.modes.last().study, None) as edit:
        edit.set(edit.rows.study, ["currency"], "USD")
    assert "“Coupling cracks” › study › currency: The studies must share a currency" in problems(
        asset
    )
