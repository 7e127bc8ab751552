import io

import openpyxl
import pytest
from django.urls import reverse
from django.utils.html import escape
from pypdf import PdfReader

from elicitation.studies import edits
from jobs import queue
from jobs.testing import finish
from simulation.robustness.models import Analysis
from simulation.robustness.starting import analyse_run
from simulation.runs.testing import finished_run
from wearwise.examples import example_document
from wearwise.plans import run_plan
from wearwise.robustness.analysis import robustness_plan

NAME = "<b>x</b> =1+1 $5_ Жук"
GRID = (3000, 3500, 4000)


@pytest.fixture
def study(project, analyst):
    document = example_document("circuit-breaker")
    document["factors"][0]["name"] = NAME
    for rule in document["ageing"]["rules"]:
        rule["if"] = {NAME: rule["if"]["Interrupted current"]} if rule["if"] else {}
    return edits.create_study(project, analyst, document)


def start(client, study):
    return client.post(reverse("robustness:start", args=[study.pk]))


def test_the_findings_reach_the_pages_the_report_and_its_files(study, manager_client):
    run = finished_run(study, intervals=GRID, trials=50)
    analysis = analyse_run(run, trials=10)
    assert finish(analysis.job).is_done
    found = analysis.robustness
    assert found == run_plan(robustness_plan(run.snapshot, GRID, 10, advice=run.advice))

    def text(url):
        return manager_client.get(url, follow=True).text.replace("\N{NO-BREAK SPACE}", " ")

    assert escape(found.robust.sentence) in text(reverse("robustness:page", args=[study.pk]))
    sensitivity = text(analysis.get_absolute_url() + "?part=sensitivity")
    assert escape(f"when {NAME} is Medium?") in sensitivity
    assert "#ageing.rules.2.then" in sensitivity
    assert "<b>x</b>" not in sensitivity
    assert escape(found.robust.sentence) in text(reverse("reports:detail", args=[run.pk]))

    download = reverse("reports:download", args=[run.pk])
    pdf = PdfReader(io.BytesIO(manager_client.get(download, {"format": "pdf"}).content))
    first, *rest = (" ".join(page.extract_text().split()) for page in pdf.pages)
    assert "Robust interval" not in first
    assert "What the advice could lose" in " ".join(rest)
    assert "--robustness--output" in rest[-1].replace(" ", "")
    assert f"{NAME} held at each level" in " ".join(rest)
    book = openpyxl.load_workbook(
        io.BytesIO(manager_client.get(download, {"format": "xlsx"}).content)
    )
    labels = {row[0] for row in book["Robustness"].values}
    assert labels >= {each.label for each in found.sensitivity.influences}


def test_one_click_starts_a_run_too_and_a_second_click_nothing(study, analyst_client):
    assert start(analyst_client, study).url == start(analyst_client, study).url
    assert (study.runs.count(), Analysis.objects.count()) == (1, 1)


def test_a_cancelled_analysis_can_start_again(study, analyst_client):
    cancelled = analyse_run(finished_run(study))
    queue.cancel(cancelled.job)
    assert "Start again" in analyst_client.get(cancelled.get_absolute_url()).text
    start(analyst_client, study)
    assert Analysis.objects.get().job.is_active


def test_an_edit_makes_the_analysis_out_of_date(study, analyst, analyst_client):
    analysis = analyse_run(finished_run(study))
    with edits.editing_document(study, analyst, "Changed the mission") as document:
        document["mission"] = 30_000
    assert "Out of date" in analyst_client.get(analysis.get_absolute_url()).text
    offer = analyst_client.get(reverse("robustness:page", args=[study.pk])).text
    assert "Analyse robustness" in offer
    assert analysis.get_absolute_url() in offer


def test_a_draft_is_told_what_it_lacks(project, analyst, analyst_client):
    draft = edits.create_study(project, analyst, {"name": "Draft"})
    page = analyst_client.get(start(analyst_client, draft).url).text
    assert "Analyse robustness" not in page
    assert not Analysis.objects.exists()
