import csv
import io
from datetime import datetime

import openpyxl
import pytest
from django.urls import reverse

from elicitation.studies.edits import create_study, editing
from plant.assets.edits import create_asset
from plant.assets.testing import finished_asset_run
from plant.plan.assembly import fleets_of, project_plan
from plant.units.testing import store_records
from simulation.runs.testing import finished_run
from tests.plant.units.driving import bearing, text_of, with_oils
from wearwise.clock import Clock
from wearwise.inspections import UnitRecord, time_of
from wearwise.workplan.kernel import COST

CLOCK, DAY = Clock(**bearing()["clock"]), datetime(2021, 3, 1)


def seen(*tags):
    return [UnitRecord(tag, time_of(DAY, CLOCK), state=0, date=DAY) for tag in tags]


def plan_of(project):
    return project_plan(project, *fleets_of(project))


def tabs(client, address):
    return text_of(client.get(address)).split('class="tabs"')[1].split("</nav>")[0]


def download(client, project, kind):
    return client.get(reverse("plan:download", args=[project.pk]), {"format": kind}).content


@pytest.fixture
def study(project, analyst):
    return create_study(project, analyst, bearing())


def test_a_newcomer_meets_one_offer_and_then_the_tabs(project, study, analyst, analyst_client):
    overview, home = study.get_absolute_url(), reverse("project", args=[project.pk])
    assert "Add your units" not in text_of(analyst_client.get(overview))
    finished_run(study)
    assert "Add your units" in text_of(analyst_client.get(overview))
    analyst_client.get(reverse("units:study", args=[study.pk]))
    assert "Units" not in tabs(analyst_client, overview) and "Plan" not in tabs(
        analyst_client, home
    )
    store_records(study, analyst, [], {"P-1": ""})
    assert "Units" in tabs(analyst_client, overview) and "Plan" in tabs(analyst_client, home)
    assert "Add your units" not in text_of(analyst_client.get(overview))


def test_the_approved_interval_holds_until_it_lapses(project, study, analyst, manager_client):
    run = finished_run(study)
    store_records(study, analyst, seen("A", "B", "=C1"))
    advice, chosen = run.advice, run.advice.at(8640)

    def frequencies():
        rows = csv.DictReader(io.StringIO(download(manager_client, project, "maximo").decode()))
        return {(row["FREQUENCY"], row["FREQUNIT"]) for row in rows if row["PMNUM"]}

    [item], advised = plan_of(project).items, frequencies()
    today = advice.at(17_280).cost_a_year.expected
    assert (item.status.label, item.units, item.overdue) == ("Advised, not approved", 3, 3)
    assert item.saving == pytest.approx(3 * (today - advice.cost_a_year.expected))
    gain = advice.gain.a_year
    assert item.saving_range == pytest.approx((3 * gain.low, 3 * gain.high))
    page = text_of(manager_client.get(reverse("plan:project", args=[project.pk])))
    assert "Lost output is not counted for “Bearing”" in page and "=C1, of Bearing" in page

    study.approvals.create(
        run=run, fingerprint=run.fingerprint, interval=8640, follows_advice=False
    )
    [item] = plan_of(project).items
    assert item.status.label == "Approved" and frequencies() == {("1", "YEARS")} != advised
    assert item.cost == pytest.approx(3 * chosen.cost_a_year.expected)

    with editing(study, analyst) as edit:
        edit.set(edit.rows.states[2], ["failure_rate"], 3e-4)
    assert plan_of(project).items[0].status.label == "Approval lapsed; kept until a new run"
    assert frequencies() == {("1", "YEARS")}
    finished_run(study)
    assert plan_of(project).items[0].status.label == "Advised; approval lapsed"
    assert frequencies() != {("1", "YEARS")}

    assert download(manager_client, project, "pdf").startswith(b"%PDF")
    book = openpyxl.load_workbook(io.BytesIO(download(manager_client, project, "xlsx")))
    assert book.sheetnames == ["What holds", "Coming years", "Work by unit"]
    assert {cell.value.year for cell in book["Work by unit"]["G"][1:]} == {2021}
    assert [c.data_type for row in book["Work by unit"] for c in row if c.value == "=C1"] == ["s"]


def test_each_group_has_its_own_advice(project, analyst):
    study = create_study(project, analyst, with_oils())
    groups = {each.name: each.advice for each in finished_run(study).advice.groups}
    store_records(study, analyst, seen("A", "B"), dict(zip("AB", groups, strict=True)))
    [fleet], _ = fleets_of(project)
    assert fleet.plans["B"].next.day < fleet.plans["A"].next.day
    [item] = plan_of(project).items
    assert item.cost == pytest.approx(sum(each.cost_a_year.expected for each in groups.values()))


def test_a_mode_counts_only_within_its_asset(project, study, analyst, manager_client):
    finished_run(study)
    create_study(project, analyst, {"name": "Unfinished"})
    modes = [{"part": part, "study": study.pk, "study_name": "", "today": None} for part in "XY"]
    answers = {"stop": {"duration": 2, "cost": 300}, "objective": "cost"}
    answers |= {"mission": {"amount": 10, "unit": "years"}, "downtime_cost": 50}
    asset = create_asset(project, analyst, {"name": "Pump", "answers": answers, "modes": modes})
    assert [item.cost is None for item in plan_of(project).items] == [False, True]
    expected = finished_asset_run(asset).advice.plan.cost_a_year.expected
    store_records(asset, analyst, [], {f"P-{number}": "" for number in range(20)})
    store_records(study, analyst, seen("P-1"))
    [item] = plan_of(project).items
    assert (item.name, item.cost) == ("Pump", pytest.approx(20 * expected))
    # Two simulators, each with its own readings of the doubt.
    assert item.years.totals[..., COST].mean() == pytest.approx(item.cost, rel=0.06)
    page = text_of(manager_client.get(reverse("plan:project", args=[project.pk])))
    assert "not counted again: “Bearing”." in page and "advice: “Unfinished”" in page
    store_records(study, analyst, seen("Fan"))
    assert [(item.name, item.units) for item in plan_of(project).items] == [
        ("Bearing", 1),
        ("Pump", 20),
    ]
