"""An asset's runs, its report, and the decision on it."""

import io

from django.urls import reverse
from pypdf import PdfReader

from accounts.models import Role
from elicitation.review import reviews
from elicitation.review.models import Verdict
from elicitation.review.reviews import Review
from elicitation.studies.edits import editing
from jobs.models import Job
from jobs.working import Shift
from plant.assets.reading import Reading
from plant.assets.standing import standing_plan
from plant.assets.starting import render_preview, start_run
from plant.assets.testing import finished_asset_run
from portal.listings.waiting import Waiting
from simulation.panels.invitations import Person, open_round
from simulation.reports.models import ShareLink
from wearwise.assets.planning import search_plan
from wearwise.plans import run_plan


def change(study, key, value):
    with editing(study, None) as edit:
        edit.set(edit.rows.study, [key], value)


def test_a_run_shows_charts_meanwhile_and_gives_the_commands_numbers(
    asset, analyst, analyst_client
):
    run = start_run(asset, analyst, quick=True)
    assert start_run(asset, analyst, quick=True) == run, "a double click"
    assert "Watch the run" in analyst_client.get(reverse("assets:report", args=[asset.pk])).text
    shift, previews = Shift("inline", run.job_id), []
    while shift.work_once():
        run.job.refresh_from_db()
        previews += [render_preview(run.job)] if run.job.preview else []
    assert "by itself" in previews[0]
    assert run.advice == run_plan(search_plan(Reading(asset).asset, quick=True), threads=1)


def test_an_approval_leads_the_report_and_lapses_when_a_study_changes(run, manager, manager_client):
    asset, study = run.asset, run.asset.modes.last().study
    assert [wait.subject for wait in Waiting(manager).first()] == [asset]
    refused = manager_client.post(run.report_url("approve"), {"choice": "1"})
    assert "Say why" in refused.text
    for _ in range(2):
        manager_client.post(run.report_url("approve"), {"choice": "1", "reason": "<i>Crane</i>"})
    (approval,) = asset.approvals.all()
    standing = standing_plan(asset)
    assert standing.plan == approval.plan != run.advice.plan
    assert Waiting(manager).count() == 0
    page = manager_client.get(run.report_url())
    assert page.context["report"].decision.headline == standing.headline
    assert "&lt;i&gt;Crane" in page.text

    change(study, "description", "Mere words")
    assert standing_plan(asset).approval == approval
    change(study, "miss_probability", 0.1)
    page = manager_client.get(run.report_url()).text
    assert "The study “Coupling cracks” has changed" in page
    assert "Approval lapsed" in page
    assert (standing_plan(asset).plan, standing_plan(asset).out_of_date) == (run.advice.plan, True)
    assert (
        "can no longer be approved"
        in manager_client.post(run.report_url("approve"), {"choice": "0"}).text
    )
    newer = finished_asset_run(asset)
    assert [wait.url for wait in Waiting(manager).first()] == [newer.report_url() + "#approval"]


def test_the_report_says_which_studies_are_agreed(run, expert, expert_client):
    first, second, third = (mode.study for mode in run.asset.modes.all())
    reviews.agree(first, expert, {each.item.digest for each in Review(first).standings}, None)
    doubted = Review(second).standings[0]
    place = {"key": doubted.item.key, "anchor": doubted.anchor, "digest": doubted.item.digest}
    reviews.comment(second, expert, Verdict.Kind.REQUESTED, "Too hopeful", title="", **place)
    third.delete()
    pdf = expert_client.get(run.report_url("download")).content
    text = " ".join(PdfReader(io.BytesIO(pdf)).pages[0].extract_text().split())
    assert (
        "Not fully agreed: Water in the oil (1 change request) and Coupling cracks (deleted)"
        in text
    )
    assert "Too hopeful" in text


def test_a_link_opens_one_report_and_ends_with_its_makers_role(
    run, analyst, analyst_client, client
):
    analyst_client.post(run.report_url("share"))
    address = ShareLink.objects.get().get_absolute_url()
    page = client.get(address).text
    assert run.headline in page
    assert "/assets/" not in page
    assert client.get(f"{address}download/?format=csv").content.count(b"\n") == 5
    listed = analyst_client.get(reverse("shared_links", args=[run.asset.project_id]), {"q": "fan"})
    assert run.report_url("revoke") in listed.text
    analyst.memberships.update(role=Role.EXPERT)
    assert client.get(address).status_code == 404


def test_an_asset_is_closed_to_an_expert_who_is_answering_one_of_its_studies(
    run, analyst, expert, expert_client
):
    asset = run.asset
    open_round(asset.modes.first().study, analyst, Person("First"), [Person("Expert", expert)])
    for address in (asset.get_absolute_url(), run.report_url(), run.report_url("download")):
        assert expert_client.get(address).status_code == 403
    assert (
        run.headline not in expert_client.get(reverse("assets:list", args=[asset.project_id])).text
    )
    assert Waiting(expert).first()[0].label == "Your opinion"


def test_deleting_an_asset_takes_its_jobs_and_links_but_not_its_studies(
    run, analyst_client, project
):
    analyst_client.post(run.report_url("share"))
    analyst_client.post(reverse("assets:delete", args=[run.asset_id]))
    assert (Job.objects.count(), ShareLink.objects.count(), project.studies.count()) == (0, 0, 3)


def test_a_list_sends_the_reader_of_a_mode_to_its_assets_plan(asset, manager_client):
    plan = reverse("assets:report", args=[asset.pk])
    assert plan not in manager_client.get("/").text
    finished_asset_run(asset)
    assert manager_client.get("/").text.count(plan) == 3
