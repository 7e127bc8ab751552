from functools import partial

import pytest
from django.urls import reverse

from elicitation.review.reviews import Review, agree
from elicitation.review.status import review_status
from elicitation.studies.edits import create_study, editing_document
from elicitation.studies.rows import document_of
from elicitation.studies.versions import restore_version
from jobs.testing import finish
from plant.learning.lessons import adopt, start_lesson
from plant.learning.reporting import supplements_of
from plant.units.models import Record
from plant.units.testing import store_records
from simulation.runs.starting import start_run
from tests.wearwise.learning import fleets
from wearwise.advice.doubt import learnt_time_factor
from wearwise.advice.planning import advice_plan
from wearwise.errors import InputError
from wearwise.study import parse_study

TRUTH = fleets.Truth(watched=70_000)


@pytest.fixture(autouse=True)
def quick_advice(monkeypatch):
    monkeypatch.setattr("wearwise.learning.planning.advice_plan", partial(advice_plan, quick=True))


@pytest.fixture
def stored(project, analyst):
    stored = create_study(project, analyst, fleets.document_of(TRUTH, times=(40_000, 30_000)))
    store_records(stored, analyst, fleets.records_of(TRUTH, 4, seed=1))
    return stored


def learnt(stored):
    lesson = start_lesson(stored)
    assert finish(lesson.job).is_done, lesson.job.error
    return lesson


def page(client, stored):
    return client.get(reverse("learning:study", args=[stored.pk])).text


def test_learn_adopt_and_review(stored, analyst_client, expert_client, expert, analyst):
    agree(stored, expert, [each.item.digest for each in Review(stored).standings], None)
    assert "Learn from the records" in page(analyst_client, stored)
    for _ in range(2):
        analyst_client.post(reverse("learning:start", args=[stored.pk]))
    lesson = stored.lessons.get()
    finish(lesson.job)
    shown = page(analyst_client, stored)
    for text in ("conflict with the expert", "The advice changes", "Adopt as a new version"):
        assert text in shown
    assert "Adopt as a new version" not in page(expert_client, stored)
    [before] = supplements_of(start_run(stored, analyst))
    assert before.summary[0].title == "Records not yet used"

    for _ in range(2):
        analyst_client.post(reverse("learning:adopt", args=[stored.pk, lesson.pk]))
    version = stored.versions.exclude(source="").get()
    assert version.source == f"{Record.objects.count()} records of 4 units"
    assert parse_study(document_of(stored)) == lesson.snapshot
    assert review_status(stored).lapsed
    assert "waits for the expert’s review" in page(analyst_client, stored)
    [after] = supplements_of(start_run(stored, analyst))
    assert after.summary[0].text == f"This study has learnt from {version.source}."
    assert after.sections[0].title == "What the records say"


def test_no_record_counts_twice_through_corrections_and_restores(stored, analyst):
    first = learnt(stored)
    version = adopt(first, analyst)
    again = learnt(stored)
    assert again.learning.states == first.learning.states
    with pytest.raises(InputError, match="already"):
        adopt(again, analyst)

    Record.objects.filter(unit__tag="U3").update(withdrawn=True)
    fewer = learnt(stored)
    adopt(fewer, analyst)
    restore_version(stored.versions.get(name=f"Before “{version.name}”"), analyst)
    assert learnt(stored).learning.states == fewer.learning.states != first.learning.states


def test_only_a_lesson_that_is_up_to_date_is_adopted(stored, analyst, analyst_client):
    lesson = learnt(stored)
    Record.objects.filter(unit__tag="U3").update(withdrawn=True)
    assert "The records have changed" in page(analyst_client, stored)
    with pytest.raises(InputError, match="records have changed"):
        adopt(lesson, analyst)
    Record.objects.update(withdrawn=False)
    for cost in (300, 200):
        with editing_document(stored, analyst, "Edited") as document:
            document["actions"]["inspection"]["cost"] = cost
            document["states"][0]["symptoms"] = "Quiet"
        if cost == 300:
            with pytest.raises(InputError, match="study has changed"):
                adopt(lesson, analyst)
    adopt(lesson, analyst)
    assert document_of(stored)["states"][0]["symptoms"] == "Quiet"


def test_derived_rules_follow_what_was_learnt(project, analyst):
    document = fleets.document_of(fleets.Truth(harsh_ratio=0.5), times=(40_000, 30_000))
    document["factors"][0] |= {"normal": "mild", "effects": {"harsh": {"ratio": 0.5}}}
    for rule in document["ageing"]["rules"][1::2]:
        rule["derived"] = True
    stored = create_study(project, analyst, document)
    store_records(stored, analyst, fleets.records_of(TRUTH, 4, seed=1))
    adopt(learnt(stored), analyst)
    study = parse_study(document_of(stored))
    assert [rule.derived for rule in study.ageing.rules] == [False, True] * 2
    assert learnt_time_factor(study, study.states[0])


def test_without_records_the_page_says_what_to_do(project, analyst, analyst_client):
    stored = create_study(project, analyst, fleets.document_of(TRUTH))
    assert "No records yet" in page(analyst_client, stored)
    with pytest.raises(InputError, match="no records"):
        start_lesson(stored)
