"""Answers in the expert's words: what is asked, what is stored, and what Readiness says."""

import pytest

from elicitation.studies import edits
from elicitation.studies.models import StoredStudy
from elicitation.studies.progress import progress_of
from elicitation.studies.rows import document_of
from tests.elicitation.pages import Tab
from wearwise.examples import example_document, example_names

ALWAYS = {"hours_per_day": 24, "days_per_month": 30, "months_per_year": 12}
RUNNING, SAYS = "How does the equipment run?", "What the expert says (Worn)"


@pytest.fixture
def breaker(project):
    return edits.create_example(project, None, "circuit-breaker")


@pytest.fixture
def plant(project):
    document = {"name": "Plant", "clock": ALWAYS, "states": [{"name": "New"}, {"name": "Worn"}]}
    return edits.create_study(project, None, document)


def problems(stored):
    stored.refresh_from_db()
    return [str(one.finding) for step in progress_of(stored).steps for one in step.problems]


def test_an_unread_answer_keeps_the_study_from_being_ready_until_settled(analyst_client, breaker):
    page, before = Tab(analyst_client, breaker, "parameters"), document_of(breaker)
    reply = page.answer(SAYS, "3 a year on 40 widgets")
    assert ["widgets", False] in reply["pieces"]
    assert document_of(breaker) == before
    assert not progress_of(breaker).ready
    assert f"{SAYS}: “3 a year on 40 widgets” was not read" in problems(breaker)[0]
    assert "It does not come from the words beside it" in page.reload().html
    assert page.resend()["outcome"] == "refused"

    page.give({SAYS: reply["offers"][0]["text"]})
    assert document_of(breaker)["states"][1]["failure_rate"] == pytest.approx(3 / 40 / 1600, 0.01)
    assert progress_of(breaker).ready
    assert "3 a year on 40 widgets" in breaker.changes.first().text

    page.answer("Mission", "for ever")
    page.send("Mission", withdraw="yes")
    assert problems(breaker) == []


def test_a_rate_given_by_hand_takes_the_unread_words_as_its_note(analyst_client, breaker):
    page = Tab(analyst_client, breaker, "parameters")
    page.answer(SAYS, "ask the night shift")
    page.give({"Failure rate (Worn)": "3e-5"})
    worn = document_of(breaker)["states"][1]
    assert (worn["failure_words"], worn["failure_rate"]) == ("ask the night shift", 3e-5)
    assert problems(breaker) == []
    assert "No rate was read from these words" in page.html


def test_a_range_becomes_bounds_and_money_names_the_currency(analyst_client, plant):
    page = Tab(analyst_client, plant, "parameters")
    page.give(
        {
            "Out of service for (Inspection)": "4-6 hours",
            "Cost (Inspection)": "€10-15k",
            "Failure rate (Worn)": "once or twice a year",
            "Price of an hour’s downtime": "€48k a day",
        }
    )
    document = document_of(plant)
    assert document["actions"]["inspection"] == {
        **{"duration": 5, "duration_low": 4, "duration_high": 6, "duration_words": "4-6 hours"},
        **{"cost": 12500, "cost_low": 10000, "cost_high": 15000},
    }
    assert (document["currency"], document["downtime_cost"]) == ("EUR", 2000)
    assert document["states"][1]["failure_rate_high"] == pytest.approx(2 / 8640)

    page.give({"Out of service for (Inspection)": "10"})
    assert "duration_high" not in document_of(plant)["actions"]["inspection"]
    offers = page.answer("Mission", "20 to 30 years")["offers"]
    assert [offer["text"] for offer in offers] == ["20 years", "25 years", "30 years"]


def test_a_new_study_assumes_no_calendar(analyst_client, project):
    analyst_client.post(f"/projects/{project.pk}/studies/new/", {"name": "Fan"})
    stored = StoredStudy.objects.get(name="Fan")
    assert "how the equipment runs" in " ".join(problems(stored))
    page = Tab(analyst_client, stored, "parameters")
    reply = page.answer("Mission", "12 months")
    assert reply["calendars"][1] == {"label": "Two shifts", "key": "two_shifts"}
    assert "mission" not in document_of(stored)
    assert page.send("Mission", text="12 months", calendar="two_shifts")["outcome"] == "saved"
    assert document_of(stored)["mission"] == 16 * 5 * 52
    assert "how the equipment runs" not in " ".join(problems(stored))


def test_another_calendar_counts_once_its_hours_and_days_are_given(analyst_client, project):
    stored = edits.create_study(project, None, {"name": "Fan", "calendar_unanswered": True})
    page = Tab(analyst_client, stored, "primer")
    page.give({RUNNING: "other", "Hours in a working day": "10"})
    assert document_of(stored)["calendar_unanswered"]
    page.give({"Working days in a month": "26"})
    document = document_of(stored)
    assert "calendar_unanswered" not in document
    assert document["clock"] == {"hours_per_day": 10, "days_per_month": 26, "months_per_year": 12}


def test_every_length_in_words_follows_the_calendar(analyst_client, plant):
    Tab(analyst_client, plant, "parameters").give(
        {
            "Mission": "30 years",
            "Interval used today": "18 months",
            "Out of service for (Repair)": "4 to 6 weeks",
            "Out of service for (Inspection)": "48",
            "What the expert says (New)": "once in 100 years",
            SAYS: "ten times as often as new",
        }
    )
    Tab(analyst_client, plant, "primer").give({RUNNING: "thesis"})
    document = document_of(plant)
    repair = document["actions"]["repair"]
    assert [repair[f"duration{end}"] for end in ("_low", "", "_high")] == [160, 200, 240]
    assert (document["mission"], document["actions"]["inspection"]["duration"]) == (48000, 48)
    assert document["states"][1]["failure_rate"] == pytest.approx(1 / 16000)
    # In a year of ten months these words have two readings, so the analyst must choose.
    assert document["current_interval"] == 18 * 720
    assert sum("“18 months”" in problem for problem in problems(plant)) == 1
    settle(analyst_client, plant, "18 months", accept="18 calendar months")
    assert document_of(plant)["current_interval"] == 2400


def settle(client, stored, words, **choice):
    url = f"/studies/{stored.pk}/words/"
    [one] = [one for one in client.get(url).context["parted"] if one["saying"].words == words]
    client.post(url, {"saying": one["id"], **choice})


def test_words_that_the_first_release_misread_wait_for_the_analyst(analyst_client, project):
    document = example_document("circuit-breaker")
    fleet, survival = "no failures in 15 years on 40 units", "9 out of 10 last five years"
    document["states"][1] |= {"failure_words": fleet, "failure_rate": 40 / 15 / 1600}
    document["states"][2] |= {"failure_words": survival, "failure_rate": 0.025}
    ageing, north = document["ageing"], "north of 2 years"
    ageing["sets"][north] = [1600, 3200, 4800]
    ageing["rules"][1] |= {"then": north, "words": north}
    ageing["rules"][2] |= {"then": north, "words": "2 years"}
    stored = edits.create_study(project, None, document)
    before = document_of(stored)
    assert sum("now reads differently" in problem for problem in problems(stored)) == 3
    assert "once in 600" in analyst_client.get(f"/studies/{stored.pk}/words/").text
    assert document_of(stored) == before

    settle(analyst_client, stored, fleet, accept=fleet)
    settle(analyst_client, stored, survival)
    settle(analyst_client, stored, north, accept=north)
    after = document_of(stored)
    assert after["states"][1]["failure_rate"] == pytest.approx(1 / 600 / 1600)
    assert after["states"][2] == before["states"][2]
    tops = [after["ageing"]["sets"][rule["then"]][1:-1] for rule in after["ageing"]["rules"][1:3]]
    assert tops == [[3200, 4800], [3200]]
    assert not progress_of(stored).has_words_to_check


@pytest.mark.parametrize("name", example_names())
def test_the_examples_words_read_as_their_numbers(project, name):
    assert not progress_of(edits.create_example(project, None, name)).has_words_to_check


def test_a_time_can_be_given_by_comparison_and_follows_the_calendar(analyst_client, breaker):
    page = Tab(analyst_client, breaker, "ageing")
    good, medium, heavy = (
        next(
            title
            for title in page.controls.by_title
            if title.startswith("Lasts (Worn") and level in title
        )
        for level in ("Good", "Medium", "Heavy")
    )
    page.give({good: "4 to 6 years", medium: "half that", heavy: "same as good"})

    def tops():
        ageing = document_of(breaker)["ageing"]
        return [ageing["sets"][rule["then"]][1:3] for rule in ageing["rules"][1:]]

    assert tops() == [[6400, 9600], [3200, 4800], [6400, 9600]]
    assert page.answer(heavy, "same as silicone")["outcome"] == "refused"
    page.send(heavy, withdraw="yes")
    Tab(analyst_client, breaker, "primer").give({RUNNING: "always"})
    assert tops()[1] == [2 * 8640, 3 * 8640]
    assert not progress_of(breaker).has_words_to_check


def test_a_repairs_odds_come_to_what_was_said(analyst_client, project):
    states = [{"name": "New"}, {"name": "Worn", "action": "repair"}]
    stored = edits.create_study(project, None, {"name": "Valve", "states": states})
    page = Tab(analyst_client, stored, "maintenance")
    page.press("Back to “New” (outcome for Worn)")
    page.reload().give({"Likelihood (Worn to New)": "; 9 in 10"})
    assert "“9 in 10” counts as 100 %" in page.html
    page.press("The other 10 %: no change (Worn)")
    repair = document_of(stored)["repair"]
    shapes = {rule["outcome"]: repair["sets"][rule["then"]] for rule in repair["rules"]}
    assert shapes == {"New": [0.85, 0.9, 0.95], None: [0.05, 0.1, 0.15]}
    assert "counts as" not in page.reload().html


def test_scatter_shows_only_where_it_is_on(analyst_client, breaker):
    page = Tab(analyst_client, breaker, "parameters")
    assert "Components differ" not in page.html
    with edits.editing_document(breaker, None, "Scatter") as document:
        document["ageing"]["scatter"] = True
    assert "Components differ" in page.reload().html
