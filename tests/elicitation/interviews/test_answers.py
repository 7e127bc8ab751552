import re

import pytest

from elicitation.studies import edits
from elicitation.studies.progress import progress_of
from elicitation.studies.rows import document_of
from tests.elicitation.pages import Tab
from tests.elicitation.studies_alike import meaning
from wearwise.examples import example_document


@pytest.fixture
def blank(project):
    return edits.create_study(project, None, {"name": "Pump", "states": [{"name": "Worn"}]})


def levels(stored):
    return document_of(stored)["factors"][0]["sets"]


def test_levels_stay_evenly_spread_until_one_is_adjusted(analyst_client, blank):
    page = Tab(analyst_client, blank, "factors")
    page.press("Add factor", name="Heat", unit="°C", low="−10 °C", high="30", levels="Cool, Hot")
    assert levels(blank) == {"Cool": [-10, -10, 30], "Hot": [-10, 30, 30]}
    page.reload().press("Add level (Heat)", name="Searing")
    page.reload().give({"Least and most (Heat)": "0; 40"})
    assert list(levels(blank).values()) == [[0, 0, 20], [0, 20, 40], [20, 40, 40]]

    page.give({"Shape (Heat: Hot)": "gaussian; 20; 2,5", "Least and most (Heat)": "0; 60"})
    assert levels(blank)["Hot"] == {"kind": "gaussian", "mean": 20, "sd": 2.5}
    assert levels(blank)["Searing"] == [20, 40, 40]
    page.send("Spread evenly (Heat)", consent=page.press("Spread evenly (Heat)")["consent"])
    assert levels(blank)["Hot"] == [0, 30, 60]


def test_a_gap_is_warned_of(analyst_client, blank):
    page = Tab(analyst_client, blank, "factors")
    page.press("Add factor", name="Heat", low="0", high="40", levels="Cool; Hot")
    assert "No level applies" not in page.reload().html
    page.give({"Shape (Heat: Cool)": "exact; 0", "Shape (Heat: Hot)": "triangle; 9; 40; 40"})
    assert "No level applies" in page.html


def test_a_refused_factor_names_the_box_and_leaves_nothing(analyst_client, blank):
    page = Tab(analyst_client, blank, "factors")
    reply = page.press("Add factor", name="Heat", low="0", high="40", levels="Hot, hot")
    assert (reply["outcome"], reply["input"]) == ("refused", "levels")
    assert not blank.factors.exists()


def test_no_factor_matters_completes_the_interview(analyst_client, blank):
    assert not progress_of(blank).steps[2].done
    page = Tab(analyst_client, blank, "factors")
    page.give({next(t for t in page.controls.by_title if t.startswith("No factor")): "yes"})
    assert progress_of(blank).steps[2].done
    page.press("Add factor", name="Heat", low="0", high="40")
    assert "words" not in document_of(blank)


def test_the_calendar_reads_the_experts_statements(analyst_client, blank):
    Tab(analyst_client, blank, "primer").give({"Hours in a working day": "24 h"})
    page = Tab(analyst_client, blank, "parameters")
    page.give({"What the expert says (Worn)": "once in 10 years", "Mission": "1,5 years"})
    document = document_of(blank)
    assert document["mission"] == 1.5 * 4800
    assert document["states"][0]["failure_rate"] == pytest.approx(1 / 48000)


def test_the_slurry_pumps_parameters_can_be_entered(analyst_client, project):
    pump = example_document("slurry-pump")
    draft = example_document("slurry-pump") | {"actions": None, "mission": None}
    for part, key in [("factors", "process"), ("states", "failure_rate")]:
        draft[part] = [entry | {key: None} for entry in draft[part]]
    stored = edits.create_study(project, None, draft)
    page = Tab(analyst_client, stored, "parameters")
    page.give(
        {
            "How does it vary? (Solids)": "random",
            "On average it changes every (Solids)": "400 h",
            "How does it vary? (Temperature)": "cycle",
            "Mission": "10 years",
        }
    )
    for _ in range(3):
        page.press("Add step (Temperature)")
    page.reload().press("Delete (Temperature, step 1)")
    answers = {f"Failure rate ({s['name']})": str(s["failure_rate"]) for s in pump["states"]}
    for step, value in enumerate(["2 °C", "16", "33", "21"], 1):
        answers[f"Value (Temperature, step {step})"] = value
        answers[f"Lasts (Temperature, step {step})"] = "3 months"
    titles = ["Inspection", "Repair", "Preventive replacement", "Replacement after failure"]
    for title, outage in zip(titles, pump["actions"].values(), strict=True):
        answers[f"Out of service for ({title})"] = str(outage["duration"])
        answers[f"Cost ({title})"] = str(outage["cost"])
    page.reload()
    assert {page.answer(*answer)["outcome"] for answer in answers.items()} == {"saved"}
    assert meaning(document_of(stored)) == meaning(pump)


@pytest.mark.parametrize("form", ["uniform", "triangular", "discrete", "normal", "lognormal"])
def test_each_distribution_starts_valid_and_is_plotted(analyst_client, project, form):
    stored = edits.create_example(project, None, "circuit-breaker")
    page = Tab(analyst_client, stored, "parameters")
    page.give({"Which values occur? (Interrupted current)": form})
    assert progress_of(stored).ready
    assert page.html.count('class="chart-plot"') == 2


def test_the_preview_advises_near_the_case_studys_interval_once_it_is_valid(
    analyst_client, project, blank
):
    assert "Advice so far" not in analyst_client.get(f"/studies/{blank.pk}/preview/").text
    stored = edits.create_example(project, None, "circuit-breaker")
    html = analyst_client.get(f"/studies/{stored.pk}/preview/").text
    # The thesis finds 3,500 h. The advice is a round length, in a flat stretch of the curve.
    hours = int(re.search(r"([\d,]+)\sworking\shours", html)[1].replace(",", ""))
    assert "Advice so far" in html and 2400 <= hours <= 4800
