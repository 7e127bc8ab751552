"""From a plant's records to the plant's dates: import, learn, adopt, agree, approve, export."""

import csv
import random
import re
from datetime import date, timedelta

import icalendar
import pytest
from playwright.sync_api import expect

UNITS = 20
HOPEFUL_STUDY = """
from elicitation.studies.edits import create_study
from simulation.runs.testing import finished_run
from tests.plant.units.driving import bearing

study = create_study(project, analyst, bearing())
result = finished_run(study).study_id
"""
RUN_AGAIN = """
from wearwise.learning.wear import wear_of

run = finished_run(study)
result = run.advice.interval, float(wear_of(run.snapshot).times[0])
"""


def invented_records():
    """Units that wear out in a third of the time that the expert said, seen every 100 days."""
    draw, lines = random.Random(1), ["Tag;Date;Event;State"]
    for number in range(UNITS):
        day, ends = date.today() - timedelta(days=1530 + number), None
        for _ in range(16):
            state = ends and ("Good", "Worn", "Bad")[sum(day >= end for end in ends)]
            lines += [f"P-{number};{day:%d.%m.%Y};inspection;{state}"] if state else []
            if state in (None, "Bad"):
                lines.append(f"P-{number};{day:%d.%m.%Y};{'replaced' if state else 'installed'};")
                worn = day + timedelta(days=draw.gammavariate(11, 33))
                ends = worn, worn + timedelta(days=draw.gammavariate(11, 18))
            day += timedelta(days=100)
    return "\n".join(lines).encode()


def download(page, name, role="link"):
    menu = page.locator("main details.menu")
    if menu.get_attribute("open") is None:
        menu.locator("summary").click()
    with page.expect_download() as started:
        menu.get_by_role(role, name=name).click()
    return started.value.path()


def test_import_learn_adopt_agree_approve_export(site, axe):
    study_id = site.run(HOPEFUL_STUDY)
    analyst = site.page()
    analyst.goto(site.path("studies:overview", study_id=study_id))
    analyst.get_by_role("link", name="Add your units").click()
    analyst.get_by_role("link", name="Import records").click()
    file = {"name": "rounds.csv", "mimeType": "text/csv", "buffer": invented_records()}
    analyst.get_by_label("File").set_input_files(file)
    analyst.get_by_role("button", name="Preview").click()
    expect(analyst.get_by_text(f"records and {UNITS} new units")).to_be_visible()
    analyst.get_by_role("button", name="Import", exact=True).click()
    expect(analyst.locator("table.units tbody tr")).to_have_count(UNITS)
    axe(analyst)

    phone = site.page("expert", width=390, height=800)
    phone.goto(site.path("units:study", study_id=study_id))
    phone.get_by_role("link", name="Record for P-7").click()
    phone.get_by_text("Rattles and runs hot").click()
    phone.get_by_label("Replaced").check()
    axe(phone)
    phone.get_by_role("button", name="Save").click()
    expect(
        phone.get_by_text(re.compile("Recorded for P-7: inspection, .*, Bad; replacement"))
    ).to_be_visible()
    assert phone.evaluate("document.documentElement.scrollWidth <= innerWidth")

    analyst.get_by_role("link", name="Learn from these records").click()
    analyst.get_by_role("button", name="Learn from the records").click()
    analyst.get_by_role("button", name="Adopt as a new version").click(timeout=120_000)
    expect(analyst.get_by_text("It now waits for the expert’s review")).to_be_visible()

    phone.goto(site.path("review:page", study_id=study_id))
    for name in ("remaining items of", "Agree to"):
        buttons = phone.get_by_role("button", name=name)
        while left := buttons.count():
            buttons.first.click()
            expect(buttons).to_have_count(left - 1)
    expect(phone.get_by_text("has agreed to all of this version")).to_be_visible()

    manager = site.page("manager")
    manager.goto(site.path("plan:project", project_id=site.project_id))
    expect(manager.locator(".plan-lines")).to_contain_text("Out of date")
    interval, hours_good = site.run(RUN_AGAIN)
    assert hours_good == pytest.approx(11 * 33 * 8640 / 365.25, rel=0.15)  # said: 26,000
    manager.reload()
    manager.get_by_role("link", name="Bearing", exact=True).click()
    manager.get_by_role("button", name="Approve").click()
    expect(manager.get_by_text("Approved: Inspect every")).to_be_visible()

    manager.goto(site.path("project", project_id=site.project_id))
    manager.get_by_role("link", name="Plan", exact=True).click()
    expect(manager.locator(".plan-lines")).to_contain_text("by Manager")
    expect(manager.locator("figure[data-drawn]")).to_have_count(1)
    axe(manager)
    assert download(manager, "PDF").read_bytes().startswith(b"%PDF")
    calendar = icalendar.Calendar.from_ical(download(manager, "Calendar").read_bytes())
    assert len(calendar.walk("VEVENT")) == UNITS
    manager.locator("main summary", has_text="Download").click()
    manager.get_by_label("Site ID in Maximo").fill("NORTH")
    rows = list(csv.DictReader(download(manager, "Maximo", "button").read_text().splitlines()))
    hours = {"WEEKS": 168, "MONTHS": 720}
    assert {(r["SITEID"], int(r["FREQUENCY"]) * hours[r["FREQUNIT"]]) for r in rows} == {
        ("NORTH", interval)
    }
    assert len({row["PMNUM"] for row in rows}) == UNITS
