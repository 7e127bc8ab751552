"""A manager tries a price of downtime, and decides."""

import io

from django.urls import reverse
from openpyxl import load_workbook

from elicitation.studies.rows import documents_of
from simulation.reports.models import ShareLink
from simulation.reports.picking import value_of
from simulation.reports.summary import recommendations
from simulation.runs.approvals import undecided_runs
from simulation.runs.models import Approval
from simulation.runs.testing import finished_run
from tests.simulation.reports.test_pages import change, url


def decide(client, run, interval, reason="", query=""):
    fields = {"choice": value_of(interval), "reason": reason}
    return client.post(reverse("reports:approve", args=[run.pk]) + query, fields)


def listed(study):
    return recommendations(documents_of([study]))[study.pk]


def summary_sheet(client, run, **query):
    content = client.get(url("download", run), {"format": "xlsx", **query}).content
    return str(list(load_workbook(io.BytesIO(content))["Summary"].values))


def test_an_approval_shows_everywhere_and_lapses_with_a_change(
    run, analyst, manager_client, client
):
    assert (listed(run.study).approval, list(undecided_runs())) == ("waiting", [run])
    for _ in range(2):
        decide(manager_client, run, run.advice.interval)
    assert Approval.objects.get().follows_advice
    assert (listed(run.study).approval, list(undecided_runs())) == ("approved", [])
    link = ShareLink.objects.create(run=run, created_by=analyst).get_absolute_url()
    approved = f"Approved: {run.advice.headline}"
    assert approved in client.get(link).text
    assert approved in summary_sheet(manager_client, run)

    change(run.study, analyst, description="Mere words")
    assert approved in client.get(link).text
    change(run.study, analyst, downtime_cost=50)
    assert "Approval lapsed" in client.get(link).text
    newer = finished_run(run.study)
    run.delete()
    assert "Approval lapsed" in manager_client.get(url("detail", newer)).text
    assert (listed(newer.study).approval, list(undecided_runs())) == ("waiting", [newer])


def test_another_interval_needs_a_reason_and_replaces_the_earlier_decision(run, manager_client):
    decide(manager_client, run, run.advice.interval)
    refused = decide(manager_client, run, 800).context["approval_form"]
    assert "Say why" in refused.errors["reason"][0]
    assert decide(manager_client, run, 801, "No such interval").context["approval_form"].errors
    decide(manager_client, run, 800, "<i>The summer stop</i>")
    text = manager_client.get(url("detail", run)).text
    assert "Approved: Inspect every 6 months (800 working hours)" in text
    assert "instead of the advice. Reason: “&lt;i&gt;The summer stop" in text
    assert listed(run.study).decided.startswith("Inspect every 6 months")
    assert Approval.objects.count() == 2


def test_a_decision_on_a_study_that_has_just_changed_is_refused_and_kept(
    run, analyst, manager_client
):
    change(run.study, analyst, mission=8000)
    text = decide(manager_client, run, None, "Typed with care").text
    assert "can no longer be approved" in text and "Typed with care" in text
    assert not Approval.objects.exists()


def test_a_trial_price_reaches_the_page_its_downloads_and_the_decision(run, manager_client):
    page = manager_client.get(url("detail", run), {"price": "1 500"})
    shown = page.context["report"].advice
    at = run.advice.at(shown.interval)
    expected = at.cost_a_year.expected + 1500 * at.downtime_a_year.expected
    assert abs(shown.cost_a_year.expected / expected - 1) < 1e-9
    assert "price=1+500&amp;format=pdf" in page.text
    assert "with downtime at 1,500 EUR an hour" in summary_sheet(manager_client, run, price=1500)
    decide(manager_client, run, shown.interval, "Lost output", "?price=1500")
    own, tried = Approval.objects.get().grounds.split("at a trial price")
    assert ("lost output not counted" in own, "at 1,500 EUR an hour" in tried) == (True, True)
    said = manager_client.get(url("detail", run), {"price": "€8k a day"})
    assert said.context["report"].tried_price == 8000 / run.snapshot.clock.hours_per_day

    refused = manager_client.get(url("detail", run), {"price": "-5"})
    assert refused.context["report"].advice == run.advice
    assert "Enter 0 or more" in refused.text and 'value="-5"' in refused.text


def test_a_result_without_advice_opens_as_it_was_and_offers_a_new_run(
    study, analyst_client, manager_client
):
    old = finished_run(study, advice=None)
    for address in (url("detail", old), old.get_absolute_url()):
        text = analyst_client.get(address, {"price": 5}).text
        assert "Inspect every 3,500 h (22 working months)" in text
        assert "3,500 h is about 26 months" in text.replace("\xa0", " ")
        assert "Run again, with advice" in text
    assert "earlier version" in summary_sheet(manager_client, old)
    assert decide(manager_client, old, 3500).status_code == 404
    assert (listed(study).approval, list(undecided_runs())) == ("", [])
